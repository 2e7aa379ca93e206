// The font's heights and the glyph's margins, and snapping to them.

import type { Margins } from "../engine/calls.js";
import { lastProof } from "../engine/proofs.js";
import { isGlyph } from "../model/drawings.js";
import { sum } from "../model/points.js";
import type { Glyph, Point, Project } from "../model/project.js";
import { currentDrawing, state } from "../model/store.js";
import type { State } from "../model/store.js";
import { preferences } from "../storage/preferences.js";
import type { Painter } from "./painter.js";
import { canvasSize, pixelsPerUnit, toScreen } from "./view.js";

/** In pixels. */
const SNAPPING_REACH = 7;

function heightsOf({ info }: Project): [name: string, y: number][] {
  return [
    ["Baseline", 0],
    ["x-height", info.xHeight],
    ["Capitals", info.capHeight],
    ["Ascender", info.ascender],
    ["Descender", info.descender],
  ];
}

/** How far the font's weight moves each margin that the user has fixed. */
function marginGrowth({ weight }: Project, glyph: Glyph): number {
  return glyph.start === glyph.end ? 0 : weight;
}

/** The current glyph's margins, as far as they are known. Automatic ones come with the proof. */
export function marginsOf(from: State): Partial<Margins> {
  const glyph = currentDrawing(from);
  if (!isGlyph(glyph)) {
    return {};
  }
  const proof = lastProof();
  const automatic = proof?.job.glyph === glyph.id ? proof.margins : undefined;
  const growth = marginGrowth(from.project, glyph);
  return {
    start: glyph.start === undefined ? automatic?.start : glyph.start - growth,
    end: glyph.end === undefined ? automatic?.end : glyph.end + growth,
  };
}

/** The glyph with a margin fixed, so that it lies at `x`. */
export function withMargin(project: Project, glyph: Glyph, side: keyof Margins, x: number): Glyph {
  const outwards = side === "start" ? -1 : 1;
  return { ...glyph, [side]: Math.round(x) - outwards * project.weight };
}

export function paintGuides(painter: Painter, from: State): void {
  const { context, colours } = painter;
  const [width, height] = canvasSize();
  const captioned: number[] = [];
  for (const [name, y] of heightsOf(from.project)) {
    const row = toScreen([0, y])[1];
    painter.level(y, y === 0 ? colours.muted : colours.guide);
    if (captioned.every((other) => Math.abs(other - row) > 12)) {
      painter.caption(`${name} ${y}`, [8, row - 4]);
      captioned.push(row);
    }
  }
  const { start, end } = marginsOf(from);
  if (start === undefined || end === undefined) {
    return;
  }
  painter.upright(start, colours.guide);
  painter.upright(end, colours.guide);
  painter.caption(
    `Width ${Math.max(end - start, 0)}`,
    [toScreen([(start + end) / 2, 0])[0], height - 8],
    "center",
  );
  context.fillStyle = colours.shade;
  context.fillRect(0, 0, toScreen([start, 0])[0], height);
  context.fillRect(toScreen([end, 0])[0], 0, width - toScreen([end, 0])[0], height);
}

/** Pulls what is dragged to the metrics, to other points, and otherwise to whole units. */
export class Snapper {
  readonly #targets: [xs: number[], ys: number[]];
  #caught: [x?: number, y?: number] = [];
  #place: Point | undefined;

  constructor(others: readonly Point[] = []) {
    const glyph = currentDrawing();
    // Automatic margins move with the ink, so there is no sense in snapping to them.
    const sides = (["start", "end"] as const).filter((side) => isGlyph(glyph) && glyph[side] !== undefined);
    const fixed = sides.flatMap((side) => marginsOf(state())[side] ?? []);
    const heights = heightsOf(state().project).map(([, y]) => y);
    this.#targets = [
      [...fixed, ...others.map(([x]) => x)],
      [...heights, ...others.map(([, y]) => y)],
    ];
  }

  #along(axis: 0 | 1, movers: readonly Point[], shift: number): number {
    let least = preferences.snaps ? SNAPPING_REACH / pixelsPerUnit() : 0;
    const first = movers[0]?.[axis] ?? 0;
    let snapped = Math.round(first + shift) - first;
    for (const target of this.#targets[axis]) {
      for (const mover of movers) {
        const gap = Math.abs(mover[axis] + shift - target);
        if (gap < least) {
          least = gap;
          snapped = target - mover[axis];
          this.#caught[axis] = target;
        }
      }
    }
    return snapped;
  }

  /** The shift nearest to `wanted` that snaps one of `movers`. `isStraight` keeps it level or upright. */
  shift(movers: readonly Point[], wanted: Point, isStraight = false): Point {
    const isLevel = Math.abs(wanted[0]) > Math.abs(wanted[1]);
    this.#caught = [];
    const shift: Point = [
      isStraight && !isLevel ? 0 : this.#along(0, movers, wanted[0]),
      isStraight && isLevel ? 0 : this.#along(1, movers, wanted[1]),
    ];
    this.#place = movers[0] && sum(movers[0], shift);
    return shift;
  }

  point(wanted: Point): Point {
    return this.shift([[0, 0]], wanted);
  }

  /** Shows what was last snapped to, and where the first mover came to lie. */
  paint(painter: Painter): void {
    const [x, y] = this.#caught;
    if (this.#place) {
      painter.caption(this.#place.map(Math.round).join(", "), [canvasSize()[0] - 8, 16], "right");
    }
    if (x !== undefined) {
      painter.upright(x, painter.colours.cut);
    }
    if (y !== undefined) {
      painter.level(y, painter.colours.cut);
    }
  }
}
