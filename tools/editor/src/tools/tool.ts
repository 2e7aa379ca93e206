// What every tool is given, and what it gives.

import type { Painter } from "../canvas/painter.js";
import { boxAround } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Point } from "../model/project.js";

export interface Pointer {
  /** In CSS pixels from the canvas's corner. */
  readonly screen: Point;
  /** In font units, as is the distance within which it picks things. */
  readonly at: Point;
  readonly reach: number;
  /** Only a pen has these two. */
  readonly pressure?: number;
  readonly tilt?: Point;
  readonly shift: boolean;
  readonly alt: boolean;
  readonly isSecondClick: boolean;
}

/** What happens from a press to its release. It previews its changes, so one that is cancelled leaves nothing. */
export interface Gesture {
  /** `reports` are all the places since the last move, up to the pointer's own. */
  move(pointer: Pointer, reports: readonly Pointer[]): void;
  end(hasMoved: boolean): void;
  /** Adds to the drawing's ink, or cuts it. */
  paintInk?(painter: Painter): void;
  paint?(painter: Painter): void;
}

export interface Tool {
  /** How to use it. */
  readonly hint: string;
  readonly showsPoints?: boolean;
  press(pointer: Pointer): Gesture | undefined;
  paint?(painter: Painter): void;
}

/** Drags out a box, and hands it over at the end. */
export function marquee(start: Pointer, finish: (box: Box) => void): Gesture {
  let box = boxAround([start.at]);
  return {
    move: ({ at }) => (box = boxAround([start.at, at])),
    end: () => finish(box),
    paint: (painter) => painter.box(box, painter.colours.accent),
  };
}
