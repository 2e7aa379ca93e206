// The inspector's page for the current drawing's parts, and for the selection.

import { charactersIn, glyphFor } from "../edits/glyphs.js";
import { place } from "../edits/parts.js";
import * as selection from "../edits/selection.js";
import { findDrawing, findNib, glyphsUsing, isGlyph, labelOf, withDrawing } from "../model/drawings.js";
import { placementOf, reachOf, strokeOf } from "../model/parts.js";
import { placeIn, rotation, scaling, translation } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Operation, Part, Point, Project } from "../model/project.js";
import { changeWatcher } from "../model/sameness.js";
import * as store from "../model/store.js";
import type { State } from "../model/store.js";
import { takeTool } from "../tools/toolbox.js";
import { attempt } from "../ui/controls.js";
import { counted, element, find, setAttribute, setOptions, setShown, setText } from "../ui/dom.js";
import { bindNumber, bindText } from "../ui/fields.js";

const OPERATION_WORDS = {
  union: "adds",
  subtraction: "subtracts",
  intersection: "intersects",
  blend: "blends",
};
/** In ems: a new blend's reach, the greatest, and the bound on typed places and sizes. */
const USUAL_REACH = 0.06;
const MOST_REACH = 0.3;
const FURTHEST = 8;

const list = find("parts");
const hasOtherProject = changeWatcher();

function operationName({ operation }: Part): keyof typeof OPERATION_WORDS {
  return typeof operation === "object" ? "blend" : operation;
}

function nameOf(project: Project, part: Part): string {
  const source = findDrawing(project, placementOf(part)?.source);
  const nib = findNib(project, strokeOf(part)?.nib);
  if (source) {
    return isGlyph(source) ? `Glyph ${labelOf(source)}` : labelOf(source);
  }
  return nib ? `Stroke, ${nib.name}` : "Curves";
}

function newRow(index: number): HTMLButtonElement {
  const onclick = (event: MouseEvent): void => {
    takeTool("select");
    // A tablet has no keys to hold, so there a tap adds a part to the selection, or takes it out.
    const isTap = event instanceof PointerEvent && ["touch", "pen"].includes(event.pointerType);
    const before =
      isTap || event.shiftKey || event.ctrlKey || event.metaKey ? store.state().selection.parts : [];
    store.select({
      parts: before.includes(index) ? before.filter((it) => it !== index) : [...before, index],
    });
  };
  return element("button", { className: "item", onclick }, element("span"), element("small"));
}

function showList(state: State): void {
  const parts = store.currentParts(state);
  [...list.children].slice(parts.length).forEach((row) => row.remove());
  parts.forEach((part, index) => {
    const row = list.children[index] ?? list.appendChild(newRow(index));
    const words = [nameOf(state.project, part), OPERATION_WORDS[operationName(part)]];
    [...row.children].forEach((span, place) => setText(span, words[place] ?? ""));
    setAttribute(row, "aria-pressed", state.selection.parts.includes(index));
  });
  setShown(find("no-parts"), parts.length === 0);
}

function show(): void {
  const state = store.settledState();
  const drawing = store.currentDrawing(state);
  const selected = selection.selectedParts(state);
  showList(state);
  setShown(find("component-fields"), drawing !== undefined && !isGlyph(drawing));
  setShown(find("part-fields"), selected.length > 0);
  setShown(find("part-buttons"), selected.length > 0);
  setShown(find("selection-fields"), selection.hasSelection());
  setShown(
    find("reach-row"),
    selected.some((part) => reachOf(part) !== undefined),
  );
  setShown(find("part-nib-row"), selected.some(strokeOf));
  setText(find("delete-drawing"), isGlyph(drawing) ? "Delete this glyph" : "Delete this component");
  setOptions(
    find("part-nib"),
    state.project.nibs.map(({ id, name }) => [String(id), name]),
  );
  if (drawing && !isGlyph(drawing) && hasOtherProject(state.project, drawing)) {
    setText(
      find("component-uses"),
      `Placed in ${counted(glyphsUsing(state.project, drawing.id).length, "glyph")}.`,
    );
  }
}

function ems({ project }: State, count: number): number {
  return Math.round(count * project.info.unitsPerEm);
}

