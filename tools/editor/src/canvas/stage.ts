// The canvas: fits it to the page, and paints each frame.

import { boundsOf } from "../engine/sketches.js";
import { isGlyph, labelOf } from "../model/drawings.js";
import { boxAround, centreOf, cornersOf } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Drawing } from "../model/project.js";
import { changeWatcher } from "../model/sameness.js";
import { currentDrawing, onFrame, refresh, state } from "../model/store.js";
import type { State } from "../model/store.js";
import { preferences } from "../storage/preferences.js";
import { currentTool } from "../tools/toolbox.js";
import { find, setAttribute, setText } from "../ui/dom.js";
import { palette } from "../ui/theme.js";
import { followWithField, paintField } from "./field.js";
import { paintGuides } from "./guides.js";
import { paintInk, paintModel } from "./ink.js";
import { currentGesture, startInput } from "./input.js";
import { Painter } from "./painter.js";
import { canvasSize, fit, isViewFitted, pixelsPerUnit, resize } from "./view.js";

/** In ems: the width of the place where a new glyph is expected. */
const BLANK_WIDTH = 0.6;

const canvas = find<HTMLCanvasElement>("canvas");
const hasOtherProject = changeWatcher();
const hasOtherFrame = changeWatcher();

function blankBox({ project: { info } }: State): Box {
  return [0, info.descender, BLANK_WIDTH * info.unitsPerEm, Math.max(info.ascender, info.capHeight)];
}

export function fitView(): void {
  const drawing = currentDrawing();
  const [left, bottom, right, top] = blankBox(state());
  const ink = boundsOf(state(), drawing?.parts ?? []);
  const sides = isGlyph(drawing) ? [drawing.start ?? [], drawing.end ?? []].flat() : [];
  const xs = [...sides, ...(ink ? [ink[0], ink[2]] : [])];
  const body = (xs.length > 1 ? xs : [left, right]).flatMap((x) => cornersOf([x, bottom, x, top]));
  fit(boxAround([...body, ...(ink ? cornersOf(ink) : [])]));
}

function clearedPainter(): Painter | undefined {
  const [width, height] = canvasSize().map((side) => Math.round(side * devicePixelRatio));
  if (width && height && (canvas.width !== width || canvas.height !== height)) {
    Object.assign(canvas, { width, height });
  }
  const context = canvas.getContext("2d");
  context?.reset();
  context?.scale(devicePixelRatio, devicePixelRatio);
  const isPale = currentTool().showsPoints || preferences.showsField || preferences.showsCells;
  return context ? new Painter(context, palette()[isPale ? "pale" : "ink"]) : undefined;
}

function paint(painter: Painter, drawing: Drawing): void {
  const { showsField, showsCells } = preferences;
  const gesture = currentGesture();
  const { outline, isCurrent } = paintInk(painter, state(), drawing);
  gesture?.paintInk?.(painter);
  paintModel(painter, state(), drawing, centreOf(blankBox(state()))[0]);
  const isFieldCurrent = showsField || showsCells ? followWithField(drawing) : true;
  if (showsField) {
    paintField(painter, drawing, "image");
  }
  if (showsCells) {
    paintField(painter, drawing, "cells");
  }
  paintGuides(painter, state());
  currentTool().paint?.(painter);
  gesture?.paint?.(painter);
  setAttribute(canvas, "aria-busy", !isCurrent || !isFieldCurrent);
  setText(find("fault"), isCurrent && outline?.failure ? `This cannot be drawn: ${outline.failure}.` : "");
}

function paintFrame(): void {
  const drawing = currentDrawing();
  const isNew = hasOtherProject(state().origin);
  if ((hasOtherFrame(state().current, ...canvasSize()) && isViewFitted()) || isNew) {
    fitView();
  }
  const painter = clearedPainter();
  if (painter && drawing) {
    paint(painter, drawing);
  }
  setAttribute(canvas, "aria-label", drawing ? `Canvas: ${labelOf(drawing)}` : "Canvas");
  setText(find("zoom"), `${Math.round(pixelsPerUnit() * state().project.info.unitsPerEm)} px`);
}

export function startStage(): void {
  new ResizeObserver(() => {
    resize(canvas.clientWidth, canvas.clientHeight);
    refresh();
  }).observe(canvas);
  startInput(canvas);
  onFrame(paintFrame);
}
