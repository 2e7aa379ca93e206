// Stores each finished edit in the browser, and says so plainly whenever it cannot.

import { changesBetween } from "../model/changes.js";
import type { Project } from "../model/project.js";
import { hasProject, onSettled, refresh, settledState } from "../model/store.js";
import { describe, showMessage } from "../ui/messages.js";
import type { Action, Message } from "../ui/messages.js";
import { Cleared, Conflict, writeProject } from "./database.js";
import type { Write } from "./database.js";

/** What the database holds, if this page knows. */
let stored: Project | undefined;
let basis: Write["basis"];
let isWriting = false;
let complaint: { message: Message; text: string } | undefined;
let saveToFile: Action;

export type StorageStatus = "stored" | "storing" | "failed";

export function storageStatus(): StorageStatus {
  if (!hasProject() || settledState().project === stored) {
    return "stored";
  }
  return complaint ? "failed" : "storing";
}

/** Notes that a project was read from the database, so that it need not be written again. */
export function noteRestored(project: Project, revision: number): void {
  stored = project;
  basis = revision;
}

function overwrite(): void {
  stored = undefined;
  basis = "any";
  void storeChanges();
}

function complain(error: unknown): void {
  const SAFE = "Your work is still here, but will not survive a reload. Save it to a file.";
  let text = `The browser could not store the project: ${describe(error)}. ${SAFE}`;
  const actions = [saveToFile];
  if (error instanceof Conflict) {
    text = `This browser has stored other work, perhaps from another tab, which was left as it is. ${SAFE}`;
    actions.push({ label: "Replace the stored work", run: overwrite });
  } else if (error instanceof DOMException && error.name === "QuotaExceededError") {
    text = `The browser's storage is full. ${SAFE}`;
  }
  // One message is enough. The header goes on saying that the work is not stored.
  if (complaint?.text !== text) {
    complaint?.message.close();
    complaint = { message: showMessage(text, { isError: true, actions }), text };
  }
}

async function write(project: Project): Promise<void> {
  try {
    basis = await writeProject({ changes: changesBetween(stored, project), isWhole: !stored, basis });
    stored = project;
  } catch (error) {
    if (!(error instanceof Cleared)) {
      throw error;
    }
    stored = undefined;
  }
}

async function storeChanges(): Promise<void> {
  if (isWriting) {
    return;
  }
  isWriting = true;
  try {
    while (settledState().project !== stored) {
      await write(settledState().project);
      complaint?.message.close();
      complaint = undefined;
    }
  } catch (error) {
    complain(error);
  }
  isWriting = false;
  refresh();
}

export function startAutosave(save: () => void): void {
  saveToFile = { label: "Save to a file", run: save };
  onSettled(() => void storeChanges());
}
