// Long work, such as opening or exporting a font.

import { Background, Cancellation } from "../engine/background.js";
import { reportError, showProgress } from "../ui/messages.js";

/** Runs a long job in a worker of its own, with a bar and a way to cancel. It gives nothing if it fails or is cancelled. */
export async function withProgress<T>(
  title: string,
  failure: string,
  job: (background: Background, update: (step: string, share: number) => void) => Promise<T>,
): Promise<T | undefined> {
  const background = new Background();
  const progress = showProgress(title, () => background.stop());
  try {
    return await job(background, progress.update);
  } catch (error) {
    if (!(error instanceof Cancellation)) {
      reportError(failure, error);
    }
    return undefined;
  } finally {
    background.stop();
    progress.close();
  }
}
