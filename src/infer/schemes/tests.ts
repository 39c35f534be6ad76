// What the tests and the constants of the core language mean, as refinements.

import { cached } from "../../core/cached.ts";
import type { ClassInfo, Literal } from "../../core/constructors.ts";
import type { Branch, Computed, Fn, Instruction, Test, Value } from "../../core/program.ts";
import { ALL, MISSING, NULLISH, Refinement, Sort } from "../../solve/refinement.ts";

type Outcomes = readonly [no: Refinement, yes: Refinement];

export const FALSY: Refinement = Refinement.of({ sorts: NULLISH | Sort.false, exceptions: new Set(["", 0, NaN, 0n]) });
export const TRUTHY: Refinement = FALSY.complement();

export const computed: Readonly<Record<Computed, Refinement>> = {
  string: Refinement.strings,
  number: Refinement.numbers,
  boolean: Refinement.of({ sorts: Sort.true | Sort.false }),
  numeric: Refinement.of({ sorts: Sort.number | Sort.bigint }),
  sum: Refinement.of({ sorts: Sort.number | Sort.bigint | Sort.string }),
  count: Refinement.of({ sorts: Sort.number, exceptions: new Set([0, NaN]) }),
  symbol: Refinement.of({ sorts: Sort.symbol }),
};

const typeNames = new Map<string, number>([
  ...(["string", "number", "bigint", "symbol", "function"] as const).map((name) => [name, Sort[name]] as const),
  ["undefined", MISSING],
  ["boolean", Sort.true | Sort.false],
  ["object", Sort.object | Sort.null],
]);

const outcomes = new Map<string, Outcomes>();
const literals = new Map<Literal, Outcomes>();
const classes = new WeakMap<ClassInfo, Outcomes>();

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
      return by(test.value === undefined ? Refinement.of({ sorts: MISSING }) : Refinement.literal(test.value));
    case "nullish":
      return by(Refinement.nullish);
    case "truthy":
      return by(TRUTHY);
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

/** The primitives that an instruction gives, if its syntax alone tells. */
export function constantOf(instruction: Instruction): Refinement | undefined {
  if (instruction.op === "literal") return Refinement.literal(instruction.value);
  if (instruction.op === "compute") return computed[instruction.result];
  return instruction.op === "absent" ? Refinement.absent : undefined;
}

/** The lengths of the arrays that have no element at this index. */
export function tooShortFor(index: number): Refinement {
  const MAX_LISTED = 16;
  if (index >= MAX_LISTED) return Refinement.numbers;
  return Refinement.of({ exceptions: new Set(Array.from({ length: index + 1 }, (_, length) => length)) });
}

/** A value under a declared type is the same value. */
export function canonical({ values }: Fn, value: Value): Value {
  let own = value;
  for (let each = values[own]!; each.op === "declared"; each = values[own]!) own = each.value;
  return own;
}

/**
 * Whether both sides of the branch meet again with nothing done. A rule that is turned on adds such branches, and
 * they must have no bearing on any other verdict.
 */
export function isIdle({ blocks, values }: Fn, { yes, no }: Branch): boolean {
  const [one, other] = [blocks[yes]!, blocks[no]!];
  if (one.exit.to !== "jump" || other.exit.to !== "jump" || one.exit.target !== other.exit.target) return false;
  if (one.instructions.length + other.instructions.length > 0) return false;
  const [first] = blocks[one.exit.target]!.instructions;
  const join = first === undefined ? undefined : values[first]!;
  return join?.op !== "phi" || !join.exact;
}

/** Whether the value stands for no value yet: an initial write is going to supply one. */
export function isUnset({ values }: Fn, value: Value): boolean {
  const instruction = values[value]!;
  return instruction.op === "phi" && instruction.inputs.length === 0;
}
