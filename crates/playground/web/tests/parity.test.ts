// The WebAssembly and a native build must say the same of every program in `test-data`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";

import type { Program, Question } from "../src/protocol";
import { answerAll } from "../tools/deep";

const ROOT = "../../../test-data";
const BY_CARGO = ["cargo", "run", "--quiet", "--locked", "--example", "answer"];

/** A file, and the modules beside it that it imports, directly or not. */
function programOf(path: string): Program {
  const files = [{ name: basename(path), text: readFileSync(path, "utf8") }];
  const beside = readdirSync(dirname(path), { recursive: true, encoding: "utf8" });
  for (const { text } of files) {
    for (const [, module = ""] of text.matchAll(/^import\s+(?:\{-# SOURCE #-\}\s+)?(?:qualified\s+)?([\w.]+)/gm)) {
      const stem = module.replaceAll(".", "/");
      const names = [`${stem}.hs`, `${stem}.hs-boot`].filter((name) => beside.includes(name));
      for (const name of names.filter((name) => !files.some((file) => file.name === name))) {
        files.push({ name, text: readFileSync(join(dirname(path), name), "utf8") });
      }
    }
  }
  return { release: path.includes("ghc-9.10") ? "9.10" : "9.6", warnings: ["-Wall"], files, open: 0 };
}

await test("each program gets the native build's answer", async () => {
  const all = readdirSync(ROOT, { recursive: true, encoding: "utf8" });
  const paths = all.filter((path) => /\.(hs|ent)$/.test(path)).map((path) => join(ROOT, path));
  const requests = paths.map((path) => {
    const question: Question = { kind: path.endsWith(".ent") ? "entail" : "check" };
    return JSON.stringify({ program: programOf(path), question });
  });
  const [program = "", ...words] = process.env.NATIVE_CHECKER ? [process.env.NATIVE_CHECKER] : BY_CARGO;
  const native = spawnSync(program, words, { input: requests.join("\n"), encoding: "utf8", maxBuffer: 1 << 30 });
  assert.equal(native.status, 0, native.stderr);
  const expected = native.stdout.trimEnd().split("\n");
  assert.equal(expected.length, paths.length);
  assert.ok(expected.filter((line) => line.includes('"severity":"error"')).length > 100);
  const answers = await answerAll(requests);
  const differing = paths.filter((_, index) => answers[index] !== expected[index]);
  assert.deepEqual(differing, []);
});
