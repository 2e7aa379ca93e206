// Edits to the selected parts.

import { ask } from "../engine/instance.js";
import {
  drawingsWithin,
  excerpt,
  findDrawing,
  findNib,
  isWellNested,
  reserveIds,
  unusedId,
} from "../model/drawings.js";
import { placementOf, reachOf, strokeOf, transformedPart } from "../model/parts.js";
import { IDENTITY, translation } from "../model/points.js";
import { MAX_COMPONENT_DEPTH } from "../model/project.js";
import type { Id, Part, Project, Shape } from "../model/project.js";
import * as store from "../model/store.js";
import type { State } from "../model/store.js";
import { choose } from "../tools/options.js";
import { showMessage } from "../ui/messages.js";
import { selectedParts } from "./selection.js";

/** In ems: how far a duplicate lies from its original. */
const DUPLICATE_SHIFT = 0.04;

/** What was copied, and the state that its nibs and components belong to. */
let clipboard: { parts: readonly Part[]; from: State } | undefined;

export function hasSelectedParts(): boolean {
  return store.state().selection.parts.length > 0;
}

/** The outline of some parts, as curves. */
export function curvesOf(project: Project, parts: readonly Part[]): Shape {
  return { curves: ask("toCurves", { project: excerpt(project, drawingsWithin(project, parts)), parts }) };
}

/** One part as curves, which do to the ink what it did. */
export function asCurves(project: Project, part: Part): Part {
  return "curves" in part.shape
    ? part
    : { ...part, shape: curvesOf(project, [{ ...part, operation: "union" }]) };
}

function commitNested(label: string, change: Partial<State>): void {
  if (change.project && !isWellNested(change.project)) {
    throw new Error(`a drawing cannot contain itself, or over ${MAX_COMPONENT_DEPTH} levels of others`);
  }
  store.commit(label, change);
  choose({ tool: "select" });
}

function append(label: string, added: readonly Part[]): void {
  const before = store.currentParts();
  const selection = { nodes: [], parts: added.map((_, index) => before.length + index) };
  commitNested(label, store.withParts([...before, ...added], selection));
}

function placed(source: Id): Part {
  return { shape: { placement: { source, transform: IDENTITY } }, operation: "union" };
}

export function place(source: Id): void {
  append("placing", [placed(source)]);
}

/** Copies the selected parts, or those that have a selected point. */
export function copy(): void {
  const from = store.state();
  const indices = [...from.selection.parts, ...from.selection.nodes.map(({ part }) => part)];
  clipboard = { parts: store.currentParts().filter((_, index) => indices.includes(index)), from };
  reserveIds(from.project);
}

export function canPaste(): boolean {
  return clipboard !== undefined && store.currentDrawing() !== undefined;
}

/** A part whose nib or component this project lacks comes as curves. */
export function paste(): void {
  if (clipboard) {
    const { parts, from } = clipboard;
    const { project, origin } = store.state();
    const fits = (part: Part): boolean =>
      from.origin === origin &&
      (findNib(project, strokeOf(part)?.nib) ?? findDrawing(project, placementOf(part)?.source)) !==
        undefined;
    const pasted = parts.map((part) => (fits(part) ? { ...part } : { ...asCurves(from.project, part) }));
    append("pasting", pasted);
  }
}

export function duplicate(): void {
  const shift = Math.round(DUPLICATE_SHIFT * store.state().project.info.unitsPerEm);
  const copies = selectedParts().map((part) => transformedPart(part, translation([shift, 0])));
  append("duplicating", copies);
}

/** Moves the selected parts one place later in the drawing, or earlier. */
export function reorder(step: 1 | -1): void {
  const before = store.currentParts();
  const selected = new Set(store.state().selection.parts);
  const order = [...before.keys()];
  for (const index of [...selected].sort((a, b) => step * (b - a))) {
    const other = order[index + step];
    if (other !== undefined && !selected.has(other)) {
      order[index + step] = index;
      order[index] = other;
    }
  }
  if (order.some((index, place) => index !== place)) {
    const parts = order.flatMap((index) => before[index] ?? []);
    const selection = { nodes: [], parts: [...selected].map((index) => order.indexOf(index)) };
    store.commit("reordering", store.withParts(parts, selection));
  }
}

