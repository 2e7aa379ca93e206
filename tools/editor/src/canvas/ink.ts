// Paints the current drawing's ink.

import { lookUp } from "../engine/outlines.js";
import type { Lookup } from "../engine/outlines.js";
import { sketchOf } from "../engine/sketches.js";
import { isGlyph } from "../model/drawings.js";
import { reachOf } from "../model/parts.js";
import type { Drawing, Part } from "../model/project.js";
import { isDrafting } from "../model/store.js";
import type { State } from "../model/store.js";
import type { Painter } from "./painter.js";
import { pixelsPerUnit, toScreen } from "./view.js";

function compositing({ operation }: Part): GlobalCompositeOperation {
  if (operation === "subtraction") {
    return "destination-out";
  }
  return operation === "intersection" ? "destination-in" : "source-over";
}

export function paintSketch(painter: Painter, state: State, part: Part): void {
  painter.fill(sketchOf(state, part).path, painter.ink, compositing(part));
}

/**
 * Paints on a clear canvas, since parts that cut take out whatever lies under them.
 *
 * Until the exact outline comes, the parts are sketched. A sketch has no fillets and no weight, so a drawing with either
 * keeps its last exact outline for those few frames, and only what was added to it is sketched.
 */
export function paintInk(painter: Painter, state: State, drawing: Drawing): Lookup {
  const isWeighted = isGlyph(drawing) && state.project.weight !== 0;
  const needsField = isWeighted || drawing.parts.some((part) => reachOf(part) !== undefined);
  // An outline that is made during a drag is out of date before it comes.
  const lookup =
    isDrafting() && !needsField
      ? { outline: undefined, isCurrent: false }
      : lookUp(state, drawing, { isUrgent: true });
  const { outline, isCurrent } = lookup;
  const exact = outline?.failure === undefined && (isCurrent || needsField) ? outline : undefined;
  if (exact) {
    painter.fill(exact.path, painter.ink);
  }
  drawing.parts.slice(exact?.parts.length).forEach((part) => paintSketch(painter, state, part));
  return lookup;
}

/** Shows a glyph that is still to be drawn as a pale letter. */
export function paintModel(painter: Painter, { project }: State, drawing: Drawing, x: number): void {
  /** The cap height of most system fonts, in ems. */
  const MODEL_CAP_HEIGHT = 0.72;
  const character = isGlyph(drawing) && drawing.parts.length === 0 ? drawing.characters[0] : undefined;
  if (character !== undefined) {
    const { context } = painter;
    context.font = `${(project.info.capHeight / MODEL_CAP_HEIGHT) * pixelsPerUnit()}px sans-serif`;
    context.textAlign = "center";
    context.fillStyle = painter.colours.shade;
    context.fillText(character, ...toScreen([x, 0]));
  }
}
