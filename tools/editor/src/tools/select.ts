// Selecting whole parts, and moving, scaling and turning them. It also drags a glyph's margins.

import { Snapper, marginsOf, withMargin } from "../canvas/guides.js";
import type { Painter } from "../canvas/painter.js";
import { pixelsPerUnit } from "../canvas/view.js";
import { selectedParts, selectionFrame, stretch, transformedSelection } from "../edits/selection.js";
import { boundsOf, sketchOf } from "../engine/sketches.js";
import { isGlyph, withDrawing } from "../model/drawings.js";
import { nodesOf, placementOf, strokeOf } from "../model/parts.js";
import * as points from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Matrix, Part, Point } from "../model/project.js";
import * as store from "../model/store.js";
import { element } from "../ui/dom.js";
import { choose } from "./options.js";
import { marquee } from "./tool.js";
import type { Gesture, Pointer, Tool } from "./tool.js";

/** The handles that scale, as shares of the selection's box. */
const SIZERS = [0, 0.5, 1]
  .flatMap((across) => [0, 0.5, 1].map((up): Point => [across, up]))
  .filter(([across, up]) => across !== 0.5 || up !== 0.5);
/** In pixels: how far the handles lie outside the ink, and the one that turns above it. */
const SIZER_GAP = 6;
const TURNER_GAP = 30;
/** In degrees, while Shift is held. */
const TURNING_STEP = 15;

const probe = element("canvas").getContext("2d");

function selectionBox(): Box | undefined {
  return boundsOf(store.state(), selectedParts());
}

function handleBox([left, bottom, right, top]: Box): Box {
  const gap = SIZER_GAP / pixelsPerUnit();
  return [left - gap, bottom - gap, right + gap, top + gap];
}

function turnerOf(box: Box): Point {
  return points.sum(points.placeIn(box, [0.5, 1]), [0, TURNER_GAP / pixelsPerUnit()]);
}

/** The topmost part whose ink is under the pointer, or else whose edge is near it. */
function partAt({ at, reach }: Pointer): number {
  const paths = store.currentParts().map((part) => sketchOf(store.state(), part).path);
  if (!probe) {
    return -1;
  }
  probe.lineWidth = reach;
  const under = paths.findLastIndex((path) => probe.isPointInPath(path, ...at));
  return under >= 0 ? under : paths.findLastIndex((path) => probe.isPointInStroke(path, ...at));
}

function snapperForSelection(): Snapper {
  const selected = new Set(selectedParts());
  const still = store.currentParts().filter((part) => !selected.has(part));
  const corners = still.flatMap((part) => {
    const box = boundsOf(store.state(), [part]);
    return box ? [...points.cornersOf(box), points.centreOf(box)] : [];
  });
  return new Snapper([
    ...corners,
    ...nodesOf(still.filter((part) => !strokeOf(part))).map(({ node }) => node.at),
  ]);
}

function transforming(label: string, matrixFor: (pointer: Pointer, snapper: Snapper) => Matrix): Gesture {
  const snapper = snapperForSelection();
  return {
    move: (pointer) => store.preview(transformedSelection(matrixFor(pointer, snapper))),
    end: () => store.commitPreview(label),
    paint: (painter) => snapper.paint(painter),
  };
}

function size(start: Pointer, box: Box, [across, up]: Point): Gesture {
  const handle = points.placeIn(box, [across, up]);
  const frame = selectionFrame() ?? box;
  const edge = points.placeIn(frame, [across, up]);
  const anchor = points.placeIn(frame, [1 - across, 1 - up]);
  return transforming("scaling", ({ at, shift }, snapper) => {
    const moved = snapper.shift([handle], points.difference(at, start.at));
    const factor = (axis: 0 | 1): number | undefined => stretch(anchor[axis], edge[axis], moved[axis]);
    const even = shift ? (factor(1) ?? factor(0)) : undefined;
    return points.scaling(even ?? factor(0) ?? 1, even ?? factor(1) ?? 1, anchor);
  });
}

function turn(start: Pointer, box: Box): Gesture {
  const centre = points.centreOf(box);
  const bearing = ([x, y]: Point): number => (Math.atan2(y - centre[1], x - centre[0]) * 180) / Math.PI;
  return transforming("turning", ({ at, shift }) => {
    const step = shift ? TURNING_STEP : 1;
    return points.rotation(step * Math.round((bearing(at) - bearing(start.at)) / step), centre);
  });
}

