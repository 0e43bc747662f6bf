// Runs the checker off the page's thread. It is given the compiled module, and then one request at a time.

import initialise, { Checker } from "../generated/checker.js";
import type { Reply } from "./protocol";

let checker: Checker | undefined;

function reason(error: unknown): string {
  if (error instanceof RangeError) return "the program is nested too deeply for a browser's stack";
  // A panic throws its own message, so a bare trap is a failed allocation.
  if (error instanceof WebAssembly.RuntimeError) return "it ran out of memory";
  return String(error);
}

async function reply(message: WebAssembly.Module | string): Promise<Reply> {
  try {
    if (checker && typeof message === "string") return JSON.parse(checker.answer(message)) as Reply;
    await initialise({ module_or_path: message });
    checker = new Checker();
    return { isReady: true };
  } catch (error) {
    return { crash: reason(error) };
  }
}

onmessage = async ({ data }: MessageEvent<WebAssembly.Module | string>) => postMessage(await reply(data));
