// The requests and answers of the checker. The crate's `protocol.rs` documents them.

export interface File {
  name: string;
  text: string;
}

export interface Program {
  release: string;
  warnings: string[];
  files: File[];
  open: number;
}

export interface Range {
  file: number;
  from: number;
  to: number;
  line: number;
}

export interface Change {
  range: Range;
  text: string;
}

export interface Fix {
  title: string;
  changes: Change[];
}

export interface Problem {
  severity: "error" | "warning" | "unsupported" | "note" | "bug";
  code: string | null;
  message: string;
  range: Range | null;
  labels: { range: Range; message: string }[];
  notes: string[];
  hints: string[];
  fixes: Fix[];
}

export interface Completion {
  label: string;
  ty: string | null;
  module: string | null;
  changes: Change[];
}

export interface Step {
  rule: string;
  lhs: string;
  rhs: string;
  equation: Range | null;
}

export interface Printed {
  text: string | null;
  steps: Step[];
  omitted: number;
  trace: string;
  problems: Problem[];
}

export type Question =
  | { kind: "check" | "fixes" | "types" | "core" | "entail" }
  | { kind: "hover" | "complete"; offset: number }
  | { kind: "reduce"; ty: string };

/** The answer to each kind of question. */
export interface Answers {
  check: Problem[];
  fixes: Problem[];
  hover: { range: Range; text: string } | null;
  complete: { range: Range; items: Completion[] } | null;
  types: Printed;
  core: Printed;
  reduce: Printed;
  entail: Printed;
}

/** What the worker posts. After a crash it can answer nothing more. */
export type Reply = { isReady: true } | { answer: unknown } | { refusal: string } | { crash: string };
