// Every name, argument and choice of each release is still there. Runs in a project that has the package.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { publicNames } from "./names.js";

const RELEASED = new URL("../../../tests/released/", import.meta.url);

const now = publicNames("node_modules/glyphfield/dist/index.d.ts");
const unmarked = (word) => word.replace(/!$/, "");
// The first release had no package.
const releases = readdirSync(RELEASED).filter((name) => /^\d/.test(name) && name !== "0.1");
assert.ok(releases.length > 0);

for (const release of releases) {
  test(`programs that were written for ${release} still have their names`, () => {
    const listed = readFileSync(new URL(`${release}/javascript.txt`, RELEASED), "utf8");
    const lines = listed.trim().split(/\r?\n/);
    assert.ok(lines.length > 100);
    for (const [name, ...words] of lines.map((line) => line.split(" "))) {
      assert.ok(now.has(name), `${name} is gone`);
      const lost = words.filter((word) => !now.get(name).map(unmarked).includes(unmarked(word)));
      const newlyRequired = now.get(name).filter((word) => word.endsWith("!") && !words.includes(word));
      assert.deepEqual({ name, lost, newlyRequired }, { name, lost: [], newlyRequired: [] });
    }
  });
}
