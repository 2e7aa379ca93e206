// Messages and progress, in a corner of the page. An error stays until it is dismissed.

import { Trap } from "../engine/instance.js";
import { element, find, setText } from "./dom.js";

/** In milliseconds. */
const NOTICE_TIME = 6000;

export interface Action {
  readonly label: string;
  readonly run: () => void;
}

export interface Message {
  readonly close: () => void;
}

interface Options {
  readonly isError?: boolean;
  readonly stays?: boolean;
  readonly actions?: readonly Action[];
}

const shown = new Map<string, HTMLElement>();

function button({ label, run }: Action): HTMLButtonElement {
  return element("button", { onclick: run }, label);
}

export function showMessage(text: string, { isError, stays, actions = [] }: Options = {}): Message {
  const box = element("div", { className: isError ? "message error" : "message" }, element("p", {}, text));
  box.role = isError ? "alert" : "status";
  const close = (): void => box.remove();
  const closing = [...actions, { label: "Dismiss", run: close }].map(button);
  box.append(element("div", { className: "row", onclick: close }, ...closing));
  shown.get(text)?.remove();
  shown.set(text, box);
  find("messages").append(box);
  if (!isError && !stays) {
    setTimeout(close, NOTICE_TIME);
  }
  return { close };
}

/** Why something failed, as the end of a sentence. */
export function describe(error: unknown): string {
  if (error instanceof Trap) {
    return `the WebAssembly engine stopped, perhaps for lack of memory (${error.message})`;
  }
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
}

/** `what` starts a sentence, such as "The font could not be exported". */
export function reportError(what: string, error: unknown, actions: readonly Action[] = []): void {
  const comfort = error instanceof Trap ? " It has been restarted, and none of your work is lost." : "";
  showMessage(`${what}: ${describe(error)}.${comfort}`, { isError: true, actions });
}

export interface Progress extends Message {
  readonly update: (step: string, share: number) => void;
}

export function showProgress(title: string, cancel: () => void): Progress {
  const words = element("p", {}, `${title}…`);
  const bar = element("progress", { ariaLabel: title });
  const row = element("div", { className: "row" }, bar, button({ label: "Cancel", run: cancel }));
  const box = element("div", { className: "message", role: "status" }, words, row);
  find("messages").append(box);
  return {
    close: () => box.remove(),
    update(step, share): void {
      setText(words, `${title}: ${step.toLowerCase()}…`);
      if (share > 0) {
        bar.value = share;
      } else {
        bar.removeAttribute("value");
      }
    },
  };
}
