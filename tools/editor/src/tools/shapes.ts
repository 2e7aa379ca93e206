// Rectangles and ellipses.

import { Snapper } from "../canvas/guides.js";
import { nodesOf } from "../model/parts.js";
import { boxAround, cornersOf, difference, placeIn, scaled, sum, tidy } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Contour, Point } from "../model/project.js";
import { NOTHING, abandonPreview, commitPreview, currentParts, preview, withParts } from "../model/store.js";
import { options } from "./options.js";
import type { Gesture, Pointer, Tool } from "./tool.js";

/** The length of the handles of a quarter circle, in diameters. */
const ARC_HANDLE = 0.2761;

function rectangleIn(box: Box): Contour {
  return cornersOf(box).map((at) => ({ at }));
}

function ellipseIn(box: Box): Contour {
  const outwards: Point[] = [
    [0, -1],
    [1, 0],
    [0, 1],
    [-1, 0],
  ];
  return outwards.map(([x, y]) => {
    const extreme: Point = [(1 + x) / 2, (1 + y) / 2];
    const along = (length: number): Point => tidy(placeIn(box, sum(extreme, scaled([-y, x], length))));
    return { at: along(0), before: along(-ARC_HANDLE), after: along(ARC_HANDLE), smooth: true };
  });
}

function dragOut(start: Pointer, label: string, contourIn: (box: Box) => Contour): Gesture {
  const parts = currentParts();
  const snapper = new Snapper(nodesOf(parts).map(({ node }) => node.at));
  const corner = snapper.point(start.at);
  return {
    move({ at, shift }): void {
      const [width, height] = difference(snapper.point(at), corner);
      const side = Math.max(Math.abs(width), Math.abs(height));
      const diagonal: Point = shift ? [Math.sign(width) * side, Math.sign(height) * side] : [width, height];
      if (diagonal.includes(0)) {
        abandonPreview();
        return;
      }
      const shape = { curves: [contourIn(boxAround([corner, sum(corner, diagonal)]))] };
      preview(withParts([...parts, { shape, operation: options.shapeOperation }], NOTHING));
    },
    end: () => commitPreview(label),
    paint: (painter) => snapper.paint(painter),
  };
}

export const rectangle: Tool = {
  hint: "Drag out a box. Hold Shift for a square.",
  press: (pointer) => dragOut(pointer, "the box", rectangleIn),
};

export const ellipse: Tool = {
  hint: "Drag out an ellipse. Hold Shift for a circle.",
  press: (pointer) => dragOut(pointer, "the ellipse", ellipseIn),
};
