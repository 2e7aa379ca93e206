// Starts a project: empty, from a font, from a project file, or from what the browser stored.

import { cancelGesture } from "../canvas/input.js";
import { glyphFor, withGlyphsFor } from "../edits/glyphs.js";
import { ask } from "../engine/instance.js";
import { findDrawing, inCharacterOrder } from "../model/drawings.js";
import { MAX_PROJECT_BYTES } from "../model/project.js";
import type { Id, Project } from "../model/project.js";
import { hasProject, openProject, settledState } from "../model/store.js";
import { noteRestored } from "../storage/autosave.js";
import { readProject } from "../storage/database.js";
import { preferences } from "../storage/preferences.js";
import { takeTool } from "../tools/toolbox.js";
import { find } from "../ui/dom.js";
import { reportError, showMessage } from "../ui/messages.js";
import { showWelcome } from "../ui/welcome.js";
import { PROJECT_EXTENSION, download, isFiled, noteFiled, saveProject } from "./downloads.js";
import { withProgress } from "./jobs.js";

/** The characters that a new font has a place for: those of a plain keyboard. */
export const STARTING_CHARACTERS = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));

export async function bytesOf(file: Blob): Promise<Uint8Array<ArrayBuffer>> {
  if (file.size === 0 || file.size > MAX_PROJECT_BYTES) {
    throw new Error(file.size === 0 ? "it is empty" : `it has over ${MAX_PROJECT_BYTES / 2 ** 20} MiB`);
  }
  return new Uint8Array(await file.arrayBuffer());
}

function firstGlyph(project: Project): Id | undefined {
  const drawn = inCharacterOrder(project.glyphs).filter(({ parts }) => parts.length > 0);
  const capital = glyphFor(project, "A");
  const isLetter = (character = ""): boolean => /\p{L}/u.test(character);
  return (drawn.find(({ characters }) => isLetter(characters[0])) ?? drawn[0] ?? capital ?? project.glyphs[0])
    ?.id;
}

/** Asks before work that no file holds is replaced. */
async function mayReplace(): Promise<boolean> {
  if (!hasProject() || isFiled(settledState().project)) {
    return true;
  }
  const dialog = find<HTMLDialogElement>("replace-dialog");
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (dialog.returnValue === "save") {
    saveProject();
  }
  return ["save", "replace"].includes(dialog.returnValue);
}

function show(project: Project, current = firstGlyph(project)): void {
  // A drag that began while the file was opening belongs to the project before.
  cancelGesture();
  openProject(project, current);
  showWelcome(false);
}

/** Puts a project in the place of the open one, and says whether the user let it. */
export async function adopt(project: Project): Promise<boolean> {
  if (!(await mayReplace())) {
    return false;
  }
  noteFiled(project);
  show(project);
  return true;
}

export async function startEmpty(): Promise<void> {
  if (await adopt(withGlyphsFor(ask("emptyProject", null), STARTING_CHARACTERS))) {
    takeTool("brush");
  }
}

export async function openFont(file: File): Promise<void> {
  const outcome = await withProgress(
    `Opening ${file.name}`,
    `${file.name} could not be opened`,
    async (background) => background.ask("importFont", null, await bytesOf(file)),
  );
  if (outcome && (await adopt(outcome.result.project))) {
    takeTool("points");
    if (outcome.result.notes.length > 0) {
      showMessage(outcome.result.notes.join(" "), { stays: true });
    }
  }
}

export async function openProjectFile(file: File): Promise<void> {
  const outcome = await withProgress(
    `Opening ${file.name}`,
    `${file.name} could not be opened`,
    async (background) => background.ask("checkProject", null, await bytesOf(file)),
  );
  if (outcome) {
    await adopt(outcome.result);
  }
}

/** Opens what the browser has stored, if anything. What cannot be opened stays stored, and is offered as a file. */
export async function restore(): Promise<void> {
  const FAILURE = "The work that this browser stored could not be opened";
  const stored = await readProject().catch((error: unknown) =>
    reportError("This browser's storage cannot be used", error),
  );
  if (!stored) {
    return;
  }
  const outcome = await withProgress("Opening your work", FAILURE, (background) =>
    background.ask("checkProject", null, new TextEncoder().encode(stored.text)),
  );
  if (outcome) {
    const project = outcome.result;
    noteRestored(project, stored.revision);
    show(project, findDrawing(project, preferences.current ?? undefined)?.id);
  } else {
    const save = {
      label: "Save it to a file",
      run: (): void => download(`Stored${PROJECT_EXTENSION}`, stored.text),
    };
    showMessage("The stored work has been left as it is.", { stays: true, actions: [save] });
  }
}
