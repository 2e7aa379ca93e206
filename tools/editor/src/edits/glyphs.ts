// Adds and deletes glyphs and components.

import { ask } from "../engine/instance.js";
import { excerpt, inCharacterOrder, isGlyph, unusedIds, withEachPart } from "../model/drawings.js";
import { placementOf } from "../model/parts.js";
import { MAX_PROJECT_GLYPHS } from "../model/project.js";
import type { Glyph, Id, Project } from "../model/project.js";
import { NOTHING, commit, currentDrawing, showDrawing, state } from "../model/store.js";
import { asCurves } from "./parts.js";

/** The characters of what a user typed, where U+00E9 stands for é. Spaces only part them, unless they are given so. */
export function charactersIn(typed: string): string[] {
  const words = typed.split(/\s+/).flatMap((word) => {
    const code = parseInt(/^u\+([0-9a-f]{1,6})$/i.exec(word)?.[1] ?? "", 16);
    // Only marks are joined to their letters. Normalising the rest would turn an ohm into an omega.
    const composed = word.replace(/\P{M}\p{M}+/gu, (cluster) => cluster.normalize());
    return code <= 0x10ffff ? [String.fromCodePoint(code)] : [...composed];
  });
  return [...new Set(words)].filter(
    (character) => !/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(character),
  );
}

export function glyphFor(project: Project, character: string | undefined): Glyph | undefined {
  return project.glyphs.find((glyph) => character !== undefined && glyph.characters.includes(character));
}

export function lackingCharacters(project: Project, characters: readonly string[]): string[] {
  const present = new Set(project.glyphs.flatMap((glyph) => glyph.characters));
  return characters.filter((character) => !present.has(character));
}

/** The margins of a monospaced font's letters, which its new glyphs need too. */
function fixedMargins(project: Project): Pick<Glyph, "start" | "end"> {
  const widths = [..."imW"]
    .map((character) => glyphFor(project, character))
    .map((it) => (it?.end ?? NaN) - (it?.start ?? NaN));
  return widths.every((width) => width === widths[0]) ? { start: 0, end: widths[0] } : {};
}

/** The project with an empty glyph for each of the characters that has none. */
export function withGlyphsFor(project: Project, characters: readonly string[]): Project {
  const ids = unusedIds(project);
  const margins = fixedMargins(project);
  const added = lackingCharacters(project, characters).map((character) => ({
    id: ids.next().value,
    characters: [character],
    parts: [],
    ...(/\p{M}/u.test(character) ? {} : margins),
  }));
  if (project.glyphs.length + added.length > MAX_PROJECT_GLYPHS) {
    throw new Error(`a project may have ${MAX_PROJECT_GLYPHS} glyphs`);
  }
  return added.length > 0 ? { ...project, glyphs: [...project.glyphs, ...added] } : project;
}

/** Adds the characters that the project lacks, and shows the first of them. */
export function addCharacters(characters: readonly string[]): void {
  const [first = characters[0]] = lackingCharacters(state().project, characters);
  const project = withGlyphsFor(state().project, characters);
  commit("adding glyphs", {
    project,
    current: glyphFor(project, first)?.id ?? state().current,
    selection: NOTHING,
  });
}

function neighbourOf(id: Id | undefined, step: number): Glyph | undefined {
  const glyphs = inCharacterOrder(state().project.glyphs);
  return glyphs[glyphs.findIndex((glyph) => glyph.id === id) + step];
}

export function showNeighbour(step: 1 | -1): void {
  const glyph = neighbourOf(state().current, step);
  if (glyph) {
    showDrawing(glyph.id);
  }
}

/** Deletes the glyph or component on the canvas. Wherever it was placed, its ink stays, as curves. */
export function deleteDrawing(): void {
  const { project, current: id } = state();
  if (
    id !== undefined &&
    ask("isSubstitute", { project: { ...excerpt(project, []), layout: project.layout }, id })
  ) {
    throw new Error(
      "the font's ligatures or other rules lead to this glyph, so text would lose letters; redraw it instead",
    );
  }
  const freed = withEachPart(project, (part) =>
    placementOf(part)?.source === id ? asCurves(project, part) : part,
  );
  const rest = {
    ...freed,
    glyphs: freed.glyphs.filter((glyph) => glyph.id !== id),
    components: freed.components.filter((component) => component.id !== id),
    kerns: freed.kerns.filter(({ left, right }) => left !== id && right !== id),
  };
  const current = (neighbourOf(id, 1) ?? neighbourOf(id, -1))?.id;
  const label = isGlyph(currentDrawing()) ? "deleting the glyph" : "deleting the component";
  commit(label, { project: rest, current, selection: NOTHING });
}
