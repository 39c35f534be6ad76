// What `<`, `<=` and `===` can say of two values. Each pair has one variable, whose cells are the possible relations.

import { cached } from "../../core/cached.ts";
import type { Comparison } from "../../core/program.ts";
import { all, BOTTOM, cell, member, some, type Cells, type Constraint } from "../logic/constraint.ts";
import { isPoint, isReference, ordered, typeName, type Cell, type Partition } from "./partition.ts";

export const LESS: Cells = cell(1);
export const EQUAL: Cells = cell(2);
export const GREATER: Cells = cell(3);
/** `<=` and `>=` hold, but not `===`: 1 and "1". */
const COERCED = cell(4);
/** `===` holds, but not `<=`: undefined and itself. */
const IDENTICAL = cell(5);
/** Nothing holds: NaN and anything. */
export const UNORDERED = cell(6);

export const RELATED: Cells = LESS | EQUAL | GREATER | COERCED | IDENTICAL | UNORDERED;

/** The relations under which each comparison is true. */
export const satisfying: Readonly<Record<Comparison, Cells>> = {
  "<": LESS,
  "<=": LESS | EQUAL | COERCED,
  ">": GREATER,
  ">=": GREATER | EQUAL | COERCED,
  "===": EQUAL | IDENTICAL,
};

/** Two values with more pairs of cells than this may be in any relation. */
const MAX_PAIRS = 300_000;

export interface Operand {
  readonly variable: number;
  readonly partition: Partition;
}

/** Ties the variable `relation` to the cells of its operands. Unless `isOrdered`, only `===` is asked of them. */
export function relate(relation: number, left: Operand, right: Operand, isOrdered: boolean): Constraint {
  const unasked = member(relation, BOTTOM);
  if (left.partition.cells.length * right.partition.cells.length > MAX_PAIRS) return true;
  const rows = left.partition.cells.map((one, index) => {
    const columns = new Map<Cells, number[]>();
    for (const [column, other] of right.partition.cells.entries()) {
      const exact = relations(one, left.partition, other, right.partition);
      cached(columns, isOrdered ? exact : equalities(exact), () => []).push(column + 1);
    }
    const choices = Array.from(columns, ([possible, others]) =>
      all([
        member(relation, possible),
        member(
          right.variable,
          others.reduce((sum, other) => sum | cell(other), 0n),
        ),
      ]),
    );
    return all([member(left.variable, cell(index + 1)), some(choices)]);
  });
  return some([unasked, ...rows]);
}

/** The relations as they are told apart where only `===` is asked. */
export function equalities(possible: Cells): Cells {
  return (possible & satisfying["==="] ? EQUAL : 0n) | (possible & ~satisfying["==="] ? UNORDERED : 0n);
}

function relations(left: Cell, lefts: Partition, right: Cell, rights: Partition): Cells {
  const [a, b] = [left.constructor, right.constructor];
  if (isPoint(a) && isPoint(b)) return relationOf(left, right);
  if (Number.isNaN(left.sample) || Number.isNaN(right.sample)) return UNORDERED;
  if (isReference(a) && isReference(b)) return RELATED;
  if (typeName(a) !== typeName(b) || isReference(a) || isReference(b)) return RELATED & ~satisfying["==="];
  if (typeName(a) === "symbol") return IDENTICAL | UNORDERED;
  const apart = (isPoint(a) && rights.points.has(left.sample)) || (isPoint(b) && lefts.points.has(right.sample));
  return LESS | GREATER | (apart ? 0n : EQUAL);
}

/** The relation between the samples of two primitive cells. */
export function relationOf({ sample: a }: Pick<Cell, "sample">, { sample: b }: Pick<Cell, "sample">): Cells {
  if (ordered(a, "<", b)) return LESS;
  if (ordered(a, ">", b)) return GREATER;
  if (ordered(a, "<=", b)) return a === b ? EQUAL : COERCED;
  return a === b ? IDENTICAL : UNORDERED;
}
