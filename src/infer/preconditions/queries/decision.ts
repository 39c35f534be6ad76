// Whether a query has a model. Whatever reasons across clauses is logic-solver's work.
//
// The values of each path are cut into the cells that its atoms tell apart, and paths that are compared share theirs.
// A variable says that a path lies in a cell. Refinements may over-approximate, so an answer errs only towards a model.

import { cached } from "../../../core/cached.ts";
import { isHidden, isIndex } from "../../../core/fields.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { type Cnf, solveAll } from "../../../solve/sat.ts";
import type { Path } from "./paths.ts";
import { alike, type Atom, type Disjunction, pathsOf, type Query, within } from "./query.ts";

/** A query that needs more cells for one path is taken to have a model. */
const MAX_CELLS = 24;

export type Solve = (problem: Cnf) => boolean;

export class Decisions {
  private readonly answers = new Map<string, boolean>();

  constructor(private readonly solve: Solve = (problem) => solveAll([problem])[0] !== undefined) {}

  hasModel({ focus, wanted, clauses }: Query): boolean {
    if (clauses.length === 0) return true;
    const all = [
      ...(focus ? [[within(focus, wanted)]] : []),
      ...clauses.filter((clause) => !clause.some(({ path }) => isDeepAlone(path, focus))),
    ];
    all.push(...ownership(all));
    if (isEvident(all)) return true;
    const problem = encode(all);
    return problem === undefined || cached(this.answers, JSON.stringify(problem), () => this.solve(problem));
  }
}

/** Whether the path makes a choice of its own, so that another atom on it need not speak of the same value. */
export const isDeepAlone = ({ choice }: Path, focus: Path | undefined): boolean =>
  choice !== undefined && !focus?.after(choice);

/** A value that has a field is an object, unless strings or numbers have that field too. */
function ownership(clauses: readonly Disjunction[]): Disjunction[] {
  const paths = new Set(clauses.flat().flatMap(pathsOf));
  const isOwn = ({ owner, step }: Path): boolean =>
    paths.has(owner!) && !isHidden(step) && !isIndex(step) && !(step in String.prototype || step in Number.prototype);
  return [...paths]
    .filter(isOwn)
    .map((path) => [within(path.owner!, Refinement.objects), within(path, Refinement.absent)]);
}

/** Whether a model is found by taking from each clause, the shortest first, an atom that fits those taken before. */
function isEvident(clauses: readonly Disjunction[]): boolean {
  const taken = new Map<Path, Refinement>();
  const compared = new Set<Path>();
  const take = (atom: Atom): boolean => {
    if (atom.is === "equal") {
      const [left, right] = [taken.get(atom.path) ?? Refinement.top, taken.get(atom.other) ?? Refinement.top];
      const fits = atom.holds ? left.overlaps(right) : !(left.isSingle && right.isSingle);
      if (!fits || compared.has(atom.path) || compared.has(atom.other)) return false;
      compared.add(atom.path).add(atom.other);
      return true;
    }
    const refinement = atom.refinement.meet(taken.get(atom.path) ?? Refinement.top);
    if (refinement.empty || compared.has(atom.path)) return false;
    taken.set(atom.path, refinement);
    return true;
  };
  const rank = (clause: Disjunction): number =>
    clause.length + (clause.some(({ is }) => is === "equal") ? clauses.length + 4 : 0);
  return clauses.toSorted((a, b) => rank(a) - rank(b)).every((clause) => clause.some(take));
}

/** A set of values on which each atom of its paths has one outcome. */
interface Cell {
  readonly values: Refinement;
  readonly inside: readonly Refinement[];
}

function encode(clauses: readonly Disjunction[]): Cnf | undefined {
  const atoms = clauses.flat();
  const encoded: number[][] = [];
  let variables = 0;
  const cellsOf = new Map<Path, { readonly cells: readonly Cell[]; readonly first: number }>();
  for (const group of groupsOf(atoms)) {
    const tests = atoms.flatMap((atom) =>
      atom.is === "member" && group.includes(atom.path)
        ? [group.length > 1 ? alike(atom.refinement) : atom.refinement]
        : [],
    );
    const cells = partition([...new Set(tests)]);
    if (cells.length > MAX_CELLS) return undefined;
    for (const path of group) {
      const own = cells.map(() => ++variables);
      cellsOf.set(path, { cells, first: own[0]! });
      encoded.push(own, ...own.flatMap((one, index) => own.slice(0, index).map((other) => [-one, -other])));
    }
  }
  const equalities = new Map<string, number>();
  const literalsOf = (atom: Atom): number[] => {
    const { cells, first } = cellsOf.get(atom.path)!;
    if (atom.is === "member") {
      const isInside = ({ inside }: Cell): boolean =>
        inside.includes(atom.refinement) || inside.includes(alike(atom.refinement));
      return cells.flatMap((cell, index) => (isInside(cell) ? [first + index] : []));
    }
    const other = cellsOf.get(atom.other)!.first;
    const equal = cached(equalities, `${first} ${other}`, () => {
      const variable = ++variables;
      cells.forEach(({ values }, index) => {
        encoded.push([-variable, -(first + index), other + index]);
        if (values.isSingle && !values.has(NaN)) encoded.push([variable, -(first + index), -(other + index)]);
      });
      return variable;
    });
    return [atom.holds ? equal : -equal];
  };
  for (const clause of clauses) encoded.push(clause.flatMap(literalsOf));
  return { variables, clauses: encoded };
}

/** The paths, with those that are compared in one group. */
function groupsOf(atoms: readonly Atom[]): Path[][] {
  let groups: Path[][] = [];
  for (const paths of atoms.map(pathsOf)) {
    const touched = groups.filter((group) => group.some((path) => paths.includes(path)));
    groups = [...groups.filter((group) => !touched.includes(group)), [...new Set([...touched.flat(), ...paths])]];
  }
  return groups;
}

function partition(tests: readonly Refinement[]): Cell[] {
  let cells: Cell[] = [{ values: Refinement.top, inside: [] }];
  for (const test of tests) {
    if (cells.length > MAX_CELLS) break;
    cells = cells
      .flatMap(({ values, inside }) => [
        { values: values.meet(test), inside: [...inside, test] },
        { values: values.meet(test.others()), inside },
      ])
      .filter(({ values }) => !values.empty);
  }
  return cells;
}
