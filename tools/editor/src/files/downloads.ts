// Saves the project, and exports the font.

import type { Bytes, ExportFormat } from "../engine/calls.js";
import { projectText } from "../model/changes.js";
import type { Project } from "../model/project.js";
import { settledState } from "../model/store.js";
import { element } from "../ui/dom.js";
import { showMessage } from "../ui/messages.js";
import { withProgress } from "./jobs.js";

export const PROJECT_EXTENSION = ".gfproj";
/** In milliseconds. Some browsers read a download only once the user has chosen its place. */
const DOWNLOAD_LIFE = 600_000;

const ENDINGS: Record<ExportFormat, { file: string; folder: string }> = {
  truetype: { file: ".ttf", folder: "" },
  ufo: { file: ".ufo.zip", folder: ".ufo" },
  svg: { file: "-svg.zip", folder: "-svg" },
  pack: { file: ".gfld", folder: "" },
};

/** The projects that a file holds, so that replacing them needs no question. */
const filed = new WeakSet<Project>();

export function noteFiled(project: Project): void {
  filed.add(project);
}

export function isFiled(project: Project): boolean {
  return filed.has(project);
}

/** The font's name, as every file system takes it. */
function stemOf({ info }: Project): string {
  const MOST_CHARACTERS = 40;
  const plain = (name: string): string =>
    [...name.replace(/[^\p{L}\p{M}\p{N}]/gu, "")].slice(0, MOST_CHARACTERS).join("");
  return `${plain(info.family) || "Untitled"}-${plain(info.style) || "Regular"}`;
}

export function download(name: string, contents: string | Bytes): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE);
}

/** This needs no WebAssembly, so it works whatever else has failed. */
export function saveProject(): void {
  const { project } = settledState();
  download(stemOf(project) + PROJECT_EXTENSION, projectText(project));
  noteFiled(project);
}

export async function exportFont(format: ExportFormat): Promise<void> {
  const { project } = settledState();
  const name = stemOf(project) + ENDINGS[format].file;
  const request = { format, folder: stemOf(project) + ENDINGS[format].folder };
  const outcome = await withProgress(
    `Exporting ${name}`,
    `${name} could not be exported`,
    (background, update) =>
      background.ask("export", request, new TextEncoder().encode(projectText(project)), update),
  );
  if (outcome) {
    download(name, outcome.bytes);
    showMessage(`Exported ${name}.`);
  }
}
