// Goes back over the expression that builds an object: a field is then the entry that gives it.

import { AWAITED } from "../../../core/fields.ts";
import type { Instruction } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import type { HeapObject, Values, Write } from "../../flow/facts.ts";
import { membersOf } from "../../flow/index.ts";
import { computed } from "../../schemes/tests.ts";
import type { Pursuit } from "../context.ts";
import { runsApart } from "../effects.ts";
import { before, type Goal, nameOf, passing } from "../goals.ts";
import { fieldsOf, IDENTITY, isAnswer, isDeep, isExistential, Path } from "../queries/paths.ts";
import { asStored, assuming, type Atom, pathsIn, pathsOf } from "../queries/query.ts";
import { type Entries, entriesOf, spanOf } from "./entries.ts";
import { toObjects, toWrites } from "./hops.ts";
import { entering } from "./outside.ts";
import { elsewhere } from "./stretches.ts";
import { along, forgetting, found, replacing, substituted, type Supply, supplyOf } from "./terms.ts";

/** The most entries that are each tried for what is not the focus. */
const MAX_OPTIONS = 3;

/** The goals before `object` is built, for a goal in which `root` is that object. */
export function built(pursuit: Pursuit, goal: Goal, root: Path, object: HeapObject): void {
  const { query } = goal;
  const inside = pathsIn(query).filter((path) => path.root === root.root);
  const next = (query.focus?.root === root.root && query.focus.owner ? query.focus : inside.find(({ owner }) => owner))
    ?.prefixes[0];
  if (next === undefined) return pursuit.pursue(itself(pursuit, goal, root, object));
  const isSought = query.focus?.extends(next) === true;
  const { step } = next;
  const proceed = (each: Goal | undefined): void => each && built(pursuit, each, root, object);
  const replace = (supply: Supply): void => proceed(substituted(pursuit, goal, replacing(next, supply)));
  const span = spanOf(object, goal.copy);

  if (step === IDENTITY)
    return replace({ term: object.closure ? Refinement.literal(object.closure.fn) : Refinement.bottom, span });
  if (isAnswer(step)) return replace({ term: computed.boolean, span });
  if (step === AWAITED && object.model !== "Promise") return awaitPlain(pursuit, goal, next, object, replace);
  if (!isSought && isExistential(step)) return proceed(withoutPath(pursuit, goal, next));
  if (isDeep(step)) {
    replace({ term: root, span });
    for (const field of fieldsOf(step).filter((each) =>
      isWorthFollowing(pursuit, goal, root.to(each).to(step), next),
    )) {
      const entries = entriesOf(pursuit, goal.copy, field, object);
      for (const { term, span: place } of entries.options)
        if (term instanceof Path) replace({ term: term.to(step), span: place });
      beyondEntries(pursuit, goal, next, object, entries, field);
    }
    return;
  }
  lookUp(pursuit, goal, next, object, proceed);
}

/** The goal in which no field of the object is left. A new object is no other value. */
function itself(pursuit: Pursuit, goal: Goal, root: Path, object: HeapObject): Goal | undefined {
  const { fn } = goal.copy;
  const isLate = ({ root: other }: Path): boolean => fn.values[other]?.op === "phi" || other > root.root;
  const decided = (atom: Atom): Atom | boolean => {
    if (!pathsOf(atom).includes(root)) return atom;
    if (atom.is === "member") return atom.refinement.admits(object.sort) !== false;
    return pathsOf(atom).some((path) => path !== root && isLate(path)) || !atom.holds;
  };
  const clauses = goal.query.clauses.map((clause) => clause.map(decided)).filter((clause) => !clause.includes(true));
  const left = clauses.map((clause) => clause.filter((atom) => typeof atom !== "boolean"));
  if (left.some(({ length }) => length === 0)) return undefined;
  const next = { ...goal, query: { ...goal.query, clauses: left } };
  if (goal.query.focus !== root) return next;
  if (goal.query.wanted.admits(object.sort) === false) return undefined;
  const values = Refinement.covering(object.sort);
  return found(
    next,
    pursuit.intern({
      source: "program",
      place: goal,
      span: spanOf(object, goal.copy),
      note: "built",
      values,
      declared: [object.sort],
    }),
  );
}

