// Brings a goal's query into its simplest form, with flow's sets: an atom that they decide is no longer asked.

import { ANY_FIELD, ANY_INDEX, ITERATED, LENGTH } from "../../core/fields.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Copy, Values } from "../flow/facts.ts";
import { COVERS, OUTSIDES } from "../flow/unknowns.ts";
import type { Knowledge } from "./context.ts";
import { isWidened } from "./estimates.ts";
import { doubting, type Goal } from "./goals.ts";
import { concernsFocus } from "./kinship.ts";
import { isDeepAlone } from "./queries/decision.ts";
import { isDeep, type Path } from "./queries/paths.ts";
import { alike, type Atom, type Disjunction, either, impliesClause, pathsOf, UNSET, within } from "./queries/query.ts";

/** The most clauses in a query. */
const MAX_CLAUSES = 12;

/** Undefined if the query has no model by flow's sets. */
export function narrowed(knowledge: Knowledge, goal: Goal): Goal | undefined {
  const { estimates } = knowledge;
  const { copy, query } = goal;
  const { focus } = query;
  let { wanted } = query;
  const units = new Map<Path, Refinement>();
  const others: Disjunction[] = [];
  const isPossible = (atom: Atom): boolean =>
    atom.is === "equal" || estimates.fit(estimates.of(copy, atom.path), atom.refinement) !== "none";
  const isCertain = (atom: Atom): boolean =>
    atom.is === "member" &&
    atom.path !== focus &&
    estimates.fit(estimates.of(copy, atom.path), atom.refinement) === "all";
  const require = (path: Path, refinement: Refinement): void => {
    if (path === focus) wanted = wanted.meet(refinement);
    else if (!isDeepAlone(path, focus) || !units.has(path))
      units.set(path, refinement.meet(units.get(path) ?? Refinement.top));
  };

  // Unit propagation. Two atoms on a path with a choice may speak of different elements, and so do not clash.
  const clashes = (atom: Atom): boolean =>
    atom.is === "member" &&
    atom.path.choice === undefined &&
    (atom.path === focus ? wanted : units.get(atom.path))?.overlaps(atom.refinement) === false;

  for (const [first, second] of query.clauses)
    if (first!.is === "member" && !second) require(first!.path, first!.refinement);
  for (const clause of query.clauses) {
    if (clause.length === 1 && clause[0]!.is === "member") continue;
    const isLoose = (path: Path): boolean =>
      isDeepAlone(path, focus) && (clause.length > 1 || clause[0]!.is === "equal" || !isDeep(path.choice!.step));
    const left = clause.reduce<Disjunction | true>(
      (sum, atom) => (sum === true || clashes(atom) || !isPossible(atom) ? sum : either(sum, [atom])),
      [],
    );
    if (left === true || left.some(isCertain)) continue;
    const [atom, second] = left;
    if (atom === undefined) return undefined;
    if (atom.is === "equal" && second === undefined && atom.holds) {
      require(atom.path, rangeOf(estimates.of(copy, atom.other)));
      require(atom.other, rangeOf(estimates.of(copy, atom.path)));
    }
    if (left.flatMap(pathsOf).some(isLoose)) continue;
    if (atom.is === "member" && second === undefined) require(atom.path, atom.refinement);
    else if (!impliesClause(others, left)) others.push(left);
  }

  // What is asked of one of two equal values is asked of the other, which may be followed where the equality is not.
  for (const [atom, second] of others) {
    if (atom!.is !== "equal" || !atom!.holds || second) continue;
    const [left, right] = [atom!.path, atom!.other].map((path) => (path === focus ? wanted : units.get(path)));
    if (right) require(atom!.path, alike(right));
    if (left) require(atom!.other, alike(left));
  }
  if (focus && (!isPossible(within(focus, wanted)) || isInEmptyArray(focus, units))) return undefined;
  const kept: Disjunction[] = [];
  for (const [path, refinement] of units) {
    const fit = estimates.fit(estimates.of(copy, path), refinement);
    if (fit === "none") return undefined;
    if (fit === "some" && refinement !== Refinement.top && (!isDeepAlone(path, focus) || isDeep(path.choice!.step)))
      kept.push([within(path, refinement)]);
  }
  const known = focus && others.length > 0 ? [[within(focus, wanted)], ...kept] : kept;
  const clauses = [...kept, ...others.filter((clause) => !impliesClause(known, clause))];
  const next = capped({ ...goal, query: { focus, wanted, clauses } });
  // The tests that lead to an origin must not take a value that the declared types rule out.
  return goal.origin ? wellTyped(knowledge, next) : credited(knowledge, next);
}

