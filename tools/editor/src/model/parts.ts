// Reads and changes the parts of one drawing.

import { applied, product, tidy } from "./points.js";
import type { Contour, CurveNode, Matrix, Part, Placement, Stroke } from "./project.js";
import { areSame } from "./sameness.js";

/** Where a point is in a drawing. A stroke's line is its only contour. */
export interface Address {
  readonly part: number;
  readonly contour: number;
  readonly node: number;
}

export interface AddressedNode {
  readonly address: Address;
  readonly node: CurveNode;
}

export function strokeOf(part: Part): Stroke | undefined {
  return "stroke" in part.shape ? part.shape.stroke : undefined;
}

export function placementOf(part: Part): Placement | undefined {
  return "placement" in part.shape ? part.shape.placement : undefined;
}

export function reachOf({ operation }: Part): number | undefined {
  return typeof operation === "object" ? operation.blend : undefined;
}

export function isClosed(part: Part): boolean {
  return "curves" in part.shape;
}

export function contoursOf({ shape }: Part): readonly Contour[] {
  if ("curves" in shape) {
    return shape.curves;
  }
  return "stroke" in shape ? [shape.stroke.line] : [];
}

/** The part with each contour changed. One that is not changed keeps its identity. */
export function withContours(part: Part, change: (contour: Contour, index: number) => Contour): Part {
  const before = contoursOf(part);
  const after = before.map(change);
  const [first] = after;
  if (first === undefined || areSame(after, before)) {
    return part;
  }
  const stroke = strokeOf(part);
  return { ...part, shape: stroke ? { stroke: { ...stroke, line: first } } : { curves: after } };
}

export function transformedNode(node: CurveNode, matrix: Matrix): CurveNode {
  return {
    ...node,
    at: tidy(applied(matrix, node.at)),
    before: node.before && tidy(applied(matrix, node.before)),
    after: node.after && tidy(applied(matrix, node.after)),
  };
}

/** A stroke's line moves, and its nib stays as it is. */
export function transformedPart(part: Part, matrix: Matrix): Part {
  const placement = placementOf(part);
  if (placement) {
    const transform = product(matrix, placement.transform);
    return { ...part, shape: { placement: { ...placement, transform } } };
  }
  return withContours(part, (contour) => contour.map((node) => transformedNode(node, matrix)));
}

export function nodesOf(parts: readonly Part[]): AddressedNode[] {
  return parts.flatMap((owner, part) =>
    contoursOf(owner).flatMap((nodes, contour) =>
      nodes.map((node, index) => ({ address: { part, contour, node: index }, node })),
    ),
  );
}

export function contourAt(parts: readonly Part[], address: Address): Contour {
  const part = parts[address.part];
  return (part && contoursOf(part)[address.contour]) ?? [];
}

export function nodeAt(parts: readonly Part[], address: Address): CurveNode | undefined {
  return contourAt(parts, address)[address.node];
}

export function keyOf({ part, contour, node }: Address): string {
  return `${part} ${contour} ${node}`;
}

/** Changes each contour that has some of the points. `change` is given their indices in it. */
export function withEditedContours(
  parts: readonly Part[],
  addresses: readonly Address[],
  change: (contour: Contour, indices: number[], isClosed: boolean) => Contour,
): Part[] {
  return parts.map((part, partIndex) => {
    const own = addresses.filter((address) => address.part === partIndex);
    return withContours(part, (contour, contourIndex) => {
      const indices = own.filter((address) => address.contour === contourIndex).map(({ node }) => node);
      return indices.length > 0 ? change(contour, indices, isClosed(part)) : contour;
    });
  });
}

export function withEditedNodes(
  parts: readonly Part[],
  addresses: readonly Address[],
  change: (node: CurveNode) => CurveNode,
): Part[] {
  return withEditedContours(parts, addresses, (contour, indices) =>
    contour.map((node, index) => (indices.includes(index) ? change(node) : node)),
  );
}

/** The parts without the contours and strokes that have too few points to be seen. */
export function withoutRemnants(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) => {
    const contours = contoursOf(part);
    const kept = contours.filter((contour) => contour.length >= (isClosed(part) ? 2 : 1));
    if (kept.length === contours.length) {
      return [part];
    }
    return kept.length > 0 ? [{ ...part, shape: { curves: kept } }] : [];
  });
}
