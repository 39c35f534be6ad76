// Turns a solution, which gives each slot a set of cells, into one value for each.

import type { Literal } from "../../core/constructors.ts";
import type { Types } from "../../core/types.ts";
import { relationOf, satisfying } from "../cells/comparisons.ts";
import { isPoint, isReference, type Cell } from "../cells/partition.ts";
import type { Pair, Space } from "../cells/space.ts";
import { BOTTOM, cellsIn, type Box } from "../logic/constraint.ts";
import type { Slot } from "../trees/slice.ts";

/** How many values are tried, in all, for the slots that are compared with each other. */
const MAX_ATTEMPTS = 20_000;

/** A slot that is left out may be anything. */
export type Valuation = ReadonlyMap<number, Cell>;

/**
 * One cell for each slot that matters, with samples that are in the relations that the solution asks for. Undefined if
 * none are found: the solver does not know that order is transitive.
 */
export function valuate(
  slots: readonly Slot[],
  { partitions, pairs }: Space,
  box: Box,
  types: Types,
): Valuation | undefined {
  const chosen = new Map<number, Cell>();
  for (const [slot, { domain }] of slots.entries()) {
    const cells = cellsIn(box, slot) & BOTTOM ? [] : partitions[slot]!.within(cellsIn(box, slot));
    const cell = cells.find(({ origin }) => types.inhabited(domain.alternatives[origin]!)) ?? cells[0];
    if (cell) chosen.set(slot, cell);
  }

  const related = pairs.filter(
    ({ left, right, relation }) => chosen.has(left) && chosen.has(right) && !(cellsIn(box, relation) & BOTTOM),
  );
  const holds = ({ left, right, relation, isOrdered }: Pair): boolean => {
    const [a, b, wanted] = [chosen.get(left)!, chosen.get(right)!, cellsIn(box, relation)];
    if ([a, b].some(({ constructor }) => isReference(constructor) || constructor.sort === "symbol")) return true;
    const actual = relationOf(a, b);
    return (
      (isOrdered ? wanted & actual : wanted & (actual & satisfying["==="] ? satisfying["==="] : ~satisfying["==="])) !==
      0n
    );
  };

  const order = [...chosen.keys()];
  const pool = [...new Set([...chosen.values()].flatMap(({ sample }) => neighbours(sample, order.length)))];
  let attempts = 0;
  function fill(index: number): boolean {
    const slot = order[index];
    if (slot === undefined) return true;
    const cell = chosen.get(slot)!;
    const taken = new Set(order.slice(0, index).map((earlier) => chosen.get(earlier)!.sample));
    const fitting =
      isPoint(cell.constructor) || cell.sample === undefined
        ? [cell.sample]
        : [...neighbours(cell.sample, order.length), ...pool].filter((value) => partitions[slot]!.admits(cell, value));
    // Values that differ are the more likely to make two results differ.
    for (const sample of fitting.toSorted((a, b) => Number(taken.has(a)) - Number(taken.has(b)))) {
      if (++attempts > MAX_ATTEMPTS) return false;
      chosen.set(slot, { ...cell, sample });
      if (related.every((pair) => pair.right !== slot || holds(pair)) && fill(index + 1)) return true;
    }
    chosen.set(slot, cell);
    return false;
  }
  return fill(0) ? chosen : undefined;
}

/** The value itself, and up to `count` on either side of it. */
function neighbours(value: Literal, count: number): Literal[] {
  const steps = Array.from({ length: count }, (_, index) => index + 1);
  const offsets = [...steps, ...steps.map((step) => -step)];
  if (typeof value === "string") return [value, ...steps.map((step) => value + "a".repeat(step))];
  if (typeof value === "bigint") return [value, ...offsets.map((offset) => value + BigInt(offset))];
  if (typeof value !== "number") return [];
  return [value, ...offsets.map((offset) => value + offset), ...offsets.map((offset) => value + offset / 1024)];
}
