// Packs the package, installs the tarball in an empty project as a user would, and runs every test against that.
//
// GLYPHFIELD_LIBRARY names the native library, whose results are the truth.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

import { SCENES } from "./scenes.js";

const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const DATA = {
  "Sans.ttf": "node_modules/source-sans/TTF/SourceSans3-Regular.ttf",
  "Sans.otf": "node_modules/source-sans/OTF/SourceSans3-Regular.otf",
  "Sans.woff": "node_modules/source-sans/WOFF/TTF/SourceSans3-Regular.ttf.woff",
  "Variable.otf": "node_modules/source-sans/VF/SourceSans3VF-Upright.otf",
  "Variable.woff2": "node_modules/source-sans/WOFF2/VF/SourceSans3VF-Upright.ttf.woff2",
  "Fallback.ttf": "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf",
};

const project = mkdtempSync(join(tmpdir(), "glyphfield-"));
const run = (program, ...words) => execFileSync(program, words, { cwd: project, stdio: "inherit" });

function install() {
  const packing = ["pack", "--silent", "--pack-destination", project];
  const options = { cwd: inPackage(""), encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
  const tarball = execFileSync("npm", packing, options).trim();
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run("npm", "install", "--offline", "--no-audit", "--no-fund", "--prefix", project, `./${tarball}`);
}

function copyTests() {
  for (const path of ["tests/suite", "tests/node.test.js", "tests/types.ts", "../../docs/javascript.md"]) {
    cpSync(inPackage(path), join(project, basename(path)), { recursive: true });
  }
  for (const [name, path] of Object.entries(DATA)) {
    cpSync(inPackage(path), join(project, "data", name));
  }
}

function makeNativeScenes() {
  const printed = execFileSync("python3", [inPackage("tests/native.py")], {
    cwd: join(project, "data"),
    env: { ...process.env, PYTHONPATH: inPackage("../python/src") },
    input: JSON.stringify(SCENES),
    maxBuffer: Infinity,
  });
  const results = JSON.parse(printed);
  const scenes = SCENES.map((scene, index) => ({ scene, wanted: results[index] }));
  writeFileSync(join(project, "data/scenes.json"), JSON.stringify(scenes));
}

try {
  install();
  copyTests();
  makeNativeScenes();
  const compiler = inPackage("node_modules/typescript/bin/tsc");
  const settings = ["--strict", "--exactOptionalPropertyTypes", "--target", "es2022", "--module", "nodenext"];
  run(process.execPath, compiler, ...settings, "types.ts");
  run(process.execPath, "types.js");
  const tests = ["node.test.js", inPackage("tests/promises.test.js"), inPackage("tests/browser.test.js")];
  run(process.execPath, "--test", "--test-reporter=spec", ...tests);
} finally {
  rmSync(project, { recursive: true });
}
