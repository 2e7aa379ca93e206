// Drawing point by point: a click makes a corner, and a drag a smooth point.

import { Snapper } from "../canvas/guides.js";
import { contoursOf, isClosed, nodesOf, withContours } from "../model/parts.js";
import { difference, distance, sum } from "../model/points.js";
import type { CurveNode, Id, Part } from "../model/project.js";
import {
  NOTHING,
  commit,
  commitPreview,
  currentParts,
  onSettled,
  preview,
  select,
  state,
  withParts,
} from "../model/store.js";
import { nibInHand, options } from "./options.js";
import { paintPoints } from "./points.js";
import type { Gesture, Pointer, Tool } from "./tool.js";

/** Where the unfinished path is. It can be continued as long as it is its drawing's last part. */
let unfinished: { drawing: Id | undefined; index: number } | undefined;

// Once all of the path has been undone, further undoing may bring another part to its place.
onSettled(() => {
  if (unfinished && unfinished.drawing === state().current && currentParts().length <= unfinished.index) {
    unfinished = undefined;
  }
});

function openPart(): Part | undefined {
  const isLast = unfinished?.drawing === state().current && unfinished?.index === currentParts().length - 1;
  return isLast && options.tool === "pen" ? currentParts().at(-1) : undefined;
}

/** Selects the last point of the unfinished path, if there is one. */
export function selectPathEnd(): void {
  if (isPathOpen()) {
    select({
      nodes: nodesOf(currentParts())
        .slice(-1)
        .map(({ address }) => address),
    });
  }
}

export function isPathOpen(): boolean {
  return openPart() !== undefined;
}

export function finishPath(): void {
  const parts = currentParts();
  const open = openPart();
  const nodes = open && isClosed(open) ? contoursOf(open).flat() : undefined;
  const isLine = nodes !== undefined && nodes.length <= (nodes.some((node) => node.after) ? 1 : 2);
  unfinished = undefined;
  if (isLine) {
    commit("ending the path", withParts(parts.slice(0, -1), NOTHING));
  }
}

function startedWith(node: CurveNode): Part {
  if (options.penMakes === "stroke") {
    return { shape: { stroke: { nib: nibInHand().id, line: [node] } }, operation: "union" };
  }
  return { shape: { curves: [[node]] }, operation: options.shapeOperation };
}

function press(start: Pointer): Gesture | undefined {
  const open = openPart();
  const placed = open ? contoursOf(open).flat() : [];
  const isNear = (node?: CurveNode): boolean =>
    node !== undefined && distance(node.at, start.at) < start.reach;
  const isClosing = placed.length > 1 && isNear(placed[0]);
  if (isNear(placed.at(-1)) || (isClosing && open && isClosed(open))) {
    finishPath();
    select(NOTHING);
    return undefined;
  }

  const others = open ? currentParts().slice(0, -1) : currentParts();
  const snapper = new Snapper(nodesOf(currentParts()).map(({ node }) => node.at));
  const from = placed.at(-1)?.at ?? [0, 0];
  const at = sum(from, snapper.shift([from], difference(start.at, from), start.shift && open !== undefined));
  const show = (node: CurveNode): void => {
    const part = open ? withContours(open, (contour) => [...contour, node]) : startedWith(node);
    const nodes = [{ part: others.length, contour: 0, node: placed.length }];
    unfinished = { drawing: state().current, index: others.length };
    preview(withParts([...others, part], { parts: [], nodes }));
  };
  const handles = new Snapper([at]);
  show({ at });
  return {
    move(pointer): void {
      const arm = handles.shift([at], difference(pointer.at, at), pointer.shift);
      show({ at, before: difference(at, arm), after: sum(at, arm), smooth: true });
    },
    end(): void {
      commitPreview("the point");
      if (isClosing) {
        finishPath();
      }
    },
    paint: (painter) => snapper.paint(painter),
  };
}

export const pen: Tool = {
  hint: "Click for a corner, or drag for a smooth point. Click the first point, or press Enter, to finish.",
  showsPoints: true,
  press,
  paint: paintPoints,
};
