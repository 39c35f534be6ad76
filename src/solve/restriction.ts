// Saturation and restriction (Jones and Ramsay, section 7): from a function's constraints to a summary over its inputs
// and result. An inner variable is eliminated by deriving what flows through it, and then dropping it.

import { type Constraint, joinTrails, type Opaque, rename, type Scheme, type Var } from "./constraints.ts";
import { Refinement } from "./refinement.ts";

/** Each round is linear in the constraints. Stopping early leaves a larger summary with the same solutions. */
const MAX_ROUNDS = 6;

/** A scheme with the same least solution over the result and the shared variables, and the same effects. */
export function restrict<Step, Operation extends Opaque>(scheme: Scheme<Step, Operation>): Scheme<Step, Operation> {
  let constraints = slice(scheme.constraints, scheme.inputs);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const size = constraints.length;
    constraints = slice(saturate(share(constraints, scheme.inputs), scheme.inputs), scheme.inputs);
    if (constraints.length >= size) break;
  }
  return compact(constraints, scheme.inputs);
}

/** The restriction of the scheme without its guards: a smaller one, whose least solution can only be larger. */
export function widen<Step, Operation extends Opaque>(scheme: Scheme<Step, Operation>): Scheme<Step, Operation> {
  return restrict({
    ...scheme,
    constraints: scheme.constraints.map((constraint) => ({ ...constraint, guard: undefined })),
  });
}

function index<Item>(items: readonly Item[], keys: (item: Item) => readonly (Var | undefined)[]): Item[][] {
  const table: Item[][] = [];
  for (const item of items)
    for (const key of keys(item)) if (key !== undefined && key >= 0) (table[key] ??= []).push(item);
  return table;
}

/** The constraints on which the result, a shared variable or an effect depends. */
export function slice<Step, Operation extends Opaque>(
  constraints: readonly Constraint<Step, Operation>[],
  result: Var,
): Constraint<Step, Operation>[] {
  const writers = index(constraints, ({ to }) => [to]);
  const isRoot = ({ relation, to }: Constraint<Step, Operation>): boolean =>
    (to !== undefined && (to < 0 || to === result)) || (relation.is === "opaque" && relation.effect);
  const live = new Set(constraints.filter(isRoot));
  const needed = new Set<Var>([result]);
  const need = (variable: Var | undefined): void => {
    if (variable === undefined || variable < 0 || needed.has(variable)) return;
    needed.add(variable);
    for (const writer of writers[variable] ?? []) live.add(writer);
  };
  for (const { reads, guard } of live) {
    reads.forEach(need);
    need(guard);
  }
  return constraints
    .filter((constraint) => live.has(constraint))
    .map((each) => (each.to === undefined || each.to < 0 || needed.has(each.to) ? each : { ...each, to: undefined }));
}

/** Makes one variable of two that are defined alike, and drops constraints that say nothing new. */
function share<Step, Operation extends Opaque>(
  constraints: readonly Constraint<Step, Operation>[],
  result: Var,
): Constraint<Step, Operation>[] {
  const writers = index(constraints, ({ to }) => [to]);
  const aliases = new Map<Var, Var>();
  const find = (variable: Var): Var => (aliases.has(variable) ? find(aliases.get(variable)!) : variable);
  const definitions = new Map<string, Var>();
  const kept = constraints.filter((constraint) => {
    const { relation, reads, to, guard } = rename(constraint, find);
    const name = relation.is === "opaque" ? relation.key : `${relation.is} ${relation.refinement.id}`;
    if (name === undefined || to === undefined) return true;
    if (relation.is === "inclusion" && reads[0] === to) return false;
    const defines = to > result && to === constraint.to && writers[to]!.length === 1;
    const copies =
      relation.is === "inclusion" && relation.refinement === Refinement.top && guard === undefined && !relation.trail;
    const key = `${name} ${reads.join()} ${guard} ${defines ? "" : to}`;
    const same = defines && copies ? reads[0] : definitions.get(key);
    if (same === undefined) definitions.set(key, to);
    else if (defines && find(same) !== to) aliases.set(to, same);
    return same === undefined;
  });
  return aliases.size === 0 ? kept : kept.map((constraint) => rename(constraint, find));
}

