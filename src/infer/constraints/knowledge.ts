// What the tests on the way to each block say of each value. This is the narrowing that inference trusts.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, CELL, isHidden, isIndex, LENGTH } from "../../core/fields.ts";
import type { BlockId, Branch, Call, Fn, Test, Value } from "../../core/program.ts";
import { ALL, NULLISH, OBJECTS, Refinement, Sort } from "../../solve/refinement.ts";

/** The most values of which anything is remembered at one point. The oldest is forgotten first. */
const MAX_KNOWN = 48;

/** A call had a result of this truthiness, which narrows its operands by what the callee's body tests. */
export interface Verdict {
  readonly call: Call;
  readonly truthy: boolean;
}

export interface Known {
  readonly refinements: ReadonlyMap<Value, Refinement>;
  /** Pairs of values that are `===`. */
  readonly equal: readonly (readonly [Value, Value])[];
  readonly verdicts: readonly Verdict[];
}

const falsy = Refinement.of({ sorts: NULLISH | Sort.false, exceptions: new Set(["", 0, NaN, 0n]) });
const typeNames = new Map<string, number>([
  ...(["string", "number", "bigint", "symbol", "function"] as const).map((name) => [name, Sort[name]] as const),
  ["undefined", Sort.undefined | Sort.absent],
  ["boolean", Sort.true | Sort.false],
  ["object", Sort.object | Sort.null],
]);
const outcomes = new WeakMap<Test, readonly [no: Refinement, yes: Refinement]>();
const literals = new Map<unknown, readonly [Refinement, Refinement]>();
const holders = new WeakMap<Refinement, Map<string, Refinement>>();

/** The values for which the test may have that outcome. */
export function refinementOf(test: Test, outcome: boolean): Refinement {
  const both =
    test.is === "literal" ? cached(literals, test.value, () => split(test)) : cached(outcomes, test, () => split(test));
  return both[outcome ? 1 : 0];
}

function split(test: Test): [Refinement, Refinement] {
  const by = (yes: Refinement): [Refinement, Refinement] => [yes.complement(), yes];
  switch (test.is) {
    case "literal":
      return by(
        test.value === undefined
          ? Refinement.of({ sorts: typeNames.get("undefined")! })
          : Refinement.literal(test.value),
      );
    case "nullish":
      return by(Refinement.of({ sorts: NULLISH }));
    case "truthy":
      return by(falsy.complement());
    case "present":
      return by(Refinement.present);
    case "typeof":
      return by(Refinement.of({ sorts: typeNames.get(test.name) ?? 0 }));
    case "instance":
      return [
        Refinement.of({ sorts: ALL, excluded: [test.class] }),
        Refinement.of({ sorts: Sort.object, classes: [test.class] }),
      ];
    case "compared":
      return [Refinement.top, Refinement.top];
  }
}

/** The values from which a read of `field` gives a value in `refinement`. */
export function holding(field: string, refinement: Refinement): Refinement {
  return cached(
    cached(holders, refinement, () => new Map<string, Refinement>()),
    field,
    () => {
      const primitiveMay =
        refinement.sorts & (Sort.absent | Sort.function) ||
        field === LENGTH ||
        isIndex(field) ||
        field === "description";
      return Refinement.of({ sorts: primitiveMay ? ALL & ~NULLISH : OBJECTS, fields: new Map([[field, refinement]]) });
    },
  );
}

/** The values that, if they are arrays, have only elements in `refinement`. */
export const withElements = (refinement: Refinement): Refinement =>
  Refinement.of({ sorts: ALL, fields: new Map([[ANY_FIELD, refinement]]) });

export const isPathStep = (field: string): boolean => !isHidden(field) || field === CELL;

export class Knowledge {
  /** By block; undefined for one that no value reaches. */
  private readonly known: (Known | undefined)[] = [{ refinements: new Map(), equal: [], verdicts: [] }];

  constructor(
    private readonly fn: Fn,
    /** Whether what is known of a field is worth knowing of its object. */
    private readonly matters: (field: string, refinement: Refinement) => boolean,
  ) {
    fn.blocks.forEach(({ predecessors }, block) => {
      if (block > 0) this.known[block] = join(predecessors.flatMap((from) => this.along(from, block) ?? []));
    });
  }

  at(block: BlockId): Known | undefined {
    return this.known[block];
  }

  /** A value under a declared type is the same value. */
  canonical(value: Value): Value {
    const instruction = this.fn.values[value]!;
    return instruction.op === "declared" ? this.canonical(instruction.value) : value;
  }

