// Saturation and restriction (Jones and Ramsay, section 7): from a function's constraints to a summary over its inputs
// and result. An inner variable is eliminated by deriving what flows through it, and then dropping it.

import { type Constraint, joinTrails, type Opaque, rename, type Scheme, type Var } from "./constraints.ts";
import { append, count, type Few, itemAt, itemsOf } from "./few.ts";
import { Refinement } from "./refinement.ts";

/** Each round is linear in the constraints. Stopping early leaves a larger summary with the same solutions. */
const MAX_ROUNDS = 6;

/** A scheme with the same least solution over the result and the shared variables, and the same effects. */
export function restrict<Step, Operation extends Opaque>(scheme: Scheme<Step, Operation>): Scheme<Step, Operation> {
  const { inputs } = scheme;
  let constraints = slice(scheme.constraints, inputs);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const saturated = saturate(share(constraints, inputs), inputs);
    if (saturated === constraints) break;
    const size = constraints.length;
    constraints = slice(saturated, inputs);
    if (constraints.length >= size) break;
  }
  return compact(constraints, inputs);
}

/** The restriction of the scheme without its guards: a smaller one, whose least solution can only be larger. */
export function widen<Step, Operation extends Opaque>(scheme: Scheme<Step, Operation>): Scheme<Step, Operation> {
  return restrict({
    ...scheme,
    constraints: scheme.constraints.map((constraint) => ({ ...constraint, guard: undefined })),
  });
}

/** For each variable of a scheme's own, some of the constraints. */
class Index<Item extends object> {
  private readonly lists = new Map<Var, Few<Item>>();

  add(variable: Var | undefined, item: Item): void {
    if (variable !== undefined && variable >= 0) this.lists.set(variable, append(this.lists.get(variable), item));
  }

  at(variable: Var): Few<Item> {
    return this.lists.get(variable);
  }

  variables(): Var[] {
    return [...this.lists.keys()].sort((a, b) => a - b);
  }
}

function writersOf<Each extends { readonly to: Var | undefined }>(constraints: readonly Each[]): Index<Each> {
  const writers = new Index<Each>();
  for (const constraint of constraints) writers.add(constraint.to, constraint);
  return writers;
}

/** The constraints on which the result, a shared variable or an effect depends. */
export function slice<Step, Operation extends Opaque>(
  constraints: readonly Constraint<Step, Operation>[],
  result: Var,
): readonly Constraint<Step, Operation>[] {
  const writers = writersOf(constraints);
  const isRoot = ({ relation, to }: Constraint<Step, Operation>): boolean =>
    (to !== undefined && (to < 0 || to === result)) || (relation.is === "opaque" && relation.effect);
  const pending = constraints.filter(isRoot);
  const needed = new Set<Var>().add(result);
  const need = (variable: Var | undefined): void => {
    if (variable === undefined || variable < 0 || needed.has(variable)) return;
    needed.add(variable);
    const own = writers.at(variable);
    for (let index = 0; index < count(own); index++) pending.push(itemAt(own, index));
  };
  for (let next = pending.pop(); next; next = pending.pop()) {
    next.reads.forEach(need);
    need(next.guard);
  }
  return constraints
    .filter((each) => needed.has(each.to!) || isRoot(each))
    .map((each) => {
      const { relation, reads, to, guard } = each;
      return to === undefined || to < 0 || needed.has(to) ? each : { relation, reads, to: undefined, guard };
    });
}

/** Makes one variable of two that are defined alike, and drops constraints that say nothing new. */
function share<Step, Operation extends Opaque>(
  constraints: readonly Constraint<Step, Operation>[],
  result: Var,
): readonly Constraint<Step, Operation>[] {
  const writers = writersOf(constraints);
  const aliases = new Map<Var, Var>();
  const find = (variable: Var): Var => (aliases.has(variable) ? find(aliases.get(variable)!) : variable);
  const definitions = new Map<string, Var>();
  const kept = constraints.filter((constraint) => {
    const { relation } = constraint;
    if (constraint.to === undefined || (relation.is === "opaque" && relation.key === undefined)) return true;
    const { reads, to = constraint.to, guard } = aliases.size === 0 ? constraint : rename(constraint, find);
    const name = relation.is === "opaque" ? relation.key : relation.is + relation.refinement.id;
    if (relation.is === "inclusion" && reads[0] === to) return false;
    const defines = to > result && to === constraint.to && count(writers.at(to)) === 1;
    const copies =
      relation.is === "inclusion" && relation.refinement === Refinement.top && guard === undefined && !relation.trail;
    const key = `${name} ${reads.join()} ${guard} ${defines ? "" : to}`;
    const same = defines && copies ? reads[0] : definitions.get(key);
    if (same === undefined) definitions.set(key, to);
    else if (defines && find(same) !== to) aliases.set(to, same);
    return same === undefined;
  });
  if (kept.length === constraints.length) return constraints;
  return aliases.size === 0 ? kept : kept.map((constraint) => rename(constraint, find));
}

