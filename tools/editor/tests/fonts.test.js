import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { DEJAVU, SAMPLE, Site, assertNear, pathTo, peers, sourceSans, subsetOf } from "./editor.js";

const site = await Site.start();
after(() => site.stop());

const opened = async (path) => (await site.visit()).open(path);

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

function kernOf(font, pair) {
  return peers("shape", font, pair)[0][1] - peers("shape", font, pair, '{"kern": false}')[0][1];
}

async function fromSheet() {
  const editor = await site.visit();
  await editor.click(/^Photograph a sheet/);
  await editor.page.getByLabel("The photograph").setInputFiles(pathTo("../../../docs/pictures/sheet.jpg"));
  const rows = readFileSync(pathTo("../../../docs/pictures/sheet.txt"), "utf8");
  await editor.page.getByLabel("Its characters").fill(rows.replace("KLM", "KLMX"));
  await editor.click("Read the sheet");
  await editor.page.getByText(/^Row 1.*X/).waitFor();
  await editor.page.getByLabel("Its characters").fill(rows);
  await editor.click("Read the sheet");
  await editor.click("Use these letters");
  await editor.settle();
  return editor;
}

test("a font that is opened and exported keeps its glyphs, ligatures, marks, kerning and licence", async () => {
  const text = "AVATAR office été x\u0301 Привет";
  const fonts = [
    subsetOf(DEJAVU, LETTERS + text).path,
    subsetOf(sourceSans("OTF/SourceSans3-It.otf"), LETTERS + text).path,
    subsetOf(sourceSans("VF/SourceSans3VF-Upright.ttf"), LETTERS + text).path,
  ];
  for (const original of fonts) {
    const editor = await opened(original);
    const exported = await editor.export();
    const { names, glyphs } = peers("font", exported, "H");
    assert.deepEqual(peers("differences", original, exported), []);
    assert.deepEqual(peers("shape", exported, text), peers("shape", original, text));
    assert.ok(glyphs.H.isHinted);
    assert.match(names[0], /Bitstream|Adobe/);
    assert.match(names[13], /Permission is hereby granted|Open Font License/);
    assert.equal(
      await editor.page.getByText("Only its default style").count(),
      original === fonts[2] ? 1 : 0,
    );
    await editor.close();
  }
});

test("a large WOFF2 font opens, and its text, grid and search work", async () => {
  const editor = await opened(sourceSans("WOFF2/TTF/SourceSans3-Regular.ttf.woff2"));
  await editor.settle("*");
  assert.ok((await editor.page.getByRole("listbox").getByRole("option").count()) < 100);
  assert.equal(await editor.page.locator("#proof-note").textContent(), "");
  await editor.goTo("U+0416");
  assert.equal(
    await editor.page.getByRole("listbox").getByRole("option", { selected: true }).textContent(),
    "Ж",
  );
  await editor.close();
});

test("editing a letter changes its accented forms, and any character can be added", async () => {
  const editor = await opened(SAMPLE);
  const before = peers("font", await editor.export(), "EÉ").glyphs;
  await editor.goTo("E");
  await editor.press("r");
  await editor.drag([0, -100], [400, -200]);
  await editor.goTo("𝄞");
  await editor.drag([100, 100], [300, 300]);
  const { glyphs } = peers("font", await editor.export(), "EÉ𝄞");
  assert.ok(glyphs.E.area > before.E.area + 30_000 && glyphs["𝄞"].area > 30_000);
  assertNear(glyphs.É.area - before.É.area, glyphs.E.area - before.E.area, 1);
  assert.deepEqual([glyphs.É.contours, glyphs.E.advance], [-1, before.E.advance]);
  await editor.close();
});

test("a sheet becomes a font whose spacing and kerning can be overridden, in every format", async () => {
  const editor = await fromSheet();
  const automatic = await editor.export();
  const { characters, glyphs } = peers("font", automatic, "K");
  assert.ok([...`${LETTERS}0189é`].every((character) => characters.includes(character)));
  assert.ok(!characters.includes("@") && kernOf(automatic, "AV") < -20 && glyphs.K.bounds[0] > 20);

  await editor.goTo("K");
  await editor.tab("Spacing");
  await editor.settle("*");
  assertNear(Number(await editor.field("Left bearing").inputValue()), glyphs.K.bounds[0], 1);
  await editor.fill("Left bearing", 200);
  await editor.pick("Pair", "A V");
  assert.equal(Number(await editor.field("Kern").inputValue()), kernOf(automatic, "AV"));
  await editor.fill("Kern", -150);
  const font = await editor.export();
  const { K } = peers("font", font, "K").glyphs;
  assertNear([K.bounds[0], K.advance - K.bounds[2]], [200, glyphs.K.advance - glyphs.K.bounds[2]], 1);
  assert.deepEqual([kernOf(font, "AV"), kernOf(font, "TA")], [-150, kernOf(automatic, "TA")]);

  const ufo = peers("ufo", await editor.export("UFO"), "A", "V");
  assert.deepEqual([ufo.folder, ufo.kern, ufo.glyphs.K.advance], ["Untitled-Regular.ufo", -150, K.advance]);
  const picture = peers("pictures", await editor.export("SVG"))["Untitled-Regular-svg/K_.svg"];
  assertNear([ufo.glyphs.K.area, picture.area], [K.area, K.area], 0.01 * K.area);
  assert.equal(picture.width, K.advance);
  // The peers cannot read a pack, so only its container is checked here. The tools' own tests open one.
  const pack = readFileSync(await editor.export("Pack"));
  const header = [pack.toString("latin1", 0, 4), pack.readUInt32LE(8), pack.includes("ADFS")];
  assert.deepEqual(header, ["GFLD", pack.length - 16, true]);
  await editor.close();
});

test("the text beside the canvas has the hints that FreeType finds in the exported font", async () => {
  const editor = await opened(SAMPLE);
  await editor.fill("Your text", "E");
  await editor.settle("*");
  const font = await editor.export();
  for (const size of [12, 16]) {
    const shown = await editor.page
      .getByRole("img", { name: `The text at ${size} pixels` })
      .evaluate((canvas) => {
        const { data, width, height } = canvas
          .getContext("2d")
          .getImageData(0, 0, canvas.width, canvas.height);
        const row = (y) => Array.from({ length: width }, (_, x) => data[4 * (y * width + x) + 3]);
        return Array.from({ length: height }, (_, y) => row(y));
      });
    const inkOfRows = (rows) =>
      rows.map((row) => row.reduce((a, b) => a + b) / 255).filter((ink) => ink > 0.05);
    const expected = inkOfRows(peers("pixels", font, "E", size));
    assert.equal(inkOfRows(shown).length, expected.length);
    assertNear(inkOfRows(shown), expected, 0.25);
  }
  await editor.close();
});

test("a ligature cannot be deleted or emptied from under its letters, but a letter can be", async () => {
  const editor = await opened(subsetOf(DEJAVU, "fiﬁz").path);
  await editor.goTo("ﬁ");
  await editor.click("Delete this glyph");
  await editor.expectError("ligatures or other rules lead to this glyph");
  await editor.press("v", "Control+A", "Delete", "Control+E", "Enter");
  await editor.expectError("glyph ﬁ is empty");
  await editor.press("Control+Z");
  await editor.goTo("z");
  await editor.click("Delete this glyph");
  assert.equal(peers("font", await editor.export()).characters, "fiﬁ");
  await editor.close();
});
