// Shrinks a program that shows a fault. fast-check's own runner tries one candidate at a time; this tries a batch.

import { print } from "./code.ts";
import { programs } from "./generate.ts";
import { batchSize, judge, type Checker, type Outcome } from "./judge.ts";

/** @returns The outcome of a program with the same kind of fault, and with no simplification that keeps it. */
export function shrink(faulty: Outcome, check: Checker): Outcome {
  const kind = faulty.faults[0]?.kind;
  let best = faulty;
  // The bold candidates that failed for one program mostly fail for its successor, so they are tried last.
  let start = 0;
  for (let improved = true; improved;) {
    const sorted = [...programs.shrink(best.program, undefined)].map(({ value }) => value);
    const candidates = [...sorted.slice(start), ...sorted.slice(0, start)];
    improved = false;
    for (let next = 0; next < candidates.length && !improved; next += batchSize) {
      const outcomes = judge(candidates.slice(next, next + batchSize), check);
      const found = outcomes.find(({ faults }) => faults.some((fault) => fault.kind === kind));
      if (found) [best, start, improved] = [found, sorted.indexOf(found.program), true];
    }
  }
  return best;
}

export function explain({ program, faults }: Outcome): string {
  const numbered = print(program)
    .split("\n")
    .map((line, index) => ({ line: line.trim(), number: index + 1 }));
  return [
    ...faults.map(({ kind, detail }) => `${kind}: ${detail}`),
    ...numbered
      .filter(({ line }) => line !== "")
      .map(({ line, number }) => `/* ${String(number).padStart(3)} */ ${line}`),
  ].join("\n");
}
