// The ink of single parts, made on this thread, so that what is dragged follows the pointer at once.

import { findDrawing, findNib } from "../model/drawings.js";
import { placementOf, strokeOf } from "../model/parts.js";
import { applied, boxAround, cornersOf } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Nib, Part, Placement, Shape } from "../model/project.js";
import type { State } from "../model/store.js";
import { reportError } from "../ui/messages.js";
import { ask } from "./instance.js";
import { lookUp, outlineOf } from "./outlines.js";

export interface Sketch {
  readonly path: Path2D;
  readonly bounds: Box | null;
}

const BLANK: Sketch = { path: new Path2D(), bounds: null };

const sketches = new WeakMap<Shape, { sketch: Sketch; nib: Nib | undefined }>();
/** The box round each stroke's line, which the inspector asks for in every frame. */
const lineBounds = new WeakMap<Shape, Box | null>();

function placed(state: State, { source, transform }: Placement): Sketch {
  const drawing = findDrawing(state.project, source);
  const outline = drawing && lookUp(state, drawing, { isPlaced: true, isUrgent: true }).outline;
  if (!outline?.bounds) {
    return BLANK;
  }
  const path = new Path2D();
  path.addPath(outline.path, new DOMMatrix([...transform]));
  const isTurned = transform[1] !== 0 || transform[2] !== 0;
  const corners = cornersOf(outline.bounds).map((corner) => applied(transform, corner));
  return {
    path,
    // Most frames do not need the box, which takes a call if the outline is turned.
    get bounds(): Box {
      return isTurned ? ask("placedBounds", { path: outline.data, transform }) : boxAround(corners);
    },
  };
}

function drawn(shape: Shape, nib: Nib | undefined): Sketch {
  try {
    return outlineOf(ask("sketch", { shape, nib }));
  } catch (error) {
    reportError("A part could not be drawn", error);
    return BLANK;
  }
}

export function sketchOf(state: State, part: Part): Sketch {
  const placement = placementOf(part);
  if (placement) {
    return placed(state, placement);
  }
  const nib = findNib(state.project, strokeOf(part)?.nib);
  let kept = sketches.get(part.shape);
  if (!kept || kept.nib !== nib) {
    kept = { sketch: drawn(part.shape, nib), nib };
    sketches.set(part.shape, kept);
  }
  return kept.sketch;
}

function boxRound(boxes: readonly (Box | null)[]): Box | undefined {
  const corners = boxes.flatMap((box) => (box ? cornersOf(box) : []));
  return corners.length > 0 ? boxAround(corners) : undefined;
}

/** The box round what is scaled of some parts. Of a stroke that is its line, since the nib keeps its size. */
export function frameOf(state: State, parts: readonly Part[]): Box | undefined {
  return boxRound(
    parts.map((part) => {
      const nib = findNib(state.project, strokeOf(part)?.nib);
      if (!nib) {
        return sketchOf(state, part).bounds;
      }
      const bounds = lineBounds.get(part.shape) ?? drawn(part.shape, { ...nib, width: 0 }).bounds;
      lineBounds.set(part.shape, bounds);
      return bounds;
    }),
  );
}

/** The box round the ink of some parts, if they have any. */
export function boundsOf(state: State, parts: readonly Part[]): Box | undefined {
  return boxRound(parts.map((part) => sketchOf(state, part).bounds));
}
