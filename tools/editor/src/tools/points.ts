// Editing the points and handles of curves and strokes.

import { Snapper } from "../canvas/guides.js";
import type { Painter } from "../canvas/painter.js";
import { insertPoint, setSmooth } from "../edits/nodes.js";
import type { Insertion } from "../engine/calls.js";
import { ask } from "../engine/instance.js";
import { sketchOf } from "../engine/sketches.js";
import * as parts from "../model/parts.js";
import type { Address, AddressedNode } from "../model/parts.js";
import { contains, difference, distance, scaled, sum, tidy, translation } from "../model/points.js";
import type { Contour, CurveNode, Point } from "../model/project.js";
import { commitPreview, currentParts, preview, select, state, withParts } from "../model/store.js";
import { marquee } from "./tool.js";
import type { Gesture, Pointer, Tool } from "./tool.js";

type Side = "before" | "after";

interface Handle extends AddressedNode {
  readonly side: Side;
  readonly at: Point;
}

const OPPOSITE = { before: "after", after: "before" } as const;

/** The point that a handle's curve leads to. */
function neighbour(contour: Contour, index: number, side: Side): number {
  return (index + (side === "after" ? 1 : contour.length - 1)) % contour.length;
}

function selectedKeys(): Set<string> {
  return new Set(state().selection.nodes.map(parts.keyOf));
}

/** The handles of the curves that touch a selected point. */
function shownHandles(): Handle[] {
  const selected = selectedKeys();
  return parts.nodesOf(currentParts()).flatMap(({ address, node }) =>
    (["before", "after"] as const).flatMap((side) => {
      const at = node[side];
      const other = {
        ...address,
        node: neighbour(parts.contourAt(currentParts(), address), address.node, side),
      };
      const isShown = selected.has(parts.keyOf(address)) || selected.has(parts.keyOf(other));
      return at && isShown ? [{ address, node, side, at }] : [];
    }),
  );
}

function nearest<T>(candidates: readonly T[], gapTo: (candidate: T) => number, reach: number): T | undefined {
  return candidates.filter((it) => gapTo(it) <= reach).sort((a, b) => gapTo(a) - gapTo(b))[0];
}

/** The point that would be added on the nearest curve, and the address that it would have. */
function nearestCurve({ at, reach }: Pointer): { address: Address; insertion: Insertion } | undefined {
  const candidates = currentParts().flatMap((owner, part) =>
    parts.contoursOf(owner).flatMap((nodes, contour) => {
      const insertion = ask("insertNode", { contour: nodes, isClosed: parts.isClosed(owner), at });
      return insertion ? [{ address: { part, contour, node: insertion.index }, insertion }] : [];
    }),
  );
  return nearest(candidates, ({ insertion }) => insertion.distance, reach);
}

/** A smooth point keeps its other handle in line, or this one in line with its straight side. */
function withHandleAt({ address, node, side }: Handle, contour: Contour, to: Point): CurveNode {
  const other = node[OPPOSITE[side]];
  const arm = difference(to, node.at);
  const length = distance(to, node.at);
  if (!node.smooth || length === 0) {
    return { ...node, [side]: to };
  }
  if (other) {
    const opposite = sum(node.at, scaled(arm, -distance(other, node.at) / length));
    return { ...node, [side]: to, [OPPOSITE[side]]: tidy(opposite) };
  }
  const from = contour[neighbour(contour, address.node, OPPOSITE[side])] ?? node;
  const line = difference(node.at, from[side] ?? from.at);
  const share = (arm[0] * line[0] + arm[1] * line[1]) / (Math.hypot(...line) ** 2 || 1);
  return { ...node, [side]: tidy(sum(node.at, scaled(line, Math.max(share, 0)))) };
}

function dragHandle(start: Pointer, handle: Handle): Gesture {
  const before = currentParts();
  const owner = handle.node.at;
  const snapper = new Snapper([owner]);
  return {
    move({ at, shift, alt }): void {
      const arm = difference(sum(handle.at, difference(at, start.at)), owner);
      const to = sum(owner, snapper.shift([owner], arm, shift));
      const held = alt ? { ...handle, node: { ...handle.node, smooth: undefined } } : handle;
      const moved = withHandleAt(held, parts.contourAt(before, handle.address), to);
      preview(withParts(parts.withEditedNodes(before, [handle.address], () => moved)));
    },
    end: () => commitPreview("moving the handle"),
    paint: (painter) => snapper.paint(painter),
  };
}