function bindPartFields(): void {
  bindText("operation", {
    label: "changing how parts combine",
    read: (state) => selection.selectedParts(state).map(operationName)[0],
    write(name, state) {
      const operation = (name === "blend" ? { blend: ems(state, USUAL_REACH) } : name) as Operation;
      return selection.withSelectedParts((part) => ({ ...part, operation }));
    },
  });
  bindNumber("reach", {
    label: "changing the blend",
    range: (state) => [1, ems(state, MOST_REACH)],
    read: (state) => selection.selectedParts(state).flatMap((part) => reachOf(part) ?? [])[0],
    write: (blend) =>
      selection.withSelectedParts((part) =>
        reachOf(part) === undefined ? part : { ...part, operation: { blend } },
      ),
  });
  bindText("part-nib", {
    label: "changing the stroke's nib",
    read: (state) =>
      selection
        .selectedParts(state)
        .flatMap((part) => strokeOf(part)?.nib ?? [])[0]
        ?.toString(),
    write: (nib) =>
      selection.withSelectedParts((part) => {
        const stroke = strokeOf(part);
        return stroke ? { ...part, shape: { stroke: { ...stroke, nib: Number(nib) } } } : part;
      }),
  });
  bindText("component-name", {
    label: "renaming the component",
    read: (state) => store.currentDrawing(state)?.name,
    write(name, state) {
      const drawing = store.currentDrawing(state);
      return drawing ? { project: withDrawing(state.project, { ...drawing, name }) } : {};
    },
  });
}

/** Binds the inputs for the selection's place and size along x or y. */
function bindAxis(axis: 0 | 1, placeId: string, sizeId: string): void {
  const along = (value: number, otherwise: number): Point =>
    axis === 0 ? [value, otherwise] : [otherwise, value];
  const spanOf = (box: Box | undefined): [start: number, end: number] | undefined =>
    box && [placeIn(box, [0, 0])[axis], placeIn(box, [1, 1])[axis]];
  bindNumber(placeId, {
    label: "moving",
    range: (state) => [-ems(state, FURTHEST), ems(state, FURTHEST)],
    read: (state) => spanOf(selection.selectionBounds(state))?.[0],
    write(place, state) {
      const [start = place] = spanOf(selection.selectionBounds(state)) ?? [];
      return selection.transformedSelection(translation(along(place - start, 0)));
    },
  });
  bindNumber(sizeId, {
    label: "scaling",
    range: (state) => [1, ems(state, FURTHEST)],
    read(state) {
      const ink = spanOf(selection.selectionBounds(state));
      const frame = spanOf(selection.selectionFrame(state));
      return ink && frame && selection.stretch(...frame, 0) ? ink[1] - ink[0] : undefined;
    },
    write(size, state) {
      const [inkStart = 0, inkEnd = 0] = spanOf(selection.selectionBounds(state)) ?? [];
      const [start = 0, end = 0] = spanOf(selection.selectionFrame(state)) ?? [];
      // A size that the nib alone exceeds must not mirror the stroke.
      const factor = selection.stretch(start, end, Math.max(size - (inkEnd - inkStart), start - end)) ?? 1;
      return selection.transformedSelection(scaling(...along(factor, 1), along(start, 0)));
    },
  });
}

function bindSelectionFields(): void {
  bindAxis(0, "x", "width");
  bindAxis(1, "y", "height");
  bindNumber("turn", {
    label: "turning",
    read: () => 0,
    write: (degrees) => selection.transformedInPlace((centre) => rotation(degrees, centre)),
  });
}

function placeGlyph(event: SubmitEvent): void {
  const input = find<HTMLInputElement>("place-glyph");
  const { project } = store.state();
  const typed = input.value.trim();
  const [character, ...others] = charactersIn(typed);
  const glyph =
    others.length === 0 ? glyphFor(project, character) : project.glyphs.find(({ name }) => name === typed);
  event.preventDefault();
  attempt("Placing", () => {
    if (!glyph) {
      throw new Error(`there is no glyph “${typed}”`);
    }
    place(glyph.id);
    input.value = "";
    find("canvas").focus();
  });
}

export function startParts(): void {
  store.onFrame(() => store.isDrafting() || show());
  bindPartFields();
  bindSelectionFields();
  find<HTMLFormElement>("place-form").addEventListener("submit", placeGlyph);
}