/** All that a value which equals one of these may be. */
function rangeOf(values: Values | undefined): Refinement {
  if (values === undefined || values.tokens & OUTSIDES) return Refinement.top;
  const hasObjects = values.members.length > 0 || (values.tokens & COVERS) !== 0;
  return alike(hasObjects ? values.primitives.join(Refinement.objects) : values.primitives);
}

const EMPTY = Refinement.literal(0);

function isInEmptyArray(focus: Path, units: ReadonlyMap<Path, Refinement>): boolean {
  const isElement = (step: string): boolean => step === ANY_FIELD || step === ANY_INDEX || step === ITERATED;
  return (
    focus.choice !== undefined &&
    focus.prefixes.some(({ owner, step }) => isElement(step) && units.get(owner!.to(LENGTH)) === EMPTY)
  );
}

/** Leaves out the clauses that matter least: flags and null checks first, tests of the focus's kin last, and the oldest among equals. */
function capped(goal: Goal): Goal {
  const { clauses } = goal.query;
  if (clauses.length <= MAX_CLAUSES) return goal;
  const weight = (clause: Disjunction): number =>
    2 * Number(concernsFocus(goal.copy.fn, goal.query, clause)) + Number(clause.some(testsTag));
  const dropped = clauses.toSorted((a, b) => weight(a) - weight(b)).slice(0, clauses.length - MAX_CLAUSES);
  const query = { ...goal.query, clauses: clauses.filter((clause) => !dropped.includes(clause)) };
  return doubting({ ...goal, query }, dropped.some((clause) => weight(clause) > 1) ? "dropped" : undefined);
}

/** Whether the atom tells literals or classes apart, as opposed to asking whether a value is there or is true. */
export function testsTag(atom: Atom): boolean {
  if (atom.is === "equal") return false;
  const { exceptions, classes, excluded } = atom.refinement;
  return classes.length + excluded.length > 0 || (exceptions.size > 0 && !exceptions.has(NaN));
}

/** Takes a focus that is widened or from outside to be what its declared type says. Any other value then counts only with a witness. */
function credited(knowledge: Knowledge, goal: Goal): Goal {
  const { focus, wanted } = goal.query;
  const credible = focus ? goal.credible.meet(credibleAt(knowledge, goal.copy, focus, wanted)) : goal.credible;
  return credible === goal.credible ? goal : { ...goal, credible };
}

/** What the path may be, if declared types hold for the values that flow does not tell apart. */
function credibleAt({ estimates, declared }: Knowledge, copy: Copy, path: Path, wanted: Refinement): Refinement {
  const values = estimates.of(copy, path);
  if (values === undefined) return Refinement.top;
  const mayLack =
    path.owner !== undefined && wanted.overlaps(Refinement.absent) && values.primitives.overlaps(Refinement.absent);
  const type = values.tokens !== 0 || mayLack ? declared.of(copy.fn, path) : undefined;
  if (type === undefined) return Refinement.top;
  if (isWidened(values) && path.owner && declared.isTag(copy.fn, path)) return declared.refinementOf(type);
  // A read that misses gives `undefined` whatever the types say, and a variable may hold what such a read has given.
  const kept = isWidened(values)
    ? values.primitives.meet(UNSET)
    : values.members.length > 0
      ? values.primitives.join(Refinement.objects)
      : values.primitives;
  return declared.refinementOf(type).join(path.owner ? kept.meet(Refinement.present) : kept);
}

/** The goal without the atoms below `prefix` that only a value outside its declared type could satisfy. */
export function wellTyped(knowledge: Knowledge, goal: Goal, prefix?: Path): Goal | undefined {
  const { copy, query } = goal;
  const isAllowed = (atom: Atom): boolean => {
    if (
      atom.is === "equal" ||
      (prefix && !atom.path.extends(prefix)) ||
      !knowledge.estimates.of(copy, atom.path)?.tokens
    )
      return true;
    return credibleAt(knowledge, copy, atom.path, atom.refinement).overlaps(atom.refinement);
  };
  const clauses = query.clauses.map((clause) => clause.filter(isAllowed));
  return clauses.some(({ length }) => length === 0) ? undefined : { ...goal, query: { ...query, clauses } };
}
