// Turns a solution, which gives each slot a set of cells, into one value for each.

import type { Literal } from "../../core/constructors.ts";
import type { Types } from "../../core/types.ts";
import { equalities, relationOf } from "../cells/comparisons.ts";
import { isPoint, isReference, type Cell } from "../cells/partition.ts";
import type { Space } from "../cells/space.ts";
import { type Amount, calculate } from "../linear/sums.ts";
import { BOTTOM, cell, cellsIn, lowest, type Box, type Cells, type Constraint } from "../logic/constraint.ts";
import { mayHold } from "../logic/narrowing.ts";
import type { Slot } from "../trees/slice.ts";
import { aimsOf, neighbours, SIMPLE } from "./candidates.ts";

/** How many values one search tries for the slots that are compared or added. */
const MAX_ATTEMPTS = 4000;

/** A slot that is left out may be anything. */
export type Valuation = ReadonlyMap<number, Cell>;

type Candidates = (slot: number) => readonly Literal[];

/**
 * One cell for each slot that matters, with samples whose sums and comparisons really satisfy the constraint. The
 * search starts at its solution `box`. Undefined if it finds none, which proves nothing.
 */
export function valuate(
  slots: readonly Slot[],
  space: Space,
  constraint: Constraint,
  box: Box,
  types: Types,
): Valuation | undefined {
  const { partitions, pairs } = space;
  const start = new Map<number, Cell>();
  for (const [slot, { domain }] of slots.entries()) {
    const cells = cellsIn(box, slot) & BOTTOM ? [] : partitions[slot]!.within(cellsIn(box, slot));
    const first = cells.find(({ origin }) => types.inhabited(domain.alternatives[origin]!)) ?? cells[0];
    if (first) start.set(slot, first);
  }
  const isPrimitive = (slot: number): boolean => !start.has(slot) || hasSample(start.get(slot)!);
  const related = pairs.filter(({ left, right }) => isPrimitive(left) && isPrimitive(right));
  const tied = new Set([
    ...related.flatMap(({ left, right }) => [left, right]),
    ...slots.flatMap(({ sum }, slot) => (sum ? [slot, ...sum.operands] : [])),
  ]);
  const pool = [...start.values()].flatMap(({ sample }) => neighbours(sample, start.size));

  const chosen = new Map<number, Cell>();
  /** The one cell of each variable that is settled. */
  const point = new Map<number, Cells>(Array.from(box, ([variable, cells]) => [variable, cell(lowest(cells))]));
  const positionOf = (slot: number, own: Cell | undefined): Cells =>
    own ? cell(partitions[slot]!.cells.indexOf(own) + 1) : BOTTOM;
  for (const slot of slots.keys()) point.set(slot, positionOf(slot, start.get(slot)));
  for (const variable of [...tied, ...related.map(({ relation }) => relation)]) point.delete(variable);

  /** A cell and a value in it, or nothing where the slot is not evaluated. */
  function options(slot: number, candidates: Candidates): (readonly [Cell, Literal] | undefined)[] {
    const [own, partition, { sum, load }] = [start.get(slot), partitions[slot]!, slots[slot]!];
    const among = (cells: readonly Cell[], values: readonly Literal[]): (readonly [Cell, Literal])[] =>
      cells.flatMap((home) =>
        values.filter((value) => partition.admits(home, value)).map((value) => [home, value] as const),
      );
    if (sum) {
      const operands = sum.operands.map((operand) => chosen.get(operand)?.sample as Amount | undefined);
      if (!operands.every((operand) => operand !== undefined)) return [undefined];
      return among(partition.cells, [calculate(sum.operator, operands)]).slice(0, 1);
    }
    if (own && !hasSample(own)) return [[own, undefined]];
    const others = tied.has(slot) ? partition.cells.filter((one) => one !== own && hasSample(one)) : [];
    // Values that differ are the more likely to make two results differ.
    const taken = new Set(Array.from(chosen.values(), ({ sample }) => sample));
    const values = [...new Set([...candidates(slot), ...partition.cells.map(({ sample }) => sample)])].sort(
      (a, b) => Number(taken.has(a)) - Number(taken.has(b)),
    );
    // A field may be of an object that is not there.
    const unevaluated = own === undefined && (load || !tied.has(slot)) ? [undefined] : [];
    return [...unevaluated, ...among(own ? [own] : [], values), ...among(others, values)];
  }

  let attempts = 0;
  function fill(slot: number, candidates: Candidates): boolean {
    if (slot === slots.length) return true;
    const own = related.filter(({ right }) => right === slot);
    for (const option of options(slot, candidates).slice(0, tied.has(slot) ? undefined : 1)) {
      if (++attempts > MAX_ATTEMPTS) break;
      if (option) chosen.set(slot, { ...option[0], sample: option[1] });
      else chosen.delete(slot);
      point.set(slot, positionOf(slot, option?.[0]));
      for (const { left, relation, isOrdered } of own) {
        const [a, b] = [chosen.get(left), chosen.get(slot)];
        point.set(relation, !a || !b ? BOTTOM : isOrdered ? relationOf(a, b) : equalities(relationOf(a, b)));
      }
      if ((!tied.has(slot) || mayHold(constraint, point)) && fill(slot + 1, candidates)) return true;
    }
    chosen.delete(slot);
    if (tied.has(slot)) for (const variable of [slot, ...own.map(({ relation }) => relation)]) point.delete(variable);
    return false;
  }

  const sampleOf = (slot: number): Literal => (chosen.get(slot) ?? start.get(slot))?.sample;
  const nearby: Candidates = (slot) => [
    ...aimsOf(slot, slots, sampleOf),
    ...neighbours(start.get(slot)?.sample, start.size),
    ...pool,
  ];
  for (const candidates of [nearby, () => SIMPLE]) {
    attempts = 0;
    if (fill(0, candidates)) return chosen;
  }
  return undefined;
}

/** Whether a value of the cell can be written down and calculated with. */
const hasSample = ({ constructor }: Cell): boolean =>
  isPoint(constructor) || (!isReference(constructor) && constructor.sort !== "symbol");
