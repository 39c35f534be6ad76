// What `+`, `-` and `*` say of their results. They are exact on bigints and on lengths, and round on other numbers.

import type { Arithmetic } from "../../core/program.ts";
import { typeName } from "../cells/partition.ts";
import type { Sum } from "../trees/access-paths.ts";
import type { Slot } from "../trees/slice.ts";
import { atMost, below, combination, constant, type Disjunction, type Linear, variable } from "./inequalities.ts";

export type Amount = number | bigint;

/** No array is longer, and no engine has a longer string. */
const MAX_LENGTH = 2 ** 32;

const ZERO = constant(0n);

/** For each slot that only holds whole numbers, of which none has been rounded, a bound on their size. */
export function magnitudes(slots: readonly Slot[]): (number | undefined)[] {
  const bounds: (number | undefined)[] = [];
  for (const { domain, sum } of slots) {
    const sizes = sum
      ? sum.operands.map((operand) => bounds[operand] ?? NaN)
      : domain.constructors.map((one) =>
          one.sort === "literal" && Number.isInteger(one.value) ? Math.abs(Number(one.value)) : NaN,
        );
    const total = sizes.reduce((a, b) => (!sum ? Math.max(a, b) : sum.operator === "*" ? a * b : a + b));
    const bound = domain.natural ? MAX_LENGTH : total;
    bounds.push(Number.isSafeInteger(bound) ? bound : undefined);
  }
  return bounds;
}

/** "number" or "bigint". */
export const sortOf = ({ operands }: Sum, slots: readonly Slot[]): string =>
  typeName(slots[operands[0]!]!.domain.constructors[0]!);

/** What holds of the slot `result` where it is not NaN. */
export function lawsOf(result: number, sum: Sum, slots: readonly Slot[], isExact: boolean): Disjunction[] {
  const [own, terms] = [variable(result), termsOf(sum, slots)];
  if (terms === undefined) return [];
  const ideal = combination(...terms.map((term) => [1n, term] as const));
  if (isExact || (sum.operator === "-" && terms.length === 1)) return [[atMost(own, ideal)], [atMost(ideal, own)]];
  // Rounding keeps the sign of a result, and the order of a sum to either term. It need not keep more:
  // 2 ** 53 + 1 is 2 ** 53.
  const signs = [[ideal, own] as const, [own, ideal] as const].flatMap(([one, other]) => [
    [atMost(one, ZERO), below(ZERO, other)],
    [atMost(ZERO, one), below(other, ZERO)],
  ]);
  const orders = (terms.length > 1 ? terms : []).flatMap((term, position) => [
    [below(terms[1 - position]!, ZERO), atMost(term, own)],
    [below(ZERO, terms[1 - position]!), atMost(own, term)],
  ]);
  return [...orders, ...signs];
}

/** What is added up. Undefined for a product that has no whole constant in it. */
function termsOf({ operator, operands }: Sum, slots: readonly Slot[]): Linear[] | undefined {
  if (operator !== "*") {
    const isNegated = (position: number): boolean => operator === "-" && position === operands.length - 1;
    return operands.map((operand, position) => combination([isNegated(position) ? -1n : 1n, variable(operand)]));
  }
  for (const [position, operand] of operands.entries()) {
    const factor = constantIn(slots[operand]!);
    if (typeof factor === "bigint" || Number.isInteger(factor))
      return [combination([BigInt(factor!), variable(operands[1 - position]!)])];
  }
  return undefined;
}

/** The one number that a slot can hold. */
export function constantIn({ domain: { constructors } }: Slot): Amount | undefined {
  const value = constructors.length === 1 && constructors[0]!.sort === "literal" ? constructors[0]!.value : undefined;
  return typeof value === "number" || typeof value === "bigint" ? value : undefined;
}

/** The operands are all numbers or all bigints, which the compiler has no way to be told. */
export function calculate(operator: Arithmetic, operands: readonly Amount[]): Amount {
  const [x, y] = operands as [number, number?];
  return y === undefined ? -x : operator === "+" ? x + y : operator === "-" ? x - y : x * y;
}
