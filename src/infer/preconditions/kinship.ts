// Which values of a function have to do with each other: those that are read or computed from one and the same.

import { cached } from "../../core/cached.ts";
import type { Fn, Value } from "../../core/program.ts";
import { captureField, globalField } from "../flow/facts.ts";
import type { Path } from "./queries/paths.ts";
import { type Disjunction, pathsIn, pathsOf, type Query } from "./queries/query.ts";

/** A value that is read from no other, or the field that stands for a captured or a module's variable. */
type Base = Value | string;

/** The most values that one is taken to come from. */
const MAX_BASES = 8;

const known = new WeakMap<Fn, Map<Value, readonly Base[]>>();

/** Whether the value has a base in common with a path of the query. */
export const isRelated = (fn: Fn, query: Query, value: Value): boolean =>
  pathsIn(query).some((path) => overlap(basesOf(fn, value), basesOfPath(fn, path)));

export const areKin = (fn: Fn, one: Path, other: Path): boolean =>
  overlap(basesOfPath(fn, one), basesOfPath(fn, other));

/** Whether the clause says something of what the focus comes from. */
export const concernsFocus = (fn: Fn, { focus }: Query, clause: Disjunction): boolean =>
  focus !== undefined && clause.some((atom) => pathsOf(atom).some((path) => areKin(fn, path, focus)));

const overlap = (some: readonly Base[], others: readonly Base[]): boolean => some.some((base) => others.includes(base));

function basesOfPath(fn: Fn, path: Path): readonly Base[] {
  if (path.root >= 0) return basesOf(fn, path.root);
  return path.depth > 1 ? basesOfPath(fn, path.owner!) : [path.step];
}

function basesOf(fn: Fn, value: Value): readonly Base[] {
  return cached(
    cached(known, fn, () => new Map<Value, readonly Base[]>()),
    value,
    () => {
      const instruction = fn.values[value]!;
      const from = (...values: (Value | undefined)[]): Base[] =>
        [...new Set(values.flatMap((each) => (each === undefined ? [] : basesOf(fn, each))))].slice(0, MAX_BASES);
      switch (instruction.op) {
        case "declared":
          return from(instruction.value);
        case "load":
          return from(instruction.object, instruction.key);
        case "call":
          return [value, ...from(instruction.receiver, ...instruction.args)];
        case "compute":
          return instruction.predicate ? from(...instruction.operands) : [value];
        case "capture":
          return [captureField(fn.id, instruction.index)];
        case "global":
          return [globalField(instruction.global)];
        default:
          return [value];
      }
    },
  );
}
