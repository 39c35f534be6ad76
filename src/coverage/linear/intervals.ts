// The cells of numbers, bigints and strings as intervals on one line.

import type { Literal } from "../../core/constructors.ts";
import { type Cell, isPoint, ordered, type Partition } from "../cells/partition.ts";
import type { Cells } from "../logic/constraint.ts";
import { atMost, below, combination, constant, type Inequality, variable } from "./inequalities.ts";

/** A value that `<` orders totally among the others of its sort. */
export type Ordered = number | bigint | string;

/** The values from `end` up, or down. */
export interface Ray {
  readonly end: Ordered;
  readonly rises: boolean;
  readonly isOpen: boolean;
}

export const isOrdered = (value: Literal): value is Ordered =>
  typeof value === "string" || typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value));

/** The cells whose values are ordered, and of the same sort as `value`. */
export const alike = (partition: Partition, value: Ordered): Cells =>
  partition.where(({ sample }) => typeof sample === typeof value && isOrdered(sample));

/** Rays that hold all values of a cell: up to one in each direction. */
export function raysOf(partition: Partition, { constructor, sample }: Cell, natural: boolean): Ray[] {
  if (!isOrdered(sample)) return [];
  if (isPoint(constructor)) return [true, false].map((rises) => ({ end: sample, rises, isOpen: false }));
  const cuts = [...(partition.hasIntervals ? partition.points : []), ...(natural ? [0] : [])]
    .filter((cut): cut is Ordered => isOrdered(cut) && typeof cut === typeof sample)
    .sort((a, b) => (a < b ? -1 : 1));
  const ends = [cuts.findLast((cut) => cut < sample), cuts.find((cut) => cut > sample)];
  return ends.flatMap((end, side) => (end === undefined ? [] : [{ end, rises: side === 0, isOpen: true }]));
}

export function isWithin(inner: Ray, outer: Ray): boolean {
  if (inner.rises !== outer.rises || typeof inner.end !== typeof outer.end) return false;
  return inner.end === outer.end
    ? inner.isOpen || !outer.isOpen
    : ordered(inner.end, inner.rises ? ">" : "<", outer.end);
}

/** That a variable lies on a ray. A string stands at its index among `words`, which are sorted. */
export function onRay(index: number, { end, rises, isOpen }: Ray, words: readonly string[]): Inequality {
  const [numerator, denominator] = fraction(typeof end === "string" ? words.indexOf(end) : end);
  const [own, bound] = [combination([denominator, variable(index)]), constant(numerator)];
  const relation = isOpen ? below : atMost;
  return rises ? relation(bound, own) : relation(own, bound);
}

/** Every number is a fraction over a power of two. Infinity comes just after the largest. */
function fraction(value: number | bigint): [numerator: bigint, denominator: bigint] {
  if (typeof value === "bigint") return [value, 1n];
  if (!Number.isFinite(value)) return [BigInt(Math.sign(value)) << 1024n, 1n];
  let [scaled, denominator] = [value, 1n];
  while (!Number.isInteger(scaled)) [scaled, denominator] = [scaled * 2, denominator * 2n];
  return [BigInt(scaled), denominator];
}
