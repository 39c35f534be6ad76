// The far side of thread.ts: runs the one command that it is sent.

import { parentPort, workerData as ownsProcess } from "node:worker_threads";
import { InputError } from "../core/input-error.ts";
import { runCheck } from "./check.ts";
import { tuneEngine } from "./engine.ts";
import { runEquiv, runTypes } from "./inspect.ts";
import type { Message, Observer, Phase, Request, Results } from "./protocol.ts";
import { runCheckSince } from "./since.ts";

type Result = Results[keyof Results];

const msBetweenProgress = 100;
let last: { phase: Phase; at: number } | undefined;

function send(message: Message<Result>): void {
  parentPort?.postMessage(message);
}

const observer: Observer = {
  onCompilerStart: (pid) => send({ kind: "compiler", pid }),
  onScratch: (folder) => send({ kind: "scratch", folder }),
  onProgress: (phase, done, total) => {
    if (phase === last?.phase && performance.now() - last.at < msBetweenProgress) return;
    last = { phase, at: performance.now() };
    send({ kind: "progress", phase, done, total });
  },
};

function run(request: Request): Result {
  switch (request.command) {
    case "check": {
      const { options } = request;
      return options.since === undefined
        ? runCheck(options, observer)
        : runCheckSince(options.since, options, observer);
    }
    case "types":
      return runTypes(request.target, observer);
    case "equiv":
      return runEquiv(request.left, request.right, observer);
  }
}

if (ownsProcess) tuneEngine();

parentPort?.once("message", (request: Request) => {
  try {
    send({ kind: "done", result: run(request) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ kind: "refused", cause: error.message });
  }
});
