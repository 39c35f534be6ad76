// Looks for solutions of a constraint greedily. That is quick, but to find none proves nothing.

import { cellsIn, type Box, type Cells, type Constraint, type Membership } from "./constraint.ts";
import type { Subformula } from "./formula.ts";
import { conjuncts } from "./narrowing.ts";

/** How often a guess starts again, with the conjunct that it failed on put first. */
const MAX_RESTARTS = 12;

/** A box whose every point is a solution. */
export function guess(constraint: Constraint): Box | undefined {
  if (typeof constraint === "boolean") return constraint ? new Map() : undefined;
  const goals = conjuncts(constraint);
  const [facts, choices] = [goals.filter(({ op }) => op === "atom"), goals.filter(({ op }) => op !== "atom")];
  for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
    const attempt = new Attempt();
    if (!facts.every(attempt.satisfy)) return undefined;
    const stuck = choices.findIndex((choice) => !attempt.satisfy(choice));
    if (stuck < 0) return attempt.box;
    if (stuck === 0) return undefined;
    choices.unshift(...choices.splice(stuck, 1));
  }
  return undefined;
}

/** Shrinks a box until terms hold in all of it, taking the first part of each disjunction that fits. */
class Attempt {
  readonly box = new Map<number, Cells>();
  /** A term that has failed once is not tried again, which keeps an attempt from going exponential. */
  private readonly outcomes = new Map<Subformula<Membership>, boolean>();
  private readonly undo: (() => void)[] = [];

  /** Leaves the box as it was if it fails. */
  readonly satisfy = (term: Subformula<Membership>): boolean => {
    if (term.op === "atom") return this.restrict(term.atom);
    const { outcomes, undo } = this;
    const known = outcomes.get(term);
    if (known !== undefined) return known;
    const mark = undo.length;
    const holds = term.op === "and" ? term.parts.every(this.satisfy) : term.parts.some(this.satisfy);
    outcomes.set(term, holds);
    if (holds) undo.push(() => outcomes.delete(term));
    else while (undo.length > mark) undo.pop()!();
    return holds;
  };

  private restrict({ variable, cells }: Membership): boolean {
    const before = cellsIn(this.box, variable);
    const after = before & cells;
    if (after !== 0n && after !== before) {
      this.box.set(variable, after);
      this.undo.push(() => this.box.set(variable, before));
    }
    return after !== 0n;
  }
}
