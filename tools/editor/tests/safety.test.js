import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { DEJAVU, SAMPLE, Site, pathTo, peers, writeFile } from "./editor.js";

const site = await Site.start();
after(() => site.stop());

const RELEASED = pathTo("../../../tests/released/0.2/project.gfproj");

test("every kind of edit can be undone and redone, and survives a reload and a project file", async () => {
  const editor = await site.empty();
  const edits = [
    () => editor.drag([100, 0], [300, 700]),
    () => editor.press("r").then(() => editor.drag([100, 200], [500, 300])),
    () => editor.press("v", ",", "k"),
    () => editor.pick("Combine by", "Blend"),
    () => editor.press("Escape", "Shift+O"),
    () => editor.press("Control+A", "ArrowUp", "ArrowUp"),
    () => editor.goTo("ß"),
    () => editor.tab("Nibs").then(() => editor.fill("Width", 50)),
    () => editor.tab("Spacing").then(() => editor.fill("Tightness", 1.5)),
    () => editor.tab("Font").then(() => editor.fill("Family", "Mine")),
    () => editor.field("Weight", "slider").click({ position: { x: 120, y: 8 } }),
    () => editor.tab("Parts").then(() => editor.click("Delete this glyph")),
    () => editor.open(RELEASED),
  ];
  const states = [await editor.project()];
  for (const edit of edits) {
    await edit();
    states.push(await editor.project());
    assert.notDeepEqual(states.at(-1), states.at(-2), String(edit));
  }
  assert.deepEqual(states.at(-1), JSON.parse(readFileSync(RELEASED, "utf8")));
  for (const state of states.toReversed().slice(1)) {
    await editor.press("Control+Z");
    assert.deepEqual(await editor.project(), state);
  }
  for (const state of states.slice(1, -1)) {
    await editor.press("Control+Shift+Z");
    assert.deepEqual(await editor.project(), state);
  }
  await editor.reload();
  assert.deepEqual(await editor.project(), states.at(-2));
  assert.ok(
    editor.requests.every(
      (request) => request.startsWith(`GET ${site.url}`) || request.startsWith("GET blob:"),
    ),
  );
  await editor.close();
});

/** Puts a project into the browser's database, as release 0.2 does. */
async function storeAsReleased(editor, { glyphs, ...settings }) {
  const records = [
    ["settings", JSON.stringify({ ...settings, glyphs: [] })],
    ["revision", 0.5],
    ...glyphs.map((glyph) => [glyph.id, JSON.stringify(glyph)]),
  ];
  await editor.page.evaluate(async (records) => {
    const opening = indexedDB.open("glyphfield-editor", 1);
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction("records", "readwrite");
    records.forEach(([key, value]) => transaction.objectStore("records").put(value, key));
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, records);
  await editor.page.reload();
}

test("what a release stored in the browser opens, and what a later one stored is left alone", async () => {
  const released = JSON.parse(readFileSync(RELEASED, "utf8"));
  const editor = await site.visit();
  await storeAsReleased(editor, released);
  await editor.page.locator("#workspace").waitFor();
  assert.deepEqual(await editor.project(), released);

  await storeAsReleased(editor, { ...released, version: 2 });
  await editor.expectError(/has version 2/);
  await editor.startEmpty();
  await editor.expectError(/has stored other work/);
  const rescued = await editor.download(() => editor.click("Save it to a file"));
  assert.deepEqual(JSON.parse(readFileSync(rescued, "utf8")), { ...released, version: 2 });
  await editor.close();
});

test("a file that cannot be opened gives its cause, and the project stays", async () => {
  const editor = await site.empty();
  await editor.drag([100, 0], [300, 700]);
  const before = await editor.project();
  const text = JSON.stringify(before);
  const files = [
    ["notes.ttf", "These are notes.", /notes.ttf could not be opened: .*font/],
    ["empty.otf", "", /it is empty/],
    ["cut.ttf", readFileSync(DEJAVU).subarray(0, 100_000), /cut.ttf could not be opened/],
    ["other.json", '{"name": "other"}', /not a Glyphfield project/],
    ["cut.gfproj", text.slice(0, -40), /damaged.*line 1/],
    ["later.gfproj", text.replace('"version":1', '"version":2'), /has version 2/],
    ["nibless.gfproj", text.replace('"nib":0', '"nib":999'), /nib 999/],
  ];
  for (const [name, contents, cause] of files) {
    await editor.choose(writeFile(name, contents));
    await editor.expectError(cause);
  }
  assert.deepEqual(await editor.project(), before);

  await editor.drag([0, 0], [500, 0]);
  await editor.choose(SAMPLE);
  await editor.page.getByRole("dialog", { name: "Replace your project?" }).getByText("Cancel").click();
  assert.equal((await editor.parts("A")).length, 2);
  await editor.close();
});

test("full storage is reported, the work stays, and it is stored once there is room", async () => {
  const editor = await site.visit();
  const origin = new URL(site.url).origin;
  await editor.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await editor.startEmpty();
  await editor.drag([100, 0], [300, 700]);
  await editor.page.getByText("Not stored", { exact: true }).waitFor();
  await editor.page.getByText("The browser's storage is full").waitFor();
  const saved = JSON.parse(readFileSync(await editor.download(() => editor.click("Save to a file")), "utf8"));
  assert.equal(saved.glyphs.flatMap(({ parts }) => parts).length, 1);

  await editor.send("Storage.overrideQuotaForOrigin", { origin });
  await editor.drag([300, 700], [500, 0]);
  await editor.reload();
  assert.equal((await editor.parts("A")).length, 2);
  await editor.close();
});

test("two tabs do not write over each other unasked", async () => {
  const first = await site.empty();
  await first.reload();
  const second = await site.visitIn(first.page.context());
  await second.drag([100, 0], [300, 700]);
  await second.reload();
  await first.goTo("B");
  await first.drag([100, 0], [100, 700]);
  await first.page.getByText("perhaps from another tab").waitFor();
  await second.reload();
  assert.deepEqual([(await second.parts("A")).length, (await second.parts("B")).length], [1, 0]);
  await first.click("Replace the stored work");
  await first.reload();
  assert.deepEqual([(await first.parts("A")).length, (await first.parts("B")).length], [0, 1]);
  await first.close();
});

test("a worker that runs out of memory is reported, and the editor goes on", async () => {
  // WebAssembly gets 24 MiB, which is enough to draw in, but not to open a large font.
  const small = await Site.start(["--js-flags=--wasm-max-mem-pages=384"]);
  after(() => small.stop());
  const editor = await (await small.visit()).startEmpty();
  await editor.drag([100, 0], [300, 700]);
  await editor.choose(DEJAVU);
  await editor.expectError(/WebAssembly engine stopped.*none of your work is lost/);
  assert.ok(peers("font", await editor.export(), "A").glyphs.A.area > 0);
  await editor.close();
});

test("a trap on the page's own thread keeps the stroke that was being drawn", async () => {
  const trapOnDemand = () => {
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...given) => {
      const { exports } = await instantiate(...given);
      const call = (...words) => {
        if (window.traps) {
          throw new WebAssembly.RuntimeError("unreachable");
        }
        return exports.call(...words);
      };
      return Object.create(WebAssembly.Instance.prototype, { exports: { value: { ...exports, call } } });
    };
  };
  const editor = await site.empty({ prepare: (context) => context.addInitScript(trapOnDemand) });
  await editor.page.evaluate(() => (window.traps = true));
  await editor.drag([100, 0], [300, 700]);
  await editor.expectError(/WebAssembly engine stopped.*unreachable/);
  assert.deepEqual(await editor.inkAt([200, 350], [400, 350]), [true, false]);
  await editor.close();
});