/** Tries each entry that may give the field, and then what completes the object or what it inherits. */
function lookUp(
  pursuit: Pursuit,
  goal: Goal,
  path: Path,
  object: HeapObject,
  proceed: (goal: Goal | undefined) => void,
): void {
  const isSought = goal.query.focus?.extends(path) === true;
  const entries = entriesOf(pursuit, goal.copy, path.step, object);
  const isOpen = entries.unread.length > 0 || entries.isPending || entries.mayInherit;
  // What nothing hangs on is not worth a goal for each of many entries.
  if (!isSought && (entries.options.length > MAX_OPTIONS || isOpen)) return proceed(withoutPath(pursuit, goal, path));
  for (const { conditions, isValue, ...supply } of entries.options) {
    const query = assuming(isValue ? asStored(goal.query, path) : goal.query, ...conditions);
    proceed(query && substituted(pursuit, { ...goal, query }, replacing(path, supply)));
  }
  if (isSought) beyondEntries(pursuit, goal, path, object, entries);
}

/** The focus goes through a field that gets its value from a write that completes the object, or from a prototype. */
function beyondEntries(
  pursuit: Pursuit,
  goal: Goal,
  path: Path,
  object: HeapObject,
  { unread, isPending, mayInherit }: Entries,
  field = path.step,
): void {
  const { flow, estimates } = pursuit;
  const steps = [...(field === path.step ? [] : [path.step]), ...goal.query.focus!.after(path)!];
  const mayGive = (values: Values): boolean =>
    estimates.fit(estimates.along(values, steps), goal.query.wanted) !== "none";
  if (unread.some(mayGive)) pursuit.lose(goal, "unread");
  if (!isPending && !mayInherit) return;
  const writes = flow
    .writesTo(object, field)
    .flatMap(({ all, isInitial, byName }) => (isInitial && !byName ? all : []));
  const isOwn = ({ point }: Write): boolean => point.copy === goal.copy && runsApart(goal.copy.fn);
  for (const write of writes.filter(isOwn)) resume(pursuit, goal, path, write);
  toWrites(
    pursuit,
    goal,
    path,
    writes.filter((write) => !isOwn(write)),
    undefined,
  );
  const inherited = mayInherit && writes.length === 0 ? flow.inheritedBy(object, field) : undefined;
  if (inherited === undefined || !mayGive(inherited)) return;
  if (steps.length > 0 && inherited.tokens === 0 && field === path.step)
    return toObjects(pursuit, goal, path, inherited.members);
  if (membersOf(inherited).length > 0 || field !== path.step) return pursuit.lose(goal, "unread");
  const next = substituted(
    pursuit,
    goal,
    replacing(path, { term: inherited.primitives, span: spanOf(object, goal.copy) }),
  );
  if (next) built(pursuit, next, path.owner!, object);
}

/** Goes to where the same call fills in its promise or its iterator. The call's inputs are still what they were. */
function resume(pursuit: Pursuit, goal: Goal, path: Path, { point }: Write): void {
  const { fn } = goal.copy;
  const store = fn.values[point.value] as Instruction & { op: "store" };
  const supply = supplyOf(pursuit, fn, store.value);
  const moved = elsewhere(pursuit, goal, (each) => each.extends(path));
  const next =
    moved &&
    substituted(
      pursuit,
      { ...moved, ...before(point) },
      replacing(path, {
        ...supply,
        term: along(supply.term, isDeep(path.step) ? [path.step] : []) ?? Refinement.bottom,
      }),
    );
  pursuit.pursue(
    next &&
      passing(
        next,
        store.span,
        fn.values.some((each) => each.op === "object" && each.model === "Generator")
          ? `yielded by ${nameOf(fn)}`
          : `returned from ${nameOf(fn)}`,
      ),
  );
}

/** Awaiting what is no promise gives it back, unless it has a `then` of its own. */
function awaitPlain(
  pursuit: Pursuit,
  goal: Goal,
  path: Path,
  object: HeapObject,
  replace: (supply: Supply) => void,
): void {
  const span = spanOf(object, goal.copy);
  replace({ term: path.owner!, span });
  if (pursuit.flow.read(pursuit.flow.setOf([object]), "then").members.length === 0) return;
  const next = entering(pursuit, goal, { prefix: path, type: undefined, span, note: "given by a then method" });
  if (next) built(pursuit, next, path.owner!, object);
}

function isWorthFollowing({ estimates }: Pursuit, { copy, query }: Goal, deeper: Path, replaced: Path): boolean {
  return estimates.fit(estimates.of(copy, deeper.along(query.focus!.after(replaced)!)), query.wanted) !== "none";
}

const withoutPath = (pursuit: Pursuit, goal: Goal, prefix: Path): Goal | undefined =>
  substituted(
    pursuit,
    goal,
    forgetting((path) => path.extends(prefix)),
  );
