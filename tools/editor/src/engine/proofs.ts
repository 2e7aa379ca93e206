// Keeps the user's text set in the font. A draft follows each change, and the font's true hints follow a pause.

import { changesBetween } from "../model/changes.js";
import { isGlyph } from "../model/drawings.js";
import type { Project } from "../model/project.js";
import { currentDrawing, isDrafting, refresh, state } from "../model/store.js";
import { changeWatcher } from "../ui/dom.js";
import { describe, reportError } from "../ui/messages.js";
import { Background } from "./background.js";
import type { Bytes, ProofRequest, ProofSummary } from "./calls.js";
import { Trap } from "./instance.js";

/** In milliseconds: the pause after which the font is hinted in full, and that in a drag after which a draft is made. */
const HINTING_PAUSE = 400;
const DRAGGING_PAUSE = 60;

export type Setting = Pick<ProofRequest, "text" | "sizes" | "width">;

interface Job extends ProofRequest {
  readonly project: Project;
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

export function lastProof(): Proof | undefined {
  return proof;
}

/** Why the text could not be set, if it could not. */
export function proofFailure(): string | undefined {
  return failure;
}

function isSameText(a: Job, b: Job): boolean {
  const isSameSetting = a.text === b.text && a.width === b.width && a.sizes.join() === b.sizes.join();
  return isSameSetting && a.project === b.project;
}

function tryAgain(): void {
  lastJob = undefined;
  refresh();
}

async function run(job: Job): Promise<void> {
  const { project, ...request } = job;
  const changes = changesBetween(sent, project);
  lastJob = job;
  sent = project;
  try {
    const { result, bytes } = await background.ask("proof", { changes, proof: request });
    // A draft that was made only for another glyph's margins would make hinted text flicker.
    const kept = proof && !proof.job.isDraft && isSameText(proof.job, job) ? proof : undefined;
    const picture = kept ?? { heights: result.heights, coverage: bytes };
    lastJob = { ...job, isDraft: job.isDraft && !kept };
    proof = { ...result, job: lastJob, heights: picture.heights, coverage: picture.coverage };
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

function hasPaused(milliseconds: number): boolean {
  const left = changedAt + milliseconds - performance.now();
  clearTimeout(timer);
  timer = left > 0 ? setTimeout(refresh, left) : undefined;
  return left <= 0;
}

/** Starts whatever brings the proof up to date, and says whether it is. */
export function followWithProof(setting: Setting): boolean {
  const drawing = currentDrawing();
  const glyph = isGlyph(drawing) ? drawing.id : undefined;
  const job = { ...setting, project: state().project, glyph, isDraft: true };
  if (hasOtherProject(job.project, job.text)) {
    changedAt = performance.now();
  }
  if (background.isBusy) {
    return false;
  }
  if (!lastJob || !isSameText(lastJob, job) || lastJob.glyph !== glyph) {
    if (!isDrafting() || hasPaused(DRAGGING_PAUSE)) {
      void run(job);
    }
    return false;
  }
  if (lastJob.isDraft && failure === undefined) {
    if (!isDrafting() && hasPaused(HINTING_PAUSE)) {
      void run({ ...job, isDraft: false });
    }
    return false;
  }
  return true;
}
