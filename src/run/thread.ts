// Runs a command on a thread of its own, which has the stack and the heap that a large program needs and leaves the
// caller's thread free to show progress and to hear Ctrl-C.

import { rmSync } from "node:fs";
import { totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import { InputError } from "../core/input-error.ts";
import type { Message, Observer, Request, Results } from "./protocol.ts";

/** Lowering recurses as deep as an expression nests, and graphlib as deep as the longest chain of calls. */
const resourceLimits = { stackSizeMb: 256, maxOldGenerationSizeMb: heapLimitMb(), maxYoungGenerationSizeMb: 96 };

/** Good for one command. It begins to load its modules at once, so it pays to make one before the command is known. */
export class Thread {
  readonly #worker: Worker;
  /** Rejects when the thread fails or ends, which may be before it is given its command. */
  readonly #failure: Promise<never>;
  #compiler: number | undefined;
  #scratch: string | undefined;

  /** Where the process is matchproof's own, the thread shares its Node flags and standard error, and tunes V8. */
  constructor({ ownsProcess }: { readonly ownsProcess: boolean }) {
    this.#worker = new Worker(new URL("./worker.js", import.meta.url), {
      resourceLimits,
      workerData: ownsProcess,
      execArgv: ownsProcess ? undefined : [],
      // Kept apart and never read: a dependency that prints must not spoil the report.
      stdout: true,
      stderr: !ownsProcess,
    });
    this.#failure = new Promise((_, reject) => {
      this.#worker.on("error", (error) => reject(explain(error)));
      this.#worker.on("exit", (code) => reject(new Error(`the analysis ended with code ${code} and no result`)));
    });
    this.#failure.catch(() => this.stop());
    this.#worker.unref();
  }

  run<R extends Request>(request: R, onProgress?: Observer["onProgress"]): Promise<Results[R["command"]]> {
    const result = new Promise<Results[R["command"]]>((resolve, reject) => {
      this.#worker.on("message", (message: Message<Results[R["command"]]>) => {
        if (message.kind === "progress") return onProgress?.(message.phase, message.done, message.total);
        // The thread ends the compiler's process before it answers.
        this.#compiler = message.kind === "compiler" ? message.pid : undefined;
        if (message.kind === "scratch") this.#scratch = message.folder;
        if (message.kind === "done") resolve(message.result);
        if (message.kind === "refused") reject(new InputError(message.cause));
      });
    });
    this.#worker.ref();
    this.#worker.postMessage(request);
    return Promise.race([result, this.#failure]);
  }

  /** A thread that is stopped, or runs out of memory, has no chance to end the compiler's process or to tidy up. */
  stop(): void {
    if (this.#compiler !== undefined) kill(this.#compiler);
    this.#compiler = undefined;
    void this.#worker.terminate();
    // The thread may finish one more write as it ends.
    if (this.#scratch !== undefined) rmSync(this.#scratch, { recursive: true, force: true, maxRetries: 3 });
    this.#scratch = undefined;
  }
}

/** Half of the machine's memory, within bounds. */
function heapLimitMb(): number {
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
  return Math.round(Math.min(Math.max(available / 2, 3500), 12_000));
}

function explain(error: Error): Error {
  const isOutOfMemory = "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
  const limit = `the limit of ${resourceLimits.maxOldGenerationSizeMb} MB of memory`;
  return isOutOfMemory ? new InputError(`the project needs more than ${limit}`) : error;
}

function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}