  /** What is known where the result is `value`, and has that truthiness: one answer for each way to get there. */
  whenResult(value: Value, block: BlockId, truthy: boolean): Known[] {
    const instruction = this.fn.values[this.canonical(value)]!;
    const known = this.known[block];
    if (known === undefined) return [];
    if (instruction.op === "literal") return Boolean(instruction.value) === truthy ? [known] : [];
    if (instruction.op === "phi" && instruction.exact && instruction.block === block) {
      return instruction.inputs.flatMap((input) => this.whenResult(input.value, input.from, truthy));
    }
    const refinements = new Map(known.refinements);
    return this.narrow(refinements, known.equal, value, refinementOf(TRUTHY, truthy))
      ? [{ ...known, refinements }]
      : [];
  }

  private along(from: BlockId, to: BlockId): Known | undefined {
    const [known, { exit }] = [this.known[from], this.fn.blocks[from]!];
    return known && exit.to === "branch" ? this.assume(known, exit, exit.yes === to) : known;
  }

  private assume(known: Known, { subject, test }: Branch, outcome: boolean): Known | undefined {
    const instruction = this.fn.values[this.canonical(subject)]!;
    if (instruction.op === "compute" || (test.is === "compared" && !(outcome && test.operator === "==="))) return known;
    const refinements = new Map(known.refinements);
    let { equal, verdicts } = known;
    if (test.is === "compared") {
      const pair = [this.canonical(subject), this.canonical(test.other)] as const;
      const both = pair.map((value) => tagOf(refinements.get(value) ?? Refinement.top));
      equal = [...equal, pair];
      if (!this.narrow(refinements, equal, pair[0], both[1]!) || !this.narrow(refinements, equal, pair[1], both[0]!))
        return undefined;
    } else if (!this.narrow(refinements, equal, subject, refinementOf(test, outcome))) return undefined;
    if (test.is === "truthy" && instruction.op === "call")
      verdicts = [...verdicts.slice(-MAX_KNOWN), { call: instruction, truthy: outcome }];
    for (const oldest of refinements.keys()) {
      if (refinements.size <= MAX_KNOWN) break;
      refinements.delete(oldest);
    }
    return { refinements, equal, verdicts };
  }

  /** Narrows a value, the objects that it was read from, and the values equal to it. False if none is left. */
  private narrow(refinements: Map<Value, Refinement>, equal: Known["equal"], subject: Value, by: Refinement): boolean {
    const value = this.canonical(subject);
    const before = refinements.get(value) ?? Refinement.top;
    const after = before.meet(by);
    if (after === before) return true;
    if (after.empty) return false;
    refinements.delete(value);
    refinements.set(value, after);
    const instruction = this.fn.values[value]!;
    if (instruction.op === "load" && isPathStep(instruction.field) && this.matters(instruction.field, after)) {
      if (!this.narrow(refinements, [], instruction.object, holding(instruction.field, after))) return false;
    }
    return equal.every((pair) => {
      const other = pair[0] === value ? pair[1] : pair[1] === value ? pair[0] : undefined;
      return (
        other === undefined ||
        this.narrow(
          refinements,
          equal.filter((each) => each !== pair),
          other,
          tagOf(after),
        )
      );
    });
  }
}

const TRUTHY: Test = { is: "truthy" };

/** What a refinement says of any value that is `===` to one of its own. `undefined` equals what is absent. */
function tagOf(refinement: Refinement): Refinement {
  const missing = Sort.undefined | Sort.absent;
  const { sorts, exceptions } = refinement;
  return Refinement.of({ sorts: sorts & missing ? sorts | missing : sorts, exceptions });
}

/** What holds on every one of several paths. */
function join(paths: readonly Known[]): Known | undefined {
  const [first, ...others] = paths;
  if (first === undefined || others.every((other) => other === first)) return first;
  const refinements = new Map<Value, Refinement>();
  for (const [value, own] of first.refinements) {
    let joined = own;
    for (const other of others) joined = joined.join(other.refinements.get(value) ?? Refinement.top);
    if (joined !== Refinement.top) refinements.set(value, joined);
  }
  return {
    refinements,
    equal: first.equal.filter((pair) => others.every(({ equal }) => equal.includes(pair))),
    verdicts: first.verdicts.filter((verdict) => others.every(({ verdicts }) => verdicts.includes(verdict))),
  };
}
