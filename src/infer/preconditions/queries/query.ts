// Queries: small formulas over access paths, in conjunctive normal form. One says what must hold at a point for a run
// to go on to a failure. To leave a clause out is always sound for a proof.

import { MISSING, Refinement } from "../../../solve/refinement.ts";
import { Path, type Root } from "./paths.ts";

export interface Membership {
  readonly is: "member";
  readonly path: Path;
  readonly refinement: Refinement;
}

export interface Equality {
  readonly is: "equal";
  readonly path: Path;
  readonly other: Path;
  readonly holds: boolean;
  /** No test asks for it: it is what makes a write the source of a read. */
  readonly isAlias: boolean;
}

export type Atom = Membership | Equality;

/** A disjunction. */
export type Disjunction = readonly Atom[];

export interface Query {
  /** The value whose origin is sought, which must be in `wanted`. Undefined once that is found. */
  readonly focus: Path | undefined;
  readonly wanted: Refinement;
  /** The oldest first. An existential step in them is one that the focus takes too, but for that of a lone deep path. */
  readonly clauses: readonly Disjunction[];
}

/** What a path stands for at an earlier point: another path, a constant, or nothing that is known. */
export type Term = Path | Refinement | undefined;

/** A merge of two queries gives no more new clauses than this, and none longer than that. */
const MAX_MERGED = 6;
const MAX_CLAUSE = 3;

export const NO_QUERY: Query = { focus: undefined, wanted: Refinement.top, clauses: [] };

export const within = (path: Path, refinement: Refinement): Membership => ({ is: "member", path, refinement });

export const pathsOf = (atom: Atom): Path[] => (atom.is === "member" ? [atom.path] : [atom.path, atom.other]);

/** Each once. The same query is asked many times in a row, so the last answer is kept. */
export function pathsIn(query: Query): readonly Path[] {
  if (latest?.query === query) return latest.paths;
  const paths = query.focus ? [query.focus] : [];
  for (const clause of query.clauses) {
    for (const atom of clause) {
      if (!paths.includes(atom.path)) paths.push(atom.path);
      if (atom.is === "equal" && !paths.includes(atom.other)) paths.push(atom.other);
    }
  }
  latest = { query, paths };
  return paths;
}

let latest: { readonly query: Query; readonly paths: readonly Path[] } | undefined;

/** The paths that those of the query go through, themselves included. */
export function stepsIn(query: Query): Path[] {
  const steps: Path[] = [];
  for (const path of pathsIn(query)) for (const each of path.prefixes) if (!steps.includes(each)) steps.push(each);
  return steps;
}

export function mentions({ focus, clauses }: Query, root: Root): boolean {
  const has = (atom: Atom): boolean => atom.path.root === root || (atom.is === "equal" && atom.other.root === root);
  return focus?.root === root || clauses.some((clause) => clause.some(has));
}

export type Condition = Atom | boolean | readonly (Atom | boolean)[];

/** The query with these conditions too, of which a list is a disjunction; undefined if one is false. */
export function assuming(query: Query, ...conditions: readonly Condition[]): Query | undefined {
  const open = conditions.map((each) => [each].flat()).filter((clause) => !clause.includes(true));
  const clauses = open.map((clause) => clause.filter((atom) => typeof atom !== "boolean"));
  if (clauses.some(({ length }) => length === 0)) return undefined;
  return clauses.length === 0 ? query : { ...query, clauses: [...query.clauses, ...clauses] };
}

/** The query for a point where the field at `path` is about to get a value. It is then not absent, whatever that is. */
export function asStored(query: Query, path: Path): Query {
  const given = (refinement: Refinement): Refinement =>
    refinement.has(undefined) ? alike(refinement) : refinement.meet(Refinement.present);
  const clauses = query.clauses.map((clause) =>
    clause.map((atom) => (atom.is === "member" && atom.path === path ? within(path, given(atom.refinement)) : atom)),
  );
  return { ...query, wanted: query.focus === path ? given(query.wanted) : query.wanted, clauses };
}

/** Whether the term is in the refinement. A computed constant may be. */
export function membership(term: Term, refinement: Refinement): Atom | boolean {
  return term instanceof Path ? within(term, refinement) : (term?.overlaps(refinement) ?? true);
}

export function equality(one: Term, other: Term, holds: boolean, isAlias = false): Atom | boolean {
  if (one === undefined || other === undefined) return true;
  if (!(one instanceof Path)) {
    if (other instanceof Path) return equality(other, one, holds, isAlias);
    return holds ? alike(one).overlaps(other) : !(one.isSingle && alike(one) === alike(other));
  }
  if (!(other instanceof Path)) {
    if (holds) return within(one, alike(other));
    return !other.isSingle || other.has(NaN) || within(one, alike(other).complement());
  }
  if (one === other && !one.choice) return holds || (!isAlias && within(one, Refinement.literal(NaN)));
  return one.id < other.id
    ? { is: "equal", path: one, other, holds, isAlias }
    : { is: "equal", path: other, other: one, holds, isAlias };
}

