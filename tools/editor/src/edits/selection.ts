// Edits that apply to whatever is selected, be it parts or points.

import { ask } from "../engine/instance.js";
import { boundsOf, frameOf } from "../engine/sketches.js";
import * as parts from "../model/parts.js";
import { boxAround, centreOf, translation } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Contour, Matrix, Part, Point } from "../model/project.js";
import * as store from "../model/store.js";
import type { State } from "../model/store.js";
import { choose, options } from "../tools/options.js";

/** In their order in the drawing. */
export function selectedParts(from: State = store.state()): Part[] {
  return store.currentParts(from).filter((_, index) => from.selection.parts.includes(index));
}

export function hasSelection(): boolean {
  const { parts, nodes } = store.state().selection;
  return parts.length + nodes.length > 0;
}

export function selectionBounds(from: State = store.state()): Box | undefined {
  const nodes = from.selection.nodes.flatMap(
    (address) => parts.nodeAt(store.currentParts(from), address) ?? [],
  );
  return nodes.length > 0 ? boxAround(nodes.map(({ at }) => at)) : boundsOf(from, selectedParts(from));
}

/** The box that scaling the selection changes in proportion. */
export function selectionFrame(from: State = store.state()): Box | undefined {
  return from.selection.nodes.length > 0 ? selectionBounds(from) : frameOf(from, selectedParts(from));
}

/** What scales a frame's side, from `anchor` to `edge`, so that the edge moves by `shift`. A frame that is flat has none. */
export function stretch(anchor: number, edge: number, shift: number): number | undefined {
  /** A part that was scaled to nothing could not be scaled back. */
  const LEAST = 0.02;
  const factor = (edge + shift - anchor) / (edge - anchor);
  return Math.abs(edge - anchor) < 0.5
    ? undefined
    : (factor < 0 ? -1 : 1) * Math.max(Math.abs(factor), LEAST);
}

export function withSelectedParts(change: (part: Part) => Part): Partial<State> {
  const from = store.settledState();
  const isSelected = (index: number): boolean => from.selection.parts.includes(index);
  return store.withParts(
    store.currentParts(from).map((part, index) => (isSelected(index) ? change(part) : part)),
  );
}

export function transformedSelection(matrix: Matrix): Partial<State> {
  const from = store.settledState();
  const { nodes } = from.selection;
  if (nodes.length === 0) {
    return withSelectedParts((part) => parts.transformedPart(part, matrix));
  }
  const moved = parts.withEditedNodes(store.currentParts(from), nodes, (it) =>
    parts.transformedNode(it, matrix),
  );
  return store.withParts(moved);
}

/** The selection, transformed round its centre. */
export function transformedInPlace(matrixFor: (centre: Point) => Matrix): Partial<State> {
  const box = selectionBounds(store.settledState());
  return box ? transformedSelection(matrixFor(centreOf(box))) : {};
}

export function nudge(shift: Point): void {
  store.commitRepeat("nudging", transformedSelection(translation(shift)));
}

export function deleteSelection(): void {
  const { selection } = store.state();
  const without = (contour: Contour, indices: number[], isClosed: boolean): Contour =>
    ask("deleteNodes", { contour, indices, isClosed });
  const edited = parts.withEditedContours(store.currentParts(), selection.nodes, without);
  const kept = edited.filter((_, index) => !selection.parts.includes(index));
  store.commit("deleting", store.withParts(parts.withoutRemnants(kept), store.NOTHING));
}

/** Selects some of the drawing's points if the tool shows them, and otherwise some of its parts. */
function selectAmong(pick: <T>(all: readonly T[], isSelected: (it: T) => boolean) => readonly T[]): void {
  const { selection } = store.state();
  if (options.tool === "points" || options.tool === "pen") {
    const keys = new Set(selection.nodes.map(parts.keyOf));
    const all = parts.nodesOf(store.currentParts()).map(({ address }) => address);
    store.select({ nodes: pick(all, (address) => keys.has(parts.keyOf(address))) });
  } else {
    choose({ tool: "select" });
    store.select({
      parts: pick([...store.currentParts().keys()], (index) => selection.parts.includes(index)),
    });
  }
}

export function selectAll(): void {
  selectAmong((all) => all);
}

/** Moves the selection on to the next point or part, or back. With `isAdded`, what was selected stays so. */
export function selectNeighbour(step: 1 | -1, isAdded = false): void {
  selectAmong((all, isSelected) => {
    const last = step > 0 ? all.findLastIndex(isSelected) : Math.max(all.findIndex(isSelected), 0);
    const next = (last + step + all.length) % all.length;
    return all.filter((it, index) => index === next || (isAdded && isSelected(it)));
  });
}
