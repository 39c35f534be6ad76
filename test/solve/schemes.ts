// Random schemes, and a reference evaluator that finds their least solutions by plain iteration.

import fc from "fast-check";
import type * as solve from "../../src/solve/constraints.ts";
import { Refinement } from "../../src/solve/refinement.ts";
import { fieldOf, isIn, refinements, universe, type Value } from "./values.ts";

/** Each has a key, unless it has an effect: `observe` is seen to run, and sees what it reads. */
type Operation = solve.Opaque &
  ({ does: "introduce"; value: Value } | { does: "load"; field: string } | { does: "observe"; name: string });

export type Constraint = solve.Constraint<string, Operation>;
export type Scheme = solve.Scheme<string, Operation>;

const INPUTS = 2;
const SHARED = [-1, -2];

/** The variables that a user of a scheme can see afterwards. */
export const outputs: readonly solve.Var[] = [INPUTS, ...SHARED];

/** What the inputs and the shared variables hold at the start. */
export type Given = ReadonlyMap<solve.Var, readonly Value[]>;

export interface Problem {
  readonly scheme: Scheme;
  readonly given: Given;
}

/** What `meets` and `observe` put into their target. */
export const token: Value = universe.find(({ sort }) => sort === "undefined")!;

/** What a constraint that reads something gives for one value of it. */
export function image({ relation }: Constraint, value: Value): Value | undefined {
  if (relation.is !== "opaque")
    return isIn(value, relation.refinement) ? (relation.is === "meets" ? token : value) : undefined;
  return relation.does === "load" ? fieldOf(value, relation.field) : token;
}

export interface Solution {
  /** One set for each of `outputs`. */
  readonly sets: readonly ReadonlySet<Value>[];
  /** What each `observe` that runs has read. */
  readonly effects: ReadonlyMap<string, ReadonlySet<Value>>;
}

export function evaluate({ constraints }: Scheme, given: Given): Solution {
  const sets = new Map([...given].map(([variable, values]) => [variable, new Set(values)]));
  const at = (variable: solve.Var) => sets.get(variable) ?? sets.set(variable, new Set()).get(variable)!;
  const effects = new Map<string, ReadonlySet<Value>>();
  for (let changed = true; changed;) {
    changed = false;
    for (const constraint of constraints) {
      const { relation, reads, to, guard } = constraint;
      if (guard !== undefined && at(guard).size === 0) continue;
      if (relation.is === "opaque" && relation.does === "observe") effects.set(relation.name, at(reads[0]!));
      if (to === undefined) continue;
      const size = at(to).size;
      if (relation.is === "opaque" && relation.does === "introduce") at(to).add(relation.value);
      else
        for (const value of at(reads[0]!)) for (const each of [image(constraint, value) ?? []].flat()) at(to).add(each);
      changed ||= at(to).size > size;
    }
  }
  return { sets: outputs.map(at), effects };
}

/** The solution as lines of text, so that solutions compare quickly and a difference can be read. */
export function factsOf({ sets, effects }: Solution): string[] {
  const facts = (place: string, values: ReadonlySet<Value>) =>
    [...values].map((value) => `${place} has ${idOf(value)}`);
  return [
    ...sets.flatMap((values, index) => facts(`variable ${outputs[index]}`, values)),
    ...[...effects].flatMap(([name, values]) => [`${name} runs`, ...facts(name, values)]),
  ].sort();
}

/** Values that differ get different numbers, also those that are found only inside others. */
export function idOf(value: Value): number {
  if (!ids.has(value)) ids.set(value, ids.size);
  return ids.get(value)!;
}
const ids = new Map(universe.map((value, index) => [value, index]));

// A scheme draws on few refinements, values and variables, so that constraints repeat, chain and form cycles.
function relations(pool: readonly Refinement[]): fc.Arbitrary<Constraint["relation"]> {
  const refinement = fc.constantFrom(Refinement.top, ...pool);
  const trail = fc.constantFrom(undefined, undefined, { step: "a step" });
  const pure = { is: "opaque", effect: false } as const;
  const introductions = [0, 1, 20, 27].map((id) => ({
    ...pure,
    key: `${id}`,
    does: "introduce" as const,
    value: universe[id]!,
  }));
  const loads = ["kind", "arg"].map((field) => ({ ...pure, key: field, does: "load" as const, field }));
  return fc.oneof(
    { arbitrary: fc.record({ is: fc.constant("inclusion"), refinement, trail }), weight: 10 },
    { arbitrary: fc.record({ is: fc.constant("meets"), refinement }), weight: 4 },
    { arbitrary: fc.constantFrom<Operation>(...introductions, ...loads), weight: 3 },
    fc.constant({ is: "opaque", effect: true, does: "observe", name: "" } as const),
  );
}

/** Most constraints define a new variable from recent ones, as those of a function do. The rest go anywhere. */
function schemes(pool: readonly Refinement[]): fc.Arbitrary<Scheme> {
  const place = fc.oneof({ arbitrary: fc.record({ back: fc.nat(2) }), weight: 2 }, fc.record({ any: fc.nat(99) }));
  const draft = fc.record({
    relation: relations(pool),
    from: place,
    guard: fc.option(place, { freq: 2, nil: undefined }),
    to: fc.oneof({ arbitrary: fc.constant("new"), weight: 4 }, fc.constantFrom(...outputs), place),
  });
  return fc.array(draft, { minLength: 4, maxLength: 24, size: "max" }).map((drafts) => {
    const known = [...outputs, 0, 1];
    const guards: solve.Var[] = [];
    let variables = INPUTS + 1;
    const pick = (among: readonly solve.Var[], at: { back: number } | { any: number }): solve.Var =>
      "back" in at ? (among.at(-1 - at.back) ?? among[0]!) : among[at.any % among.length]!;
    const constraints = drafts.map(({ relation, from, guard: test, to: target }, index): Constraint => {
      const does = relation.is === "opaque" ? relation.does : undefined;
      const reads = does === "introduce" ? [] : [pick(known, from)];
      const guard = test && ("back" in test ? pick(guards, test) : pick([...known, ...guards], test));
      const writable = [...known, ...guards].filter((variable) => variable < 0 || variable >= INPUTS);
      const to = target === "new" ? variables++ : typeof target === "number" ? target : pick(writable, target);
      if (target === "new") (relation.is === "meets" ? guards : known).push(to);
      const named = does === "observe" ? { ...relation, name: `effect ${index}` } : relation;
      return { relation: named, reads, to, guard };
    });
    const last: Constraint = {
      relation: { is: "inclusion", refinement: Refinement.top, trail: undefined },
      reads: [known.at(-1)!],
      to: INPUTS,
      guard: guards.at(-1),
    };
    return { inputs: INPUTS, variables, constraints: [...constraints, last] };
  });
}

const some = (maxLength: number) => fc.subarray([...universe], { maxLength });

const givens: fc.Arbitrary<Given> = fc.tuple(some(12), some(4), some(1)).map(
  ([first, second, shared]) =>
    new Map([
      [0, first],
      [1, second],
      [SHARED[0]!, shared],
    ]),
);

export const problems: fc.Arbitrary<Problem> = fc.noBias(
  fc.record({ scheme: fc.array(refinements, { minLength: 3, maxLength: 3 }).chain(schemes), given: givens }),
);
