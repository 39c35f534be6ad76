// Constraints: formulas that say which of finitely many cells each variable lies in.

import { atom, connect, type Connective, type Formula } from "./formula.ts";

/** A set of cells, one bit each. */
export type Cells = bigint;

/** Cell 0 of every variable: it is never evaluated, so no test of it has an outcome. The paper's ⊥. */
export const BOTTOM: Cells = 1n;

/** Every cell, however many there are. */
export const EVERY: Cells = -1n;

export interface Membership {
  readonly variable: number;
  /** Never empty. It is negative where it has all but finitely many cells. */
  readonly cells: Cells;
}

export type Constraint = Formula<Membership>;

/** A product of sets of cells. A variable that is left out may lie in any cell. */
export type Box = ReadonlyMap<number, Cells>;

export function member(variable: number, cells: Cells): Constraint {
  return cells === 0n ? false : cells === EVERY ? true : atom({ variable, cells });
}

/** Merges the atoms of each variable, so a match on one value is only set operations. Atoms come first. */
export function combine(op: Connective, parts: readonly Constraint[]): Constraint {
  const sets = new Map<number, Cells>();
  const others: Constraint[] = [];
  for (const part of parts) {
    if (typeof part === "boolean" || part.op !== "atom") others.push(part);
    else {
      const { variable, cells } = part.atom;
      const before = sets.get(variable) ?? cells;
      sets.set(variable, op === "and" ? before & cells : before | cells);
    }
  }
  return connect(op, [...Array.from(sets, ([variable, cells]) => member(variable, cells)), ...others]);
}

export const all = (parts: readonly Constraint[]): Constraint => combine("and", parts);
export const some = (parts: readonly Constraint[]): Constraint => combine("or", parts);

export function inside(box: Box): Constraint {
  return all(Array.from(box, ([variable, cells]) => member(variable, cells)));
}

export const cellsIn = (box: Box, variable: number): Cells => box.get(variable) ?? EVERY;

export const cell = (position: number): Cells => 1n << BigInt(position);

/** The position of the lowest cell of a set that is not empty. */
export const lowest = (cells: Cells): number => (cells & -cells).toString(2).length - 1;

/** The positions of the cells of a finite set, in rising order. */
export function positions(cells: Cells): number[] {
  const digits = cells.toString(2);
  const found: number[] = [];
  for (let position = 0; position < digits.length; position++) {
    if (digits[digits.length - 1 - position] === "1") found.push(position);
  }
  return found;
}
