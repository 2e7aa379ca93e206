// The inspector's page for nibs.

import { allDrawings, glyphsUsing, unusedId } from "../model/drawings.js";
import { strokeOf } from "../model/parts.js";
import type { Nib } from "../model/project.js";
import { changeWatcher } from "../model/sameness.js";
import { commit, onFrame, settledState, state } from "../model/store.js";
import type { State } from "../model/store.js";
import { nibInHand, takeNib } from "../tools/options.js";
import { counted, find, setAttribute, setOptions, setText } from "../ui/dom.js";
import { bindCheckbox, bindNumber, bindText } from "../ui/fields.js";

const LABEL = "changing the nib";
/** In ems. */
const MOST_WIDTH = 0.4;

const choice = find<HTMLSelectElement>("nib");
const hasOtherUses = changeWatcher();

function withNib(change: Partial<Nib>, { project }: State): Partial<State> {
  const { id } = nibInHand();
  return {
    project: { ...project, nibs: project.nibs.map((nib) => (nib.id === id ? { ...nib, ...change } : nib)) },
  };
}

function add(): void {
  const { project } = state();
  const nib = { ...nibInHand(), id: unusedId(project), name: `Nib ${project.nibs.length + 1}` };
  commit("adding a nib", { project: { ...project, nibs: [...project.nibs, nib] } });
  takeNib(nib.id);
}

function remove(): void {
  const { project } = state();
  commit("deleting the nib", {
    project: { ...project, nibs: project.nibs.filter((nib) => nib !== nibInHand()) },
  });
}

function show(): void {
  if (find("nib-panel").hidden) {
    return;
  }
  const { project } = settledState();
  const { id, shape, thickness, angle } = nibInHand();
  setOptions(
    choice,
    project.nibs.map((nib) => [String(nib.id), nib.name]),
  );
  choice.value = String(id);
  setAttribute(find("nib-tip"), "rx", shape === "round" ? "1" : "0");
  setAttribute(find("nib-tip"), "transform", `rotate(${-angle}) scale(1 ${thickness})`);
  if (hasOtherUses(project, id)) {
    const isUsed = allDrawings(project).some(({ parts }) => parts.some((part) => strokeOf(part)?.nib === id));
    const glyphs = counted(glyphsUsing(project, id).length, "glyph");
    setText(
      find("nib-uses"),
      isUsed ? `Changing this nib redraws ${glyphs}.` : "No stroke has this nib yet.",
    );
    find<HTMLButtonElement>("nib-delete").disabled = isUsed || project.nibs.length === 1;
  }
}

export function startNibs(): void {
  choice.addEventListener("change", () => takeNib(Number(choice.value)));
  find("nib-add").addEventListener("click", add);
  find("nib-delete").addEventListener("click", remove);
  onFrame(show);
  bindText("nib-name", {
    label: LABEL,
    read: () => nibInHand().name,
    write: (name, state) => withNib({ name }, state),
  });
  bindText("nib-shape", {
    label: LABEL,
    read: () => nibInHand().shape,
    write: (shape, state) => withNib({ shape: shape as Nib["shape"] }, state),
  });
  bindNumber("nib-width", {
    label: LABEL,
    range: ({ project }) => [2, Math.round(MOST_WIDTH * project.info.unitsPerEm)],
    read: () => nibInHand().width,
    write: (width, state) => withNib({ width }, state),
  });
  bindNumber("nib-thickness", {
    label: LABEL,
    read: () => 100 * nibInHand().thickness,
    write: (percent, state) => withNib({ thickness: percent / 100 }, state),
  });
  bindNumber("nib-angle", {
    label: LABEL,
    read: () => nibInHand().angle,
    write: (angle, state) => withNib({ angle }, state),
  });
  bindNumber("nib-sensitivity", {
    label: LABEL,
    read: () => 100 * nibInHand().sensitivity,
    write: (percent, state) => withNib({ sensitivity: percent / 100 }, state),
  });
  bindCheckbox("nib-tilt", {
    label: LABEL,
    read: () => nibInHand().followsTilt,
    write: (followsTilt, state) => withNib({ followsTilt }, state),
  });
}
