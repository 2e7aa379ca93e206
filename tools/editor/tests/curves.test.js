import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Site, assertNear, peers } from "./editor.js";

const site = await Site.start();
after(() => site.stop());

const contourOf = async (editor) => (await editor.parts("A"))[0].shape.curves[0];
const placesOf = async (editor) => (await contourOf(editor)).map(({ at }) => at);

/** Draws a box exactly, by typing its place and size. */
async function box(editor, x, y, width, height) {
  await editor.press("r");
  await editor.drag([100, 100], [200, 200]);
  await editor.press("v", ",");
  for (const [name, value] of Object.entries({ Width: width, Height: height, X: x, Y: y })) {
    await editor.fill(name, value);
  }
}

test("the pen makes corners and smooth points, which snap to the metrics", async () => {
  const editor = await site.empty();
  await editor.press("p");
  await editor.drag([100, 6]);
  await editor.drag([500, -6]);
  await editor.drag([300, 694], [200, 697]);
  await editor.press("Control+Z");
  await editor.drag([300, 506], [200, 503]);
  await editor.drag([100, 0]);
  const [first, second, third, ...others] = await contourOf(editor);
  assert.deepEqual([first.at[1], second.at[1], third.at[1], others], [0, 0, 500, []]);
  assert.deepEqual(
    [first.smooth, third.smooth, third.before[1], third.after[1]],
    [undefined, true, 500, 500],
  );

  await editor.press("m");
  await editor.drag([100, 694]);
  await editor.drag([200, 600]);
  await editor.drag([100, 600]);
  await editor.press("Enter");
  assertNear((await editor.parts("A"))[1].shape.curves[0][0].at[1], 694, 2);
  await editor.close();
});

test("points are added, moved together, made smooth or corners, and deleted", async () => {
  const editor = await site.empty();
  await box(editor, 100, 100, 400, 300);
  await editor.press("a");
  await editor.drag([50, 450], [550, 350]);
  await editor.drag([100, 400], [100, 497]);
  await editor.press("ArrowRight", "Shift+ArrowRight");
  assert.deepEqual(await placesOf(editor), [
    [100, 100],
    [500, 100],
    [511, 500],
    [111, 500],
  ]);

  await editor.doubleClick([300, 100]);
  await editor.press("Shift+ArrowDown", "s");
  const added = (await contourOf(editor))[1];
  assertNear([...added.at, added.before[1], added.after[1]], [300, 90, 90, 90], 2);
  await editor.drag(added.after, [added.at[0] + 60, 30]);
  const turned = (await contourOf(editor))[1];
  assertNear(turned.before[1] - 90, turned.at[0] - turned.before[0], 4);
  assert.ok(turned.before[1] > 120);

  await editor.click("Corner");
  await editor.drag(turned.after, [400, 200]);
  assert.deepEqual((await contourOf(editor))[1].before, turned.before);
  await editor.press("Delete");
  assert.equal((await contourOf(editor)).length, 4);
  await editor.press("Control+A", "Delete");
  assert.deepEqual(await editor.parts("A"), []);
  await editor.close();
});

test("a point that is added to a curve and deleted again leaves the curve as it was", async () => {
  const editor = await site.empty();
  await editor.press("o");
  await editor.drag([50, 0], [550, 500]);
  const before = await contourOf(editor);
  await editor.press("a", ".", "i");
  assert.equal((await contourOf(editor)).length, 5);
  await editor.press("Backspace");
  const numbers = (contour) => contour.flatMap(({ at, before, after }) => [...at, ...before, ...after]);
  assertNear(numbers(await contourOf(editor)), numbers(before), 1);
  await editor.close();
});

test("parts combine by union, subtraction, intersection and a blend, and turn into the same curves", async () => {
  const editor = await site.empty();
  const glyph = async () => peers("font", await editor.export(), "A").glyphs.A;
  await box(editor, 250, 0, 100, 700);
  await box(editor, 100, 0, 400, 40);
  for (const [operation, area] of Object.entries({
    Union: 82_000,
    Subtraction: 66_000,
    Intersection: 4000,
  })) {
    await editor.pick("Combine by", operation);
    assert.equal((await glyph()).area, area);
  }
  await editor.pick("Combine by", "Blend");
  const blended = await glyph();
  // Each fillet is bounded by a parabola, and has a sixth of its reach squared. The foot stays flat.
  assertNear(blended.area - 82_000, (2 * 60 ** 2) / 6, 120);
  assert.deepEqual([blended.bounds[1], blended.bounds[3]], [0, 700]);

  await editor.click("Turn into curves");
  const [{ shape }, ...others] = await editor.parts("A");
  assert.ok(others.length === 0 && shape.curves[0].length <= 14);
  assert.deepEqual(await glyph(), blended);
  await editor.close();
});

