import assert from "node:assert/strict";
import { after, test } from "node:test";
import { SAMPLE, Site, assertNear, siteSize } from "./editor.js";

const site = await Site.start();
after(() => site.stop());

test("the site is at most 3.5 MB when it is compressed", () => {
  assert.ok(siteSize() <= 3.5e6, `it has ${siteSize()} bytes`);
});

test("every control has a name, and none is cut off, on a laptop and on a tablet", async () => {
  for (const [width, height] of [
    [1280, 800],
    [1024, 768],
    [768, 1024],
  ]) {
    const editor = await (
      await site.visit({ viewport: { width, height }, hasTouch: width < 1280 })
    ).open(SAMPLE);
    for (const [tab, tool] of Object.entries({ Parts: "v", Nibs: "b", Spacing: "a", Font: "p" })) {
      await editor.press(tool, "Control+A");
      await editor.tab(tab);
      const outline = await editor.page.locator("body").ariaSnapshot();
      const unnamed =
        /^ *- (button|slider|spinbutton|combobox|textbox|checkbox|searchbox|listbox|tab)( \[.*\])?(:.*)?$/m;
      assert.equal(unnamed.exec(outline)?.[0], undefined);
      const tooWide = await editor.page.evaluate(() =>
        [...document.querySelectorAll("html, header, #options, #view, [role=tabpanel]")]
          .filter((it) => it.scrollWidth > it.clientWidth)
          .map((it) => it.id),
      );
      assert.deepEqual(tooWide, [], `${tab} at ${width} pixels`);
    }
    await editor.close();
  }
});

test("a font can be opened, changed and exported with the keyboard alone", async () => {
  const editor = await site.visit();
  const tabTo = async (selector) => {
    for (let count = 0; (await editor.page.locator(`${selector}:focus`).count()) === 0; count += 1) {
      assert.ok(count < 100, `${selector} cannot be reached`);
      await editor.page.keyboard.press("Tab");
    }
  };
  const chooser = editor.page.waitForEvent("filechooser");
  await editor.press("Tab");
  await editor.press("Enter");
  await (await chooser).setFiles(SAMPLE);
  await editor.page.locator("#workspace").waitFor();
  await tabTo("#grid");
  await editor.press("ArrowRight", "Enter", ".", ">");
  const [before] = await editor.parts("H");
  await editor.press("Shift+ArrowUp");
  const moves = (await editor.parts("H"))[0].shape.curves[0].map(
    ({ at }, index) => at[1] - before.shape.curves[0][index].at[1],
  );
  assert.deepEqual(moves.slice(0, 3), [10, 10, 0]);

  await tabTo("#parts-tab");
  await editor.press("ArrowLeft", "Tab", "ArrowRight", "ArrowRight");
  assert.equal((await editor.project()).weight, 2);
  await editor.press("Control+E");
  assert.match(await editor.download(() => editor.press("Enter")), /\.ttf$/);
  await editor.close();
});

test("the wheel zooms round the pointer, the space bar pans, and Fit goes back", async () => {
  const editor = await site.empty();
  const corners = async () =>
    (
      await editor.onScreen([
        [100, 500],
        [200, 500],
      ])
    ).flat();
  const [x, y, otherX] = await corners();
  await editor.page.mouse.move(x, y);
  await editor.holding("Control", () => editor.page.mouse.wheel(0, -100));
  await editor.frames();
  const zoomed = await corners();
  assertNear(zoomed.slice(0, 2), [x, y], 1);
  assert.ok(zoomed[2] - zoomed[0] > 1.2 * (otherX - x));

  await editor.tab("Nibs");
  await editor.page.mouse.move(x, y);
  await editor.holding("Space", async () => {
    await editor.page.mouse.down();
    await editor.page.mouse.move(x + 50, y + 30);
    await editor.page.mouse.up();
  });
  assertNear((await corners()).slice(0, 2), [x + 50, y + 30], 1);
  await editor.click("Fit");
  assertNear(await corners(), [x, y, otherX, y], 0.01);
  assert.deepEqual(await editor.parts("A"), []);
  await editor.close();
});

test("the theme follows the system or the user, on the canvas too", async () => {
  const editor = await site.empty({ colorScheme: "dark" });
  const isLight = () =>
    editor.page.evaluate(() => getComputedStyle(document.body).color.match(/\d+/)[0] < 128);
  await editor.drag([300, 0], [300, 700]);
  assert.deepEqual([await isLight(), await editor.inkAt([300, 300])], [false, [true]]);
  await editor.pick("Theme", "Light");
  assert.deepEqual([await isLight(), await editor.inkAt([300, 300])], [true, [true]]);
  await editor.reload();
  assert.equal(await isLight(), true);
  await editor.close();
});

test("a slider that is let go where it started changes nothing, and holds nothing up", async () => {
  const editor = await site.empty();
  await editor.tab("Spacing");
  const { x, y, width, height } = await editor.field("Tightness", "slider").boundingBox();
  await editor.page.mouse.move(x + width / 2, y + height / 2);
  await editor.page.mouse.down();
  await editor.page.mouse.move(x + width, y + height / 2);
  await editor.page.mouse.move(x + width / 2, y + height / 2);
  await editor.page.mouse.up();
  await editor.field("Find or add characters", "searchbox").fill("ab");
  await editor.frames();
  assert.equal(await editor.page.getByRole("listbox").getByRole("option").count(), 2);
  assert.equal((await editor.project()).tightness, 1);
  await editor.close();
});
