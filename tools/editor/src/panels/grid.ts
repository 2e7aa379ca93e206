// The grid of glyphs, and the field that finds and adds them. Only the cells in sight exist.

import { addCharacters, charactersIn, lackingCharacters } from "../edits/glyphs.js";
import { codeOf, inCharacterOrder, labelOf } from "../model/drawings.js";
import { clamp } from "../model/points.js";
import type { Glyph, Id } from "../model/project.js";
import { changeWatcher } from "../model/sameness.js";
import { isDrafting, onFrame, refresh, settledState, showDrawing } from "../model/store.js";
import { attempt } from "../ui/controls.js";
import { counted, element, find, setAttribute, setShown, setText } from "../ui/dom.js";
import { Thumbnail } from "./thumbnail.js";

/** In pixels. The style sheet gives a cell the same height. */
const LEAST_CELL_WIDTH = 50;
const CELL_HEIGHT = 62;

interface Cell {
  readonly element: HTMLElement;
  readonly model: HTMLElement;
  readonly caption: HTMLElement;
  readonly thumbnail: Thumbnail;
}

const grid = find("grid");
const sheet = find("grid-sheet");
const search = find<HTMLInputElement>("search");
const cells = new Map<Id, Cell>();
const hasOtherGlyphs = changeWatcher();
const hasOtherCurrent = changeWatcher();
let listed: Glyph[] = [];

function columnCount(): number {
  return Math.max(Math.floor(sheet.clientWidth / LEAST_CELL_WIDTH), 1);
}

function list(): void {
  const { project } = settledState();
  const typed = search.value.trim();
  const characters = charactersIn(typed);
  const isNamed = (glyph: Glyph): boolean =>
    typed.length > 1 && (glyph.name ?? labelOf(glyph)).includes(typed);
  const named = project.glyphs.filter(isNamed);
  const own = project.glyphs.filter((glyph) => glyph.characters.some((it) => characters.includes(it)));
  listed =
    typed === "" ? inCharacterOrder(project.glyphs) : [...new Set([...named, ...inCharacterOrder(own)])];
  const lacking = lackingCharacters(project, characters);
  setShown(find("add"), lacking.length > 0);
  setText(find("add"), lacking.length > 4 ? `Add ${lacking.length}` : `Add ${lacking.join(" ")}`);
  const drawn = project.glyphs.filter((glyph) => glyph.parts.length > 0).length;
  setText(
    find("glyph-count"),
    `${drawn.toLocaleString("en")} drawn of ${counted(project.glyphs.length, "glyph")}`,
  );
}

function newCell(id: Id): Cell {
  const thumbnail = new Thumbnail();
  const model = element("span", { className: "model" });
  const caption = element("span", { className: "caption" });
  const properties = {
    id: `glyph-${id}`,
    className: "cell",
    role: "option",
    onclick: (): void => showDrawing(id),
  };
  const cell = {
    element: element("div", properties, thumbnail.element, model, caption),
    model,
    caption,
    thumbnail,
  };
  sheet.append(cell.element);
  cells.set(id, cell);
  return cell;
}

function showCell(glyph: Glyph, index: number, columns: number): boolean {
  const cell = cells.get(glyph.id) ?? newCell(glyph.id);
  const label = labelOf(glyph);
  const isBlank = glyph.parts.length === 0;
  cell.element.style.width = `${100 / columns}%`;
  cell.element.style.translate = `${100 * (index % columns)}% ${100 * Math.floor(index / columns)}%`;
  setText(cell.caption, label);
  setText(cell.model, isBlank && label === glyph.characters[0] ? label : "");
  setAttribute(cell.element, "aria-label", label);
  setAttribute(cell.element, "title", [glyph.name ?? [], glyph.characters.map(codeOf)].flat().join(" "));
  setAttribute(cell.element, "aria-selected", glyph.id === settledState().current);
  setAttribute(cell.element, "aria-posinset", String(index + 1));
  setAttribute(cell.element, "aria-setsize", String(listed.length));
  return cell.thumbnail.show(settledState(), glyph);
}

function show(): void {
  const { project, current, origin } = settledState();
  if (hasOtherGlyphs(project.glyphs, search.value)) {
    list();
  }
  const columns = columnCount();
  sheet.style.height = `${Math.ceil(listed.length / columns) * CELL_HEIGHT}px`;
  const place = listed.findIndex((glyph) => glyph.id === current);
  if (hasOtherCurrent(current, origin, search.value, columns, grid.clientHeight) && place >= 0) {
    const top = Math.floor(place / columns) * CELL_HEIGHT;
    grid.scrollTop = clamp(grid.scrollTop, top + CELL_HEIGHT - grid.clientHeight, top);
  }
  const first = Math.floor(grid.scrollTop / CELL_HEIGHT) * columns;
  const inSight = listed.slice(first, first + (Math.ceil(grid.clientHeight / CELL_HEIGHT) + 1) * columns);
  const ids = new Set(inSight.map(({ id }) => id));
  for (const [id, cell] of [...cells].filter(([id]) => !ids.has(id))) {
    cell.element.remove();
    cells.delete(id);
  }
  const areCurrent = inSight.map((glyph, index) => showCell(glyph, first + index, columns));
  setAttribute(grid, "aria-busy", areCurrent.includes(false));
  setAttribute(
    grid,
    "aria-activedescendant",
    current !== undefined && ids.has(current) ? `glyph-${current}` : "",
  );
}

function pressKey(event: KeyboardEvent): void {
  const columns = columnCount();
  const page = columns * Math.floor(grid.clientHeight / CELL_HEIGHT);
  const steps: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -columns,
    ArrowDown: columns,
    PageUp: -page,
    PageDown: page,
    Home: -Infinity,
    End: Infinity,
  };
  const place = listed.findIndex((glyph) => glyph.id === settledState().current);
  const next = listed[clamp(place + (steps[event.key] ?? NaN), 0, listed.length - 1)];
  if (next) {
    event.preventDefault();
    showDrawing(next.id);
  } else if (event.key === "Enter") {
    find("canvas").focus();
  }
}

/** Goes to what was typed, and adds it first if it is new. */
function submit(event: SubmitEvent): void {
  event.preventDefault();
  const typed = search.value.trim();
  const named = settledState().project.glyphs.find((glyph) => (glyph.name ?? labelOf(glyph)) === typed);
  if (named && typed.length > 1) {
    showDrawing(named.id);
  } else {
    attempt("Adding glyphs", () => addCharacters(charactersIn(typed)));
  }
  search.value = "";
  find("canvas").focus();
}

export function startGrid(): void {
  grid.addEventListener("scroll", refresh);
  grid.addEventListener("keydown", pressKey);
  search.addEventListener("input", refresh);
  find<HTMLFormElement>("search-form").addEventListener("submit", submit);
  new ResizeObserver(refresh).observe(grid);
  onFrame(() => isDrafting() || show());
}
