// The tool in hand, and its options.

import { findNib } from "../model/drawings.js";
import type { Id, Nib, Operation } from "../model/project.js";
import { refresh, state } from "../model/store.js";

export type ToolName = "select" | "points" | "pen" | "brush" | "eraser" | "rectangle" | "ellipse" | "hand";

interface Options {
  tool: ToolName;
  inkNib?: Id;
  eraserNib?: Id;
  /** What the pen makes of its points. */
  penMakes: "shape" | "stroke";
  /** What a new shape does to the ink. */
  shapeOperation: Extract<Operation, string>;
}

const chosen: Options = { tool: "brush", penMakes: "shape", shapeOperation: "union" };
export const options: Readonly<Options> = chosen;

export function choose(change: Partial<Options>): void {
  Object.assign(chosen, change);
  refresh();
}

/** The nib that draws, or the one that erases, which is at first the narrowest. */
export function nibInHand(isEraser = options.tool === "eraser"): Nib {
  const { project } = state();
  const narrowest = (a: Nib, b: Nib): Nib => (isEraser && b.width < a.width ? b : a);
  const role = isEraser ? "eraserNib" : "inkNib";
  const nib = findNib(project, options[role]) ?? project.nibs.reduce(narrowest);
  // It stays in hand when it is widened.
  chosen[role] = nib.id;
  return nib;
}

export function takeNib(id: Id): void {
  choose(options.tool === "eraser" ? { eraserNib: id } : { inkNib: id });
}