function move(start: Pointer, index: number): Gesture {
  const before = store.state().selection.parts;
  const others = before.filter((other) => other !== index);
  if (!before.includes(index)) {
    store.select({ parts: start.shift ? [...others, index] : [index] });
  }
  const box = selectionBox();
  const movers = box ? [...points.cornersOf(box), points.centreOf(box)] : [];
  const gesture = transforming("moving", ({ at, shift }, snapper) =>
    points.translation(snapper.shift(movers, points.difference(at, start.at), shift)),
  );
  return {
    ...gesture,
    end(hasMoved): void {
      gesture.end(hasMoved);
      if (!hasMoved && before.includes(index)) {
        store.select({ parts: start.shift ? others : [index] });
      }
    },
  };
}

function dragMargin(start: Pointer): Gesture | undefined {
  const { project } = store.state();
  const glyph = store.currentDrawing();
  const margins = marginsOf(store.state());
  const isNear = (x = Infinity): boolean => Math.abs(x - start.at[0]) <= start.reach / 2;
  const side = (["end", "start"] as const).find((side) => isNear(margins[side]));
  if (!side || !isGlyph(glyph)) {
    return undefined;
  }
  return {
    move: ({ at }) =>
      store.preview({ project: withDrawing(project, withMargin(project, glyph, side, at[0])) }),
    end: () => store.commitPreview("moving the margin"),
  };
}

/** Goes into a part: to the drawing that it places, or to its points. */
function enter(part: Part): void {
  const placement = placementOf(part);
  if (placement) {
    store.showDrawing(placement.source);
  } else {
    store.select(store.NOTHING);
    choose({ tool: "points" });
  }
}

function selectWithin(start: Pointer): Gesture {
  const kept = start.shift ? store.state().selection.parts : [];
  return marquee(start, ([left, bottom, right, top]) => {
    const isTouched = (part: Part): boolean => {
      const box = boundsOf(store.state(), [part]);
      return box !== undefined && box[0] < right && left < box[2] && box[1] < top && bottom < box[3];
    };
    const isChosen = (part: Part, index: number): boolean =>
      kept.includes(index) || (left < right && isTouched(part));
    store.select({
      parts: store.currentParts().flatMap((part, index) => (isChosen(part, index) ? [index] : [])),
    });
  });
}

function press(pointer: Pointer): Gesture | undefined {
  const box = selectionBox();
  const isNear = (handle: Point): boolean => points.distance(handle, pointer.at) <= pointer.reach;
  if (box && isNear(turnerOf(box))) {
    return turn(pointer, box);
  }
  // Within the box a press moves, or a thin stem could only ever be scaled.
  if (box && !points.contains(box, pointer.at)) {
    const sizer = SIZERS.find((place) => isNear(points.placeIn(handleBox(box), place)));
    if (sizer) {
      return size(pointer, box, sizer);
    }
  }
  const index = partAt(pointer);
  const part = store.currentParts()[index];
  if (part && pointer.isSecondClick && !pointer.shift) {
    enter(part);
    return undefined;
  }
  return part ? move(pointer, index) : (dragMargin(pointer) ?? selectWithin(pointer));
}

function paint(painter: Painter): void {
  const { accent, cut, guide } = painter.colours;
  const selected = new Set(selectedParts());
  for (const part of store.currentParts()) {
    const isCutting = part.operation === "subtraction" || part.operation === "intersection";
    const colour = selected.has(part) ? accent : cut;
    const width = selected.has(part) ? 2 : 1;
    const stroke = strokeOf(part);
    if (stroke && (isCutting || selected.has(part))) {
      painter.contour(stroke.line, false, colour, width);
    } else if (isCutting || selected.has(part)) {
      painter.stroke(sketchOf(store.state(), part).path, colour, width);
    }
  }
  const box = selectionBox();
  if (box) {
    painter.box(handleBox(box), accent);
    painter.line(points.placeIn(handleBox(box), [0.5, 1]), turnerOf(box), guide);
    painter.mark(turnerOf(box), "round", 4.5, false);
    SIZERS.forEach((place) => painter.mark(points.placeIn(handleBox(box), place), "square", 3.5, false));
  }
}

export const selectTool: Tool = {
  hint: "Drag a part, its handles or a margin. Shift selects several. Double-click a part to edit it.",
  press,
  paint,
};
