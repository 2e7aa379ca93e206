// The dialog that starts a project from a photographed sheet.

import { withGlyphsFor } from "../edits/glyphs.js";
import { Background, Cancellation } from "../engine/background.js";
import type { Project } from "../model/project.js";
import { takeTool } from "../tools/toolbox.js";
import { element, find, setShown } from "../ui/dom.js";
import { describe, reportError } from "../ui/messages.js";
import { STARTING_CHARACTERS, adopt, bytesOf } from "./opening.js";

const dialog = find<HTMLDialogElement>("sheet-dialog");
const chooser = find<HTMLInputElement>("sheet-file");
const rows = find<HTMLTextAreaElement>("sheet-rows");
const picture = find<HTMLImageElement>("sheet-picture");
const background = new Background();

let photograph: Blob | undefined;
let project: Project | undefined;

function showPicture(image: Blob, description: string): void {
  URL.revokeObjectURL(picture.src);
  picture.src = URL.createObjectURL(image);
  picture.alt = description;
}

function showOutcome(read: Project | undefined, remarks: readonly string[] = []): void {
  const sentence = (remark: string): string =>
    remark.replace(/^\p{Ll}(?=\p{Ll})/u, (first) => first.toUpperCase());
  project = read;
  find("sheet-remarks").replaceChildren(
    ...remarks.map((remark) => element("li", {}, `${sentence(remark)}.`)),
  );
  setShown(find("sheet-use"), read !== undefined);
  setShown(find("sheet-read"), read === undefined);
  setShown(find("sheet-progress"), background.isBusy);
}

function forget(): void {
  background.stop();
  showOutcome(undefined);
}

function takePhotograph(file: Blob): void {
  photograph = file;
  showPicture(file, "The sheet");
  forget();
}

async function read(): Promise<void> {
  forget();
  if (!photograph || rows.value.trim() === "") {
    showOutcome(undefined, [
      photograph ? "Type the characters that the sheet shows" : "Choose a photograph first",
    ]);
    return;
  }
  try {
    const bytes = await bytesOf(photograph);
    background.stop();
    const reading = background.ask("importSheet", rows.value, bytes);
    showOutcome(undefined);
    const { result, bytes: found } = await reading;
    const verdict = result.project
      ? "Every character was found"
      : "Correct the rows or the sheet, and read it again";
    showPicture(
      new Blob([found], { type: "image/png" }),
      "The sheet, with the character that each shape was taken for",
    );
    showOutcome(result.project ?? undefined, [...result.faults, ...result.doubts, verdict]);
    find(result.project ? "sheet-use" : "sheet-rows").focus();
  } catch (error) {
    if (!(error instanceof Cancellation)) {
      showOutcome(undefined, [`The sheet could not be read: ${describe(error)}`]);
    }
  }
}

async function use(): Promise<void> {
  if (project && (await adopt(withGlyphsFor(project, STARTING_CHARACTERS)))) {
    dialog.close();
    takeTool("points");
  }
}

async function takeSample(): Promise<void> {
  const [image, text] = await Promise.all([fetch("sheet.jpg"), fetch("sheet.txt")]);
  rows.value = await text.text();
  chooser.value = "";
  takePhotograph(await image.blob());
}

export function showSheetDialog(file?: File): void {
  if (file) {
    const files = new DataTransfer();
    files.items.add(file);
    chooser.files = files.files;
    takePhotograph(file);
  }
  dialog.showModal();
}

export function startSheetDialog(): void {
  chooser.addEventListener("change", () => chooser.files?.[0] && takePhotograph(chooser.files[0]));
  rows.addEventListener("input", forget);
  dialog.addEventListener("close", forget);
  find("sheet-read").addEventListener("click", read);
  find("sheet-use").addEventListener("click", use);
  find("sheet-sample").addEventListener("click", () => {
    takeSample().catch((error: unknown) => reportError("The sample could not be loaded", error));
  });
}
