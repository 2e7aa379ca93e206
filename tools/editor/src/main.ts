// Loads the WebAssembly module, starts each part of the page, and opens the work that was stored.

import { startStage } from "./canvas/stage.js";
import { fetchModule, start } from "./engine/instance.js";
import { startOutlines } from "./engine/outlines.js";
import { startProofs } from "./engine/proofs.js";
import { startChoosing } from "./files/choosing.js";
import { isFiled, saveProject } from "./files/downloads.js";
import { restore } from "./files/opening.js";
import { startSheetDialog } from "./files/sheet.js";
import { hasProject, onSettled, settledState } from "./model/store.js";
import { startBars } from "./panels/bars.js";
import { startComponents } from "./panels/components.js";
import { startFont } from "./panels/font.js";
import { startGrid } from "./panels/grid.js";
import { startKerning } from "./panels/kerning.js";
import { startNibs } from "./panels/nibs.js";
import { startParts } from "./panels/parts.js";
import { startProof } from "./panels/proof.js";
import { startSpacing } from "./panels/spacing.js";
import { startAutosave, storageStatus } from "./storage/autosave.js";
import { prefer, preferences } from "./storage/preferences.js";
import { prepareBrush } from "./tools/brush.js";
import { startControls } from "./ui/controls.js";
import { find, setText } from "./ui/dom.js";
import { describe, reportError } from "./ui/messages.js";
import { startTabs } from "./ui/tabs.js";
import { startTheme } from "./ui/theme.js";
import { showWelcome } from "./ui/welcome.js";

function guardWork(): void {
  addEventListener("error", ({ error }) => error && reportError("Something went wrong", error));
  addEventListener("unhandledrejection", ({ reason }) => reportError("Something went wrong", reason));
  addEventListener("beforeunload", (event) => {
    // What was being typed takes effect, and then counts as not stored.
    (document.activeElement as HTMLElement | null)?.blur();
    if (storageStatus() !== "stored" && !isFiled(settledState().project)) {
      event.preventDefault();
    }
  });
  startAutosave(saveProject);
  onSettled(() => {
    const { current = null } = settledState();
    if (current !== preferences.current) {
      prefer({ current });
    }
  });
}

async function startEditor(): Promise<void> {
  await start(await fetchModule());
  startOutlines();
  startProofs();
  guardWork();
  startControls();
  startChoosing();
  startSheetDialog();
  startTabs();
  // Each frame updates these in turn. Those that measure the page come before those that change it.
  startGrid();
  startStage();
  startProof();
  startComponents();
  startBars();
  startParts();
  startNibs();
  startSpacing();
  startKerning();
  startFont();
  prepareBrush();
  await restore();
  showWelcome(!hasProject());
  find("header").inert = false;
}

startTheme();
startEditor().catch((error: unknown) => {
  setText(
    find("loading"),
    `The editor could not start: ${describe(error)}. Work that this browser stored is untouched.`,
  );
  find("loading").role = "alert";
});
