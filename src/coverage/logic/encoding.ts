// Constraints as clauses for the SAT solver.

import { cached } from "../../core/cached.ts";
import type { Cnf, Model } from "../../solve/sat.ts";
import { cell, positions, type Box, type Cells, type Constraint, type Membership } from "./constraint.ts";
import { termsOf, type Term } from "./formula.ts";

export interface Encoding extends Cnf {
  /** The solution that a model stands for. */
  decode(model: Model): Box;
}

/** The cells that a variable may take, with one SAT variable for each. */
interface Choice {
  readonly cells: Cells;
  readonly literals: ReadonlyMap<number, number>;
}

/** Clauses that are satisfiable just if `constraint` is. Each term implies its meaning; the converse is not needed. */
export function encode(constraint: Constraint): Encoding {
  const clauses: number[][] = constraint === false ? [[]] : [];
  let variables = 0;
  const terms = termsOf([constraint]);

  const choices = new Map<number, Choice>();
  for (const [variable, cells] of mentioned(terms)) {
    const literals = new Map(positions(cells).map((position) => [position, ++variables]));
    choices.set(variable, { cells, literals });
    clauses.push([...literals.values()]);
    // At most one, by Sinz's sequential counter: `taken` says that this cell or an earlier one is chosen.
    let earlier = 0;
    for (const literal of literals.values()) {
      const taken = ++variables;
      clauses.push([-literal, taken]);
      if (earlier) clauses.push([-earlier, taken], [-earlier, -literal]);
      earlier = taken;
    }
  }

  function implyMembership(name: number, { variable, cells }: Membership): void {
    const choice = choices.get(variable)!;
    const literalsOf = (set: Cells): number[] => positions(set).map((position) => choice.literals.get(position)!);
    const [allowed, excluded] = [literalsOf(choice.cells & cells), literalsOf(choice.cells & ~cells)];
    if (allowed.length <= 2 * excluded.length) clauses.push([-name, ...allowed]);
    else for (const literal of excluded) clauses.push([-name, -literal]);
  }

  const names = new Map<Term<Membership>, number>();
  const nameOf = (term: Term<Membership>): number => cached(names, term, () => ++variables);
  for (const term of terms) {
    const name = nameOf(term);
    if (term.op === "atom") implyMembership(name, term.atom);
    else if (term.op === "or") clauses.push([-name, ...term.parts.map(nameOf)]);
    else for (const part of term.parts) clauses.push([-name, nameOf(part)]);
  }
  if (typeof constraint !== "boolean") clauses.push([nameOf(constraint)]);

  const chosen = ({ literals }: Choice, model: Model): Cells =>
    cell([...literals].find(([, literal]) => model[literal])![0]);
  const decode = (model: Model): Box =>
    new Map(Array.from(choices, ([variable, choice]) => [variable, chosen(choice, model)]));
  return { variables, clauses, decode };
}

/** For each variable, the cells that satisfy some atom. One cell stands for all those past the last that is named. */
function mentioned(terms: ReadonlySet<Term<Membership>>): Map<number, Cells> {
  const unions = new Map<number, { cells: Cells; named: Cells }>();
  for (const term of terms) {
    if (term.op !== "atom") continue;
    const { variable, cells } = term.atom;
    const union = cached(unions, variable, () => ({ cells: 0n, named: 0n }));
    union.cells |= cells;
    union.named |= cells < 0n ? ~cells : cells;
  }
  return new Map(
    Array.from(unions, ([variable, { cells, named }]) => [variable, cells & (cell(named.toString(2).length + 1) - 1n)]),
  );
}
