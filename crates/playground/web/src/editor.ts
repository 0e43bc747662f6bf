// The text of the open file, in CodeMirror.

import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { haskell } from "@codemirror/legacy-modes/mode/haskell";
import { type Diagnostic, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, type Tooltip, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

import { element, prose } from "./dom";
import type { Answers, Change, Problem, Range } from "./protocol";

/** What the editor tells the page, and asks of it. */
export interface Listener {
  edited(text: string): void;
  moved(offset: number): void;
  hover(offset: number): Promise<Answers["hover"] | undefined>;
  complete(offset: number): Promise<Answers["complete"] | undefined>;
}

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.meta], color: "var(--accent)" },
  { tag: tags.typeName, color: "var(--type)" },
  { tag: tags.string, color: "var(--good)" },
  { tag: tags.number, color: "var(--warning)" },
  { tag: tags.comment, color: "var(--faint)" },
]);

/** Keywords that the mode does not know. */
const SPECIAL_WORDS = new Set(["family", "forall", "given", "hiding", "qualified", "wanted"]);

/** The mode gives a built-in type the same token as a built-in function, so names go by their case. */
const language = StreamLanguage.define({
  ...haskell,
  token(stream, state) {
    const token = haskell.token(stream, state);
    const isName = token === "type" || token === "builtin" || token === "variable";
    if (!isName) return token;
    if (SPECIAL_WORDS.has(stream.current())) return "keyword";
    return /^\p{Lu}/u.test(stream.current()) ? "type" : null;
  },
});

function spec({ range: { from, to }, text }: Change) {
  return { from, to, insert: text };
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  /** The state of each file that has been open, so that it keeps its cursor and its undo. */
  private readonly states = new Map<string, EditorState>();
  private name = "";

  constructor(
    parent: HTMLElement,
    private readonly listener: Listener,
  ) {
    const keys = [{ key: "Enter", run: insertNewlineKeepIndent }, { key: "F8", run: nextDiagnostic }];
    this.extensions = [
      lineNumbers(),
      EditorView.lineWrapping,
      history(),
      bracketMatching(),
      language,
      syntaxHighlighting(colours),
      hoverTooltip((_, offset) => this.hover(offset)),
      autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      keymap.of([...keys, ...defaultKeymap, ...historyKeymap]),
      EditorState.tabSize.of(8),
      EditorView.contentAttributes.of({ "aria-label": "The open file" }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) listener.edited(state.doc.toString());
        if (docChanged || selectionSet) listener.moved(state.selection.main.head);
      }),
    ];
    this.view = new EditorView({ parent });
  }

  open(name: string, text: string): void {
    this.states.set(this.name, this.view.state);
    this.name = name;
    const kept = this.states.get(name);
    const state = kept?.doc.toString() === text ? kept : EditorState.create({ doc: text, extensions: this.extensions });
    if (state !== this.view.state) this.view.setState(state);
  }

  select({ from, to }: Range): void {
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  apply(changes: Change[]): void {
    this.view.dispatch({ changes: changes.map(spec) });
    this.view.focus();
  }

  /** Underlines the problems that are in the file at this position of the program. */
  mark(problems: Problem[], file: number): void {
    const diagnostics = problems.flatMap(({ range, severity, message }): Diagnostic[] => {
      if (range?.file !== file) return [];
      const renderMessage = () => element("span", "", ...prose(message));
      return [{ from: range.from, to: range.to, severity: severity === "warning" ? severity : "error", message, renderMessage }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private async hover(offset: number): Promise<Tooltip | null> {
    const hover = await this.listener.hover(offset);
    if (!hover) return null;
    const dom = element("pre", "hover", hover.text.trim());
    return { pos: hover.range.from, end: hover.range.to, create: () => ({ dom }) };
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\d_']+|\p{Lu}[\p{L}\d_']*\./u)) return null;
    const found = await this.listener.complete(context.pos);
    if (!found) return null;
    const options = found.items.map(({ label, ty, module, changes }) => ({
      label,
      detail: [ty && `:: ${ty}`, module && `from ${module}`].filter(Boolean).join("  "),
      apply: (view: EditorView, _: unknown, from: number, to: number) => {
        const all = view.state.changes([{ from, to, insert: label }, ...changes.map(spec)]);
        view.dispatch({ changes: all, selection: { anchor: all.mapPos(to, 1) } });
      },
    }));
    // The checker has chosen and ranked them.
    return { from: found.range.from, options, filter: false };
  }
}
