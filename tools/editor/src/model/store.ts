// The open project, what is selected in it, and its history.

import { findDrawing, withDrawing } from "./drawings.js";
import type { Address } from "./parts.js";
import type { Drawing, Id, Part, Project } from "./project.js";

const MOST_UNDO_STEPS = 1000;
/** Nudges and steps of a slider that follow each other within this many milliseconds are undone together. */
const MERGING_TIME = 800;

/** Either whole parts, by their indices, or points. */
export interface Selection {
  readonly parts: readonly number[];
  readonly nodes: readonly Address[];
}

export const NOTHING: Selection = { parts: [], nodes: [] };

export interface State {
  readonly project: Project;
  /** Another for each project that is opened, since they all use the same ids. */
  readonly origin: symbol;
  /** The drawing on the canvas. */
  readonly current: Id | undefined;
  readonly selection: Selection;
}

interface Step {
  readonly label: string;
  readonly before: State;
  readonly after: State;
}

let settled: State | undefined;
let draft: State | undefined;
const undone: Step[] = [];
const done: Step[] = [];
let lastRepeat = -Infinity;

const listeners: (() => void)[] = [];
const settledListeners: (() => void)[] = [];
let isFrameAsked = false;

/** Has `listener` called before the next frame whenever anything may have changed. */
export function onFrame(listener: () => void): void {
  listeners.push(listener);
}

/** Has `listener` called at once after each finished edit. */
export function onSettled(listener: () => void): void {
  settledListeners.push(listener);
}

export function refresh(): void {
  if (isFrameAsked) {
    return;
  }
  isFrameAsked = true;
  requestAnimationFrame(() => {
    isFrameAsked = false;
    if (settled) {
      listeners.forEach((listener) => listener());
    }
  });
}

function settle(next: State): void {
  settled = next;
  draft = undefined;
  settledListeners.forEach((listener) => listener());
  refresh();
}

export function hasProject(): boolean {
  return settled !== undefined;
}

/** The state after the last finished edit. */
export function settledState(): State {
  if (!settled) {
    throw new Error("No project is open.");
  }
  return settled;
}

/** The state as it is shown, in the middle of a drag too. */
export function state(): State {
  return draft ?? settledState();
}

export function isDrafting(): boolean {
  return draft !== undefined;
}

export function currentDrawing({ project, current }: State = state()): Drawing | undefined {
  return findDrawing(project, current);
}

export function currentParts(from: State = state()): readonly Part[] {
  return currentDrawing(from)?.parts ?? [];
}

/** The change that gives the current drawing other parts. */
export function withParts(parts: readonly Part[], selection?: Selection): Partial<State> {
  const drawing = currentDrawing(settledState());
  if (!drawing) {
    return {};
  }
  const project = withDrawing(settledState().project, { ...drawing, parts });
  return { project, selection: selection ?? state().selection };
}

/** Shows a change that is not finished. Each replaces the last. */
export function preview(change: Partial<State>): void {
  draft = { ...settledState(), ...change };
  refresh();
}

export function abandonPreview(): void {
  draft = undefined;
  refresh();
}

/** Makes an edit that can be undone. `label` completes the words "Undo …". */
export function commit(label: string, change: Partial<State>): void {
  const before = settledState();
  const after = { ...before, ...change };
  if (after.project !== before.project) {
    done.push({ label, before, after });
    done.splice(0, done.length - MOST_UNDO_STEPS);
    undone.length = 0;
    lastRepeat = -Infinity;
  }
  settle(after);
}

/** The same, for an edit that is repeated by holding a key. */
export function commitRepeat(label: string, change: Partial<State>): void {
  const last = done.at(-1);
  const isRepeat = last?.label === label && last.after === settled;
  if (isRepeat && performance.now() - lastRepeat < MERGING_TIME) {
    const after = { ...last.after, ...change };
    done[done.length - 1] = { ...last, after };
    settle(after);
  } else {
    commit(label, change);
  }
  lastRepeat = performance.now();
}

/** Keeps what is being previewed, if anything is. */
export function commitPreview(label: string): void {
  if (draft) {
    commit(label, draft);
  }
}

export function select(selection: Partial<Selection>): void {
  settle({ ...settledState(), selection: { ...NOTHING, ...selection } });
}

export function showDrawing(id: Id): void {
  settle({ ...settledState(), current: id, selection: NOTHING });
}

/** Replaces the project. Like any edit, this can be undone. */
export function openProject(project: Project, current: Id | undefined): void {
  const next = { project, origin: Symbol(), current, selection: NOTHING };
  if (settled) {
    commit("opening a project", next);
  } else {
    settle(next);
  }
}

export function nextUndo(): string | undefined {
  return done.at(-1)?.label;
}

export function nextRedo(): string | undefined {
  return undone.at(-1)?.label;
}

export function undo(): void {
  const step = done.pop();
  if (step) {
    undone.push(step);
    settle(step.before);
  }
}

export function redo(): void {
  const step = undone.pop();
  if (step) {
    done.push(step);
    settle(step.after);
  }
}
