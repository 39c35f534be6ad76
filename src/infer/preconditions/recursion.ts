// Keeps paths short. Recursion makes them grow, and "somewhere below this value" must be one pattern, not one for each
// way down: the steps in the middle of a path become one deep step.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, AWAITED, CELL, isHidden } from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Copy, HeapObject } from "../flow/facts.ts";
import { membersOf } from "../flow/index.ts";
import { BLURRED } from "../flow/unknowns.ts";
import { canonical } from "../schemes/tests.ts";
import type { Knowledge, Pursuit } from "./context.ts";
import { doubting, type Goal } from "./goals.ts";
import { narrowed, testsTag } from "./narrowing.ts";
import { isDeepAlone } from "./queries/decision.ts";
import { CALLEE, deepStep, fieldsOf, GLOBALS, isDeep, type Path } from "./queries/paths.ts";
import { type Atom, type Disjunction, pathsIn, pathsOf, rewriteClauses, within } from "./queries/query.ts";

/** The most steps in a path that name a field. */
const MAX_FIELDS = { proof: 5, witness: 8 } as const;
/** The same for all steps. */
const MAX_STEPS = 12;

/** The goal with no path that is too long. */
export function shortened(pursuit: Pursuit, goal: Goal): Goal {
  const isLong = (path: Path): boolean => {
    if (path.depth < 3) return false;
    const steps = path.steps;
    const limit = MAX_FIELDS[path === goal.query.focus ? pursuit.aim : "proof"];
    return steps.length > MAX_STEPS || steps.filter((step) => !isHidden(step)).length > limit;
  };
  return collapsed(pursuit, goal, isLong);
}

/**
 * A deep step stands for fields that a value need not have. The goal is left without it if its value has none of them,
 * and is refuted if a field that leads to it is not there.
 */
function trimmed(knowledge: Knowledge, goal: Goal): Goal | undefined {
  const { query } = goal;
  const deep = query.focus?.prefixes.findLast(({ step }) => isDeep(step));
  if (deep === undefined) return goal;
  const owner = deep.owner!;
  const isLink = owner.depth > firstLink(owner) && fieldsOf(deep.step).includes(owner.step);
  if (isLink && !mayHave(knowledge, goal, owner.owner!, [owner.step])) return undefined;
  if (mayHave(knowledge, goal, owner, fieldsOf(deep.step))) return goal;
  const termAt = (path: Path): Path => (path.extends(deep) ? owner.along(path.after(deep)!) : path);
  const clauses = rewriteClauses(query.clauses, termAt);
  return clauses && narrowed(knowledge, { ...goal, query: { ...query, focus: termAt(query.focus!), clauses } });
}

/** Whether a value at the path that passes the query's tests may have one of the fields. */
function mayHave(
  { flow, estimates, declared }: Knowledge,
  { copy, query }: Goal,
  owner: Path,
  fields: readonly string[],
): boolean {
  const values = estimates.of(copy, owner);
  if (values === undefined) return true;
  const tests = query.clauses.flatMap(([atom, second]) =>
    atom!.is === "member" &&
    !second &&
    atom!.path.owner === owner &&
    !isDeepAlone(atom!.path, query.focus) &&
    !isDeep(atom!.path.step)
      ? [atom!]
      : [],
  );
  const passes = (object: HeapObject): boolean =>
    tests.every(
      ({ path, refinement }) => estimates.fit(estimates.step(flow.only(object), path.step), refinement) !== "none",
    );
  // Only an object leads further down, or to a field.
  const wanted = isDeep(query.focus!.step) ? Refinement.present : Refinement.objects;
  const hasField = (object: HeapObject): boolean =>
    fields.some((field) => estimates.fit(flow.read(flow.only(object), field), wanted) !== "none");
  const isTyped = values.tokens !== 0 && declared.of(copy.fn, owner) !== undefined;
  if (isTyped) return declared.mayHaveAny(copy.fn, owner, query, fields, wanted);
  return values.tokens !== 0 || values.members.some((object) => passes(object) && hasField(object));
}

/**
 * The goal at a function's entry, with a deep step for each path that recursion has made longer: one that ends in the
 * steps of a path that has come here before. A witness needs each step of the focus, so that stays.
 */
