// Takes a file from the file dialog, or one that is dropped on the page.

import { find } from "../ui/dom.js";
import { openFont, openProjectFile } from "./opening.js";
import { showSheetDialog } from "./sheet.js";

const chooser = find<HTMLInputElement>("file");

function open(file: File | undefined): void {
  if (!file) {
    return;
  }
  if (/\.(gfproj|json|txt)$/i.test(file.name)) {
    void openProjectFile(file);
  } else if (file.type.startsWith("image/")) {
    showSheetDialog(file);
  } else {
    void openFont(file);
  }
}

export function chooseFile(): void {
  // The same file may be chosen again.
  chooser.value = "";
  chooser.click();
}

export function startChoosing(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  chooser.addEventListener("change", () => open(chooser.files?.[0]));
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (hasFiles(event)) {
      event.preventDefault();
      open(event.dataTransfer?.files[0]);
    }
  });
}
