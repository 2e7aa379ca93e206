// Finds and changes a project's glyphs and components.

import { placementOf, strokeOf } from "./parts.js";
import { MAX_COMPONENT_DEPTH } from "./project.js";
import type { Drawing, Glyph, Id, Nib, Part, Project } from "./project.js";
import { areSame } from "./sameness.js";

/** For each list, the place in it of each id. */
const places = new WeakMap<readonly Drawing[], Map<Id, number>>();

function placesIn(drawings: readonly Drawing[]): Map<Id, number> {
  const found = places.get(drawings) ?? new Map(drawings.map(({ id }, place) => [id, place]));
  places.set(drawings, found);
  return found;
}

function findIn<T extends Drawing>(drawings: readonly T[], id: Id): T | undefined {
  return drawings[placesIn(drawings).get(id) ?? drawings.length];
}

function replacedIn<T extends Drawing>(drawings: readonly T[], changed: T): T[] {
  const replaced = drawings.map((drawing) => (drawing.id === changed.id ? changed : drawing));
  places.set(replaced, placesIn(drawings));
  return replaced;
}

export function findDrawing(project: Project, id: Id | undefined): Drawing | undefined {
  return id === undefined ? id : (findIn(project.components, id) ?? findIn(project.glyphs, id));
}

export function findNib(project: Project, id: Id | undefined): Nib | undefined {
  return project.nibs.find((nib) => nib.id === id);
}

export function allDrawings(project: Project): Drawing[] {
  return [...project.components, ...project.glyphs];
}

export function isGlyph(drawing: Drawing | undefined): drawing is Glyph {
  return drawing !== undefined && "characters" in drawing;
}

/** The project with one drawing in place of that of the same id. */
export function withDrawing(project: Project, changed: Drawing): Project {
  if (isGlyph(changed)) {
    return { ...project, glyphs: replacedIn(project.glyphs, changed) };
  }
  return { ...project, components: replacedIn(project.components, changed) };
}

/** The project with the parts of every drawing changed. Drawings and lists that stay the same keep their identity. */
export function withEachPart(project: Project, change: (part: Part) => Part): Project {
  const changed = <T extends Drawing>(drawing: T): T => {
    const parts = drawing.parts.map(change);
    return areSame(parts, drawing.parts) ? drawing : { ...drawing, parts };
  };
  return { ...project, components: project.components.map(changed), glyphs: project.glyphs.map(changed) };
}

const reserved = new Set<Id>();

/** Keeps a project's ids from being given to anything else, even after their owners are deleted. */
export function reserveIds(project: Project): void {
  [...project.nibs, ...allDrawings(project)].forEach(({ id }) => reserved.add(id));
}

/** The ids that nothing has, and that the shaping rules do not know, from the least. */
export function* unusedIds(project: Project): Generator<Id, never> {
  const taken = new Set([...project.nibs, ...allDrawings(project)].map(({ id }) => id));
  for (let id = project.layout?.glyphCount ?? 0; ; id += 1) {
    if (!taken.has(id) && !reserved.has(id)) {
      yield id;
    }
  }
}

export function unusedId(project: Project): Id {
  return unusedIds(project).next().value;
}

function sourcesOf(project: Project, parts: readonly Part[]): Drawing[] {
  return parts.flatMap((part) => findDrawing(project, placementOf(part)?.source) ?? []);
}

/** The drawings that some parts show, at any depth. */
export function drawingsWithin(project: Project, parts: readonly Part[]): Drawing[] {
  const found = new Set(sourcesOf(project, parts));
  for (const drawing of found) {
    sourcesOf(project, drawing.parts).forEach((source) => found.add(source));
  }
  return [...found];
}

/** The project cut down to some drawings, which is all that the engine needs to draw them. */
export function excerpt(project: Project, drawings: readonly Drawing[]): Project {
  const components = project.components.filter((component) => drawings.includes(component));
  return { ...project, kerns: [], layout: undefined, components, glyphs: drawings.filter(isGlyph) };
}

/** The glyphs that show a nib's strokes or another drawing, at any depth. */
export function glyphsUsing(project: Project, id: Id): Glyph[] {
  const uses = (part: Part): boolean => (strokeOf(part)?.nib ?? placementOf(part)?.source) === id;
  const hasIt = (drawing: Drawing): boolean => drawing.parts.some(uses);
  return project.glyphs.filter((glyph) => hasIt(glyph) || drawingsWithin(project, glyph.parts).some(hasIt));
}

/** Whether no drawing contains itself, and none lies too deep within others. */
export function isWellNested(project: Project): boolean {
  let level = new Set(allDrawings(project));
  for (let depth = 0; depth <= MAX_COMPONENT_DEPTH; depth += 1) {
    level = new Set([...level].flatMap((drawing) => sourcesOf(project, drawing.parts)));
  }
  return level.size === 0;
}

export function codeOf(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** A drawing's character if that can be seen, or else its name. */
export function labelOf(drawing: Drawing): string {
  const character = isGlyph(drawing) ? drawing.characters[0] : undefined;
  if (character === undefined) {
    return drawing.name || "Unnamed";
  }
  if (/[\p{Z}\p{C}]/u.test(character)) {
    return drawing.name ?? (character === " " ? "space" : codeOf(character));
  }
  return /\p{M}/u.test(character) ? `◌${character}` : character;
}

/** The glyphs by their characters, and then those without one. */
export function inCharacterOrder(glyphs: readonly Glyph[]): Glyph[] {
  const PAST_UNICODE = 0x110000;
  const rank = (glyph: Glyph): number => glyph.characters[0]?.codePointAt(0) ?? PAST_UNICODE + glyph.id;
  return glyphs.toSorted((a, b) => rank(a) - rank(b));
}
