// Starts the page, and connects its controls.

import { Checker } from "./checker";
import { byId } from "./dom";
import { type Draft, RELEASES, fromFragment, load, save, toFragment } from "./draft";
import { EXAMPLES, firstDraft } from "./examples";
import { Workbench } from "./workbench";

const RESTORE = "My earlier program";

function notify(message: string): void {
  byId("notice", HTMLElement).textContent = message;
}

function contents(draft: Draft): string {
  return JSON.stringify([draft.files, draft.problem]);
}

/** Keeps the user's work where the menu of examples can restore it. */
function displace(draft: Draft | undefined): void {
  const isExample = draft && [...EXAMPLES.values()].some((example) => contents(example()) === contents(draft));
  if (draft && !isExample) save("displaced", draft);
  const titles = [...EXAMPLES.keys(), ...(load("displaced") ? [RESTORE] : [])];
  byId("example", HTMLSelectElement).replaceChildren(new Option("Examples…", ""), ...titles.map((title) => new Option(title)));
}

async function linked(): Promise<Draft | undefined> {
  if (!location.hash) return undefined;
  try {
    const draft = await fromFragment(location.hash);
    const own = load("draft");
    if (own && contents(own) !== contents(draft)) displace(own);
    return draft;
  } catch {
    notify("This link is damaged or cut short, so its program cannot be shown.");
    return undefined;
  }
}

async function share(draft: Draft): Promise<void> {
  history.replaceState(null, "", await toFragment(draft));
  try {
    await navigator.clipboard.writeText(location.href);
    notify("A link that holds this program is on the clipboard.");
  } catch {
    notify("The address of this page now holds this program. Copy it to share it.");
  }
}

function addModule(workbench: Workbench, module: string): void {
  const { files } = workbench.draft;
  const name = `${module.replaceAll(".", "/")}.hs`;
  const existing = files.findIndex((file) => file.name === name);
  if (existing >= 0) return workbench.update({ open: existing });
  workbench.update({ files: [...files, { name, text: `module ${module} where\n` }], open: files.length }, true);
}

function removeModule(workbench: Workbench): void {
  const { files, open } = workbench.draft;
  displace(workbench.draft);
  workbench.update({ files: files.filter((_, index) => index !== open), open: 0 }, true);
  notify(`${files[open]?.name} is removed. “${RESTORE}”, under Examples, brings it back.`);
}

function connect(workbench: Workbench): void {
  const example = byId("example", HTMLSelectElement);
  example.onchange = () => {
    const chosen = EXAMPLES.get(example.value)?.() ?? load("displaced");
    displace(workbench.draft);
    if (chosen) workbench.update(chosen, true);
  };
  const mode = byId("mode", HTMLSelectElement);
  mode.onchange = () => workbench.update({ mode: mode.value === "program" ? "program" : "entailment" });
  const release = byId("release", HTMLSelectElement);
  release.onchange = () => workbench.update({ release: release.value });
  const allWarnings = byId("all-warnings", HTMLInputElement);
  allWarnings.onchange = () => workbench.update({ allWarnings: allWarnings.checked });
  const type = byId("type", HTMLInputElement);
  type.oninput = () => workbench.update({ type: type.value });
  const name = byId("new-name", HTMLInputElement);
  byId("new-file", HTMLFormElement).onsubmit = (event) => {
    event.preventDefault();
    addModule(workbench, name.value);
    name.value = "";
  };
  byId("remove-file", HTMLElement).onclick = () => removeModule(workbench);
  byId("share", HTMLElement).onclick = () => void share(workbench.draft);
  onhashchange = () => void linked().then((draft) => draft && workbench.update(draft));
}

async function start(): Promise<void> {
  byId("release", HTMLSelectElement).append(...RELEASES.map((release) => new Option(`GHC ${release}`, release)));
  displace(undefined);
  const draft = (await linked()) ?? load("draft") ?? firstDraft();
  const module = await WebAssembly.compileStreaming(fetch("checker_bg.wasm"));
  const workbench: Workbench = new Workbench(draft, new Checker(module, notify), (isEdit) => {
    const isSaved = save("draft", workbench.draft);
    notify(isSaved ? "" : "This browser does not let the page keep your draft.");
    // The link no longer holds this program, and a reload would lose the edit.
    if (isEdit && location.hash) history.replaceState(null, "", location.pathname + location.search);
  });
  connect(workbench);
}

start().catch((error: unknown) => notify(`The checker could not be loaded: ${String(error)}`));
