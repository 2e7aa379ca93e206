// The inspector's controls for side bearings.

import { marginsOf, withMargin } from "../canvas/guides.js";
import type { Margins } from "../engine/calls.js";
import { lookUp } from "../engine/outlines.js";
import { isGlyph, withDrawing } from "../model/drawings.js";
import type { Glyph } from "../model/project.js";
import { commit, currentDrawing, state } from "../model/store.js";
import type { State } from "../model/store.js";
import { find } from "../ui/dom.js";
import { bindCheckbox, bindNumber } from "../ui/fields.js";

/** In ems. */
const MOST_BEARING = 4;
/** The characters that automatic spacing is made for. */
const SPACED =
  /[!-~\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Armenian}\p{Script=Georgian}]/u;

/** Where the current glyph's ink ends on one side. A glyph without ink has both at its origin. */
function inkEdge(from: State, side: keyof Margins): number | undefined {
  const glyph = currentDrawing(from);
  if (!isGlyph(glyph)) {
    return undefined;
  }
  const bounds = glyph.parts.length > 0 ? lookUp(from, glyph).outline?.bounds : null;
  if (bounds === null) {
    return side === "end" ? marginsOf(from).start : undefined;
  }
  return bounds?.[side === "start" ? 0 : 2];
}

function withGlyph(from: State, change: (glyph: Glyph) => Glyph): Partial<State> {
  const glyph = currentDrawing(from);
  return isGlyph(glyph) ? { project: withDrawing(from.project, change(glyph)) } : {};
}

function bindSide(id: string, side: keyof Margins, outwards: 1 | -1): void {
  bindNumber(id, {
    label: "changing the bearing",
    range: ({ project }) => [-MOST_BEARING * project.info.unitsPerEm, MOST_BEARING * project.info.unitsPerEm],
    read(from) {
      const bearing = outwards * ((marginsOf(from)[side] ?? NaN) - (inkEdge(from, side) ?? NaN));
      return Number.isNaN(bearing) ? undefined : Math.round(bearing);
    },
    write(bearing, from) {
      const x = (inkEdge(from, side) ?? 0) + outwards * bearing;
      return withGlyph(from, (glyph) => withMargin(from.project, glyph, side, x));
    },
  });
  bindCheckbox(`${id}-automatic`, {
    label: "changing the bearing",
    read(from) {
      const glyph = currentDrawing(from);
      return isGlyph(glyph) && marginsOf(from)[side] !== undefined ? glyph[side] === undefined : undefined;
    },
    write: (isAutomatic, from) =>
      withGlyph(from, (glyph) =>
        isAutomatic
          ? { ...glyph, [side]: undefined }
          : withMargin(from.project, glyph, side, marginsOf(from)[side] ?? 0),
      ),
  });
}

function spaceAll(): void {
  const { project } = state();
  const isFixed = (glyph: Glyph): boolean => (glyph.start ?? glyph.end) !== undefined;
  const isSpaced = (glyph: Glyph): boolean =>
    glyph.start !== glyph.end && SPACED.test(glyph.characters[0] ?? "");
  const freed = (glyph: Glyph): Glyph =>
    isFixed(glyph) && isSpaced(glyph) ? { ...glyph, start: undefined, end: undefined } : glyph;
  commit("spacing all letters", { project: { ...project, glyphs: project.glyphs.map(freed) } });
}

export function startSpacing(): void {
  bindSide("left-bearing", "start", -1);
  bindSide("right-bearing", "end", 1);
  bindNumber("tightness", {
    label: "changing the tightness",
    read: ({ project }) => project.tightness,
    write: (tightness, { project }) => ({ project: { ...project, tightness } }),
  });
  find("space-all").addEventListener("click", spaceAll);
}
