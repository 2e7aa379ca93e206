// This thread's instance of the WebAssembly module, which is replaced after a trap.

import instantiate, { __wbg_reset_state as replaceInstance, call } from "../core/glyphfield.js";
import type { Answer, Bytes, Calls, Question, Request, Result } from "./calls.js";
import { takePanic } from "./signals.js";

/** The module stopped in the middle of a call, from a bug or for lack of memory. */
export class Trap extends Error {}

let compiled: WebAssembly.Module | undefined;
let hasTrapped = false;

export async function fetchModule(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("../core/glyphfield_bg.wasm", import.meta.url));
  if (!response.ok) {
    throw new Error(`${response.url} gave ${response.status}`);
  }
  // Compiling a stream would need a media type that not every static host gives.
  return WebAssembly.compile(await response.arrayBuffer());
}

export async function start(module: WebAssembly.Module): Promise<void> {
  await instantiate({ module_or_path: module });
  compiled = module;
}

export function compiledModule(): WebAssembly.Module | undefined {
  return compiled;
}

export function answer({ name, json, bytes }: Question): Answer {
  try {
    if (hasTrapped) {
      replaceInstance();
      hasTrapped = false;
    }
    const result = call(name, json, bytes);
    const copy = { json: result.json, bytes: result.bytes as Bytes };
    result.free();
    return copy;
  } catch (thrown) {
    if (typeof thrown === "string") {
      throw new Error(thrown);
    }
    hasTrapped = true;
    throw new Trap(takePanic() ?? String(thrown));
  }
}

/** Makes a call that is quick enough for the page's own thread. */
export function ask<Name extends keyof Calls>(name: Name, request: Request<Name>): Result<Name> {
  return JSON.parse(answer({ name, json: JSON.stringify(request), bytes: new Uint8Array() }).json);
}
