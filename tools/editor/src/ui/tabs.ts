// The inspector's tabs.

import { refresh } from "../model/store.js";
import { find, setShown } from "./dom.js";

const tabs = [...find("tabs").querySelectorAll<HTMLElement>('[role="tab"]')];

export function showTab(panel: string): void {
  for (const tab of tabs) {
    const own = tab.getAttribute("aria-controls") ?? "";
    tab.ariaSelected = String(own === panel);
    tab.tabIndex = own === panel ? 0 : -1;
    setShown(find(own), own === panel);
  }
  refresh();
}

export function startTabs(): void {
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => showTab(tab.getAttribute("aria-controls") ?? ""));
    tab.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const next = step === undefined ? undefined : tabs.at((index + step) % tabs.length);
      if (next) {
        event.preventDefault();
        next.focus();
        next.click();
      }
    });
  });
  showTab("parts-panel");
}