export function generalised(pursuit: Pursuit, given: Goal): Goal | undefined {
  const goal = trimmed(pursuit, given);
  if (goal === undefined) return undefined;
  const { copy, query } = goal;
  const grown = pathsIn(query).filter((path) => {
    // A test of a value that the focus lies in tells which fields that value has.
    if (path !== query.focus && path.owner && query.focus?.extends(path.owner)) return false;
    const deep = path.steps.findLastIndex(isDeep);
    if (deep > firstLink(path))
      return fieldsOf(path.steps[deep - 1]!).every((field) => fieldsOf(path.steps[deep]!).includes(field));
    if (path.depth === 0 || (path === query.focus && pursuit.aim === "witness")) return false;
    const steps = path.steps;
    const key = (from: number): string =>
      `entry ${copy.id} ${path.root} ${path === query.focus} ${steps.slice(from).join()}`;
    pursuit.isFirst(key(0));
    const isLink = (step: string): boolean => fieldsOf(step).some((field) => linksOf(pursuit, copy).includes(field));
    return (
      steps.length > 1 &&
      isLink(steps[firstLink(path)]!) &&
      steps.some((_, from) => from > firstLink(path) && pursuit.hasSeen(key(from)))
    );
  });
  const { focus, clauses } = collapsed(pursuit, goal, (path) => grown.includes(path)).query;
  const next = doubting(goal, focus === query.focus ? undefined : "depth");
  // What the tests on the way down ask of each level would make a summary of each way.
  const deep = focus?.prefixes.findLast(({ step }) => isDeep(step));
  const isKept = ({ path }: Atom): boolean => {
    if (deep && pursuit.aim === "proof")
      return path.extends(deep) || (focus === query.focus && path.owner === deep.owner && !path.choice);
    return (
      !goal.origin || (path.choice !== undefined && !pursuit.scope) || !grown.some(({ root }) => root === path.root)
    );
  };
  return { ...next, query: { ...query, focus, clauses: clauses.filter((clause) => clause.every(isKept)) } };
}

/** What a function has captured, and which variable is meant, is no step into a value. */
const firstLink = ({ root }: Path): number => Number(root === GLOBALS || root === CALLEE);

function collapsed(knowledge: Knowledge, goal: Goal, isChosen: (path: Path) => boolean): Goal {
  const { query, copy } = goal;
  const { focus } = query;
  if (!pathsIn(query).some(isChosen)) return goal;
  /** The steps after the last deep one stay, or else the last step alone. */
  const cutOf = (path: Path): Path => path.prefixes.findLast(({ step }) => isDeep(step)) ?? path.owner!;
  const deepened = (cut: Path): Path => {
    const steps = cut.steps;
    const fields = [...steps.slice(firstLink(cut)).flatMap(fieldsOf), ...linksOf(knowledge, copy)];
    return knowledge.paths.of(cut.root).along([...steps.slice(0, firstLink(cut)), deepStep(fields)]);
  };
  const cut = focus && isChosen(focus) ? cutOf(focus) : undefined;
  const moved = cut ? deepened(cut).along(focus!.after(cut)!) : focus;
  const clauses = query.clauses.flatMap((clause): Disjunction[] => {
    const paths = clause.flatMap(pathsOf);
    // What is asked of the value that the focus lies in goes along with it.
    if (cut && paths.some((path) => path.after(cut)))
      return rewriteClauses([clause], (path) => (path.after(cut) ? deepened(cut).along(path.after(cut)!) : path)) ?? [];
    if (!paths.some(isChosen)) return [clause];
    const [atom, second] = clause;
    if (atom!.is === "equal" || second || !testsTag(atom!) || (focus?.choice && atom!.path.after(focus.choice)))
      return [];
    const deep = deepened(cutOf(atom!.path));
    return moved?.after(deep) ? [] : [[within(deep.along(atom!.path.after(cutOf(atom!.path))!), atom!.refinement)]];
  });
  // A lone deep path that the focus now shares would come to speak of the focus's own value.
  const isTaken = (clause: Disjunction): boolean =>
    cut !== undefined && query.clauses.includes(clause) && clause.some(({ path }) => path.after(deepened(cut)));
  return doubting(
    { ...goal, query: { ...query, focus: moved, clauses: clauses.filter((clause) => !isTaken(clause)) } },
    cut && "depth",
  );
}

const links = new WeakMap<Copy, readonly string[]>();

/** The fields through which the function may go down into a value: those that it reads objects from, and passes on. */
function linksOf({ flow }: Knowledge, copy: Copy): readonly string[] {
  return cached(links, copy, () => {
    const { fn } = copy;
    const fields = new Set<string>();
    const note = (given: Value | undefined): void => {
      const value = given === undefined ? undefined : canonical(fn, given);
      const load = fn.values[value ?? -1];
      const values = load?.op === "load" ? flow.valuesOf(copy, value!) : undefined;
      if (load?.op !== "load" || values === undefined || membersOf(values).every((member) => member === BLURRED))
        return;
      if (load.field !== AWAITED && load.field !== CELL) fields.add(load.field);
      note(load.object);
    };
    for (const each of fn.values) {
      if (each.op !== "call") continue;
      [each.receiver, ...each.args].forEach(note);
      // A method of an array hands its elements to a callback.
      if (typeof each.callee === "string" && each.callee in Array.prototype && each.args.length > 0)
        fields.add(ANY_FIELD);
    }
    return [...fields];
  });
}
