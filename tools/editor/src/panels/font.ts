// The inspector's page for the whole font: its weight, names and heights.

import type { FontInfo } from "../model/project.js";
import type { State } from "../model/store.js";
import { bindNumber, bindText } from "../ui/fields.js";

/** In ems: how far the weight may move each edge inwards, and outwards. */
const LIGHTEST = -0.04;
const BOLDEST = 0.06;
/** A font's tables hold no more. */
const MOST_HEIGHT = 16_383;

function withInfo({ project }: State, change: Partial<FontInfo>): Partial<State> {
  return { project: { ...project, info: { ...project.info, ...change } } };
}

export function startFont(): void {
  bindNumber("weight", {
    label: "changing the weight",
    range: ({ project: { info } }) => [
      Math.trunc(LIGHTEST * info.unitsPerEm),
      Math.trunc(BOLDEST * info.unitsPerEm),
    ],
    read: ({ project }) => project.weight,
    write: (weight, { project }) => ({ project: { ...project, weight: Math.round(weight) } }),
  });
  for (const key of ["family", "style", "designer", "copyright", "license"] as const) {
    const isRequired = key === "family" || key === "style";
    bindText(key, {
      label: `changing the ${key}`,
      read: ({ project }) => project.info[key],
      write: (text, state) =>
        isRequired && text.trim() === "" ? {} : withInfo(state, { [key]: text.trim().toWellFormed() }),
    });
  }
  for (const key of ["ascender", "capHeight", "xHeight", "descender", "lineGap"] as const) {
    bindNumber(key, {
      label: "changing the heights",
      range: () => (key === "descender" ? [-MOST_HEIGHT, 0] : [key === "lineGap" ? 0 : 1, MOST_HEIGHT]),
      read: ({ project }) => project.info[key],
      write: (height, state) => withInfo(state, { [key]: Math.round(height) }),
    });
  }
  bindNumber("italicAngle", {
    label: "changing the slant",
    read: ({ project }) => project.info.italicAngle,
    write: (italicAngle, state) => withInfo(state, { italicAngle }),
  });
}
