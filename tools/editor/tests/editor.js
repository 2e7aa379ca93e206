// Serves dist/ to headless Chromium, and works the page as a user does: with the pointer, the keys and files.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import sirv from "sirv";

export const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const DEJAVU = pathTo("../node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
export const SAMPLE = pathTo("../../../tests/fonts/Sample-Regular.ttf");
export const sourceSans = (file) => pathTo(`../node_modules/source-sans/${file}`);

const PYTHON = process.env.GLYPHFIELD_PYTHON ?? pathTo("../../../target/editor/python/bin/python");
const folder = mkdtempSync(join(tmpdir(), "glyphfield-editor-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export function writeFile(name, contents) {
  const path = join(mkdtempSync(join(folder, "file-")), name);
  writeFileSync(path, contents);
  return path;
}

/** Runs a command of peers.py, which reads files with fontTools, OTS and FreeType. */
export function peers(...words) {
  const options = { encoding: "utf8", maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(PYTHON, [pathTo("peers.py"), ...words.map(String)], options));
}

/** The path of a font that is cut down to a text, and its number of glyphs. */
export function subsetOf(font, text) {
  const path = writeFile("subset.otf", "");
  return { path, glyphs: peers("cut", font, path, text) };
}

/** The bytes of all files in dist/, when each is gzipped. */
export function siteSize() {
  const entries = readdirSync(pathTo("../dist"), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return files.reduce((total, file) => total + gzipSync(readFileSync(file)).length, 0);
}

export function assertNear(actual, expected, slack) {
  const gaps = [actual].flat().map((value, index) => Math.abs(value - [expected].flat()[index]));
  assert.ok(
    gaps.length === [expected].flat().length && gaps.every((gap) => gap <= slack),
    `${actual} is not within ${slack} of ${expected}`,
  );
}

/** Points along an arc of an ellipse, between two angles in degrees. */
export function arc([x, y], [width, height], from, to, count = 24) {
  return Array.from({ length: count + 1 }, (_, step) => {
    const angle = ((from + ((to - from) * step) / count) * Math.PI) / 180;
    return [x + width * Math.cos(angle), y + height * Math.sin(angle)];
  });
}

export class Site {
  static async start(args = []) {
    const site = new Site();
    const onPath = process.env.PATH.split(delimiter).map((directory) => join(directory, "chromium"));
    site.server = createServer(sirv(pathTo("../dist"), { dev: true }));
    await new Promise((resolve) => site.server.listen(0, "127.0.0.1", resolve));
    site.url = `http://127.0.0.1:${site.server.address().port}/`;
    site.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
      args,
    });
    return site;
  }

  async stop() {
    await this.browser.close();
    this.server.close();
  }

  /** A first visit, by a browser that has stored nothing. `prepare` is given its context before the page loads. */
  async visit({ prepare, ...options } = {}) {
    const context = await this.browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    await prepare?.(context);
    return this.visitIn(context);
  }

  async empty(options) {
    return (await this.visit(options)).startEmpty();
  }

  async visitIn(context) {
    const editor = new Editor(await context.newPage());
    await editor.page.goto(this.url);
    await editor.page.locator("#loading").waitFor({ state: "hidden" });
    return editor;
  }
}

class Editor {
  /** What the page threw, or logged as an error. */
  errors = [];
  requests = [];

  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
    page.context().on("request", (request) => this.requests.push(`${request.method()} ${request.url()}`));
  }

  async close() {
    const complaints = await this.page.locator(".message.error p").allTextContents();
    await this.page.context().close();
    assert.deepEqual([...this.errors, ...complaints], []);
  }

  async frames() {
    // A tab behind another gets a frame only now and then.
    await this.page.bringToFront();
    await this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
  }

  /** Waits until the canvas is up to date, or everything that `selector` names. */
  async settle(selector = "#canvas") {
    await this.frames();
    await this.page.waitForFunction(
      (it) => !document.querySelector(`:is(${it})[aria-busy="true"]`),
      selector,
    );
  }

  async click(name) {
    await this.page
      .getByRole("button", { name, exact: typeof name === "string" })
      .first()
      .click();
    await this.frames();
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
    await this.frames();
  }

  async tab(name) {
    await this.page.getByRole("tab", { name }).click();
    await this.frames();
  }

  field(name, role = "spinbutton") {
    return this.page.getByRole(role, { name, exact: true });
  }

  async fill(name, value) {
    const field = this.field(name, typeof value === "number" ? "spinbutton" : "textbox");
    await field.fill(String(value));
    await field.blur();
    await this.frames();
  }

  async pick(name, label) {
    await this.field(name, "combobox").selectOption({ label });
    await this.frames();
  }

  async goTo(character) {
    await this.field("Find or add characters", "searchbox").fill(character);
    await this.press("Enter");
    await this.settle();
  }

  async startEmpty() {
    await this.click(/^Start empty/);
    await this.settle();
    return this;
  }

  async choose(path) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.page.locator("header").getByRole("button", { name: "Open" }).click();
    await (await chooser).setFiles(path);
  }

  async open(path) {
    await this.choose(path);
    await this.page.locator("#workspace").waitFor();
    await this.page.locator("#messages progress").waitFor({ state: "detached" });
    await this.settle();
    return this;
  }

  /** Where places in the drawing are in the window. */
  onScreen(points) {
    return this.page.evaluate(async (points) => {
      const { toScreen } = await import("/canvas/view.js");
      const { left, top } = document.getElementById("canvas").getBoundingClientRect();
      return points.map(toScreen).map(([x, y]) => [left + x, top + y]);
    }, points);
  }

  /** Presses at the first place in the drawing, moves through the others, and lets go. */
  async drag(...points) {
    const [first, ...others] = await this.onScreen(points);
    await this.page.mouse.move(...first);
    await this.page.mouse.down();
    for (const place of others) {
      await this.page.mouse.move(...place, { steps: others.length < 5 ? 4 : 1 });
    }
    await this.page.mouse.up();
    await this.settle();
  }

  async doubleClick(point) {
    await this.page.mouse.dblclick(...(await this.onScreen([point]))[0]);
    await this.settle();
  }

  async holding(key, action) {
    await this.page.keyboard.down(key);
    await action();
    await this.page.keyboard.up(key);
  }

  async send(method, parameters) {
    this.session ??= await this.page.context().newCDPSession(this.page);
    return this.session.send(method, parameters);
  }

  /** Draws with a pen. `hold` gives its force and tilt at each share of the way. */
  async pen(points, hold) {
    const places = await this.onScreen(points);
    const send = (type, [x, y], share, buttons) =>
      this.send("Input.dispatchMouseEvent", {
        type,
        x,
        y,
        buttons,
        button: "left",
        pointerType: "pen",
        ...hold(share),
      });
    for (const [index, place] of places.entries()) {
      await send(index === 0 ? "mousePressed" : "mouseMoved", place, index / (places.length - 1), 1);
    }
    await send("mouseReleased", places.at(-1), 1, 0);
    await this.settle();
  }

  /** Each step has the place in the window of every finger. */
  async touch(steps) {
    for (const [index, fingers] of steps.entries()) {
      const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }));
      await this.send("Input.dispatchTouchEvent", {
        type: index === 0 ? "touchStart" : "touchMove",
        touchPoints,
      });
    }
    await this.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await this.settle();
  }

  /** Whether the canvas shows ink at each of some places. */
  async inkAt(...points) {
    await this.settle();
    return this.page.evaluate(async (points) => {
      const { toScreen } = await import("/canvas/view.js");
      const context = document.getElementById("canvas").getContext("2d");
      const ink = getComputedStyle(document.body).color.match(/\d+/g).map(Number);
      return points.map(toScreen).map(([x, y]) => {
        const pixel = context.getImageData(x * devicePixelRatio, y * devicePixelRatio, 1, 1).data;
        return pixel[3] > 40 && ink.every((level, channel) => Math.abs(level - pixel[channel]) < 20);
      });
    }, points);
  }

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return writeFile(download.suggestedFilename(), readFileSync(await download.path()));
  }

  async export(format = "TrueType") {
    await this.click("Export");
    return this.download(() => this.click(new RegExp(`^${format}`)));
  }

  /** The project, as the user would save it. */
  async project() {
    return JSON.parse(readFileSync(await this.download(() => this.press("Control+S")), "utf8"));
  }

  async parts(character) {
    return (await this.project()).glyphs.find((glyph) => glyph.characters.includes(character)).parts;
  }

  /** Waits for an error that says this, and dismisses it. */
  async expectError(pattern) {
    const message = this.page.locator(".message.error").filter({ hasText: pattern }).first();
    const text = await message.locator("p").textContent();
    await message.getByRole("button", { name: "Dismiss" }).click();
    return text;
  }

  async reload() {
    await this.frames();
    await this.page.locator('#storage[data-status="stored"]').waitFor({ state: "attached" });
    await this.page.reload();
    await this.page.locator("#workspace").waitFor();
    await this.settle();
  }
}
