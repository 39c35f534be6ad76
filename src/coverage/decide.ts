// Decides obligations, given the constructors that the whole program sends to their subjects.

import { cached } from "../core/cached.ts";
import { constructorKey, type Constructor } from "../core/constructors.ts";
import { solveAll } from "../solve/sat.ts";
import { culprits, spaceFor } from "./culprits.ts";
import { all } from "./logic/constraint.ts";
import { encode } from "./logic/encoding.ts";
import { withinLimits } from "./logic/search.ts";
import type { Obligation, Uncovered } from "./obligation.ts";

export interface Arrival {
  readonly obligation: Obligation;
  /** One list for each subject. */
  readonly arriving: readonly (readonly Constructor[])[];
}

/** Undefined if no combination fails. Else, for each subject, the indices into `arriving` of those to report. */
export type Decision = number[][] | undefined | "unknown";

/** A question that like arrivals at like sites share. */
interface Question {
  readonly uncovered: Uncovered;
  readonly arriving: Arrival["arriving"];
  decision?: Decision;
}

const asked = new WeakMap<Uncovered, Map<string, Question>>();
const keys = new WeakMap<Constructor, string>();

/** The decision on each arrival. Equal decisions may be one object, so they must not be changed. */
export function decide(arrivals: readonly Arrival[]): Decision[] {
  const fresh: Question[] = [];
  const questions = arrivals.map(({ obligation: { uncovered }, arriving }) => {
    const key = arriving
      .map((list) => list.map((one) => cached(keys, one, () => constructorKey(one))).join())
      .join("|");
    return cached(
      cached(asked, uncovered, () => new Map()),
      key,
      () => fresh[fresh.push({ uncovered, arriving }) - 1]!,
    );
  });
  answer(fresh);
  return questions.map(({ decision }) => decision);
}

/** One batch for the SAT solver, less the questions whose constraint is false as soon as it is written down. */
function answer(questions: readonly Question[]): void {
  const open = questions.flatMap((question) => {
    const { uncovered, arriving } = question;
    const space = spaceFor(uncovered, arriving);
    const failing = all([space.interpret(uncovered.selection), space.interpret(uncovered.context), space.axioms]);
    return failing === false ? [] : [{ question, space, failing }];
  });
  const answers = solveAll(open.map(({ failing }) => encode(failing)));
  for (const [index, { question, space, failing }] of open.entries()) {
    const model = answers[index];
    question.decision =
      model === undefined || model === "unknown"
        ? model
        : withinLimits(() => culprits(question.uncovered, question.arriving, space, failing));
  }
}
