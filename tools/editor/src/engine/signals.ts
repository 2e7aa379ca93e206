// What the WebAssembly module tells of itself in the middle of a call.

export type ProgressListener = (step: string, share: number) => void;

let lastPanic: string | undefined;
let progressListener: ProgressListener | undefined;

export function notePanic(message: string): void {
  lastPanic = message;
}

export function takePanic(): string | undefined {
  const message = lastPanic;
  lastPanic = undefined;
  return message;
}

export function noteProgress(step: string, share: number): void {
  progressListener?.(step, share);
}

export function listenToProgress(listener: ProgressListener): void {
  progressListener = listener;
}
