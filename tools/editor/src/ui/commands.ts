// Everything that a button or a key can do.

import { fitView } from "../canvas/stage.js";
import { zoom } from "../canvas/view.js";
import { deleteDrawing, showNeighbour } from "../edits/glyphs.js";
import { addPointAtSelection, hasSelectedPoints, removeHandles, setSmooth } from "../edits/nodes.js";
import * as parts from "../edits/parts.js";
import * as selection from "../edits/selection.js";
import { chooseFile } from "../files/choosing.js";
import { saveProject } from "../files/downloads.js";
import { startEmpty } from "../files/opening.js";
import { showSheetDialog } from "../files/sheet.js";
import { rotation, scaling } from "../model/points.js";
import type { Matrix, Point } from "../model/project.js";
import * as store from "../model/store.js";
import { prefer, preferences } from "../storage/preferences.js";
import { options } from "../tools/options.js";
import type { ToolName } from "../tools/options.js";
import { finishPath, isPathOpen, selectPathEnd } from "../tools/pen.js";
import { takeTool } from "../tools/toolbox.js";
import { find } from "./dom.js";
import { showWelcome } from "./welcome.js";

const ZOOM_STEP = 1.4;

export interface Command {
  readonly label: string;
  /** Such as "Mod+Shift+Z", where Mod is Ctrl or Command. The first is the one that is shown. */
  readonly keys?: readonly string[];
  /** It works on the first screen too, where there may be no project. */
  readonly isGlobal?: boolean;
  readonly isEnabled?: () => boolean;
  readonly isPressed?: () => boolean;
  readonly run: () => unknown;
}

function tool(name: ToolName, label: string, key: string): Command {
  return { label, keys: [key], isPressed: () => options.tool === name, run: () => takeTool(name) };
}

function toggle(name: "snaps" | "showsField" | "showsCells", label: string, key: string): Command {
  return {
    label,
    keys: [key],
    isPressed: () => preferences[name],
    run: () => prefer({ [name]: !preferences[name] }),
  };
}

function onSelection(label: string, keys: string[], run: () => void): Command {
  return { label, keys, isEnabled: selection.hasSelection, run };
}

function onParts(label: string, keys: string[], run: () => void): Command {
  return { label, keys, isEnabled: parts.hasSelectedParts, run };
}

function onPoints(label: string, keys: string[], run: () => void): Command {
  return { label, keys, isEnabled: hasSelectedPoints, run };
}

function inPlace(label: string, matrixFor: (centre: Point) => Matrix): () => void {
  return () => store.commit(label, selection.transformedInPlace(matrixFor));
}

function showDialog(id: string): () => void {
  return () => find<HTMLDialogElement>(id).showModal();
}

function cut(): void {
  parts.copy();
  selection.deleteSelection();
}

function remove(): void {
  selection.deleteSelection();
  selectPathEnd();
}

function deselect(): void {
  finishPath();
  store.select(store.NOTHING);
}

