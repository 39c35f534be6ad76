// The values that are worth trying for a slot of a counterexample.

import type { Literal } from "../../core/constructors.ts";
import type { Arithmetic } from "../../core/program.ts";
import { type Amount, calculate } from "../linear/sums.ts";
import type { Slot } from "../trees/slice.ts";

/** How many values of a sum its operands are chosen for. */
const MAX_GOALS = 8;

/** Few enough to try in all combinations. */
export const SIMPLE: readonly Literal[] = [
  ...[0, 1, -1, 2, -2, 3].flatMap((whole) => [whole, BigInt(whole)]),
  ...[0.5, Infinity, -Infinity],
  ...["", "a", "b", "c"],
];

/** The value itself, and up to `count` on either side of it. */
export function neighbours(value: Literal, count: number): Literal[] {
  const steps = Array.from({ length: count }, (_, index) => index + 1);
  const offsets = [...steps, ...steps.map((step) => -step)];
  if (typeof value === "string") return [value, ...steps.map((step) => value + "a".repeat(step))];
  if (typeof value === "bigint") return [value, ...offsets.map((offset) => value + BigInt(offset))];
  if (typeof value !== "number") return [];
  return [value, ...offsets.map((offset) => value + offset), ...offsets.map((offset) => value + offset / 1024)];
}

/** The values of a slot that would bring the sums that it is part of near to their samples. */
export function aimsOf(slot: number, slots: readonly Slot[], sampleOf: (slot: number) => Literal): Amount[] {
  const aims = new Map<number, Amount[]>();
  for (let result = slots.length - 1; result > slot; result--) {
    const { sum } = slots[result]!;
    if (sum === undefined) continue;
    const goals = [...(aims.get(result) ?? []), ...(neighbours(sampleOf(result), 1) as Amount[])].slice(0, MAX_GOALS);
    for (const [position, operand] of sum.operands.entries()) {
      const others = sum.operands.toSpliced(position, 1).map(sampleOf);
      const fitting = goals.filter((goal) => others.every((other) => typeof other === typeof goal));
      const found = fitting.flatMap((goal) => solve(sum.operator, position, others[0] as Amount | undefined, goal));
      aims.set(operand, [...(aims.get(operand) ?? []), ...found]);
    }
  }
  return aims.get(slot) ?? [];
}

/** The operand at `position` with which the operator gives `goal`, or nearly so. */
function solve(operator: Arithmetic, position: number, other: Amount | undefined, goal: Amount): Amount[] {
  if (other === undefined) return [calculate("-", [goal])];
  if (operator === "*") return other ? [(goal as number) / (other as number)] : [];
  if (operator === "+") return [calculate("-", [goal, other])];
  return [position === 0 ? calculate("+", [goal, other]) : calculate("-", [other, goal])];
}
