import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Site, arc, assertNear, peers } from "./editor.js";

const site = await Site.start();
after(() => site.stop());

const line = (from, to, count = 20) =>
  Array.from({ length: count + 1 }, (_, step) =>
    from.map((start, axis) => start + ((to[axis] - start) * step) / count),
  );

test("a mouse's strokes have the area that their nib sweeps, and a new width redraws every glyph", async () => {
  const editor = await site.empty();
  await editor.drag([300, 40], [300, 640]);
  await editor.goTo("o");
  await editor.drag(...arc([300, 250], [200, 200], 0, 370, 60));
  await editor.goTo(".");
  await editor.drag([300, 40]);
  const areas = async () =>
    Object.values(peers("font", await editor.export(), "Ao.").glyphs).map(({ area }) => area);
  const shares = (measured, width) => {
    const dot = (Math.PI * width ** 2) / 4;
    return [600 * width + dot, 2 * Math.PI * 200 * width, dot].map((exact, index) => measured[index] / exact);
  };
  assertNear(shares(await areas(), 80), [1, 1, 1], 0.025);

  await editor.tab("Nibs");
  await editor.page.getByText("Changing this nib redraws 3 glyphs.").waitFor();
  await editor.fill("Width", 140);
  assertNear(shares(await areas(), 140), [1, 1, 1], 0.025);
  await editor.close();
});

test("a broad nib is thin along its edge and wide across it", async () => {
  const editor = await site.empty();
  await editor.pick("Nib", "Broad");
  await editor.tab("Nibs");
  await editor.fill("Angle °", 0);
  await editor.drag([100, 0], [100, 600]);
  await editor.goTo("B");
  await editor.drag([0, 300], [500, 300]);
  const { A, B } = peers("font", await editor.export(), "AB").glyphs;
  assertNear(A.bounds[2] - A.bounds[0], 110, 2);
  assertNear(B.bounds[3] - B.bounds[1], 27.5, 2);
  await editor.close();
});

test("a pen's pressure widens the nib, and its tilt turns a broad one", async () => {
  const editor = await site.empty();
  await editor.pen(line([300, 0], [300, 700]), (share) => ({ force: 0.1 + 0.9 * share }));
  assert.deepEqual(await editor.inkAt([345, 50], [345, 650]), [false, true]);

  await editor.pick("Nib", "Broad");
  // The edge lies across the pen: level if it leans towards the user, and upright if it leans to the right.
  for (const [character, tilt] of Object.entries({ B: { tiltY: 40 }, C: { tiltX: 40 } })) {
    await editor.goTo(character);
    await editor.pen(line([300, 0], [300, 600]), () => ({ force: 0.5, ...tilt }));
  }
  const { B, C } = peers("font", await editor.export(), "BC").glyphs;
  assertNear([B.bounds[2] - B.bounds[0], C.bounds[2] - C.bounds[0]], [110, 27.5], 2);
  await editor.close();
});

test("one finger draws, and two zoom without drawing", async () => {
  const editor = await site.empty({ hasTouch: true, viewport: { width: 820, height: 1180 } });
  await editor.touch((await editor.onScreen(line([100, 100], [500, 600]))).map((place) => [place]));
  assert.deepEqual(await editor.inkAt([300, 350], [300, 100]), [true, false]);

  const size = async () => parseInt(await editor.page.locator("#zoom").textContent());
  const before = await size();
  const [[x, y]] = await editor.onScreen([[300, 300]]);
  await editor.touch(
    [50, 60, 80, 100].map((gap) => [
      [x - gap, y],
      [x + gap, y],
    ]),
  );
  assertNear((await size()) / before, 2, 0.05);
  assert.equal((await editor.parts("A")).length, 1);
  await editor.close();
});

test("a hand that rests between a pen's strokes leaves no ink", async () => {
  const editor = await site.empty({ hasTouch: true });
  const [[x, y]] = await editor.onScreen([[500, 100]]);
  const palm = (step) => [{ x: x + 10 * step, y, radiusX: 45, radiusY: 60 }];
  await editor.pen(line([100, 0], [100, 700]), () => ({ force: 0.5 }));
  for (const [step, type] of ["touchStart", "touchMove", "touchMove", "touchEnd"].entries()) {
    await editor.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: type === "touchEnd" ? [] : palm(step),
    });
  }
  assert.equal((await editor.parts("A")).length, 1);
  await editor.close();
});

test("taps select several parts, even straight after a quick stroke", async () => {
  const editor = await site.empty({ hasTouch: true });
  for (const x of [100, 300, 500]) {
    await editor.touch((await editor.onScreen(line([x, 0], [x, 700], 5))).map((place) => [place]));
  }
  const rows = editor.page.locator("#parts button");
  await rows.first().tap();
  await rows.last().tap();
  await editor.press("Delete");
  assert.deepEqual(await editor.inkAt([100, 300], [300, 300], [500, 300]), [false, true, false]);
  await editor.close();
});

test("the eraser cuts a stroke, and both can be edited afterwards", async () => {
  const editor = await site.empty();
  await editor.drag([300, 50], [300, 650]);
  await editor.press("e");
  await editor.drag([200, 300], [400, 300]);
  assert.equal(peers("font", await editor.export(), "A").glyphs.A.contours, 2);
  assert.deepEqual(await editor.inkAt([300, 200], [300, 300], [300, 400]), [true, false, true]);

  await editor.press("v");
  await editor.drag([380, 300], [380, 400]);
  assert.deepEqual(await editor.inkAt([325, 288], [325, 412]), [true, false]);
  await editor.press("a");
  await editor.drag([300, 650], [560, 650]);
  await editor.press("b");
  assert.deepEqual(await editor.inkAt([300, 640], [540, 630]), [false, true]);
  await editor.close();
});

test("the stroke under the pointer is the stroke that is kept", async () => {
  const editor = await site.empty();
  const inked = () =>
    editor.page.evaluate(() => {
      const canvas = document.getElementById("canvas");
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((level, index) => index % 4 === 3 && level > 200 && data[index - 1] < 60).length;
    });
  for (const [character, nib] of Object.entries({ A: "Round", B: "Broad" })) {
    await editor.goTo(character);
    await editor.pick("Nib", nib);
    const scribble = [...arc([300, 400], [30, 30], 0, 500), [100, 100], [500, 150], [110, 110], [300, 600]];
    const [first, ...others] = await editor.onScreen(scribble);
    await editor.page.mouse.move(...first);
    await editor.page.mouse.down();
    for (const place of others) {
      await editor.page.mouse.move(...place);
    }
    await editor.frames();
    const sketched = await inked();
    await editor.page.mouse.up();
    await editor.settle();
    assertNear(sketched / (await inked()), 1, 0.02);
  }
  await editor.close();
});

test("a stroke takes the size that is typed for it, and keeps its nib", async () => {
  const editor = await site.empty();
  await editor.drag([100, 100], [400, 600]);
  await editor.press("v", ".");
  await editor.fill("Width", 200);
  await editor.fill("Height", 340);
  const [left, bottom, right, top] = peers("font", await editor.export(), "A").glyphs.A.bounds;
  assertNear([right - left, top - bottom], [200, 340], 2);
  await editor.close();
});

test("widening the eraser leaves the ink's nib alone", async () => {
  const editor = await site.empty();
  await editor.press("e");
  await editor.tab("Nibs");
  await editor.fill("Width", 150);
  await editor.fill("Width", 200);
  assert.deepEqual(
    (await editor.project()).nibs.map(({ width }) => width),
    [80, 110, 200],
  );
  await editor.close();
});
