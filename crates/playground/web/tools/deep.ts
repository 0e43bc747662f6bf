// Answers requests on a thread with a large stack. A browser's, like Node's own, holds about 1 MB.

import { once } from "node:events";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";

import { answer } from "./load";

const STACK_MB = 256;

/** The answer to each request, from a new session. */
export async function answerAll(requests: string[]): Promise<string[]> {
  // A thread does not inherit the loader of TypeScript.
  const here = JSON.stringify(import.meta.url);
  const start = `import("tsx/esm/api").then((tsx) => tsx.tsImport(${here}, ${here}))`;
  const worker = new Worker(start, { eval: true, workerData: requests, resourceLimits: { stackSizeMb: STACK_MB } });
  const [answers] = (await once(worker, "message")) as [string[]];
  return answers;
}

if (!isMainThread) parentPort?.postMessage((workerData as string[]).map(answer));