/** Applies transitivity through each inner variable that only inclusions touch, where that makes the set no larger. */
function saturate<Step, Operation extends Opaque>(
  given: readonly Constraint<Step, Operation>[],
  result: Var,
): readonly Constraint<Step, Operation>[] {
  type Each = Constraint<Step, Operation>;
  const guards = new Guards(writersOf(given), given.length);
  const constraints = given.map((constraint) => guards.simplify(constraint));
  const writers = writersOf(constraints);
  const readers = new Index<Each>();
  const noteReads = (each: Each): void => {
    for (const read of each.reads) readers.add(read, each);
    readers.add(each.guard, each);
  };
  constraints.forEach(noteReads);
  const dropped = new Set<Each>();
  const live = (list: Few<Each>): readonly Each[] =>
    dropped.size === 0 ? itemsOf(list) : itemsOf(list).filter((each) => !dropped.has(each));

  const resolve = (first: Each, second: Each): Each | undefined => {
    const into = first.relation;
    const out = second.relation;
    if (into.is !== "inclusion" || out.is === "opaque" || second.guard === first.to || first === second)
      return undefined;
    const guard = guards.both(first.guard, second.guard);
    if (guard === null) return undefined;
    const refinement = into.refinement.meet(out.refinement);
    if (!isExactMeet(refinement, into.refinement, out.refinement)) return undefined;
    const relation: Each["relation"] =
      out.is === "meets"
        ? { is: "meets", refinement }
        : { is: "inclusion", refinement, trail: joinTrails(into.trail, out.trail) };
    return { relation, reads: first.reads, to: second.to, guard };
  };

  for (const variable of writers.variables()) {
    if (variable <= result) continue;
    const ins = live(writers.at(variable));
    if (ins.length === 0 || !ins.every(isInclusion)) continue;
    const outs = live(readers.at(variable));
    // A variable that has lost its readers is left to `slice`, since what writes it may have an effect.
    if (outs.length === 0 || ins.length * outs.length > ins.length + outs.length || outs.some(isOpaque)) continue;
    const derived = ins.flatMap((first) => outs.map((second) => resolve(first, second)));
    if (!derived.every((each) => each !== undefined)) continue;
    for (const each of [...ins, ...outs]) dropped.add(each);
    for (const each of derived) {
      if (each.relation.is !== "opaque" && each.relation.refinement.empty) continue;
      constraints.push(each);
      writers.add(each.to, each);
      noteReads(each);
    }
  }
  if (dropped.size > 0) return constraints.filter((each) => !dropped.has(each));
  return constraints.every((each, index) => each === given[index]) ? given : constraints;
}

const isInclusion = ({ relation }: Constraint<unknown, Opaque>): boolean => relation.is === "inclusion";
const isOpaque = ({ relation }: Constraint<unknown, Opaque>): boolean => relation.is === "opaque";

/** A meet of two lists of classes keeps only one of them. */
function isExactMeet(meet: Refinement, a: Refinement, b: Refinement): boolean {
  return meet.empty || a.classes.length === 0 || b.classes.length === 0 || a === b;
}

/** What guards imply, where a guard has one constraint that defines it. */
class Guards<Step, Operation extends Opaque> {
  constructor(
    private readonly writers: Index<Constraint<Step, Operation>>,
    /** No chain of guards is longer, unless it is a cycle. */
    private readonly size: number,
  ) {}

  /** A guard that holds just if both do; null if neither is known to imply the other. */
  both(a: Var | undefined, b: Var | undefined): Var | undefined | null {
    return this.implies(a, b) ? a : this.implies(b, a) ? b : null;
  }

  /** `X ∩ S ⊆ Y` needs no guard that says that X meets S. */
  simplify(constraint: Constraint<Step, Operation>): Constraint<Step, Operation> {
    const { relation, reads } = constraint;
    let { guard } = constraint;
    for (let steps = 0; relation.is !== "opaque" && steps < this.size; steps++) {
      const definition = this.definition(guard);
      if (definition?.relation.is !== "meets" || definition.reads[0] !== reads[0]) break;
      if (relation.refinement.meet(definition.relation.refinement) !== relation.refinement) break;
      guard = definition.guard;
    }
    return guard === constraint.guard ? constraint : { relation, reads, to: constraint.to, guard };
  }

  private implies(a: Var | undefined, b: Var | undefined): boolean {
    for (let steps = 0; a !== b && a !== undefined && steps < this.size; steps++) a = this.definition(a)?.guard;
    return a === b;
  }

  private definition(guard: Var | undefined): Constraint<Step, Operation> | undefined {
    const writers = guard === undefined ? undefined : this.writers.at(guard);
    return count(writers) === 1 ? itemAt(writers, 0) : undefined;
  }
}

function compact<Step, Operation extends Opaque>(
  constraints: readonly Constraint<Step, Operation>[],
  inputs: number,
): Scheme<Step, Operation> {
  const numbers = new Map<Var, Var>();
  const number = (variable: Var): Var => {
    if (variable > inputs && !numbers.has(variable)) numbers.set(variable, inputs + 1 + numbers.size);
    return numbers.get(variable) ?? variable;
  };
  const renamed = constraints.map((constraint) => rename(constraint, number));
  return { inputs, variables: inputs + 1 + numbers.size, constraints: renamed };
}
