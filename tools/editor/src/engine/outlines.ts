// The exact outline of each drawing that is on show. A worker makes them, and the last one stands in meanwhile.

import { drawingsWithin, excerpt, findNib, isGlyph } from "../model/drawings.js";
import { strokeOf } from "../model/parts.js";
import type { Box } from "../model/points.js";
import type { Drawing, Part, Project } from "../model/project.js";
import { areSame } from "../model/sameness.js";
import { refresh } from "../model/store.js";
import type { State } from "../model/store.js";
import { reportError } from "../ui/messages.js";
import { Background } from "./background.js";
import type { DrawingRequest, Drawn } from "./calls.js";

/** Drawings in one call. The canvas may have to wait for them all. */
const BATCH = 12;

export interface Outline {
  /** SVG path data, in tenths of a unit. */
  readonly data: string;
  /** In units. */
  readonly path: Path2D;
  readonly bounds: Box | null;
}

export interface KnownOutline extends Outline {
  /** What it was made from. */
  readonly parts: readonly Part[];
  readonly inputs: readonly unknown[];
  readonly failure?: string;
}

export interface Lookup {
  readonly outline: KnownOutline | undefined;
  readonly isCurrent: boolean;
}

interface Wish {
  readonly key: string;
  readonly request: DrawingRequest;
  readonly parts: readonly Part[];
  readonly inputs: readonly unknown[];
  readonly isUrgent: boolean;
}

const background = new Background();
let known = new Map<string, KnownOutline>();
let knownOrigin: symbol | undefined;
const wishes = new Map<string, Wish>();

export function startOutlines(): void {
  background.start();
}

export function outlineOf({ path: data, bounds }: Drawn): Outline {
  const path = new Path2D();
  path.addPath(new Path2D(data), new DOMMatrix().scale(0.1));
  return { data, path, bounds };
}

export function drawingRequest(project: Project, drawing: Drawing, isWeighted: boolean): DrawingRequest {
  const drawings = [drawing, ...drawingsWithin(project, drawing.parts)];
  return { project: excerpt(project, drawings), id: drawing.id, isWeighted };
}

/** Every object and number that a drawing's outline depends on. */
function inputsOf(project: Project, drawing: Drawing, isWeighted: boolean): unknown[] {
  const lists = [drawing, ...drawingsWithin(project, drawing.parts)].map(({ parts }) => parts);
  const nibs = lists.flat().flatMap((part) => findNib(project, strokeOf(part)?.nib) ?? []);
  return [...lists, ...new Set(nibs), ...(isWeighted ? [project.weight, project.info.capHeight] : [])];
}

function tryAgain(): void {
  known = new Map([...known].filter(([, outline]) => outline.failure === undefined));
  refresh();
}

async function grantWishes(): Promise<void> {
  const waiting = [...wishes.values()];
  const urgent = waiting.filter((wish) => wish.isUrgent);
  const batch = (urgent.length > 0 ? urgent : waiting).slice(0, BATCH);
  // Whatever is still on show is asked for again by the next frame.
  wishes.clear();
  if (background.isBusy || batch.length === 0) {
    return;
  }
  const results = known;
  const requests = batch.map((wish) => wish.request);
  const outcome = await background.ask("outlines", requests).catch((error: unknown) => {
    reportError("A glyph could not be drawn", error, [{ label: "Try again", run: tryAgain }]);
  });
  batch.forEach(({ key, parts, inputs }, index) => {
    const result = outcome?.result[index] ?? { failure: "the drawing engine stopped" };
    const drawn = "failure" in result ? { path: "", bounds: null } : result;
    const failure = "failure" in result ? result.failure : undefined;
    results.set(key, { ...outlineOf(drawn), parts, inputs, failure });
  });
  refresh();
}

interface Wanted {
  /** As it is placed in other drawings, without the font's weight. */
  readonly isPlaced?: boolean;
  readonly isUrgent?: boolean;
}

/** What is known of a drawing's outline. If that is out of date, a later frame has the new one. */
export function lookUp({ project, origin }: State, drawing: Drawing, wanted: Wanted = {}): Lookup {
  if (origin !== knownOrigin) {
    known = new Map();
    knownOrigin = origin;
  }
  const isWeighted = isGlyph(drawing) && !wanted.isPlaced && project.weight !== 0;
  const key = `${drawing.id} ${isWeighted}`;
  const inputs = inputsOf(project, drawing, isWeighted);
  const outline = known.get(key);
  const isCurrent = outline !== undefined && areSame(outline.inputs, inputs);
  if (!isCurrent && !background.isBusy && !wishes.get(key)?.isUrgent) {
    const request = drawingRequest(project, drawing, isWeighted);
    wishes.set(key, { key, request, parts: drawing.parts, inputs, isUrgent: wanted.isUrgent ?? false });
    queueMicrotask(grantWishes);
  }
  return { outline, isCurrent };
}