/** In groups, as the list of shortcuts shows them. */
export const GROUPS: Readonly<Record<string, Readonly<Record<string, Command>>>> = {
  Files: {
    new: { label: "New project", run: () => showWelcome(true) },
    back: { label: "Back to the open project", isGlobal: true, run: () => showWelcome(false) },
    startEmpty: { label: "Start with empty glyphs", isGlobal: true, run: startEmpty },
    startFromSheet: {
      label: "Start from a photographed sheet",
      isGlobal: true,
      run: () => showSheetDialog(),
    },
    open: { label: "Open a project or a font", keys: ["Mod+O"], isGlobal: true, run: chooseFile },
    save: { label: "Save the project to a file", keys: ["Mod+S"], run: saveProject },
    export: { label: "Export the font", keys: ["Mod+E"], run: showDialog("export-dialog") },
    help: { label: "Shortcuts", keys: ["?"], isGlobal: true, run: showDialog("help-dialog") },
  },
  Tools: {
    select: tool("select", "Select parts", "V"),
    points: tool("points", "Edit points", "A"),
    pen: tool("pen", "Pen", "P"),
    brush: tool("brush", "Brush", "B"),
    eraser: tool("eraser", "Eraser", "E"),
    rectangle: tool("rectangle", "Box", "R"),
    ellipse: tool("ellipse", "Ellipse", "O"),
    hand: tool("hand", "Hand", "H"),
  },
  Editing: {
    undo: { label: "Undo", keys: ["Mod+Z"], isEnabled: () => !!store.nextUndo(), run: store.undo },
    redo: {
      label: "Redo",
      keys: ["Mod+Shift+Z", "Mod+Y"],
      isEnabled: () => !!store.nextRedo(),
      run: store.redo,
    },
    cut: onParts("Cut parts", ["Mod+X"], cut),
    copy: onSelection("Copy parts", ["Mod+C"], parts.copy),
    paste: { label: "Paste", keys: ["Mod+V"], isEnabled: parts.canPaste, run: parts.paste },
    duplicate: onParts("Duplicate parts", ["Mod+D"], parts.duplicate),
    delete: onSelection("Delete", ["Delete", "Backspace"], remove),
    deleteDrawing: {
      label: "Delete the glyph or component",
      isEnabled: () => !!store.currentDrawing(),
      run: deleteDrawing,
    },
  },
  Selecting: {
    selectAll: { label: "Select all", keys: ["Mod+A"], run: selection.selectAll },
    deselect: { label: "Select nothing", keys: ["Escape"], run: deselect },
    next: { label: "Select the next point or part", keys: ["."], run: () => selection.selectNeighbour(1) },
    previous: { label: "Select the previous one", keys: [","], run: () => selection.selectNeighbour(-1) },
    nextToo: { label: "Select the next one too", keys: [">"], run: () => selection.selectNeighbour(1, true) },
    nextGlyph: { label: "Next glyph", keys: ["]", "PageDown"], run: () => showNeighbour(1) },
    previousGlyph: { label: "Previous glyph", keys: ["[", "PageUp"], run: () => showNeighbour(-1) },
  },
  Points: {
    smooth: onPoints("Make points smooth", ["S"], () => setSmooth(true)),
    corner: onPoints("Make points corners", ["C"], () => setSmooth(false)),
    removeHandles: onPoints("Remove handles", ["Shift+C"], removeHandles),
    addPoint: onPoints("Add a point", ["I"], addPointAtSelection),
    finishPath: { label: "Finish the path", keys: ["Enter"], isEnabled: isPathOpen, run: deselect },
  },
  Parts: {
    toCurves: {
      label: "Turn into curves",
      keys: ["Shift+O"],
      isEnabled: () => store.currentParts().length > 0,
      run: parts.convertToCurves,
    },
    makeComponent: onParts("Make a component", ["K"], parts.makeComponent),
    newComponent: { label: "Draw a new component", run: parts.newComponent },
    mirror: onSelection(
      "Mirror left to right",
      ["Shift+H"],
      inPlace("mirroring", (centre) => scaling(-1, 1, centre)),
    ),
    flip: onSelection(
      "Mirror top to bottom",
      ["Shift+V"],
      inPlace("mirroring", (centre) => scaling(1, -1, centre)),
    ),
    turn: onSelection(
      "Turn a quarter",
      ["Shift+R"],
      inPlace("turning", (centre) => rotation(90, centre)),
    ),
    earlier: onParts("Apply earlier", ["{"], () => parts.reorder(-1)),
    later: onParts("Apply later", ["}"], () => parts.reorder(1)),
  },
  View: {
    zoomIn: { label: "Zoom in", keys: ["+", "=", "Mod+=", "Mod++"], run: () => zoom(ZOOM_STEP) },
    zoomOut: { label: "Zoom out", keys: ["-", "Mod+-"], run: () => zoom(1 / ZOOM_STEP) },
    fit: { label: "Fit the glyph", keys: ["0", "Mod+0"], run: fitView },
    snap: toggle("snaps", "Snap to the metrics and to points", "M"),
    field: toggle("showsField", "Show the distance field", "F"),
    cells: toggle("showsCells", "Show the field's cells", "G"),
  },
};

export const COMMANDS = new Map(Object.values(GROUPS).flatMap((group) => Object.entries(group)));
