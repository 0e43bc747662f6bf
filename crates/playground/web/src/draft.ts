// All that the user has entered, and its two stored forms: the browser's storage, and a link.

import type { File, Program } from "./protocol";

export const RELEASES = ["9.10", "9.6"];
export const PANES = ["problems", "types", "core", "reduce"] as const;
export type Pane = (typeof PANES)[number];

export interface Draft {
  mode: "program" | "entailment";
  release: string;
  allWarnings: boolean;
  /** The modules. There is always one. */
  files: File[];
  open: number;
  pane: Pane;
  /** The type to reduce. */
  type: string;
  /** The entailment problem. */
  problem: string;
}

/** The most that a link may unpack to. */
const MOST_BYTES = 1 << 20;
const LINK_PREFIX = "#v1=";

export function programOf(draft: Draft): Program {
  const isProgram = draft.mode === "program";
  return {
    release: draft.release,
    warnings: draft.allWarnings ? ["-Wall"] : [],
    files: isProgram ? draft.files : [{ name: "problem.ent", text: draft.problem }],
    open: isProgram ? draft.open : 0,
  };
}

function isFile(value: unknown): value is File {
  const file = value as Partial<File> | null;
  return typeof file?.text === "string" && typeof file.name === "string" && /^[A-Z][\w/]{0,80}\.hs$/.test(file.name);
}

/** Anyone can write a link, so every field is checked. */
function parse(json: string): Draft {
  const { mode, release, allWarnings, files, open, pane, type, problem } = JSON.parse(json) as Draft;
  const isValid =
    (mode === "program" || mode === "entailment") &&
    RELEASES.includes(release) &&
    typeof allWarnings === "boolean" &&
    Array.isArray(files) &&
    files.every(isFile) &&
    new Set(files.map((file) => file.name)).size === files.length &&
    Number.isInteger(open) &&
    files[open] !== undefined &&
    PANES.includes(pane) &&
    typeof type === "string" &&
    typeof problem === "string";
  if (!isValid) throw new Error("not a draft");
  // The editor counts a line's end as one character.
  const unix = (text: string) => text.replace(/\r\n?/g, "\n");
  const modules = files.map(({ name, text }) => ({ name, text: unix(text) }));
  return { mode, release, allWarnings, files: modules, open, pane, type, problem: unix(problem) };
}

/** `displaced` holds the draft that an example or a link last took the place of. */
export type Slot = "draft" | "displaced";

export function load(slot: Slot): Draft | undefined {
  try {
    return parse(localStorage.getItem(`tyfam-${slot}`) ?? "");
  } catch {
    return undefined;
  }
}

/** Says whether it was stored. A browser may refuse. */
export function save(slot: Slot, draft: Draft): boolean {
  try {
    localStorage.setItem(`tyfam-${slot}`, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export async function toFragment(draft: Draft): Promise<string> {
  const packed = new Blob([JSON.stringify(draft)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return LINK_PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws if the fragment is damaged or too large. */
export async function fromFragment(fragment: string): Promise<Draft> {
  if (!fragment.startsWith(LINK_PREFIX)) throw new Error("not a link to a program");
  const base64 = fragment.slice(LINK_PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  let size = 0;
  const bound = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new Error("too large");
      controller.enqueue(chunk);
    },
  });
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bound);
  return parse(await new Response(unpacked).text());
}
