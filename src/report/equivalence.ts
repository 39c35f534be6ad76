// The answer of `equiv`, for a person.

import type { Equivalence } from "../core/findings.ts";
import { printable } from "./printable.ts";

export function renderEquivalence(answer: Equivalence, left: string, right: string): string {
  const { equivalent, counterexample, outcomes } = answer;
  const width = Math.max(left.length, right.length);
  const lines = equivalent
    ? [`${left} and ${right} are equivalent`]
    : [
        `${left} and ${right} are not equivalent`,
        ...(counterexample ? [`  given (${counterexample.join(", ")})`] : []),
        ...(outcomes ? [`  ${left.padEnd(width)}  ${outcomes[0]}`, `  ${right.padEnd(width)}  ${outcomes[1]}`] : []),
      ];
  return `${lines.map(printable).join("\n")}\n`;
}
