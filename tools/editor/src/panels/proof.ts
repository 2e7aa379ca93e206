// The user's own text, set in the font at reading sizes.

import { followWithProof, lastProof, proofFailure } from "../engine/proofs.js";
import type { Proof } from "../engine/proofs.js";
import { changeWatcher } from "../model/sameness.js";
import { onFrame, refresh } from "../model/store.js";
import { prefer, preferences } from "../storage/preferences.js";
import { element, find, setAttribute, setShown, setText } from "../ui/dom.js";
import { channelsOf, palette } from "../ui/theme.js";

/** In CSS pixels. */
const SIZES = [12, 16, 24, 48];

const text = find<HTMLTextAreaElement>("text");
const area = find("proof");
const canvases = SIZES.map((size) =>
  element("canvas", { role: "img", ariaLabel: `The text at ${size} pixels` }),
);
const hasOtherPicture = changeWatcher();
let width = 0;

function paint({ heights, coverage, job }: Proof): void {
  const ink = channelsOf(palette().ink);
  let start = 0;
  canvases.forEach((canvas, index) => {
    const pixels = new ImageData(job.width, heights[index] ?? 1);
    const count = pixels.width * pixels.height;
    new Uint32Array(pixels.data.buffer).fill(new Uint32Array(Uint8Array.of(...ink, 0).buffer)[0] ?? 0);
    coverage.subarray(start, start + count).forEach((level, pixel) => (pixels.data[4 * pixel + 3] = level));
    start += count;
    Object.assign(canvas, { width: pixels.width, height: pixels.height });
    // Hints show only if each pixel is one of the screen's.
    canvas.style.width = `${pixels.width / devicePixelRatio}px`;
    canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  });
}

function noteFor(proof: Proof | undefined): string {
  const failure = proofFailure();
  if (failure !== undefined) {
    return `The text cannot be set: ${failure}.`;
  }
  return proof?.missing ? "Pale characters are not in your font yet." : "";
}

function show(): void {
  const sizes = SIZES.map((size) => Math.round(size * devicePixelRatio));
  const setting = { text: preferences.text, sizes, width: Math.floor(width * devicePixelRatio) };
  setAttribute(area, "aria-busy", width === 0 || !followWithProof(setting));
  const proof = lastProof();
  if (proof && hasOtherPicture(proof.coverage, palette())) {
    paint(proof);
  }
  canvases.forEach((canvas) => setShown(canvas, proof !== undefined));
  setText(find("proof-note"), noteFor(proof));
}

export function startProof(): void {
  const holders = canvases.map((canvas) => element("div", {}, canvas));
  area.append(...holders.flatMap((holder, index) => [element("span", {}, String(SIZES[index])), holder]));
  text.value = preferences.text;
  text.addEventListener("input", () => prefer({ text: text.value }));
  new ResizeObserver(([entry]) => {
    width = entry?.contentRect.width ?? 0;
    refresh();
  }).observe(holders[0] ?? area);
  onFrame(show);
}
