// The inspector's controls for kerning. They offer the pairs of the user's text, and those that were overridden.

import { lastProof } from "../engine/proofs.js";
import { findDrawing, labelOf } from "../model/drawings.js";
import type { Id, Kern, Project } from "../model/project.js";
import { commit, onFrame, refresh, state } from "../model/store.js";
import type { State } from "../model/store.js";
import { find, setOptions, setShown } from "../ui/dom.js";
import { bindCheckbox, bindNumber } from "../ui/fields.js";

/** In ems. */
const MOST_KERN = 0.5;

const choice = find<HTMLSelectElement>("pair");

function keyOf({ left, right }: Kern): string {
  return `${left} ${right}`;
}

function offeredPairs(project: Project): Kern[] {
  const pairs = new Map([...(lastProof()?.pairs ?? []), ...project.kerns].map((pair) => [keyOf(pair), pair]));
  return [...pairs.values()].filter(
    ({ left, right }) => findDrawing(project, left) && findDrawing(project, right),
  );
}

function chosenPair({ project }: State): Kern | undefined {
  return offeredPairs(project).find((pair) => keyOf(pair) === choice.value);
}

/** Overrides the chosen pair, or without `units` takes its override away. */
function withKern(from: State, units?: number): Partial<State> {
  const pair = chosenPair(from);
  const others = from.project.kerns.filter((kern) => keyOf(kern) !== choice.value);
  const kerns = pair && units !== undefined ? [...others, { ...pair, units: Math.round(units) }] : others;
  return { project: { ...from.project, kerns } };
}

function show(): void {
  if (find("spacing-panel").hidden) {
    return;
  }
  const { project } = state();
  const chosen = choice.value;
  const pairs = offeredPairs(project);
  const name = (id: Id): string => labelOf(findDrawing(project, id) ?? { id, name: "", parts: [] });
  const label = (pair: Kern): string =>
    `${name(pair.left)} ${name(pair.right)}${project.kerns.includes(pair) ? " (yours)" : ""}`;
  setOptions(
    choice,
    pairs.map((pair) => [keyOf(pair), label(pair)]),
  );
  if (choice.value !== chosen && pairs.some((pair) => keyOf(pair) === chosen)) {
    choice.value = chosen;
  }
  setShown(find("no-pairs"), pairs.length === 0);
  choice.disabled = pairs.length === 0;
  find<HTMLButtonElement>("kern-reset").disabled = !project.kerns.some(
    (kern) => keyOf(kern) === choice.value,
  );
}

/** Chooses the pair round the caret, so that a click in the text picks it. */
function followCaret(): void {
  const { value, selectionStart } = find<HTMLTextAreaElement>("text");
  const { project } = state();
  const shows = (id: Id, character = ""): boolean =>
    project.glyphs.some((it) => it.id === id && it.characters.includes(character));
  const before = [...value.slice(0, selectionStart)].at(-1);
  const after = [...value.slice(selectionStart)].at(0);
  const pair = offeredPairs(project).find(({ left, right }) => shows(left, before) && shows(right, after));
  if (pair) {
    choice.value = keyOf(pair);
    refresh();
  }
}

export function startKerning(): void {
  onFrame(show);
  choice.addEventListener("change", refresh);
  find("text").addEventListener("click", followCaret);
  find("text").addEventListener("keyup", followCaret);
  find("kern-reset").addEventListener("click", () => commit("resetting the kern", withKern(state())));
  bindCheckbox("kerns-automatically", {
    label: "changing the kerning",
    read: ({ project }) => project.kernsAutomatically,
    write: (kernsAutomatically, { project }) => ({ project: { ...project, kernsAutomatically } }),
  });
  bindNumber("kern", {
    label: "kerning",
    range: ({ project }) => [
      -Math.round(MOST_KERN * project.info.unitsPerEm),
      Math.round(MOST_KERN * project.info.unitsPerEm),
    ],
    read: (from) => chosenPair(from)?.units,
    write: (units, from) => withKern(from, units),
  });
}
