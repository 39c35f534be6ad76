// Constraints as clauses for the SAT solver.

import { cached } from "../../core/cached.ts";
import type { Cnf, Model } from "../../solve/sat.ts";
import type { Box, Cells, Constraint, Membership } from "./constraint.ts";
import { atomsOf, termsOf, type Subformula } from "./formula.ts";

export interface Encoding extends Cnf {
  /** The solution that a model stands for. */
  decode(model: Model): Box;
}

/** Cells of one variable that no atom tells apart, and the SAT variable for lying in them. */
interface Choice {
  readonly cells: Cells;
  readonly literal: number;
}

/** Clauses that are satisfiable just if `constraint` is. Each term implies its meaning; the converse is not needed. */
export function encode(constraint: Constraint): Encoding {
  const clauses: number[][] = constraint === false ? [[]] : [];
  let variables = 0;

  function exactlyOne(literals: readonly number[]): void {
    clauses.push([...literals]);
    // Sinz's sequential counter: `earlier` says that one of the literals so far holds.
    let earlier = literals[0]!;
    for (const literal of literals.slice(1)) {
      clauses.push([-earlier, -literal]);
      if (literal === literals.at(-1)) break;
      clauses.push([-earlier, ++variables], [-literal, variables]);
      earlier = variables;
    }
  }

  const choices = new Map<number, Choice[]>();
  for (const [variable, classes] of indistinguishable(atomsOf([constraint]))) {
    const own = classes.map((cells) => ({ cells, literal: ++variables }));
    choices.set(variable, own);
    exactlyOne(own.map(({ literal }) => literal));
  }

  function membership({ variable, cells }: Membership): number {
    const own = choices.get(variable)!;
    const allowed = own.filter((choice) => choice.cells & cells).map(({ literal }) => literal);
    const excluded = own.filter((choice) => !(choice.cells & cells)).map(({ literal }) => literal);
    if (allowed.length === 1) return allowed[0]!;
    if (excluded.length === 1) return -excluded[0]!;
    const name = ++variables;
    if (allowed.length <= 2 * excluded.length) clauses.push([-name, ...allowed]);
    else for (const literal of excluded) clauses.push([-name, -literal]);
    return name;
  }

  const names = new Map<Subformula<Membership>, number>();
  for (const term of termsOf([constraint])) {
    const name = term.op === "atom" ? membership(term.atom) : ++variables;
    names.set(term, name);
    if (term.op === "or") clauses.push([-name, ...term.parts.map((part) => names.get(part)!)]);
    if (term.op === "and") for (const part of term.parts) clauses.push([-name, names.get(part)!]);
  }
  if (typeof constraint !== "boolean") clauses.push([names.get(constraint)!]);

  const decode = (model: Model): Box =>
    new Map(Array.from(choices, ([variable, own]) => [variable, own.find(({ literal }) => model[literal])!.cells]));
  return { variables, clauses, decode };
}

/** For each variable, the coarsest classes of cells that every atom respects. Cells that are in no atom are of no use. */
function indistinguishable(atoms: readonly Membership[]): Map<number, Cells[]> {
  const sets = new Map<number, Set<Cells>>();
  for (const { variable, cells } of atoms) cached(sets, variable, () => new Set()).add(cells);
  return new Map(
    Array.from(sets, ([variable, [...own]]) => [
      variable,
      own.reduce(refine, [own.reduce((sum, cells) => sum | cells)]),
    ]),
  );
}

/** Splits each class that lies partly in `set`. */
function refine(classes: Cells[], set: Cells): Cells[] {
  for (let index = classes.length - 1; index >= 0; index--) {
    const [cells, shared] = [classes[index]!, classes[index]! & set];
    if (shared !== 0n && shared !== cells) classes.splice(index, 1, shared, cells ^ shared);
  }
  return classes;
}
