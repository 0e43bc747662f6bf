// Keeps the editor and the panes in step with the draft.

import type { Checker } from "./checker";
import { byId, element, showTabs } from "./dom";
import { type Draft, PANES, programOf } from "./draft";
import { Editor } from "./editor";
import * as panes from "./panes";
import type { Problem, Program } from "./protocol";

/** A check waits for this long a pause in typing. */
const PAUSE_MS = 120;
const TITLES = { problems: "Problems", types: "Types", core: "Core", reduce: "Reduce" };

export class Workbench {
  private readonly editor: Editor;
  private readonly pane = byId("pane", HTMLElement);
  private problemCount = 0;
  /** Counts the changes, so that an answer about an earlier draft is known. */
  private version = 0;
  private pause: number | undefined;

  constructor(
    public draft: Draft,
    private readonly checker: Checker,
    private readonly changed: (isEdit: boolean) => void,
  ) {
    this.editor = new Editor(byId("editor", HTMLElement), {
      edited: (text) => this.edit(text),
      moved: (offset) => void this.describe(offset),
      hover: (offset) => checker.ask(this.program, { kind: "hover", offset }),
      complete: (offset) => checker.ask(this.program, { kind: "complete", offset }),
    });
    this.refresh();
  }

  private get program(): Program {
    return programOf(this.draft);
  }

  update(change: Partial<Draft>, isEdit = false): void {
    this.draft = { ...this.draft, ...change };
    this.changed(isEdit);
    this.refresh();
  }

  private edit(text: string): void {
    const { mode, files, open } = this.draft;
    const edited = files.map((file, index) => (index === open ? { ...file, text } : file));
    this.draft = { ...this.draft, ...(mode === "program" ? { files: edited } : { problem: text }) };
    this.changed(true);
    this.schedule(PAUSE_MS);
  }

  private refresh(): void {
    const { mode, release, allWarnings, pane, type } = this.draft;
    const { files, open } = this.program;
    const isProgram = mode === "program";
    byId("mode", HTMLSelectElement).value = mode;
    byId("release", HTMLSelectElement).value = release;
    byId("all-warnings", HTMLInputElement).checked = allWarnings;
    byId("type", HTMLInputElement).hidden = !isProgram || pane !== "reduce";
    byId("type", HTMLInputElement).value = type;
    byId("new-file", HTMLElement).hidden = !isProgram;
    byId("remove-file", HTMLElement).hidden = files.length === 1;
    byId("at-cursor", HTMLElement).textContent = "";
    const names = files.map((file) => file.name);
    showTabs(byId("files", HTMLElement), names, open, (index) => isProgram && this.update({ open: index }));
    this.showPaneTabs();
    this.editor.open(names[open] ?? "", files[open]?.text ?? "");
    this.schedule(0);
  }

  private showPaneTabs(): void {
    const list = byId("panes", HTMLElement);
    if (this.draft.mode === "entailment") return showTabs(list, ["Proof"], 0, () => {});
    const count = this.problemCount > 0 ? ` (${this.problemCount})` : "";
    const titles = PANES.map((pane) => TITLES[pane] + (pane === "problems" ? count : ""));
    showTabs(list, titles, PANES.indexOf(this.draft.pane), (index) => this.update({ pane: PANES[index] }));
  }

  private schedule(delay: number): void {
    this.version += 1;
    this.checker.outdate();
    this.pane.ariaBusy = "true";
    clearTimeout(this.pause);
    this.pause = window.setTimeout(() => void this.check(), delay);
  }

  private async describe(offset: number): Promise<void> {
    const version = this.version;
    await new Promise((resolve) => setTimeout(resolve, 2 * PAUSE_MS));
    if (version !== this.version || this.draft.mode !== "program") return;
    const hover = await this.checker.ask(this.program, { kind: "hover", offset });
    byId("at-cursor", HTMLElement).textContent = hover?.text.split("\n")[0] ?? "";
  }

  private async check(): Promise<void> {
    const version = this.version;
    const context: panes.Context = {
      files: this.program.files,
      // Offsets hold only for the text that was checked.
      goTo: (range) => {
        if (version !== this.version) return;
        if (range.file !== this.program.open) this.update({ open: range.file });
        this.editor.select(range);
      },
      apply: ({ changes }) => {
        const isOwn = changes.every((change) => change.range.file === this.program.open);
        if (version === this.version && isOwn) this.editor.apply(changes);
      },
    };
    const content = await this.content(context);
    if (version !== this.version) return;
    this.pane.replaceChildren(...(content ?? [element("p", "", "There is no verdict on this text.")]));
    this.pane.ariaBusy = "false";
  }

  private mark(problems: Problem[]): void {
    this.problemCount = problems.length;
    this.showPaneTabs();
    this.editor.mark(problems, this.program.open);
  }

  /** What the chosen pane shows, unless the checker gives no answer. */
  private async content(context: panes.Context): Promise<HTMLElement[] | undefined> {
    const { checker, program } = this;
    const { mode, pane, type } = this.draft;
    if (mode === "entailment") {
      const decided = await checker.ask(program, { kind: "entail" });
      if (decided) this.mark(decided.problems);
      return decided && panes.proof(decided, context);
    }
    const problems = await checker.ask(program, { kind: pane === "problems" ? "fixes" : "check" });
    if (!problems) return undefined;
    this.mark(problems);
    if (pane === "problems") return panes.problems(problems, context);
    if (pane === "reduce" && type.trim() === "") return [element("p", "", "Enter a type that the open module has in scope.")];
    const printed = await checker.ask(program, pane === "reduce" ? { kind: pane, ty: type } : { kind: pane });
    return printed && { types: panes.types, core: panes.core, reduce: panes.reduction }[pane](printed, context);
  }
}
