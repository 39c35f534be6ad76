// Decides obligations, given the constructors that the whole program sends to their subjects.

import { cached } from "../../core/cached.ts";
import { constructorKey, type Constructor } from "../../core/constructors.ts";
import { solveAll } from "../../solve/sat.ts";
import type { Space } from "../cells/space.ts";
import { all, type Constraint } from "../logic/constraint.ts";
import { encode } from "../logic/encoding.ts";
import { search, withinLimits } from "../logic/search.ts";
import { culprits, spaceFor } from "./culprits.ts";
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
  /** Each constructor once, in order of key. */
  readonly arriving: Arrival["arriving"];
  /** Undefined until the solver has been asked. */
  mayFail?: boolean;
  decision?: { readonly is: Decision };
}

const asked = new WeakMap<Uncovered, Map<string, Question>>();
const keys = new WeakMap<Constructor, string>();

/**
 * Whether each arrival may make its site fail. They go to the SAT solver in one batch, less those whose constraint is
 * false as soon as it is written down. One that is too large may fail.
 */
export function mayFail(arrivals: readonly Arrival[]): boolean[] {
  const questions = arrivals.map(questionOf);
  const open = [...new Set(questions)].flatMap((question) => {
    const failing = question.mayFail === undefined && pose(question).failing;
    question.mayFail ??= false;
    return failing === false ? [] : [{ question, failing }];
  });
  const answers = solveAll(open.map(({ failing }) => encode(failing)));
  open.forEach(({ question }, index) => (question.mayFail = answers[index] !== undefined));
  return questions.map((question) => question.mayFail!);
}

export function decide(arrival: Arrival): Decision {
  const question = questionOf(arrival);
  const { is: decision } = (question.decision ??= { is: blame(question) });
  if (typeof decision !== "object") return decision;
  return arrival.arriving.map((list, subject) => {
    const blamed = new Set(decision[subject]!.map((index) => keyOf(question.arriving[subject]![index]!)));
    return [...list.keys()].filter((index) => blamed.has(keyOf(list[index]!)));
  });
}

function blame(question: Question): Decision {
  const { space, failing } = pose(question);
  return withinLimits(() => search(failing) && culprits(question.uncovered, question.arriving, space, failing));
}

function questionOf({ obligation: { uncovered }, arriving }: Arrival): Question {
  const lists = arriving.map(distinct);
  const questions = cached(asked, uncovered, () => new Map<string, Question>());
  return cached(questions, lists.map((list) => list.map(keyOf).join()).join("|"), () => ({
    uncovered,
    arriving: lists,
  }));
}

/** Many values bring the same constructor, and each of them would be a cell of its own. */
function distinct(list: readonly Constructor[]): readonly Constructor[] {
  if (list.length < 2) return list;
  const byKey = new Map(list.map((one) => [keyOf(one), one]));
  return [...byKey.keys()].sort().map((key) => byKey.get(key)!);
}

const keyOf = (constructor: Constructor): string => cached(keys, constructor, constructorKey);

function pose({ uncovered, arriving }: Question): { space: Space; failing: Constraint } {
  const space = spaceFor(uncovered, arriving);
  return {
    space,
    failing: all([space.interpret(uncovered.selection), space.interpret(uncovered.context), space.axioms]),
  };
}
