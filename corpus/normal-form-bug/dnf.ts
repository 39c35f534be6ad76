// Disjunctive normal form: a list of alternatives, each a list of literals that must all hold.

import type { Formula, Literal } from "./formula.ts";

/** `f` must be in negation normal form. No type says so. */
export function toDnf(f: Formula): Literal[][] {
  switch (f.kind) {
    case "Lit":
      return [[f.literal]];
    case "Or":
      return [...toDnf(f.left), ...toDnf(f.right)];
    case "And":
      return distribute(toDnf(f.left), toDnf(f.right));
    default:
      throw new Error(`${f.kind} is not in negation normal form`);
  }
}

function distribute(left: Literal[][], right: Literal[][]): Literal[][] {
  return left.flatMap((first) => right.map((second) => [...first, ...second]));
}
