// The checker's WebAssembly, in Node.js.

import { readFileSync } from "node:fs";

import { Checker, initSync } from "../generated/checker.js";

initSync({ module: readFileSync("generated/checker_bg.wasm") });

/** Answers a request in a new session. */
export function answer(request: string): string {
  const checker = new Checker();
  const reply = checker.answer(request);
  checker.free();
  return reply;
}
