// What set operations alone can tell of a constraint.

import { cached } from "../../core/cached.ts";
import { all, cellsIn, combine, inside, member, type Box, type Cells } from "./constraint.ts";
import type { Constraint, Membership } from "./constraint.ts";
import { substitution, type Subformula } from "./formula.ts";

/** How often narrowing goes round before it leaves the rest to the SAT solver. */
const MAX_ROUNDS = 16;

/** A box that holds every solution. */
export function hull(constraint: Constraint): Box {
  const known = new Map<Subformula<Membership>, Box>();
  const visit = (term: Subformula<Membership>): Box =>
    cached(known, term, () => {
      if (term.op === "atom") return new Map([[term.atom.variable, term.atom.cells]]);
      return (term.op === "and" ? meet : join)(term.parts.map(visit));
    });
  // Only the outermost conjunction is flattened: inner ones share their prefixes, each of which is worked out once.
  return typeof constraint === "boolean" ? new Map() : meet(conjuncts(constraint).map(visit));
}

/** False if the box has no solution. Where it is a single point, true means that it is one. */
export function mayHold(constraint: Constraint, box: Box): boolean {
  const decide = substitution<Membership, never>(({ variable, cells }) => (cellsIn(box, variable) & cells) !== 0n);
  return decide(constraint) === true;
}

/** The parts of nested conjunctions, the outermost first. */
export function conjuncts(conjunction: Subformula<Membership>): Subformula<Membership>[] {
  const terms = new Set([conjunction]);
  for (const term of terms) if (term.op === "and") term.parts.forEach((part) => terms.add(part));
  return [...terms].filter(({ op }) => op !== "and");
}

function meet(boxes: readonly Box[]): Box {
  const result = new Map<number, Cells>();
  for (const box of boxes) for (const [variable, cells] of box) result.set(variable, cellsIn(result, variable) & cells);
  return result;
}

function join(boxes: readonly Box[]): Box {
  const shared = [...boxes[0]!.keys()].filter((variable) => boxes.every((box) => box.has(variable)));
  return new Map(shared.map((variable) => [variable, boxes.reduce((sum, box) => sum | box.get(variable)!, 0n)]));
}

/** An equivalent constraint, in which whatever the hull decides has been folded away. */
export function narrow(constraint: Constraint): Constraint {
  let box: Box = new Map();
  let rest = constraint;
  for (let round = 0; round < MAX_ROUNDS && typeof rest !== "boolean"; round++) {
    const tighter = meet([box, hull(rest)]);
    if ([...tighter].every(([variable, cells]) => cells === cellsIn(box, variable))) break;
    if ([...tighter.values()].includes(0n)) return false;
    box = tighter;
    rest = substitution<Membership, Membership>(({ variable, cells }) => {
      const allowed = cellsIn(tighter, variable);
      return (allowed & cells) === allowed || member(variable, allowed & cells);
    }, combine)(rest);
  }
  return all([inside(box), rest]);
}
