// The first screen, which also starts each new project.

import { hasProject, refresh } from "../model/store.js";
import { find, setShown } from "./dom.js";

export function isWelcoming(): boolean {
  return !find("welcome").hidden;
}

export function showWelcome(isShown: boolean): void {
  setShown(find("welcome"), isShown);
  setShown(find("workspace"), !isShown);
  setShown(find("welcome-back"), hasProject());
  setShown(find("welcome-choices"), true);
  setShown(find("loading"), false);
  find(isShown ? "start-empty" : "canvas").focus({ focusVisible: false } as FocusOptions);
  refresh();
}
