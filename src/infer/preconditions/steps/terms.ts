// Puts what a value was made of in its place, in all of a goal's query. This is where an origin is found.

import type { Fn, Value } from "../../../core/program.ts";
import type { Span } from "../../../core/source.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { captureField, isOutside } from "../../flow/facts.ts";
import { fieldOfPrimitives } from "../../flow/heap/heap.ts";
import { LIBRARY } from "../../flow/unknowns.ts";
import { canonical, constantOf } from "../../schemes/tests.ts";
import type { Knowledge, Pursuit } from "../context.ts";
import { doubting, type Goal, type Origin } from "../goals.ts";
import { CALLEE, IDENTITY, isAnswer, isDeep, Path } from "../queries/paths.ts";
import { type Disjunction, NO_QUERY, pathsIn, pathsOf, rewriteClauses, type Term } from "../queries/query.ts";

/** What a value of the goal's function stands for. */
export function termOf({ paths }: Knowledge, fn: Fn, value: Value): Path | Refinement {
  const own = canonical(fn, value);
  const instruction = fn.values[own]!;
  if (instruction.op === "literal" || instruction.op === "absent") return constantOf(instruction)!;
  return instruction.op === "capture" ? paths.of(CALLEE).to(captureField(fn.id, instruction.index)) : paths.of(own);
}

/** A term, with the place where it is written if it is a constant. */
export interface Supply {
  readonly term: Path | Refinement;
  readonly span: Span;
}

export function supplyOf(knowledge: Knowledge, fn: Fn, value: Value): Supply {
  return { term: termOf(knowledge, fn, value), span: fn.values[canonical(fn, value)]!.span };
}

/** The term that these steps lead to. A read of a constant throws, or gives what the platform has. */
export function along(term: Path | Refinement, steps: readonly string[]): Term {
  if (term instanceof Path) return term.along(steps);
  let held = term;
  for (const step of steps) {
    if (step === IDENTITY) return Refinement.bottom;
    if (isDeep(step)) continue;
    const items = isAnswer(step) || held.overlaps(Refinement.objects) ? [LIBRARY] : fieldOfPrimitives(held, step);
    if (items.some(isOutside)) return undefined;
    held = items.reduce<Refinement>((sum, item) => sum.join(item as Refinement), Refinement.bottom);
  }
  return held;
}

/** What is put in the place of each path that is affected; undefined for one that stays. */
export type Substitution = (path: Path) => { readonly term: Term; readonly span?: Span } | undefined;

/** The substitution of a term for `prefix`. */
export function replacing(prefix: Path, { term, span }: Supply): Substitution {
  return (path) => {
    const steps = path.after(prefix);
    return steps && { term: along(term, steps), span };
  };
}

/** Nothing is known any more of the paths that pass the test. */
export const forgetting =
  (isAffected: (path: Path) => boolean): Substitution =>
  (path) =>
    isAffected(path) ? { term: undefined } : undefined;

/** The goal under the substitution; undefined if its query has become false, or its focus is lost. */
export function substituted(pursuit: Pursuit, goal: Goal, substitution: Substitution): Goal | undefined {
  const { focus, wanted } = goal.query;
  const termAt = (path: Path): Term => {
    const replacement = substitution(path);
    return replacement ? replacement.term : path;
  };
  const clauses = rewriteClauses(goal.query.clauses, termAt);
  if (clauses === undefined) return undefined;
  const isAssumed = ([atom]: Disjunction): boolean =>
    atom!.is === "equal" && atom!.isAlias && atom!.holds && pathsOf(atom!).some((path) => termAt(path) === undefined);
  const isVague = (term: Term): boolean =>
    term === undefined || (!(term instanceof Path) && !term.isSingle && !term.empty);
  const isUnshown = isEcho(goal) && pathsIn(goal.query).some((path) => isVague(termAt(path)));
  const next = doubting(goal, goal.query.clauses.some(isAssumed) ? "alias" : isUnshown ? "dropped" : undefined);
  const moved = focus && termAt(focus);
  if (focus === undefined || moved instanceof Path)
    return { ...next, query: { focus: moved as Path | undefined, wanted, clauses } };
  if (moved === undefined) {
    pursuit.lose(next, "unread");
    return undefined;
  }
  const values = moved.meet(wanted);
  if (values.empty) return undefined;
  const span = substitution(focus)!.span!;
  const origin = pursuit.intern({ source: "program", place: goal, span, note: "built", values });
  return doubting(
    found({ ...next, query: { ...goal.query, clauses } }, origin),
    isGuess(moved, values) ? "computed" : undefined,
  );
}

/**
 * Whether the origin only echoes the tests that lead to it, as the `undefined` of `x?.f` or a predicate's `false` does.
 * It is then no evidence until those are shown to hold.
 */
export function isEcho({ origin }: Goal): boolean {
  return origin?.source === "program" && origin.values.exceptions.size + origin.values.classes.length === 0;
}

export function found(goal: Goal, origin: Origin): Goal {
  return { ...goal, origin, ascents: 0, query: { ...NO_QUERY, clauses: goal.query.clauses } };
}

/** A computed string or number may be any, which is no evidence that it is one of a few, or none of them. */
function isGuess(computed: Refinement, values: Refinement): boolean {
  return !computed.isFinite && values !== computed && values.exceptions.size > 0 && !values.exceptions.has(0);
}
