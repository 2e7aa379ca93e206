// Light and dark. The style sheet has every colour, and the canvases read theirs from it.

import { refresh } from "../model/store.js";
import { prefer, preferences } from "../storage/preferences.js";
import { find } from "./dom.js";

const NAMES = [
  "ink",
  "pale",
  "paper",
  "shade",
  "guide",
  "muted",
  "accent",
  "cut",
  "inside",
  "outside",
] as const;

export type Palette = Readonly<Record<(typeof NAMES)[number], string>>;

let colours: Palette | undefined;

export function palette(): Palette {
  if (!colours) {
    const style = getComputedStyle(document.documentElement);
    colours = Object.fromEntries(NAMES.map((name) => [name, style.getPropertyValue(`--${name}`)])) as Palette;
  }
  return colours;
}

/** The red, green and blue of one of the palette's colours. */
export function channelsOf(colour: string): [red: number, green: number, blue: number] {
  const [red = 0, green = 0, blue = 0] = colour.match(/[\d.]+/g)?.map(Number) ?? [];
  return [red, green, blue];
}

export function startTheme(): void {
  const choice = find<HTMLSelectElement>("theme");
  const apply = (): void => {
    document.documentElement.dataset.theme = preferences.theme;
    colours = undefined;
    refresh();
  };
  choice.value = preferences.theme;
  choice.addEventListener("change", () => {
    prefer({ theme: choice.value });
    apply();
  });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", apply);
  apply();
}
