// Values from outside: any that the declared type allows.

import type { Constructor } from "../../../core/constructors.ts";
import { type Span, textOf } from "../../../core/source.ts";
import type { Type, TypeRef } from "../../../core/types.ts";
import { Refinement } from "../../../solve/refinement.ts";
import type { Pursuit } from "../context.ts";
import type { Goal, Step } from "../goals.ts";
import type { Path } from "../queries/paths.ts";
import { type Atom, rewriteClauses } from "../queries/query.ts";
import { found, isEcho } from "./terms.ts";

export interface Entrance extends Step {
  /** The paths from here on are the outside's to choose. */
  readonly prefix: Path;
  /** The declared type of the prefix. */
  readonly type: TypeRef | undefined;
}

/** The goal, given that the outside supplies the value at `prefix`; undefined if no value of its type will do. */
export function entering(pursuit: Pursuit, goal: Goal, { prefix, type, span, note }: Entrance): Goal | undefined {
  const { declared, decisions } = pursuit;
  const { copy, query } = goal;
  const isInside = (path: Path): boolean => path.extends(prefix);
  const typeOf = (path: Path): Type => declared.narrowed(declared.ofRef(type), path, query, prefix.depth);
  const tested = query.clauses.flatMap(([atom, second]) =>
    atom!.is === "member" && !second && isInside(atom!.path) ? [atom!] : [],
  );
  if (tested.some(({ path, refinement }) => !declared.refinementOf(typeOf(path)).overlaps(refinement)))
    return undefined;
  const isAllowed = (atom: Atom): boolean =>
    atom.is === "equal" || !isInside(atom.path) || declared.refinementOf(typeOf(atom.path)).overlaps(atom.refinement);
  const typed = {
    ...query,
    clauses: query.clauses.map((clause) => (clause.length > 1 ? clause.filter(isAllowed) : clause)),
  };
  if (typed.clauses.some(({ length }) => length === 0) || !decisions.hasModel(typed)) return undefined;
  const rest = {
    ...goal,
    query: { ...query, clauses: rewriteClauses(typed.clauses, (path) => (isInside(path) ? undefined : path))! },
  };
  const { focus, wanted } = query;
  if (isEcho(goal) && tested.some(({ path }) => path.depth > prefix.depth))
    return {
      ...rest,
      origin: pursuit.intern({
        source: "outside",
        span,
        note,
        values: goal.origin!.values,
        declared: goal.origin!.declared,
      }),
    };
  if (focus === undefined || !isInside(focus)) return rest;

  const own = typeOf(focus);
  const fits = (constructor: Constructor): boolean =>
    decisions.hasModel({ ...typed, wanted: wanted.meet(Refinement.covering(constructor)) });
  const constructors = own.opaque
    ? undefined
    : own.alternatives
        .map(({ constructor }) => constructor)
        .filter((each) => wanted.admits(each) !== false && fits(each));
  if (constructors?.length === 0) return undefined;
  // Data of no type is taken to be what the program declares it to be on its way.
  const values = wanted.meet(own.opaque ? goal.credible : declared.refinementOf(own));
  if (values.empty) return undefined;
  return found(
    rest,
    pursuit.intern({ source: "outside", span, note, values, declared: constructors, entry: { copy, path: focus } }),
  );
}

/** The start of an expression, for a note. */
export function excerptOf(span: Span): string {
  const start = textOf({ ...span, end: Math.min(span.end, span.start + 400) });
  return /^(?:new\s+)?[\w$.]{1,60}/.exec(start)?.[0] ?? "outside";
}
