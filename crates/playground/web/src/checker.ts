// The page's side of the worker: a queue of questions, and a new worker when one crashes or takes too long.

import type { Answers, Program, Question, Reply } from "./protocol";

/** How long any answer may take. */
const LONGEST_MS = 30_000;
/** How long an answer is waited for once the program has changed. */
const LONGEST_OUTDATED_MS = 300;

interface Job {
  kind: Question["kind"];
  request: string;
  settle: (answer: unknown) => void;
}

export class Checker {
  private worker: Worker | undefined;
  private isReady = false;
  private queue: Job[] = [];
  private running: Job | undefined;
  private deadline: number | undefined;
  private isOutdated = false;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly complain: (message: string) => void,
  ) {}

  /** Gives `undefined` if the question was dropped: for a later one of its kind, for an edit, or in a crash. */
  ask<Q extends Question>(program: Program, question: Q): Promise<Answers[Q["kind"]] | undefined> {
    this.drop((job) => job.kind === question.kind);
    return new Promise((resolve) => {
      const settle = (answer: unknown) => resolve(answer as Answers[Q["kind"]] | undefined);
      this.queue.push({ kind: question.kind, request: JSON.stringify({ program, question }), settle });
      this.advance();
    });
  }

  /** Says that the program has changed, so that no earlier question needs its answer. */
  outdate(): void {
    this.drop(() => true);
    if (this.running && !this.isOutdated) {
      this.running.settle(undefined);
      this.isOutdated = true;
      this.setDeadline(LONGEST_OUTDATED_MS, () => this.restart());
    }
  }

  private drop(isDropped: (job: Job) => boolean): void {
    this.queue.filter(isDropped).forEach((job) => job.settle(undefined));
    this.queue = this.queue.filter((job) => !isDropped(job));
  }

  private setDeadline(milliseconds: number, expire: () => void): void {
    clearTimeout(this.deadline);
    this.deadline = window.setTimeout(expire, milliseconds);
  }

  private advance(): void {
    if (this.running || this.queue.length === 0) return;
    this.worker ??= this.start();
    if (!this.isReady) return;
    this.running = this.queue.shift();
    this.worker.postMessage(this.running?.request);
    this.setDeadline(LONGEST_MS, () => this.crash(`it took more than ${LONGEST_MS / 1000} seconds`));
  }

  private start(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    worker.onerror = () => this.crash("its worker failed");
    worker.postMessage(this.module);
    return worker;
  }

  private receive(reply: Reply): void {
    if ("crash" in reply) return this.isOutdated ? this.restart() : this.crash(reply.crash);
    if ("refusal" in reply) this.complain(`The checker refused the request: ${reply.refusal}.`);
    this.isReady = true;
    this.finish("answer" in reply ? reply.answer : undefined);
  }

  private finish(answer: unknown): void {
    clearTimeout(this.deadline);
    this.running?.settle(answer);
    this.running = undefined;
    this.isOutdated = false;
    this.advance();
  }

  private crash(reason: string): void {
    // The rest are about the same program, and would crash too.
    this.drop(() => true);
    this.complain(`The checker stopped, because ${reason}. It starts again at your next edit.`);
    this.restart();
  }

  private restart(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.isReady = false;
    this.finish(undefined);
  }
}
