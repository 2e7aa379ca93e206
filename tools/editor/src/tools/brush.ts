// Drawing and erasing by hand.

import { paintSketch } from "../canvas/ink.js";
import { pixelsPerUnit } from "../canvas/view.js";
import type { PenSample } from "../engine/calls.js";
import { ask } from "../engine/instance.js";
import { tidy } from "../model/points.js";
import type { Id, Part, Stroke } from "../model/project.js";
import { NOTHING, commit, currentParts, state, withParts } from "../model/store.js";
import { reportError } from "../ui/messages.js";
import { nibInHand } from "./options.js";
import type { Gesture, Pointer, Tool } from "./tool.js";

/** In pixels: how far the curves may pass from the samples, which takes out the hand's tremor. */
const SMOOTHING = 3;

function sampleOf({ at, pressure, tilt }: Pointer): PenSample {
  return { at: tidy(at), pressure, tilt };
}

function fitted(samples: readonly PenSample[], nib: Id): Stroke {
  try {
    return ask("fitStroke", { samples, nib, tolerance: SMOOTHING / pixelsPerUnit() });
  } catch (error) {
    reportError("The stroke was kept as it was drawn, because it could not be smoothed", error);
    return { nib, line: samples.map(({ at }) => ({ at })) };
  }
}

function draw(start: Pointer, isEraser: boolean): Gesture {
  const nib = nibInHand(isEraser).id;
  const first = sampleOf(start);
  let samples = [first];
  let part: Part | undefined;
  const partSoFar = (): Part =>
    (part ??= { shape: { stroke: fitted(samples, nib) }, operation: isEraser ? "subtraction" : "union" });
  return {
    move(pointer, reports): void {
      samples = start.shift ? [first, sampleOf(pointer)] : [...samples, ...reports.map(sampleOf)];
      part = undefined;
    },
    end: () =>
      commit(isEraser ? "erasing" : "the stroke", withParts([...currentParts(), partSoFar()], NOTHING)),
    paintInk: (painter) => paintSketch(painter, state(), partSoFar()),
  };
}

/** Browsers compile a function when it is first called, which would stall the first stroke. */
export function prepareBrush(): void {
  const [nib] = ask("emptyProject", null).nibs;
  const samples = [0, 1, 2, 3, 4, 5].map((step) => ({
    at: tidy([100 * Math.cos(step), 100 * Math.sin(step)]),
    pressure: 0.5,
  }));
  ask("sketch", { shape: { stroke: ask("fitStroke", { samples, nib: 0, tolerance: 1 }) }, nib });
}

export const brush: Tool = {
  hint: "Draw with a mouse, a finger or a pen. Start with Shift held for a straight line.",
  press: (pointer) => draw(pointer, false),
};

export const eraser: Tool = {
  hint: "Drag to take ink away. What you erase is a stroke too, which can be moved or deleted later.",
  press: (pointer) => (currentParts().length > 0 ? draw(pointer, true) : undefined),
};
