// A small picture of a glyph or a component.

import { lookUp } from "../engine/outlines.js";
import { isGlyph } from "../model/drawings.js";
import { centreOf } from "../model/points.js";
import type { Drawing } from "../model/project.js";
import type { State } from "../model/store.js";
import { setAttribute } from "../ui/dom.js";

const SVG = "http://www.w3.org/2000/svg";

export class Thumbnail {
  readonly element = document.createElementNS(SVG, "svg");
  readonly #path = document.createElementNS(SVG, "path");

  constructor() {
    this.element.ariaHidden = "true";
    this.#path.setAttribute("transform", "scale(0.1 -0.1)");
    this.element.append(this.#path);
  }

  /** Shows a drawing, and says whether the picture is up to date. Glyphs all have the same scale and baseline. */
  show(state: State, drawing: Drawing): boolean {
    const { outline, isCurrent } = drawing.parts.length > 0 ? lookUp(state, drawing) : { isCurrent: true };
    setAttribute(this.#path, "d", outline?.data ?? "");
    if (outline?.bounds) {
      const [left, bottom, right, top] = outline.bounds;
      const [x, y] = centreOf(outline.bounds);
      const em = state.project.info.unitsPerEm;
      const side = Math.max(isGlyph(drawing) ? 1.25 * em : 1.1 * (top - bottom), 1.1 * (right - left));
      const middle = isGlyph(drawing) ? 0.34 * em : y;
      setAttribute(this.element, "viewBox", [x - side / 2, -middle - side / 2, side, side].join(" "));
    }
    return isCurrent;
  }
}