/** Turns the selected parts into curves, or the whole drawing if none is selected. A blend takes all before it along. */
export function convertToCurves(): void {
  const { project, selection } = store.state();
  const parts = store.currentParts();
  const isSelected = (index: number): boolean => selection.parts.includes(index);
  const lastBlend = parts.findLastIndex((part, index) => isSelected(index) && reachOf(part) !== undefined);
  const isWhole = selection.parts.length === 0 || selection.parts.length === parts.length;
  const merged = parts.slice(0, isWhole ? parts.length : lastBlend + 1);
  const whole: Part[] = merged.length > 0 ? [{ shape: curvesOf(project, merged), operation: "union" }] : [];
  const rest = parts.flatMap((part, index) => {
    return index < merged.length ? [] : [isSelected(index) ? asCurves(project, part) : part];
  });
  const hasInk = ({ shape }: Part): boolean => !("curves" in shape) || shape.curves.length > 0;
  store.commit("turning into curves", store.withParts([...whole, ...rest].filter(hasInk), store.NOTHING));
  choose({ tool: "points" });
}

function withNewComponent(project: Project, id: Id, parts: readonly Part[]): Project {
  const component = { id, name: `Component ${project.components.length + 1}`, parts };
  return { ...project, components: [...project.components, component] };
}

export function newComponent(): void {
  const { project } = store.state();
  const id = unusedId(project);
  store.commit("adding a component", {
    project: withNewComponent(project, id, []),
    current: id,
    selection: store.NOTHING,
  });
}

/** Why some parts, in their order, would not give the same ink as one component. */
function objectionToGrouping(all: readonly Part[], chosen: readonly Part[]): string | undefined {
  const isChosen = (part: Part): boolean => chosen.includes(part);
  const span = all.slice(all.findIndex(isChosen), all.findLastIndex(isChosen) + 1);
  const operation = chosen[0]?.operation;
  const isUniform = span.every((part) => part.operation === operation);
  if (span.length > chosen.length && !isUniform) {
    return "another part changes the ink between these; move them next to each other in the list first";
  }
  const cuts = operation === "intersection" || (operation === "subtraction" && !isUniform);
  return cuts && chosen.length > 1
    ? "the first of these parts must add ink, unless all of them subtract"
    : undefined;
}

/** Whether some of the chosen parts cut or blend with earlier ones that are not chosen, as they would cease to. */
function reachesOut(all: readonly Part[], chosen: readonly Part[]): boolean {
  const [first] = chosen;
  const isOwn = ({ operation }: Part): boolean => operation === "union" || operation === first?.operation;
  return all[0] !== first && !chosen.every(isOwn);
}

/** Moves the selected parts into a new component, and places that where they were. */
export function makeComponent(): void {
  const { project, selection } = store.state();
  const [first, ...others] = selectedParts();
  const objection = objectionToGrouping(store.currentParts(), selectedParts());
  if (!first || objection) {
    throw new Error(objection ?? "no part is selected");
  }
  const id = unusedId(project);
  const place = Math.min(...selection.parts);
  const kept = store.currentParts().filter((_, index) => !selection.parts.includes(index));
  const parts = kept.toSpliced(place, 0, { ...placed(id), operation: first.operation });
  const change = store.withParts(parts, { parts: [place], nodes: [] });
  // Parts that cut the glyph together are the component's ink together.
  const isInk = (part: Part): boolean => part === first || part.operation === first.operation;
  const own = [first, ...others].map((part): Part => (isInk(part) ? { ...part, operation: "union" } : part));
  const changesInk = reachesOut(store.currentParts(), selectedParts());
  commitNested("making a component", {
    ...change,
    project: withNewComponent(change.project ?? project, id, own),
  });
  if (changesInk) {
    showMessage("In a component, parts cut and blend only with each other, so this glyph may have changed.");
  }
}
