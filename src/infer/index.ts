// Inference: which of the obligations that coverage leaves can be violated by a value that arrives.

import { cached } from "../core/cached.ts";
import type { Fn, MatchClause, Program } from "../core/program.ts";
import type { Coverage, Obligation } from "../coverage/index.ts";
import { Mentioned } from "./allocations.ts";
import { Solution } from "./solution.ts";
import { Summaries } from "./summaries.ts";
import { judge, type Judgement, violations } from "./verdicts.ts";

/** The most instructions, about 1,500 lines, in a program that is analysed with full precision throughout. */
const MAX_THOROUGH = 5000;

export interface Inference {
  judge(obligation: Obligation): Judgement;
  /** Whether some value of the program may select the clause. */
  selects(clause: MatchClause): boolean;
  readonly components: number;
  readonly largestSummary: number;
}

export function infer(program: Program, coverage: Coverage): Inference {
  const { solution, summaries } = prepare(program, coverage, false);
  // With nothing to decide, there is nothing to solve.
  if (coverage.obligations.length + coverage.live.length > 0) {
    solution.publish();
    solution.settle();
  }
  const violated = solution.probes.length > 0 ? violations(solution, summaries.componentOf) : new Map<never, never>();
  return {
    judge(obligation) {
      const violation = violated.get(obligation);
      if (violation) return judge(obligation, violation);
      return {
        verdict: "proved",
        reaches: [],
        ...(solution.contexts.entered(obligation.fn.id) ? {} : { reason: "never called" }),
      };
    },
    selects: (clause) => solution.selected.has(clause),
    components: summaries.components.length,
    largestSummary: summaries.largest,
  };
}

/** With `everyLiteral`, literals that no match names are told apart too. */
export function prepare(
  program: Program,
  coverage: Coverage,
  everyLiteral: boolean,
): { solution: Solution; summaries: Summaries } {
  const mentioned = new Mentioned(everyLiteral);
  const [obligations, clauses] = [new Map<Fn, Obligation[]>(), new Map<Fn, MatchClause[]>()];
  for (const obligation of coverage.obligations) {
    cached(obligations, obligation.fn, () => []).push(obligation);
    for (const { declared, blamed, value } of obligation.subjects) {
      const { values } = obligation.fn;
      for (let read = values[value]!; blamed && read.op === "load"; read = values[read.object]!)
        mentioned.fields.add(read.field);
      for (const each of declared) if (each.sort === "literal") mentioned.add(each.value);
      if (blamed) mentioned.track(declared);
      const read = values[value]!;
      if (blamed && read.op === "load" && declared.some((each) => each.sort === "literal" && each.value != null)) mentioned.tags.add(read.field);
    }
  }
  for (const { fn, clause } of coverage.live) cached(clauses, fn, () => []).push(clause);
  for (const { blocks } of program.functions) {
    for (const { exit } of blocks)
      if (exit.to === "branch" && exit.test.is === "literal") mentioned.add(exit.test.value);
  }
  const size = program.functions.reduce((sum, { span, values }) => sum + (span.source.model ? 0 : values.length), 0);
  const thorough = size <= MAX_THOROUGH;
  const summaries = new Summaries({ program, mentioned, obligations, clauses, thorough, sites: 0 });
  return { solution: new Solution(program, mentioned, summaries), summaries };
}
