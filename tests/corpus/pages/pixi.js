// Draws a line in PixiJS from a BMFont, as docs/loaders.md does.

import { Application, Assets, BitmapText } from "pixi.js";
import { readPixels } from "./pixels.js";

export default async function draw(job) {
  const app = new Application();
  await app.init({ width: job.width, height: job.height, backgroundAlpha: 0, preference: "webgl", autoStart: false });
  if (job.unmultiplied.length > 0) {
    await Assets.load(job.unmultiplied.map((src) => ({ src, data: { alphaMode: "premultiplied-alpha" } })));
  }
  const font = await Assets.load(job.font);
  const style = { fontFamily: font.fontFamily, fontSize: job.size, fill: job.color };
  const text = new BitmapText({ text: job.text, style });
  // PixiJS puts the first baseline a whole line below the text's position, and then centres the em in the line.
  const centring = (font.lineHeight - font.fontMetrics.fontSize) / 2;
  const baseline = font.lineHeight + (centring < font.baseLineOffset ? 0 : Math.round(centring));
  text.position.set(job.x, job.y - (baseline * job.size) / font.fontMetrics.fontSize);
  app.stage.addChild(text);
  app.render();
  return readPixels(app.renderer.gl);
}
