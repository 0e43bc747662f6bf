// The checker's answers, as parts of the page.

import { button, element, prose } from "./dom";
import type { File, Fix, Printed, Problem, Range } from "./protocol";

/** What the buttons of a pane act on. */
export interface Context {
  files: File[];
  goTo(range: Range): void;
  apply(fix: Fix): void;
}

function place(range: Range, context: Context): HTMLElement {
  return button("place", () => context.goTo(range), `${context.files[range.file]?.name}:${range.line}`);
}

function problem({ severity, code, message, range, labels, notes, hints, fixes }: Problem, context: Context): HTMLElement {
  const title = element("span", "code", code ? `${severity}[${code}]` : severity);
  const remark = (kind: Node | string, text: string) => element("p", "remark", kind, ": ", ...prose(text));
  return element(
    "article",
    `problem ${severity}`,
    element("p", "", title, range ? place(range, context) : ""),
    element("p", "message", ...prose(message)),
    ...labels.map((label) => remark(button("place", () => context.goTo(label.range), `line ${label.range.line}`), label.message)),
    ...notes.map((note) => remark("note", note)),
    ...hints.map((hint) => remark("hint", hint)),
    ...fixes.map((fix) => button("fix", () => context.apply(fix), "Fix: ", ...prose(fix.title))),
  );
}

function each(problems: Problem[], context: Context): HTMLElement[] {
  return problems.map((found) => problem(found, context));
}

function verdict(text: string): HTMLElement {
  return element("p", "verdict", text);
}

export function problems(found: Problem[], context: Context): HTMLElement[] {
  return found.length > 0 ? each(found, context) : [verdict("No errors. Lint has passed the core of every module.")];
}

export function types({ text, problems }: Printed, context: Context): HTMLElement[] {
  if (text === null) return [element("p", "", "Types are shown once these are mended."), ...each(problems, context)];
  return [text ? element("pre", "", text) : element("p", "", "This module defines no value.")];
}

export function core({ text, problems }: Printed, context: Context): HTMLElement[] {
  if (text === null) return [element("p", "", "No core has passed lint, because of these."), ...each(problems, context)];
  return [verdict("Lint has passed this System FC."), element("pre", "", text)];
}

export function reduction({ text, steps, omitted, problems }: Printed, context: Context): HTMLElement[] {
  const shown: HTMLElement[] = text === null ? [] : [element("pre", "verdict", text)];
  if (problems.length > 0) shown.push(element("p", ""), ...each(problems, context));
  const items = steps.map(({ rule, lhs, rhs, equation }) =>
    element("li", "", element("span", "rule", rule), equation ? place(equation, context) : "", element("pre", "", `${lhs}  →  ${rhs}`)),
  );
  if (items.length > 0) shown.push(element("h2", "", "Steps"), element("ol", "steps", ...items));
  if (omitted > 0) shown.push(element("p", "", `${omitted} more steps are not shown.`));
  return shown;
}

export function proof({ text, trace, problems }: Printed, context: Context): HTMLElement[] {
  if (text === null) return each(problems, context);
  return [element("pre", "", text), element("h2", "", "Steps"), element("pre", "", trace)];
}
