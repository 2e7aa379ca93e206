// The header, the tool's options and the line under the canvas.

import type { ExportFormat } from "../engine/calls.js";
import { exportFont } from "../files/downloads.js";
import { codeOf, isGlyph, labelOf } from "../model/drawings.js";
import { currentDrawing, onFrame, state } from "../model/store.js";
import { storageStatus } from "../storage/autosave.js";
import { choose, nibInHand, options, takeNib } from "../tools/options.js";
import { currentTool } from "../tools/toolbox.js";
import { find, setAttribute, setOptions, setShown, setText } from "../ui/dom.js";

const STATUS_WORDS = { stored: "Stored in this browser", storing: "Storing…", failed: "Not stored" };

const nib = find<HTMLSelectElement>("tool-nib");
const penMakes = find<HTMLSelectElement>("pen-makes");
const operation = find<HTMLSelectElement>("tool-operation");

function showHeader(): void {
  const { family, style } = state().project.info;
  const title = `${family} ${style} – Glyphfield`;
  if (document.title !== title) {
    document.title = title;
  }
  setText(find("font-name"), `${family} ${style}`);
  setText(find("storage"), STATUS_WORDS[storageStatus()]);
  setAttribute(find("storage"), "data-status", storageStatus());
}

function showOptions(): void {
  const { tool } = options;
  const isStroking =
    tool === "brush" || tool === "eraser" || (tool === "pen" && options.penMakes === "stroke");
  const drawing = currentDrawing();
  const codes = isGlyph(drawing) ? drawing.characters.slice(0, 1).map(codeOf) : ["component"];
  setOptions(
    nib,
    state().project.nibs.map(({ id, name }) => [String(id), name]),
  );
  nib.value = String(nibInHand().id);
  setShown(find("tool-nib-label"), isStroking);
  setShown(find("pen-makes-label"), tool === "pen");
  setShown(find("tool-operation-label"), ["pen", "rectangle", "ellipse"].includes(tool) && !isStroking);
  setShown(find("point-buttons"), tool === "points");
  setShown(find("finish-path"), tool === "pen");
  setText(find("drawing-label"), drawing ? labelOf(drawing) : "");
  setText(find("drawing-code"), drawing ? codes.join() : "");
  setText(find("hint"), drawing ? currentTool().hint : "Add a glyph to draw.");
  setAttribute(find("canvas"), "data-tool", tool);
}

export function startBars(): void {
  nib.addEventListener("change", () => takeNib(Number(nib.value)));
  penMakes.addEventListener("change", () => choose({ penMakes: penMakes.value as typeof options.penMakes }));
  operation.addEventListener("change", () =>
    choose({ shapeOperation: operation.value as typeof options.shapeOperation }),
  );
  for (const button of find("export-dialog").querySelectorAll<HTMLElement>("[data-format]")) {
    button.addEventListener("click", () => exportFont(button.dataset.format as ExportFormat));
  }
  onFrame(showHeader);
  onFrame(showOptions);
}
