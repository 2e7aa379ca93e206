// Makes calls in a worker, one at a time.

import type { Bytes, Calls, Question, Reply, Request, Result } from "./calls.js";
import { Trap, compiledModule } from "./instance.js";
import type { ProgressListener } from "./signals.js";

export interface Outcome<Name extends keyof Calls> {
  readonly result: Result<Name>;
  readonly bytes: Bytes;
}

/** The user stopped the work. */
export class Cancellation extends Error {}

export class Background {
  #worker: Worker | undefined;
  #reject: ((error: Error) => void) | undefined;

  get isBusy(): boolean {
    return this.#reject !== undefined;
  }

  /** The worker must not be busy. It starts when it is first needed, and afresh after a trap. */
  ask<Name extends keyof Calls>(
    name: Name,
    request: Request<Name>,
    bytes: Bytes = new Uint8Array(),
    onProgress?: ProgressListener,
  ): Promise<Outcome<Name>> {
    const worker = this.start();
    const question: Question = { name, json: JSON.stringify(request), bytes };
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      worker.onerror = (event): void =>
        this.stop(new Trap(event.message ?? "its script could not be loaded"));
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
        if ("step" in data) {
          onProgress?.(data.step, data.share);
        } else if ("trap" in data) {
          this.stop(new Trap(data.trap));
        } else {
          this.#reject = undefined;
          if ("answer" in data) {
            resolve({ result: JSON.parse(data.answer.json), bytes: data.answer.bytes });
          } else {
            reject(new Error(data.failure));
          }
        }
      };
      worker.postMessage(question, [bytes.buffer]);
    });
  }

  start(): Worker {
    if (!this.#worker) {
      this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      this.#worker.onerror = (): void => this.stop();
      this.#worker.postMessage(compiledModule());
    }
    return this.#worker;
  }

  /** Ends the worker, which frees its memory. A call that is under way fails with `reason`. */
  stop(reason: Error = new Cancellation()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#reject?.(reason);
    this.#reject = undefined;
  }
}
