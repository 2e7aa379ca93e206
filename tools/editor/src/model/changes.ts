// What differs between two states of a project, so that only that is stored, or sent to a worker.

import type { Glyph, Id, Project } from "./project.js";

export interface Changes {
  /** The project without its glyphs, if anything else of it changed. */
  readonly settings?: Project;
  readonly glyphs: readonly Glyph[];
  readonly removed: readonly Id[];
}

export function changesBetween(before: Project | undefined, after: Project): Changes {
  const keys = Object.keys({ ...before, ...after }) as (keyof Project)[];
  const hasSameSettings = keys.every((key) => key === "glyphs" || before?.[key] === after[key]);
  const known = new Set(before?.glyphs);
  const ids = new Set(after.glyphs.map(({ id }) => id));
  return {
    settings: hasSameSettings ? undefined : { ...after, glyphs: [] },
    glyphs: after.glyphs.filter((glyph) => !known.has(glyph)),
    removed: [...known].map(({ id }) => id).filter((id) => !ids.has(id)),
  };
}

/** The text of a project file, from the JSON of its settings and of each glyph. A glyph has a line, for the sake of diffs. */
export function joinProjectText(settings: string, glyphs: readonly string[]): string {
  // Within a string these quotes would be escaped, so only the member itself can match.
  return `${settings.replace('"glyphs":[]', () => `"glyphs":[\n${glyphs.join(",\n")}\n]`)}\n`;
}

export function projectText(project: Project): string {
  const glyphs = project.glyphs.map((glyph) => JSON.stringify(glyph));
  return joinProjectText(JSON.stringify({ ...project, glyphs: [] }), glyphs);
}
