// Finds solutions of a constraint: by set operations where they are enough, and by the SAT solver where not.

import { solveAll } from "../../solve/sat.ts";
import { all, cell, cellsIn, lowest, member, type Box, type Cells, type Constraint } from "./constraint.ts";
import { encode } from "./encoding.ts";
import { guess, hull, narrow } from "./narrowing.ts";

/** The limit behind every "unknown" of coverage, as a report names it. */
export const TOO_LARGE = "the match is too large for the SAT solver";

class TooLarge extends Error {}

/** Gives a box whose every point is a solution, or undefined if there is no solution. */
export type Search = (constraint: Constraint) => Box | undefined;

export function search(constraint: Constraint): Box | undefined {
  const first = guess(constraint);
  if (first) return first;
  const narrowed = narrow(constraint);
  if (narrowed === false) return undefined;
  const second = guess(narrowed);
  if (second) return second;
  const encoding = encode(narrowed);
  const [answer] = solveAll([encoding]);
  if (answer === "unknown") throw new TooLarge(TOO_LARGE);
  return answer && encoding.decode(answer);
}

/** What `action` gives, or "unknown" if it meets a constraint that is too large. */
export function withinLimits<Result>(action: () => Result): Result | "unknown" {
  try {
    return action();
  } catch (error) {
    if (error instanceof TooLarge) return "unknown";
    throw error;
  }
}

/** The cells among `candidates`, a finite set, that `variable` has in some solution. */
export function project(constraint: Constraint, variable: number, candidates: Cells, find: Search = search): Cells {
  const possible = candidates & cellsIn(hull(constraint), variable);
  let unseen = possible;
  while (unseen !== 0n) {
    const box = find(all([member(variable, unseen), constraint]));
    if (!box) break;
    unseen &= ~cellsIn(box, variable);
  }
  return possible & ~unseen;
}

/** The position of the lowest cell that `variable` has in a solution, by bisection. There must be one. */
export function least(constraint: Constraint, variable: number, find: Search): number {
  let low = lowest(cellsIn(hull(constraint), variable));
  let high = lowest(cellsIn(find(constraint)!, variable));
  for (let middle = low; low < high; middle = (low + high) >> 1) {
    const box = find(all([member(variable, cell(middle + 1) - 1n), constraint]));
    if (box) high = lowest(cellsIn(box, variable));
    else low = middle + 1;
  }
  return high;
}
