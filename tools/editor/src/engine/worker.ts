// A worker's script. Its first message is the compiled module, and each later one is a call.

import type { Question, Reply } from "./calls.js";
import { Trap, answer, start } from "./instance.js";
import { listenToProgress } from "./signals.js";

/** In milliseconds. Progress is made for each glyph, far more often than it can be shown. */
const PROGRESS_INTERVAL = 50;

let starting: Promise<void> | undefined;
let lastProgress = 0;

function reply(message: Reply, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

listenToProgress((step, share) => {
  if (share === 0 || performance.now() - lastProgress > PROGRESS_INTERVAL) {
    lastProgress = performance.now();
    reply({ step, share });
  }
});

addEventListener("message", async ({ data }: MessageEvent<WebAssembly.Module | Question>) => {
  if (data instanceof WebAssembly.Module) {
    starting = start(data);
    return;
  }
  try {
    await starting?.catch((error: unknown) => Promise.reject(new Trap(String(error))));
    const result = answer(data);
    reply({ answer: result }, [result.bytes.buffer]);
  } catch (error) {
    const { message } = error as Error;
    reply(error instanceof Trap ? { trap: message } : { failure: message });
  }
});
