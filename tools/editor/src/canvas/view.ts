// Which part of the drawing the canvas shows.

import { clamp, difference, scaled, sum } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Point } from "../model/project.js";
import { refresh, state } from "../model/store.js";

/** In ems: the widest and the narrowest view, and how far its centre may be from the origin. */
const WIDEST = 8;
const NARROWEST = 0.02;
const FURTHEST = 6;
/** The share of the canvas that a fitted box takes. */
const FITTED_SHARE = 0.84;

/** The canvas's size in CSS pixels, the place at its centre, and the pixels to a unit. */
let size: Point = [1, 1];
let centre: Point = [0, 0];
let scale = 1;
let isFitted = true;

export function canvasSize(): Point {
  return size;
}

export function pixelsPerUnit(): number {
  return scale;
}

/** Whether the user has left the view as it was fitted. */
export function isViewFitted(): boolean {
  return isFitted;
}

export function toScreen(point: Point): Point {
  const [x, y] = scaled(difference(point, centre), scale);
  return [size[0] / 2 + x, size[1] / 2 - y];
}

export function toUnits([x, y]: Point): Point {
  return sum(centre, scaled([x - size[0] / 2, size[1] / 2 - y], 1 / scale));
}

export function visibleBox(): Box {
  return [...toUnits([0, size[1]]), ...toUnits([size[0], 0])];
}

export function resize(width: number, height: number): void {
  size = [Math.max(width, 1), Math.max(height, 1)];
}

function allowedScale(wanted: number): number {
  const side = Math.max(...size) / state().project.info.unitsPerEm;
  return clamp(wanted, side / WIDEST, side / NARROWEST);
}

function look([x, y]: Point, newScale: number): void {
  const furthest = FURTHEST * state().project.info.unitsPerEm;
  centre = [clamp(x, -furthest, furthest), clamp(y, -furthest, furthest)];
  scale = allowedScale(newScale);
  isFitted = false;
  refresh();
}

export function fit([left, bottom, right, top]: Box): void {
  const fitting = Math.min(size[0] / (right - left), size[1] / (top - bottom));
  look([(left + right) / 2, (bottom + top) / 2], FITTED_SHARE * fitting);
  isFitted = true;
}

/** Moves the drawing by some pixels. */
export function pan([across, down]: Point): void {
  look(difference(centre, scaled([across, -down], 1 / scale)), scale);
}

/** Enlarges the drawing round a place on the screen. */
export function zoom(factor: number, around: Point = scaled(size, 0.5)): void {
  const anchor = toUnits(around);
  const newScale = allowedScale(scale * factor);
  look(sum(anchor, scaled(difference(centre, anchor), scale / newScale)), newScale);
}
