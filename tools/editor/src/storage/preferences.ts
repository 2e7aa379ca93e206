// The choices that belong to this browser, and not to a project.

import type { Id } from "../model/project.js";
import { refresh } from "../model/store.js";

const KEY = "glyphfield-editor";

interface Preferences {
  theme: string;
  text: string;
  snaps: boolean;
  showsField: boolean;
  showsCells: boolean;
  current: Id | null;
}

const DEFAULTS: Preferences = {
  theme: "system",
  text: "The quick brown fox jumps over a lazy dog. AVATAR 123",
  snaps: true,
  showsField: false,
  showsCells: false,
  current: null,
};

function stored(): Partial<Preferences> {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "{}");
  } catch {
    return {};
  }
}

const chosen: Preferences = { ...DEFAULTS, ...stored() };
export const preferences: Readonly<Preferences> = chosen;

export function prefer(change: Partial<Preferences>): void {
  Object.assign(chosen, change);
  refresh();
  try {
    localStorage.setItem(KEY, JSON.stringify(chosen));
  } catch {
    // They still hold until the page is closed. Storage that fails is reported when the project is saved.
  }
}
