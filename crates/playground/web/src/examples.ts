// The programs that the page offers.

import evaluator from "../examples/Evaluator.hs";
import loop from "../examples/Loop.hs";
import missingCase from "../examples/MissingCase.hs";
import stuck from "../examples/Stuck.hs";
import vectors from "../examples/Vectors.hs";
import problem from "../examples/problem.ent";
import type { Draft } from "./draft";

function draft(name: string, text: string, more: Partial<Draft>): Draft {
  const files = [{ name: `${name}.hs`, text }];
  return { mode: "program", release: "9.10", allWarnings: false, files, open: 0, pane: "problems", type: "", problem, ...more };
}

export function firstDraft(): Draft {
  return draft("Stuck", stuck, { type: "Item [Bool]" });
}

export const EXAMPLES = new Map<string, () => Draft>([
  ["A stuck family", firstDraft],
  ["A GADT", () => draft("Evaluator", evaluator, { pane: "core" })],
  ["A reduction", () => draft("Vectors", vectors, { pane: "reduce", type: "Plus (S (S Z)) (S Z)" })],
  ["A proof that GHC gives up on", () => draft("Loop", loop, {})],
  ["A missing case", () => draft("MissingCase", missingCase, { allWarnings: true })],
  ["An entailment problem", () => ({ ...firstDraft(), mode: "entailment" })],
]);
