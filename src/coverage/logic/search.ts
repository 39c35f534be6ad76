// Finds solutions of a constraint: by set operations where they are enough, and by the SAT solver where not.

import { solveAll } from "../../solve/sat.ts";
import { all, cell, cellsIn, lowest, member, type Box, type Cells, type Constraint } from "./constraint.ts";
import { encode } from "./encoding.ts";
import { guess } from "./guess.ts";
import { hull, narrow } from "./narrowing.ts";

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

/** A search that never calls the solver, and so may miss a solution. */
export function glance(constraint: Constraint): Box | undefined {
  return guess(constraint) ?? guess(narrow(constraint));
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
  if (candidates === 0n) return 0n;
  const possible = candidates & cellsIn(hull(constraint), variable);
  let unseen = possible;
  while (unseen !== 0n) {
    const box = find(all([member(variable, unseen), constraint]));
    if (!box) break;
    unseen &= ~cellsIn(box, variable);
  }
  return possible & ~unseen;
}

/** A solution in which `variable` has the lowest cell that `find` can get, by bisection from the solution `start`. */
export function minimise(constraint: Constraint, variable: number, start: Box, find: Search): Box {
  let best = start;
  let low = lowest(cellsIn(hull(constraint), variable));
  for (let middle = low; low < lowest(cellsIn(best, variable));) {
    const box = find(all([member(variable, cell(middle + 1) - 1n), constraint]));
    if (box) best = box;
    else low = middle + 1;
    middle = (low + lowest(cellsIn(best, variable))) >> 1;
  }
  return best;
}
