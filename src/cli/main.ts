// The command's start. It imports little, so that the thread can load the compiler while the arguments are read.

import { Thread } from "../run/thread.ts";

/** Runs the command in `args`, and sets the process's exit code. */
export async function main(args: readonly string[]): Promise<void> {
  const thread = new Thread({ ownsProcess: true });
  const { dispatch } = await import("./arguments.ts");
  await dispatch(args, thread);
}