test("an export shows its progress, leaves the page at work, and can be cancelled", async () => {
  const editor = await (await site.visit()).open(DEJAVU);
  await editor.click("Export");
  await editor.click(/^TrueType/);
  await editor.page.getByRole("progressbar", { name: /^Exporting/ }).waitFor();
  await editor.press("r");
  await editor.drag([0, -100], [400, -300]);
  await editor.click("Cancel");
  await editor.page.getByRole("progressbar").waitFor({ state: "hidden" });
  assert.deepEqual(await editor.inkAt([200, -200]), [true]);
  await editor.close();
});

test("names from a font stay text", async () => {
  const family = '<img src=x onerror="alert(1)">&amp; $& "glyphs":[] ../é';
  const path = writeFile("<b>.ttf", "");
  peers("rename", SAMPLE, path, family);
  const editor = await (await site.visit()).open(path);
  await editor.reload();
  assert.ok((await editor.page.locator("#font-name").textContent()).startsWith(family));
  assert.equal(await editor.page.locator('img[src="x"]').count(), 0);
  assert.equal(peers("font", await editor.export()).names[1], family);
  const ufo = peers("ufo", await editor.export("UFO"), "E", "E");
  assert.deepEqual([ufo.family, /^[\p{L}\d]+-\w+\.ufo$/u.test(ufo.folder)], [family, true]);
  await editor.close();
});

test("a font that finishes opening in the middle of a stroke does not get that stroke", async () => {
  const editor = await site.empty();
  await editor.page.mouse.move(500, 300);
  await editor.page.mouse.down();
  await editor.page.mouse.move(600, 400);
  await editor.page.locator("#file").setInputFiles(SAMPLE);
  await editor.page.getByText("Sample Regular").waitFor();
  await editor.page.mouse.up();
  await editor.reload();
  assert.equal((await editor.parts("E")).length, 1);
  await editor.close();
});

test("work is stored again after the site's data was cleared", async () => {
  const editor = await site.empty();
  await editor.drag([100, 0], [300, 700]);
  await editor.reload();
  await editor.send("Storage.clearDataForOrigin", {
    origin: new URL(site.url).origin,
    storageTypes: "indexeddb",
  });
  await editor.goTo("B");
  await editor.drag([100, 0], [100, 700]);
  await editor.reload();
  assert.deepEqual([(await editor.parts("A")).length, (await editor.parts("B")).length], [1, 1]);
  await editor.close();
});
