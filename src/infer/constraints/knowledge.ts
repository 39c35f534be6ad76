// What the tests on the way to each block say of each value. This is the narrowing that inference trusts.

import { cached } from "../../core/cached.ts";
import type { ClassInfo, Literal } from "../../core/constructors.ts";
import { ANY_FIELD, CELL, isHidden, isIndex, LENGTH } from "../../core/fields.ts";
import type { BlockId, Branch, Call, Fn, Test, Value } from "../../core/program.ts";
import { ALL, NULLISH, OBJECTS, Refinement, Sort } from "../../solve/refinement.ts";
import { common, type Environment, extend, lookUp, MAX_KNOWN } from "./environment.ts";

/** A call had a result of this truthiness, which narrows its operands by what the callee's body tests. */
export interface Verdict {
  readonly call: Call;
  readonly truthy: boolean;
}

export interface Known {
  readonly refinements: Environment;
  /** Pairs of values that are `===`. */
  readonly equal: readonly (readonly [Value, Value])[];
  readonly verdicts: readonly Verdict[];
}

type Outcomes = readonly [no: Refinement, yes: Refinement];

const falsy = Refinement.of({ sorts: NULLISH | Sort.false, exceptions: new Set(["", 0, NaN, 0n]) });
const typeNames = new Map<string, number>([
  ...(["string", "number", "bigint", "symbol", "function"] as const).map((name) => [name, Sort[name]] as const),
  ["undefined", Sort.undefined | Sort.absent],
  ["boolean", Sort.true | Sort.false],
  ["object", Sort.object | Sort.null],
]);
const outcomes = new Map<string, Outcomes>();
const literals = new Map<Literal, Outcomes>();
const classes = new WeakMap<ClassInfo, Outcomes>();
const holders = new WeakMap<Refinement, Map<string, Refinement>>();

/** The values for which the test may have that outcome. */
export function refinementOf(test: Test, outcome: boolean): Refinement {
  const compute = (): Outcomes => split(test);
  const both =
    test.is === "literal"
      ? cached(literals, test.value, compute)
      : test.is === "instance"
        ? cached(classes, test.class, compute)
        : cached(outcomes, test.is === "typeof" ? `typeof ${test.name}` : test.is, compute);
  return both[outcome ? 1 : 0];
}

function split(test: Test): Outcomes {
  const by = (yes: Refinement): Outcomes => [yes.complement(), yes];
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
  private readonly known: (Known | undefined)[] = [{ refinements: [], equal: [], verdicts: [] }];

  constructor(
    private readonly fn: Fn,
    /** Whether what is known of a field is worth knowing of its object. */
    private readonly matters: (field: string, refinement: Refinement) => boolean,
  ) {
    for (let block = 1; block < fn.blocks.length; block++) {
      let known: Known | undefined;
      for (const from of fn.blocks[block]!.predecessors) known = join(known, this.along(from, block));
      this.known.push(known);
    }
  }

  /** What is known of a canonical value in a block that is reached. */
  of(value: Value, block: BlockId): Refinement {
    const known = this.known[block];
    return known ? lookUp(known.refinements, value) : Refinement.top;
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
    const refinements = this.narrow(known.refinements, known.equal, value, refinementOf(TRUTHY, truthy));
    return refinements ? [{ ...known, refinements }] : [];
  }

  private along(from: BlockId, to: BlockId): Known | undefined {
    const known = this.known[from];
    const { exit } = this.fn.blocks[from]!;
    return known && exit.to === "branch" ? this.assume(known, exit, exit.yes === to) : known;
  }

  private assume(known: Known, { subject, test }: Branch, outcome: boolean): Known | undefined {
    const instruction = this.fn.values[this.canonical(subject)]!;
    if (instruction.op === "compute") return known;
    if (test.is === "compared")
      return outcome && test.operator === "===" ? this.equate(known, subject, test.other) : known;
    const { equal } = known;
    const refinements = this.narrow(known.refinements, equal, subject, refinementOf(test, outcome));
    const verdicts =
      test.is === "truthy" && instruction.op === "call"
        ? [...known.verdicts.slice(-MAX_KNOWN), { call: instruction, truthy: outcome }]
        : known.verdicts;
    return refinements && { refinements, equal, verdicts };
  }

  private equate({ refinements: before, equal: others, verdicts }: Known, a: Value, b: Value): Known | undefined {
    const pair = [this.canonical(a), this.canonical(b)] as const;
    const equal = [...others, pair];
    const half = this.narrow(before, equal, pair[0], tagOf(lookUp(before, pair[1])));
    const refinements = half && this.narrow(half, equal, pair[1], tagOf(lookUp(before, pair[0])));
    return refinements && { refinements, equal, verdicts };
  }

  /** Narrows a value, the objects that it was read from, and the values equal to it. Undefined if none is left. */
  private narrow(known: Environment, equal: Known["equal"], subject: Value, by: Refinement): Environment | undefined {
    const value = this.canonical(subject);
    const before = lookUp(known, value);
    const after = before.meet(by);
    if (after === before) return known;
    if (after.empty) return undefined;
    let narrowed: Environment | undefined = extend(known, value, after);
    const instruction = this.fn.values[value]!;
    if (instruction.op === "load" && isPathStep(instruction.field) && this.matters(instruction.field, after))
      narrowed = this.narrow(narrowed, [], instruction.object, holding(instruction.field, after));
    for (const pair of equal) {
      const other = pair[0] === value ? pair[1] : pair[1] === value ? pair[0] : undefined;
      if (other === undefined) continue;
      const rest = equal.toSpliced(equal.indexOf(pair), 1);
      narrowed &&= this.narrow(narrowed, rest, other, tagOf(after));
    }
    return narrowed;
  }
}

const TRUTHY: Test = { is: "truthy" };

/** What a refinement says of any value that is `===` to one of its own. `undefined` equals what is absent. */
function tagOf(refinement: Refinement): Refinement {
  const missing = Sort.undefined | Sort.absent;
  const { sorts, exceptions } = refinement;
  return Refinement.of({ sorts: sorts & missing ? sorts | missing : sorts, exceptions });
}

/** What holds on both of two paths. Undefined stands for a path that no value takes. */
function join(one: Known | undefined, other: Known | undefined): Known | undefined {
  if (one === undefined || other === undefined || one === other) return one ?? other;
  return {
    refinements: common(one.refinements, other.refinements),
    equal: shared(one.equal, other.equal),
    verdicts: shared(one.verdicts, other.verdicts),
  };
}

const shared = <Item>(some: readonly Item[], others: readonly Item[]): readonly Item[] =>
  some === others ? some : some.filter((item) => others.includes(item));
