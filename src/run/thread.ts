// Runs a command on a thread of its own, which has the stack and the heap that a large program needs and leaves the
// caller's thread free to show progress and to hear Ctrl-C.

import { Worker } from "node:worker_threads";
import { InputError } from "../core/input-error.ts";
import type { Message, Observer, Request, Results } from "./protocol.ts";

/** Lowering recurses as deep as an expression nests, and graphlib as deep as the longest chain of calls. */
const resourceLimits = { stackSizeMb: 256, maxOldGenerationSizeMb: 3500, maxYoungGenerationSizeMb: 192 };

export interface ThreadOptions {
  readonly onProgress?: Observer["onProgress"];
  /** Stops the command and the compiler's process. */
  readonly signal?: AbortSignal;
  /** The process is matchproof's own: the thread shares its Node flags and its standard error. */
  readonly ownsProcess?: boolean;
}

export function runInThread<R extends Request>(
  request: R,
  options: ThreadOptions = {},
): Promise<Results[R["command"]]> {
  const { onProgress, signal, ownsProcess = false } = options;
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData: request,
    resourceLimits,
    execArgv: ownsProcess ? undefined : [],
    // Kept apart and never read: a dependency that prints must not spoil the report.
    stdout: true,
    stderr: !ownsProcess,
  });

  return new Promise((resolve, reject) => {
    let compiler: number | undefined;
    // A thread that is stopped, or runs out of memory, has no chance to end the compiler's process itself.
    const abandon = (error: Error): void => {
      if (compiler !== undefined) kill(compiler);
      compiler = undefined;
      void worker.terminate();
      reject(error);
    };
    signal?.addEventListener("abort", () => abandon(new InputError("interrupted")), { once: true });
    worker.on("error", (error) => abandon(explain(error)));
    worker.on("exit", (code) => reject(new Error(`the analysis ended with code ${code} and no result`)));
    worker.on("message", (message: Message<Results[R["command"]]>) => {
      switch (message.kind) {
        case "compiler":
          compiler = message.pid;
          return;
        case "progress":
          return onProgress?.(message.phase, message.done, message.total);
        case "done":
          compiler = undefined;
          return resolve(message.result);
        case "refused":
          compiler = undefined;
          return reject(new InputError(message.cause));
      }
    });
  });
}

function explain(error: Error): Error {
  if ("code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY") {
    return new InputError(
      `the project needs more than the limit of ${resourceLimits.maxOldGenerationSizeMb} MB of memory`,
    );
  }
  return error;
}

function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}
