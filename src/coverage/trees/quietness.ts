// Whether two reads in a function see the same heap.

import { AWAITED, SENT } from "../../core/fields.ts";
import { hasEffect, type Fn, type Program, type Value } from "../../core/program.ts";

/** Whether nothing that may write runs between two values. */
export type Quietness = (one: Value, other: Value) => boolean;

/** Rests on values being numbered in an order that every path through the blocks keeps. */
export function quietness(program: Program, fn: Fn): Quietness {
  let before: Uint32Array | undefined;
  return (one, other) => {
    if (one === other) return true;
    before ??= countEffects(program, fn);
    const [first, last] = [Math.min(one, other), Math.max(one, other)];
    // In a loop, what comes after the later of the two may have run in the round before.
    return before[first] === before[fn.irregular ? fn.values.length : last + 1];
  };
}

/** For each value, how many earlier ones may write. */
function countEffects({ accessors }: Program, { values }: Fn): Uint32Array {
  const counts = new Uint32Array(values.length + 1);
  const runsCode = (field: string): boolean => field === AWAITED || field === SENT || accessors.has(field);
  for (const [value, instruction] of values.entries()) {
    const writes = instruction.op === "load" ? runsCode(instruction.field) : hasEffect(instruction);
    counts[value + 1] = counts[value]! + Number(writes);
  }
  return counts;
}
