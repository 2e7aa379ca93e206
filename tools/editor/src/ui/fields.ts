// Ties the page's inputs to the project. A slider is previewed while it moves, and is one step to undo.

import { currentGesture } from "../canvas/input.js";
import { clamp } from "../model/points.js";
import {
  abandonPreview,
  commit,
  commitRepeat,
  onFrame,
  preview,
  refresh,
  settledState,
  state,
} from "../model/store.js";
import type { State } from "../model/store.js";
import { find } from "./dom.js";

export interface Binding<Value> {
  /** Completes the words "Undo …". */
  readonly label: string;
  /** Without a value, the input is empty and disabled. */
  readonly read: (state: State) => Value | undefined;
  readonly write: (value: Value, state: State) => Partial<State>;
}

interface NumberBinding extends Binding<number> {
  /** The least and the greatest value, if they depend on the font. Otherwise the markup has them. */
  readonly range?: (state: State) => readonly [number, number];
}

type Input = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Keeps an input showing the project's value, except while the user is typing in it. */
function follow(input: Input, read: (state: State) => string | undefined): void {
  let isTyping = false;
  input.addEventListener("input", () => (isTyping = true));
  for (const ending of ["change", "blur", ...(input.type === "range" ? ["mouseup", "touchend"] : [])]) {
    input.addEventListener(ending, () => {
      isTyping = false;
      refresh();
    });
  }
  onFrame(() => {
    // New text in a field has the whole page laid out and painted, which would slow a drag on the canvas.
    if (isTyping || currentGesture()) {
      return;
    }
    const value = read(state());
    input.disabled = value === undefined;
    if (input.value !== (value ?? "")) {
      input.value = value ?? "";
    }
  });
}

/** Binds the number input of this id, and the slider beside it if there is one. */
export function bindNumber(id: string, { label, read, write, range }: NumberBinding): void {
  const slider = document.getElementById(`${id}-slider`) as HTMLInputElement | null;
  for (const input of [find<HTMLInputElement>(id), ...(slider ? [slider] : [])]) {
    const change = (): Partial<State> => {
      const value = clamp(input.valueAsNumber, Number(input.min || -Infinity), Number(input.max || Infinity));
      return Number.isFinite(value) ? write(value, settledState()) : {};
    };
    if (input === slider) {
      input.addEventListener("input", () => preview(change()));
      // A slider that is let go where it started sends no change.
      for (const ending of ["mouseup", "touchend", "blur"]) {
        input.addEventListener(ending, () => currentGesture() ?? abandonPreview());
      }
    }
    input.addEventListener("change", () => (input === slider ? commitRepeat : commit)(label, change()));
    follow(input, (state) => {
      const [least, most] = range?.(state).map(String) ?? [];
      if (least && most && (input.min !== least || input.max !== most)) {
        input.min = least;
        input.max = most;
      }
      const value = read(state);
      return value === undefined ? value : String(Math.round(value * 100) / 100);
    });
  }
}

/** Binds a text input or a `select`. */
export function bindText(id: string, { label, read, write }: Binding<string>): void {
  const input = find<Input>(id);
  input.addEventListener("change", () => commit(label, write(input.value, settledState())));
  follow(input, read);
}

export function bindCheckbox(id: string, { label, read, write }: Binding<boolean>): void {
  const input = find<HTMLInputElement>(id);
  input.addEventListener("change", () => commit(label, write(input.checked, settledState())));
  onFrame(() => {
    const value = read(state());
    input.disabled = value === undefined;
    input.checked = value ?? false;
  });
}