/** Drags the selected points, after making sure that those that were pressed are among them. */
function dragPoints(start: Pointer, pressed: readonly Address[]): Gesture | undefined {
  const keys = new Set(pressed.map(parts.keyOf));
  const wereSelected = [...keys].every((key) => selectedKeys().has(key));
  const others = state().selection.nodes.filter((address) => !keys.has(parts.keyOf(address)));
  if (!wereSelected) {
    select({ nodes: start.shift ? [...others, ...pressed] : pressed });
  }
  const before = currentParts();
  const selected = selectedKeys();
  const still = parts.nodesOf(before).filter(({ address }) => !selected.has(parts.keyOf(address)));
  const snapper = new Snapper(still.map(({ node }) => node.at));
  const movers = pressed.flatMap((address) => parts.nodeAt(before, address) ?? []).map(({ at }) => at);
  return {
    move({ at, shift }): void {
      const matrix = translation(snapper.shift(movers, difference(at, start.at), shift));
      const move = (node: CurveNode): CurveNode => parts.transformedNode(node, matrix);
      preview(withParts(parts.withEditedNodes(before, state().selection.nodes, move)));
    },
    end(hasMoved): void {
      commitPreview("moving points");
      if (!hasMoved && wereSelected) {
        select({ nodes: start.shift ? others : pressed });
      }
    },
    paint: (painter) => snapper.paint(painter),
  };
}

function pressCurve(pointer: Pointer, address: Address, { contour }: Insertion): Gesture | undefined {
  if (pointer.isSecondClick) {
    insertPoint(address, contour);
    return dragPoints(pointer, [address]);
  }
  const ends = [address.node - 1, address.node % (contour.length - 1)];
  const addresses = ends.map((node) => ({ ...address, node }));
  return dragPoints(pointer, addresses);
}

function press(pointer: Pointer): Gesture | undefined {
  const all = parts.nodesOf(currentParts());
  const candidates = [...all.map((point) => ({ ...point, at: point.node.at })), ...shownHandles()];
  const pressed = nearest(candidates, ({ at }) => distance(at, pointer.at), pointer.reach);
  if (pressed && "side" in pressed) {
    return dragHandle(pointer, pressed as Handle);
  }
  if (pressed && pointer.isSecondClick && !pointer.shift) {
    select({ nodes: [pressed.address] });
    setSmooth(!pressed.node.smooth);
    return undefined;
  }
  if (pressed) {
    return dragPoints(pointer, [pressed.address]);
  }
  const curve = nearestCurve(pointer);
  if (curve) {
    return pressCurve(pointer, curve.address, curve.insertion);
  }
  const kept = pointer.shift ? selectedKeys() : new Set();
  return marquee(pointer, (box) => {
    const chosen = all.filter(
      ({ address, node }) => contains(box, node.at) || kept.has(parts.keyOf(address)),
    );
    select({ nodes: chosen.map(({ address }) => address) });
  });
}

export function paintPoints(painter: Painter): void {
  const { accent, cut, muted } = painter.colours;
  for (const part of currentParts()) {
    const colour = part.operation === "subtraction" ? cut : accent;
    parts
      .contoursOf(part)
      .forEach((contour) => painter.contour(contour, parts.isClosed(part), colour, 1 / devicePixelRatio));
    if (parts.placementOf(part)) {
      painter.stroke(sketchOf(state(), part).path, muted);
    }
  }
  for (const { node, at } of shownHandles()) {
    painter.line(node.at, at, muted);
    painter.mark(at, "round", 2.5, true);
  }
  const selected = selectedKeys();
  for (const { address, node } of parts.nodesOf(currentParts())) {
    const isSelected = selected.has(parts.keyOf(address));
    painter.mark(node.at, node.smooth ? "round" : "square", isSelected ? 4.5 : 3.5, isSelected);
  }
}

export const pointsTool: Tool = {
  hint: "Drag points and handles. Double-click a curve to add a point, or a point for smooth or corner.",
  showsPoints: true,
  press,
  paint: paintPoints,
};
