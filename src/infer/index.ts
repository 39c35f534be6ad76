// Inference: which of the obligations that coverage leaves can be violated by a value that arrives.

import type { MatchClause, Program } from "../core/program.ts";
import type { Coverage, Obligation } from "../coverage/index.ts";
import { OutOfSteps } from "../solve/graph.ts";
import { Focus } from "./focus.ts";
import { type Precision, precisionsFor } from "./precision.ts";
import { Solution } from "./solution.ts";
import { Summaries } from "./summaries.ts";
import { judge, type Judgement, violations } from "./verdicts.ts";

export interface Inference {
  judge(obligation: Obligation): Judgement;
  /** Whether some value of the program may select the clause. */
  selects(clause: MatchClause): boolean;
  readonly components: number;
  readonly largestSummary: number;
}

const GIVEN_UP: Inference = {
  judge: () => ({ verdict: "unknown", reaches: [], reason: "the program takes more steps than the analysis allows" }),
  selects: () => true,
  components: 0,
  largestSummary: 0,
};

export function infer(program: Program, coverage: Coverage): Inference {
  return withFinestPrecision(program, (precision) => solve(program, coverage, precision)) ?? GIVEN_UP;
}

/** The result under the finest setting that has enough steps, if any has. */
export function withFinestPrecision<Result>(
  program: Program,
  run: (precision: Precision) => Result,
): Result | undefined {
  for (const precision of precisionsFor(program)) {
    try {
      return run(precision);
    } catch (error) {
      if (!(error instanceof OutOfSteps)) throw error;
    }
  }
  return undefined;
}

/** With `everyLiteral`, literals that no match names are told apart too. */
export function prepare(
  program: Program,
  coverage: Coverage,
  everyLiteral: boolean,
  precision: Precision = precisionsFor(program)[0]!,
): { solution: Solution; summaries: Summaries } {
  const focus = new Focus(program, coverage, precision, everyLiteral);
  const summaries = new Summaries({ program, focus, precision, sites: 0 });
  return { solution: new Solution(program, focus, precision, summaries), summaries };
}

function solve(program: Program, coverage: Coverage, precision: Precision): Inference {
  const { solution, summaries } = prepare(program, coverage, false, precision);
  // With nothing to decide, there is nothing to solve.
  if (coverage.obligations.length + coverage.live.length > 0) {
    solution.publish();
    solution.settle();
  }
  const violated = solution.probes.length > 0 ? violations(solution, summaries.componentOf) : undefined;
  return {
    judge(obligation) {
      const violation = violated?.get(obligation);
      if (violation) return judge(obligation, violation, (constructor) => solution.focus.isBuilt(constructor));
      const reason = solution.contexts.entered(obligation.fn.id) ? {} : { reason: "never called" };
      return { verdict: "proved", reaches: [], ...reason };
    },
    selects: (clause) => solution.selected.has(clause),
    components: summaries.components.length,
    largestSummary: summaries.largest,
  };
}
