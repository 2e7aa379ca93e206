// Shows the current drawing's distance field, and the cells of its adaptive form.

import { Background } from "../engine/background.js";
import { drawingRequest } from "../engine/outlines.js";
import { isGlyph } from "../model/drawings.js";
import { clamp } from "../model/points.js";
import type { Box } from "../model/points.js";
import type { Drawing, Id } from "../model/project.js";
import { changeWatcher } from "../model/sameness.js";
import { refresh, state } from "../model/store.js";
import type { State } from "../model/store.js";
import { element } from "../ui/dom.js";
import { reportError } from "../ui/messages.js";
import { channelsOf, palette } from "../ui/theme.js";
import type { Painter } from "./painter.js";
import { canvasSize, pixelsPerUnit, visibleBox } from "./view.js";

/** CSS pixels from one sample to the next. */
const SAMPLE_STEP = 2;
/** In ems: the distance from one ring to the next, and that over which the colour fades. */
const RING_STEP = 0.025;
const FADING = 0.12;

interface Picture {
  readonly origin: symbol;
  readonly id: Id;
  readonly area: Box;
  readonly image: HTMLCanvasElement;
  /** A picture too, since thousands of squares are slow to stroke in every frame. */
  readonly cells: HTMLCanvasElement;
}

const background = new Background();
const hasChanged = changeWatcher();
let picture: Picture | undefined;

function coloured(distances: Float32Array, columns: number, em: number): HTMLCanvasElement {
  const inside = channelsOf(palette().inside);
  const outside = channelsOf(palette().outside);
  const pixels = new ImageData(columns, distances.length / columns);
  distances.forEach((distance, index) => {
    const ems = Math.abs(distance) / em;
    const ring = 0.75 + 0.25 * Math.cos((2 * Math.PI * ems) / RING_STEP);
    const inkShare = clamp(0.5 + (distance * pixelsPerUnit()) / SAMPLE_STEP, 0, 1);
    outside.forEach((level, channel) => {
      pixels.data[4 * index + channel] = level + inkShare * ((inside[channel] ?? level) - level);
    });
    pixels.data[4 * index + 3] = 230 * ring * Math.exp(-ems / FADING);
  });
  const image = element("canvas", { width: pixels.width, height: pixels.height });
  image.getContext("2d")?.putImageData(pixels, 0, 0);
  return image;
}

function outlined(cells: readonly Box[], [left, bottom, right, top]: Box): HTMLCanvasElement {
  const [width, height] = canvasSize();
  const image = element("canvas", { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const column = (x: number): number => Math.round(((x - left) / (right - left)) * image.width) + 0.5;
  const row = (y: number): number => Math.round(((top - y) / (top - bottom)) * image.height) + 0.5;
  const context = image.getContext("2d");
  if (context) {
    context.strokeStyle = palette().muted;
    for (const [x0, y0, x1, y1] of cells) {
      context.strokeRect(column(x0), row(y1), column(x1) - column(x0), row(y0) - row(y1));
    }
  }
  return image;
}

async function sample({ project, origin }: State, drawing: Drawing): Promise<void> {
  const area = visibleBox();
  const columns = Math.ceil(canvasSize()[0] / SAMPLE_STEP);
  const rows = Math.ceil(canvasSize()[1] / SAMPLE_STEP);
  const request = { drawing: drawingRequest(project, drawing, isGlyph(drawing)), area, columns, rows };
  try {
    const { result, bytes } = await background.ask("viewField", request);
    const image = coloured(new Float32Array(bytes.buffer), columns, project.info.unitsPerEm);
    picture = { origin, id: drawing.id, area, image, cells: outlined(result, area) };
  } catch (error) {
    picture = undefined;
    reportError("The field could not be shown", error);
  }
  refresh();
}

/** Brings the field up to date, and says whether it is. */
export function followWithField(drawing: Drawing): boolean {
  if (drawing.parts.length === 0) {
    picture = undefined;
    hasChanged();
  } else if (!background.isBusy && hasChanged(state().project, drawing, palette(), ...visibleBox())) {
    void sample(state(), drawing);
  }
  return !background.isBusy;
}

export function paintField(painter: Painter, drawing: Drawing, layer: "image" | "cells"): void {
  if (picture?.id === drawing.id && picture.origin === state().origin) {
    const [left, bottom, right, top] = picture.area;
    const source = picture[layer];
    painter.inUnits((context) => {
      context.scale(1, -1);
      context.drawImage(source, left, -top, right - left, top - bottom);
    });
  }
}
