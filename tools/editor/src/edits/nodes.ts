// Edits to the selected points.

import { ask } from "../engine/instance.js";
import { contourAt, isClosed, keyOf, withEditedContours, withEditedNodes } from "../model/parts.js";
import type { Address } from "../model/parts.js";
import { midpoint } from "../model/points.js";
import type { Contour, CurveNode } from "../model/project.js";
import { commit, currentParts, state, withParts } from "../model/store.js";

export function hasSelectedPoints(): boolean {
  return state().selection.nodes.length > 0;
}

export function setSmooth(isSmooth: boolean): void {
  const { nodes } = state().selection;
  const smooth = (contour: Contour, indices: number[], isClosed: boolean): Contour =>
    ask("smoothNodes", { contour, indices, isClosed });
  const corner = (node: CurveNode): CurveNode => ({ ...node, smooth: undefined });
  const parts = isSmooth
    ? withEditedContours(currentParts(), nodes, smooth)
    : withEditedNodes(currentParts(), nodes, corner);
  commit(isSmooth ? "making points smooth" : "making corners", withParts(parts));
}

export function removeHandles(): void {
  commit(
    "removing handles",
    withParts(withEditedNodes(currentParts(), state().selection.nodes, ({ at }) => ({ at }))),
  );
}

/** Takes a contour that has a new point at `address`, and selects that. */
export function insertPoint(address: Address, contour: Contour): void {
  const parts = withEditedContours(currentParts(), [address], () => contour);
  commit("adding a point", withParts(parts, { parts: [], nodes: [address] }));
}

/** Adds a point in the middle of the selected curve, or of the curve that leaves the selected point. */
export function addPointAtSelection(): void {
  const { nodes } = state().selection;
  const keys = new Set(nodes.map(keyOf));
  const following = (it: Address): Address => ({
    ...it,
    node: (it.node + 1) % contourAt(currentParts(), it).length,
  });
  const address = nodes.find((it) => keys.has(keyOf(following(it)))) ?? nodes[0];
  const part = address && currentParts()[address.part];
  if (!address || !part) {
    return;
  }
  const contour = contourAt(currentParts(), address);
  const start = isClosed(part) ? address.node : Math.min(address.node, contour.length - 2);
  const from = contour[start];
  const to = contour[(start + 1) % contour.length];
  if (from && to) {
    const middle = midpoint(midpoint(from.at, to.at), midpoint(from.after ?? from.at, to.before ?? to.at));
    const split = ask("insertNode", { contour: [from, to], isClosed: false, at: middle });
    const [first = from, added = from, last = to] = split?.contour ?? [];
    const ends = contour.with(start, first).with((start + 1) % contour.length, last);
    insertPoint({ ...address, node: start + 1 }, ends.toSpliced(start + 1, 0, added));
  }
}
