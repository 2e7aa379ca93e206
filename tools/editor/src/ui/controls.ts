// Ties the commands to their buttons and their keys.

import { cancelGesture, currentGesture } from "../canvas/input.js";
import { pan } from "../canvas/view.js";
import { hasSelection, nudge } from "../edits/selection.js";
import { scaled } from "../model/points.js";
import type { Point } from "../model/project.js";
import { isDrafting, nextRedo, nextUndo, onFrame } from "../model/store.js";
import { COMMANDS, GROUPS } from "./commands.js";
import type { Command } from "./commands.js";
import { element, find, setAttribute } from "./dom.js";
import { reportError } from "./messages.js";
import { isWelcoming } from "./welcome.js";

const IS_APPLE = /Mac|iPad|iPhone/.test(navigator.userAgent);
const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
/** What Shift multiplies a nudge by, and the pixels by which an arrow moves the view. */
const LARGE_NUDGE = 10;
const PANNING_STEP = 40;
/** These work while the user types too. */
const TYPING_KEYS = ["Mod+S", "Mod+O", "Mod+E"];

function isAvailable(command: Command): boolean {
  return command.isGlobal ?? (!isWelcoming() && (command.isEnabled?.() ?? true));
}

/** Runs an edit, and reports its failure. */
export function attempt(what: string, run: () => unknown): void {
  const running = async (): Promise<unknown> => run();
  running().catch((error: unknown) => reportError(`${what} failed`, error));
}

function run(command: Command): void {
  if (isAvailable(command) && !currentGesture()) {
    attempt(`“${command.label}”`, command.run);
  }
}

function shownKey(key: string): string {
  return key.replace("Mod", IS_APPLE ? "⌘" : "Ctrl");
}

function keyOf(event: KeyboardEvent): string {
  // On a keyboard of another script, a letter's place stands for it.
  const placed = /^\p{L}$/u.test(event.key) && !/[a-z]/i.test(event.key) ? /^Key(.)$/.exec(event.code) : null;
  const key = placed?.[1] ?? (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  // Shift is already part of a sign such as "?", and AltGr may be.
  const shift = event.shiftKey && /^[A-Z]/.test(key) ? "Shift+" : "";
  const isPlain = event.getModifierState("AltGraph");
  const alt = event.altKey && !isPlain && /^[A-Z0-9]/.test(key) ? "Alt+" : "";
  return `${(event.ctrlKey || event.metaKey) && !isPlain ? "Mod+" : ""}${alt}${shift}${key}`;
}

function pressArrow([x, y]: Point, isLarge: boolean): void {
  if (hasSelection()) {
    nudge(scaled([x, y], isLarge ? LARGE_NUDGE : 1));
  } else {
    pan(scaled([-x, y], PANNING_STEP));
  }
}

/** Whether the focused control has its own use for a key. */
function keepsKey(target: Element, key: string): boolean {
  if (target.matches('textarea, input[type="text"], input[type="search"]')) {
    return !TYPING_KEYS.includes(key);
  }
  if (target.matches('input[type="number"]')) {
    return ![...TYPING_KEYS, "Mod+Z", "Mod+Shift+Z", "Mod+Y"].includes(key);
  }
  if (target.matches("select, input")) {
    return /^(Arrow|Page|Enter)/.test(key);
  }
  return key === "Enter" && target.matches("button, summary");
}

function pressKey(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const key = keyOf(event);
  if (
    event.defaultPrevented ||
    event.isComposing ||
    document.querySelector("dialog[open]") ||
    keepsKey(target, key)
  ) {
    return;
  }
  const arrow = ARROWS[key.replace("Shift+", "")];
  const command = [...COMMANDS.values()].find((it) => it.keys?.includes(key));
  const isCopyingText = key === "Mod+C" && getSelection()?.isCollapsed === false;
  if (key === "Escape" && currentGesture()) {
    cancelGesture();
  } else if (arrow && !isWelcoming() && !currentGesture()) {
    event.preventDefault();
    pressArrow(arrow, event.shiftKey);
  } else if (command && !isCopyingText && (command.isGlobal || !isWelcoming())) {
    event.preventDefault();
    if (target.matches("input, textarea")) {
      // What was typed takes effect first.
      target.blur();
      target.focus();
    }
    run(command);
  }
}

function listShortcuts(): void {
  const row = (label: string, key: string): HTMLElement =>
    element("div", {}, element("dt", {}, label), element("dd", {}, element("kbd", {}, shownKey(key))));
  const sections = Object.entries(GROUPS).map(([title, group]) => {
    const rows = Object.values(group).flatMap(({ label, keys: [key] = [] }) =>
      key ? [row(label, key)] : [],
    );
    return element("section", {}, element("h3", {}, title), element("dl", {}, ...rows));
  });
  find("shortcuts").prepend(...sections);
}

/** A button that cannot be used stays focusable, so that the keyboard does not lose its place. */
function showAvailability(): void {
  for (const button of document.querySelectorAll<HTMLElement>("[data-command]")) {
    const command = COMMANDS.get(button.dataset.command ?? "");
    if (command) {
      const step = { undo: nextUndo(), redo: nextRedo() }[button.dataset.command ?? ""];
      const key = command.keys?.[0];
      setAttribute(
        button,
        "title",
        [command.label, step, key && `(${shownKey(key)})`].filter(Boolean).join(" "),
      );
      setAttribute(button, "aria-disabled", !isAvailable(command));
    }
    if (command?.isPressed) {
      setAttribute(button, "aria-pressed", command.isPressed());
    }
  }
}

export function startControls(): void {
  for (const button of document.querySelectorAll<HTMLElement>("[data-command]")) {
    const command = COMMANDS.get(button.dataset.command ?? "");
    if (!command) {
      throw new Error(`There is no command "${button.dataset.command}".`);
    }
    if (!/\p{L}/u.test(button.textContent)) {
      button.ariaLabel = command.label;
    }
    button.addEventListener("click", (event) => {
      // After a click with a pointer, the space bar and Enter should go on belonging to the canvas.
      if (event.detail > 0 && button.closest("#stage")) {
        find("canvas").focus({ focusVisible: false } as FocusOptions);
      }
      run(command);
    });
  }
  addEventListener("keydown", pressKey);
  listShortcuts();
  showAvailability();
  onFrame(() => isDrafting() || showAvailability());
}
