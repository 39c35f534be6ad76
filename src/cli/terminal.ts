// Runs a command as a good citizen of a terminal: with progress, with colour if it is welcome, and open to Ctrl-C.

import { printable } from "../report/printable.ts";
import type { Request, Results } from "../run/protocol.ts";
import type { Thread } from "../run/thread.ts";
import { Progress } from "./progress.ts";

const stopSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function run<R extends Request>(thread: Thread, request: R): Promise<Results[R["command"]]> {
  const progress = new Progress(process.stderr);
  const finish = (): void => {
    progress.stop();
    for (const signal of stopSignals) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    thread.stop();
    finish();
    // To die of the signal, rather than exit, is what tells a shell to stop the script around us too.
    process.kill(process.pid, signal);
  };
  for (const signal of stopSignals) process.on(signal, interrupt);
  try {
    return await thread.run(request, (phase, done, total) => progress.update(phase, done, total));
  } finally {
    finish();
  }
}

/** One line on standard error. */
export function tell(line: string): void {
  process.stderr.write(`matchproof: ${printable(line)}\n`);
}

export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY && TERM !== "dumb";
}
