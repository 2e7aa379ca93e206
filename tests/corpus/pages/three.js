// Draws a line in three.js from a BMFont of one page, as docs/loaders.md does.

import * as THREE from "three";
import { MSDFTextGeometry, MSDFTextMaterial } from "three-msdf-text-utils";
import { readPixels } from "./pixels.js";

/** The parser is a CommonJS module, which a bundler would wrap. */
async function textParser() {
  globalThis.module = {};
  await import("/.ci/node_modules/parse-bmfont-ascii/index.js");
  return globalThis.module.exports;
}

function material(font, page, color) {
  if (!font.distanceField) {
    page.colorSpace = THREE.SRGBColorSpace;
    return new THREE.MeshBasicMaterial({ map: page, color, transparent: true });
  }
  const fromField = new MSDFTextMaterial();
  fromField.uniforms.uMap.value = page;
  fromField.uniforms.uColor.value = new THREE.Color(color);
  return fromField;
}

export default async function draw(job) {
  const response = await fetch(job.font);
  const font = job.font.endsWith(".json") ? await response.json() : (await textParser())(await response.text());
  const page = await new THREE.TextureLoader().loadAsync(new URL(font.pages[0], job.font).href);
  page.minFilter = THREE.LinearFilter;
  const geometry = new MSDFTextGeometry({ text: job.text, font });
  const mesh = new THREE.Mesh(geometry, material(font, page, job.color));
  mesh.material.side = THREE.DoubleSide;
  // The geometry has y down, and its origin on the last baseline.
  mesh.position.set(job.x, job.y, 0);
  mesh.scale.setScalar(job.size / font.info.size);

  const renderer = new THREE.WebGLRenderer({ alpha: true });
  renderer.setSize(job.width, job.height);
  renderer.render(mesh, new THREE.OrthographicCamera(0, job.width, 0, job.height, -1, 1));
  return readPixels(renderer.getContext());
}
