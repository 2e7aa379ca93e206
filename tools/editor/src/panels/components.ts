// The list of components, from which they are placed and edited.

import { place } from "../edits/parts.js";
import { labelOf } from "../model/drawings.js";
import type { Id } from "../model/project.js";
import { changeWatcher } from "../model/sameness.js";
import { isDrafting, onFrame, settledState, showDrawing } from "../model/store.js";
import { attempt } from "../ui/controls.js";
import { element, find, setAttribute, setShown, setText } from "../ui/dom.js";
import { Thumbnail } from "./thumbnail.js";

interface Row {
  readonly element: HTMLElement;
  readonly thumbnail: Thumbnail;
  readonly name: HTMLElement;
  readonly edit: HTMLButtonElement;
  readonly put: HTMLButtonElement;
}

const hasOtherComponents = changeWatcher();
let rows: Row[] = [];

function newRow(id: Id): Row {
  const thumbnail = new Thumbnail();
  const name = element("span");
  const edit = element(
    "button",
    { className: "item", onclick: () => showDrawing(id) },
    thumbnail.element,
    name,
  );
  const put = element("button", { onclick: () => attempt("Placing", () => place(id)) }, "Place");
  return { element: element("li", {}, edit, put), thumbnail, name, edit, put };
}

function show(): void {
  const state = settledState();
  const { components } = state.project;
  if (hasOtherComponents(...components.map(({ id }) => id))) {
    rows = components.map(({ id }) => newRow(id));
    find("components").replaceChildren(...rows.map((row) => row.element));
    setShown(find("no-components"), components.length === 0);
  }
  components.forEach((component, index) => {
    const row = rows[index];
    if (row) {
      row.thumbnail.show(state, component);
      row.put.disabled = component.id === state.current;
      setText(row.name, labelOf(component));
      setAttribute(row.edit, "aria-label", `Edit ${labelOf(component)}`);
      setAttribute(row.edit, "aria-pressed", component.id === state.current);
      setAttribute(row.put, "aria-label", `Place ${labelOf(component)}`);
    }
  });
}

export function startComponents(): void {
  onFrame(() => isDrafting() || show());
}
