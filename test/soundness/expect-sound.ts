// Fails the running test on the first generated program that contradicts a verdict, shrunk.

import { expect } from "vitest";
import type { Checker } from "./judge.ts";
import { explain, shrink } from "./shrink.ts";
import { survey, Tally } from "./survey.ts";

export function expectSound(seed: number, count: number, check: Checker): Tally {
  const tally = new Tally();
  for (const outcome of survey(seed, count, check)) {
    if (outcome.faults.length > 0) expect.fail(explain(shrink(outcome, check)));
    tally.add(outcome);
  }
  if (process.env.SOUNDNESS_PROGRAMS) console.log(tally);
  return tally;
}
