// Arithmetic on points, boxes and transforms.

import { MAX_SOURCE_COORDINATE } from "./project.js";
import type { Matrix, Point } from "./project.js";

export type Box = readonly [left: number, bottom: number, right: number, top: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function sum(a: Point, b: Point): Point {
  return [a[0] + b[0], a[1] + b[1]];
}

export function difference(a: Point, b: Point): Point {
  return [a[0] - b[0], a[1] - b[1]];
}

export function scaled([x, y]: Point, factor: number): Point {
  return [x * factor, y * factor];
}

export function midpoint(a: Point, b: Point): Point {
  return scaled(sum(a, b), 0.5);
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(...difference(a, b));
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

function stored(value: number, steps: number): number {
  return Math.round(clamp(value, -MAX_SOURCE_COORDINATE, MAX_SOURCE_COORDINATE) * steps) / steps;
}

/** A point to the hundredth of a unit, as a project keeps it. */
export function tidy([x, y]: Point): Point {
  return [stored(x, 100), stored(y, 100)];
}

export function boxAround(points: readonly Point[]): Box {
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** The place at some shares of a box's width and height, from its bottom left. */
export function placeIn([left, bottom, right, top]: Box, [across, up]: Point): Point {
  return [left + (right - left) * across, bottom + (top - bottom) * up];
}

export function centreOf(box: Box): Point {
  return placeIn(box, [0.5, 0.5]);
}

export function cornersOf([left, bottom, right, top]: Box): Point[] {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

export function contains([left, bottom, right, top]: Box, [x, y]: Point): boolean {
  return left <= x && x <= right && bottom <= y && y <= top;
}

export function applied([a, b, c, d, e, f]: Matrix, [x, y]: Point): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

function matrixOf({ a, b, c, d, e, f }: DOMMatrix): Matrix {
  // Quarter turns and mirrorings then have exact zeros and ones.
  const round = (value: number): number => stored(value, 1e6);
  return [round(a), round(b), round(c), round(d), round(e), round(f)];
}

/** What `inner` does, and then what `outer` does. */
export function product(outer: Matrix, inner: Matrix): Matrix {
  return matrixOf(new DOMMatrix([...outer]).multiply(new DOMMatrix([...inner])));
}

export function translation([x, y]: Point): Matrix {
  return [1, 0, 0, 1, x, y];
}

export function scaling(across: number, up: number, [x, y]: Point): Matrix {
  return matrixOf(new DOMMatrix().scale(across, up, 1, x, y));
}

export function rotation(degrees: number, [x, y]: Point): Matrix {
  return matrixOf(new DOMMatrix().translate(x, y).rotate(degrees).translate(-x, -y));
}