export const UNSET: Refinement = Refinement.of({ sorts: MISSING });

/** With all that `===` takes for one of its values. */
export const alike = (refinement: Refinement): Refinement =>
  refinement.overlaps(UNSET) ? refinement.join(UNSET) : refinement;

/** The clauses with a term in the place of each path; undefined if one becomes false. */
export function rewriteClauses(
  clauses: readonly Disjunction[],
  termOf: (path: Path) => Term,
): Disjunction[] | undefined {
  const rewritten: Disjunction[] = [];
  for (const clause of clauses) {
    const atoms = clause.map((atom) => {
      const term = termOf(atom.path);
      if (atom.is === "member") return term === atom.path ? atom : membership(term, atom.refinement);
      return equality(term, termOf(atom.other), atom.holds, atom.isAlias);
    });
    if (atoms.includes(true)) continue;
    const left = atoms.filter((atom) => typeof atom !== "boolean");
    if (left.length === 0) return undefined;
    rewritten.push(left);
  }
  return rewritten;
}

const atomKey = (atom: Atom): string =>
  atom.is === "member"
    ? `${atom.path.id}:${atom.refinement.id}`
    : `${atom.path.id}${atom.holds ? "=" : "!"}${atom.other.id}`;

export const clauseKey = (clause: Disjunction): string => clause.map(atomKey).sort().join("|");

export function queryKey({ focus, wanted, clauses }: Query): string {
  return `${focus ? atomKey(within(focus, wanted)) : ""} ${clauses.map(clauseKey).sort().join()}`;
}

function entails(atom: Atom, weaker: Atom): boolean {
  if (atom.path !== weaker.path) return false;
  if (atom.is === "member") return weaker.is === "member" && weaker.refinement.includes(atom.refinement);
  return weaker.is === "equal" && atom.other === weaker.other && atom.holds === weaker.holds;
}

/** Whether one of the clauses alone implies `weaker`. */
export const impliesClause = (clauses: readonly Disjunction[], weaker: Disjunction): boolean =>
  clauses.some((clause) => clause.every((atom) => weaker.some((each) => entails(atom, each))));

const withFocus = ({ focus, wanted, clauses }: Query): readonly Disjunction[] =>
  focus ? [[within(focus, wanted)], ...clauses] : clauses;

/** Whether `query` plainly implies `weaker`, which has the same focus. */
export function implies(query: Query, weaker: Query): boolean {
  if (!weaker.wanted.includes(query.wanted)) return false;
  const clauses = withFocus(query);
  return weaker.clauses.every((clause) => impliesClause(clauses, clause));
}

/** The disjunction of two clauses; true if it always holds. */
export function either(one: Disjunction, other: Disjunction): Disjunction | true {
  const atoms = [...one];
  for (const atom of other) {
    const index = atoms.findIndex(
      (each) =>
        each.path === atom.path &&
        (each.is === "member" ? atom.is === "member" : atom.is === "equal" && each.other === atom.other),
    );
    const twin = atoms[index];
    if (twin === undefined) atoms.push(atom);
    else if (twin.is === "equal" && atom.is === "equal") {
      if (twin.holds !== atom.holds) return true;
    } else if (twin.is === "member" && atom.is === "member") {
      const refinement = twin.refinement.join(atom.refinement);
      if (refinement === Refinement.top) return true;
      atoms[index] = within(atom.path, refinement);
    }
  }
  return atoms;
}

/** The disjunction of two queries with one focus, and whether clauses were left out to keep it small. */
export function merge(one: Query, other: Query): { readonly query: Query; readonly isExact: boolean } {
  const [a, b] = [withFocus(one), withFocus(other)];
  const common = [...a.filter((clause) => impliesClause(b, clause))];
  for (const clause of b) if (impliesClause(a, clause) && !impliesClause(common, clause)) common.push(clause);
  const own = (clauses: readonly Disjunction[]): Disjunction[] =>
    clauses.filter((clause) => !impliesClause(common, clause));
  const products = own(a)
    .flatMap((left) => own(b).map((right) => either(left, right)))
    .filter((clause) => clause !== true);
  const isExact = products.length <= MAX_MERGED && products.every(({ length }) => length <= MAX_CLAUSE);
  const clauses = [...common, ...(isExact ? products : products.filter(({ length }) => length === 1))];
  const isOnFocus = ([atom, second]: Disjunction): boolean =>
    second === undefined && atom!.is === "member" && atom!.path === one.focus;
  return {
    query: {
      focus: one.focus,
      wanted: one.wanted.join(other.wanted),
      clauses: clauses.filter((clause) => !isOnFocus(clause)),
    },
    isExact,
  };
}