test("a component is placed moved, mirrored, turned and scaled, and editing it changes every glyph", async () => {
  const editor = await site.empty();
  await box(editor, 100, 0, 100, 600);
  await box(editor, 100, 0, 300, 100);
  await editor.press("Control+A", "k");
  const changes = {
    B: () => editor.click("Mirror left to right"),
    C: () => editor.click("Turn a quarter"),
    D: () => editor.drag([411, 611], [261, 311]),
    E: () => editor.drag([150, 300], [150, 100]),
  };
  for (const [character, change] of Object.entries(changes)) {
    await editor.goTo(character);
    await editor.click("Place Component 1");
    await editor.settle();
    await change();
  }
  const font = await editor.export();
  const sizes = ({ bounds: [left, bottom, right, top] }) => [right - left, top - bottom];
  const { A, C, D, E } = peers("font", font, "ACDE").glyphs;
  assert.deepEqual(peers("ink", font, "B", "[[50, 500], [250, 500]]"), [false, true]);
  assertNear([A, C, D].flatMap(sizes), [300, 600, 600, 300, 150, 300], 3);
  assert.equal(E.bounds[1], -200);

  await editor.click("Edit Component 1");
  await editor.page.getByText("Placed in 5 glyphs.").waitFor();
  await editor.press("v", ",", "Delete");
  const areas = async () =>
    Object.values(peers("font", await editor.export(), "ABCDE").glyphs).map((it) => it.area);
  assertNear(await areas(), [60_000, 60_000, 60_000, 15_000, 60_000], 400);

  await editor.fill("Place a glyph", "A");
  await editor.click("Place");
  await editor.expectError("cannot contain itself");
  await editor.click("Delete this component");
  assertNear(await areas(), [60_000, 60_000, 60_000, 15_000, 60_000], 400);
  await editor.close();
});

test("the weight moves every edge, and leaves letters between the baseline and the cap height", async () => {
  const editor = await site.empty();
  await box(editor, 200, 0, 100, 700);
  await editor.tab("Font");
  for (const weight of [30, -20]) {
    await editor.fill("Weight", weight);
    const [left, bottom, right, top] = peers("font", await editor.export(), "A").glyphs.A.bounds;
    assertNear([right - left, bottom, top], [100 + 2 * weight, 0, 700], 1);
  }
  await editor.close();
});

test("the field and its cells are shown round the glyph", async () => {
  const editor = await site.empty();
  await box(editor, 200, 0, 200, 700);
  await editor.press("Escape");
  const row = async () => {
    await editor.settle("#canvas, #proof");
    const [[from, y], [to]] = await editor.onScreen([
      [160, 333],
      [300, 333],
    ]);
    const { x: left, y: top } = await editor.page.locator("#canvas").boundingBox();
    const read = (place) => [
      ...document
        .getElementById("canvas")
        .getContext("2d")
        .getImageData(...place).data,
    ];
    return editor.page.evaluate(read, [from - left, y - top, to - from, 1]);
  };
  await editor.click("Field");
  const field = await row();
  const [outside, inside] = [field.slice(0, 3), field.slice(-4, -1)];
  assert.ok(
    outside[0] > outside[2] && inside[0] < inside[2],
    `${outside} and ${inside} are not orange and green`,
  );
  await editor.click("Cells");
  assert.notDeepEqual(await row(), field);
  await editor.close();
});

test("parts whose ink would change do not become a component", async () => {
  const editor = await site.empty();
  await box(editor, 100, 0, 400, 300);
  await box(editor, 200, 100, 100, 100);
  await editor.pick("Combine by", "Subtraction");
  await box(editor, 100, 400, 400, 100);
  await editor.press("Escape", ".", ".", ">", "k");
  await editor.expectError("must add ink");
  assert.deepEqual((await editor.project()).components, []);
  await editor.close();
});

test("a path goes on after its last point is nudged or deleted, and a mere line is dropped", async () => {
  const editor = await site.empty();
  await editor.press("p");
  for (const place of [
    [100, 100],
    [300, 100],
    [400, 300],
    [500, 400],
  ]) {
    await editor.drag(place);
  }
  await editor.press("Backspace", "Backspace", "ArrowUp");
  await editor.drag([200, 400]);
  await editor.press("Enter");
  await editor.drag([600, 300]);
  await editor.drag([650, 400]);
  await editor.press("Enter");
  assert.deepEqual(
    (await editor.parts("A")).map(({ shape }) => shape.curves[0].length),
    [3],
  );
  await editor.close();
});

test("a turned component has a tight box, and its copy outlives it", async () => {
  const editor = await site.empty();
  await editor.press("o");
  await editor.drag([0, 0], [500, 500]);
  await editor.press("v", ".", "k");
  await editor.fill("Turn by °", 45);
  await editor.settle();
  assertNear(Number(await editor.field("Height").inputValue()), 500, 3);

  await editor.click("Copy");
  await editor.click("Edit Component 1");
  await editor.click("Delete this component");
  await editor.goTo("B");
  await box(editor, 0, 0, 50, 50);
  await editor.press("k", "Control+V");
  assert.equal((await editor.parts("B"))[1].shape.curves.length, 1);
  await editor.close();
});

test("the pen does not continue a finished shape that undoing brings back", async () => {
  const editor = await site.empty();
  await box(editor, 100, 0, 100, 100);
  await editor.press("Delete", "p");
  await editor.drag([400, 400]);
  await editor.press("Control+Z", "Control+Z");
  await editor.drag([500, 300]);
  assert.deepEqual(
    (await editor.parts("A")).map(({ shape }) => shape.curves[0].length),
    [4, 1],
  );
  await editor.close();
});