/** Applies transitivity through each inner variable that only inclusions touch, where that makes the set no larger. */
function saturate<Step, Operation extends Opaque>(
  given: readonly Constraint<Step, Operation>[],
  result: Var,
): Constraint<Step, Operation>[] {
  type Each = Constraint<Step, Operation>;
  const guards = new Guards(index(given, ({ to }) => [to]));
  const constraints = given.map((constraint) => guards.simplify(constraint));
  const writers = index(constraints, ({ to }) => [to]);
  const readers = index(constraints, ({ reads, guard }) => [...reads, guard]);
  const all = new Set(constraints);

  const resolve = (first: Each, second: Each): Each | undefined => {
    const [into, out] = [first.relation, second.relation];
    const guard = guards.both(first.guard, second.guard);
    if (
      into.is !== "inclusion" ||
      out.is === "opaque" ||
      guard === null ||
      second.guard === first.to ||
      first === second
    )
      return undefined;
    const refinement = into.refinement.meet(out.refinement);
    if (!isExactMeet(refinement, into.refinement, out.refinement)) return undefined;
    const relation =
      out.is === "meets" ? { ...out, refinement } : { ...out, refinement, trail: joinTrails(into.trail, out.trail) };
    return { relation, reads: first.reads, to: second.to, guard };
  };

  for (let variable = result + 1; variable < writers.length; variable++) {
    const [ins, outs] = [writers[variable], readers[variable]].map(
      (list) => list?.filter((each) => all.has(each)) ?? [],
    ) as [Each[], Each[]];
    // A variable that has lost its readers is left to `slice`, since what writes it may have an effect.
    if (ins.length === 0 || outs.length === 0 || ins.length * outs.length > ins.length + outs.length) continue;
    const derived = ins.flatMap((first) => outs.map((second) => resolve(first, second)));
    if (!derived.every((each) => each !== undefined)) continue;
    for (const each of [...ins, ...outs]) all.delete(each);
    for (const each of derived) {
      if (each.relation.is !== "opaque" && each.relation.refinement.empty) continue;
      all.add(each);
      if (each.to! >= 0) (writers[each.to!] ??= []).push(each);
      for (const read of [each.reads[0], each.guard])
        if (read !== undefined && read >= 0) (readers[read] ??= []).push(each);
    }
  }
  return [...all];
}

/** A meet of two lists of classes keeps only one of them. */
function isExactMeet(meet: Refinement, a: Refinement, b: Refinement): boolean {
  return meet.empty || a.classes.length === 0 || b.classes.length === 0 || a === b;
}

/** What guards imply, where a guard has one constraint that defines it. */
class Guards<Step, Operation extends Opaque> {
  constructor(private readonly writers: readonly (readonly Constraint<Step, Operation>[] | undefined)[]) {}

  /** A guard that holds just if both do; null if neither is known to imply the other. */
  both(a: Var | undefined, b: Var | undefined): Var | undefined | null {
    return this.implies(a, b) ? a : this.implies(b, a) ? b : null;
  }

  /** `X ∩ S ⊆ Y` needs no guard that says that X meets S. */
  simplify(constraint: Constraint<Step, Operation>): Constraint<Step, Operation> {
    const { relation, reads } = constraint;
    let { guard } = constraint;
    for (let steps = 0; relation.is !== "opaque" && steps < this.writers.length; steps++) {
      const definition = this.definition(guard);
      if (definition?.relation.is !== "meets" || definition.reads[0] !== reads[0]) break;
      if (relation.refinement.meet(definition.relation.refinement) !== relation.refinement) break;
      guard = definition.guard;
    }
    return guard === constraint.guard ? constraint : { ...constraint, guard };
  }

  private implies(a: Var | undefined, b: Var | undefined): boolean {
    for (let steps = 0; a !== b && a !== undefined && steps < this.writers.length; steps++)
      a = this.definition(a)?.guard;
    return a === b;
  }

  private definition(guard: Var | undefined): Constraint<Step, Operation> | undefined {
    const writers = guard === undefined ? undefined : this.writers[guard];
    return writers?.length === 1 ? writers[0] : undefined;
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
