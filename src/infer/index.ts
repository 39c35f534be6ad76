// Inference: which of the obligations that coverage leaves can be violated by a value that arrives.

import type { MatchClause, Program } from "../core/program.ts";
import type { Coverage, Obligation } from "../coverage/index.ts";
import { Focus } from "./focus.ts";
import { OUT_OF_STEPS, type Precision, withFinestPrecision } from "./precision.ts";
import { Solution } from "./solution/solution.ts";
import { judge, type Judgement } from "./verdicts/verdicts.ts";
import { violations } from "./verdicts/violations.ts";

export interface Inference {
  judge(obligation: Obligation): Judgement;
  /** Whether some value of the program may select the clause. */
  selects(clause: MatchClause): boolean;
  readonly components: number;
  readonly largestSummary: number;
}

const GIVEN_UP: Inference = {
  judge: () => ({ verdict: "unknown", reaches: [], reason: OUT_OF_STEPS }),
  selects: () => true,
  components: 0,
  largestSummary: 0,
};

export function infer(program: Program, coverage: Coverage): Inference {
  return withFinestPrecision(program, (precision) => solve(program, coverage, precision)) ?? GIVEN_UP;
}

function solve(program: Program, coverage: Coverage, precision: Precision): Inference {
  const solution = new Solution(program, new Focus(program, coverage, precision, false), precision);
  // With nothing to decide, there is nothing to solve.
  if (coverage.obligations.length + coverage.live.length > 0) {
    solution.publish();
    solution.settle();
  }
  const violated = solution.probes.length > 0 ? violations(solution) : undefined;
  return {
    judge(obligation) {
      const violation = violated?.get(obligation);
      if (violation) return judge(obligation, violation, solution.focus);
      const reason = solution.contexts.entered(obligation.fn.id) ? {} : { reason: "never called" };
      return { verdict: "proved", reaches: [], ...reason };
    },
    selects: (clause) => solution.selected.has(clause),
    components: solution.summaries.components.length,
    largestSummary: solution.summaries.largest,
  };
}
