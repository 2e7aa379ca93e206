// Keeps the user's text set in the font, as it would be exported.

import { changesBetween } from "../model/changes.js";
import { isGlyph } from "../model/drawings.js";
import type { Project } from "../model/project.js";
import { changeWatcher } from "../model/sameness.js";
import { currentDrawing, isDrafting, refresh, state } from "../model/store.js";
import { describe, reportError } from "../ui/messages.js";
import { Background } from "./background.js";
import type { Bytes, ProofRequest, ProofSummary } from "./calls.js";
import { Trap } from "./instance.js";

/** In milliseconds. During a drag the text is set only in a pause, so that the canvas has the processor. */
const DRAGGING_PAUSE = 60;

export type Setting = Pick<ProofRequest, "text" | "sizes" | "width">;

interface Job extends ProofRequest {
  readonly project: Project;
  readonly origin: symbol;
}

export interface Proof extends ProofSummary {
  readonly job: Job;
  readonly coverage: Bytes;
}

const background = new Background();
/** The project as the worker has it. */
let sent: Project | undefined;
let lastJob: Job | undefined;
let changedAt = 0;
const hasOtherProject = changeWatcher();
let timer: number | undefined;
let proof: Proof | undefined;
let failure: string | undefined;

export function startProofs(): void {
  background.start();
}

/** The newest proof of the open project. It may be some edits behind. */
export function lastProof(): Proof | undefined {
  return proof?.job.origin === state().origin ? proof : undefined;
}

/** Why the text could not be set, if it could not. */
export function proofFailure(): string | undefined {
  return failure;
}

function isSame(a: Job, b: Job): boolean {
  const isSameSetting = a.text === b.text && a.width === b.width && a.sizes.join() === b.sizes.join();
  return isSameSetting && a.project === b.project && a.glyph === b.glyph;
}

function tryAgain(): void {
  lastJob = undefined;
  refresh();
}

async function run(job: Job): Promise<void> {
  const { project, text, sizes, width, glyph } = job;
  const changes = changesBetween(sent, project);
  lastJob = job;
  sent = project;
  try {
    const { result, bytes } = await background.ask("proof", {
      changes,
      proof: { text, sizes, width, glyph },
    });
    proof = { ...result, job, coverage: bytes };
    failure = undefined;
  } catch (error) {
    failure = describe(error);
    if (error instanceof Trap) {
      sent = undefined;
      reportError("The text could not be set", error, [{ label: "Try again", run: tryAgain }]);
    }
  }
  refresh();
}

function hasPaused(): boolean {
  const left = changedAt + DRAGGING_PAUSE - performance.now();
  clearTimeout(timer);
  timer = left > 0 ? setTimeout(refresh, left) : undefined;
  return left <= 0;
}

/** Starts whatever brings the proof up to date, and says whether it is. */
export function followWithProof(setting: Setting): boolean {
  const drawing = currentDrawing();
  const { project, origin } = state();
  const job = { ...setting, project, origin, glyph: isGlyph(drawing) ? drawing.id : undefined };
  const isAsked = lastJob !== undefined && isSame(lastJob, job);
  if (hasOtherProject(job.project)) {
    changedAt = performance.now();
  }
  if (!isAsked && !background.isBusy && (!isDrafting() || hasPaused())) {
    void run(job);
  }
  return isAsked && !background.isBusy;
}
