// Prints the editor's figures, one to a line. docs/measurements.md has the method.

import { DEJAVU, Site, arc, siteSize, subsetOf } from "./editor.js";

const IDEOGRAPHS =
  process.env.GLYPHFIELD_CJK_FONT ?? "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc";
const OPENINGS = 5;

const site = await Site.start();

function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

/** Runs in the page. A frame lasts from its pointer event until the page has been painted. */
function timeFrames() {
  const channel = new MessageChannel();
  let start;
  window.frameTimes = [];
  window.frameStarts = [];
  addEventListener("pointermove", (event) => event.buttons && (start ??= performance.now()), true);
  addEventListener("pointermove", () => requestAnimationFrame(() => channel.port2.postMessage(null)));
  channel.port1.onmessage = () => {
    if (start !== undefined) {
      window.frameTimes.push(performance.now() - start);
      window.frameStarts.push(start);
    }
    start = undefined;
  };
}

async function measureDrag(name, editor, drag) {
  await editor.page.evaluate(timeFrames);
  await drag();
  const [times, starts] = await editor.page.evaluate(() => [window.frameTimes, window.frameStarts]);
  const rate = (1000 * (starts.length - 1)) / (starts.at(-1) - starts[0]);
  const [median, usual, slowest] = [0.5, 0.99, 1].map((share) => quantile(times, share).toFixed(1));
  const late = times.filter((time) => time >= 16).length;
  const remark = `median ${median}, slowest ${slowest}; ${late} of ${times.length} took 16 ms; ${rate.toFixed(0)} a second`;
  console.log(`editor-frame-${name} ${usual} ms at the 99th percentile; ${remark}`);
  await editor.close();
}

/** A loop of five seconds that starts at a place. */
function loopFrom([x, y], radius) {
  return arc([x - radius, y], [radius, radius], 0, 1080, 300);
}

async function measureOpening(name, { path, glyphs }) {
  const times = [];
  const withText = [];
  for (let run = 0; run < OPENINGS; run += 1) {
    const editor = await site.visit();
    const start = performance.now();
    await editor.open(path);
    await editor.settle("#grid");
    times.push((performance.now() - start) / 1000);
    await editor.page.waitForFunction(() => document.querySelector("#proof canvas").style.width !== "");
    withText.push((performance.now() - start) / 1000);
    await editor.close();
  }
  const [shown, set, slowest] = [quantile(times, 0.5), quantile(withText, 0.5), quantile(withText, 1)];
  const remark = `${glyphs} glyphs; grid and canvas after ${shown.toFixed(2)}; slowest ${slowest.toFixed(2)}`;
  console.log(`editor-open-${name} ${set.toFixed(2)} seconds; ${remark}`);
}

/** ASCII, and some more characters in the order of Unicode. */
function charactersFrom(first, count) {
  const range = (first, length) => Array.from({ length }, (_, index) => first + index);
  return String.fromCodePoint(...range(32, 95), ...range(first, count));
}

console.log(`editor-megabytes ${(siteSize() / 1e6).toFixed(2)} when gzipped`);

const ideographs = subsetOf(IDEOGRAPHS, charactersFrom(0x8800, 2900));
await measureOpening("ideographs", ideographs);
await measureOpening("alphabets", subsetOf(DEJAVU, charactersFrom(0xa0, 0x2100)));

const spiral = arc([300, 350], [1, 1], 0, 1440, 600).map(([x, y], step) => [
  300 + ((x - 300) * (step + 60)) / 2,
  350 + ((y - 350) * (step + 60)) / 2,
]);
const drawing = await site.empty();
await measureDrag("drawing", drawing, () =>
  drawing.pen(spiral, (share) => ({ force: 0.5 + 0.3 * Math.sin(40 * share), tiltX: 30, tiltY: 20 })),
);

const blending = await site.empty();
await blending.drag(...arc([300, 350], [220, 300], 20, 340));
await blending.press("r");
await blending.drag([300, 300], [600, 380]);
await blending.press("v", ".");
await blending.pick("Combine by", "Blend");
await measureDrag("blend", blending, () => blending.drag(...loopFrom([450, 340], 100)));

for (const [name, viewport, deviceScaleFactor] of [
  ["points", { width: 1280, height: 800 }, 1],
  ["points-tablet", { width: 820, height: 1180 }, 2],
]) {
  const editor = await (await site.visit({ viewport, deviceScaleFactor })).open(ideographs.path);
  await editor.goTo("\u9130");
  const [{ shape }] = await editor.parts("\u9130");
  await editor.press("Control+A");
  await measureDrag(name, editor, () => editor.drag(...loopFrom(shape.curves[0][0].at, 100)));
}

await site.stop();
