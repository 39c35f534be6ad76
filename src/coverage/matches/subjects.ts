// The values that a site is about: those to blame, and those whose constructors the whole program is asked for.

import type { Value } from "../../core/program.ts";
import { isPoint } from "../cells/partition.ts";
import type { Role } from "../obligations/obligation.ts";
import type { AccessPaths } from "../trees/access-paths.ts";
import type { Selector } from "./selectors.ts";

/** How many subjects an obligation has, unless more are blamed. Any further value is taken to be anything. */
const MAX_SUBJECTS = 16;

export type Selected = ReadonlyMap<Value, Selector>;

/** The values that the site is a match on: those whose constructors decide it, with unions before null checks. */
export function blame(selectors: Selected): Value[] {
  const tiers: ((selector: Selector) => boolean)[] = [
    ({ concern, decides }) => concern !== "other" && concern !== "flag" && decides,
    ({ concern }) => concern === "constructor",
    ({ decides }) => decides,
  ];
  const candidates = [...selectors];
  const chosen = tiers
    .map((tier) => candidates.filter(([, selector]) => tier(selector)))
    .find(({ length }) => length > 0);
  const rank = ({ concern }: Selector): number => Number(concern === "nullish");
  return (chosen ?? candidates).toSorted(([, a], [, b]) => rank(a) - rank(b)).map(([value]) => value);
}

/** Those of the `tested` values that are worth following through the program, in rising order. */
export function chooseSubjects(
  paths: AccessPaths,
  selectors: Selected,
  blamed: readonly Value[],
  tested: readonly Value[],
): Value[] {
  // A value that is not followed may be anything, and so fail a test that every value of its type passes.
  const hasConstructors = (value: Value): boolean => {
    const { concern = "other", decides = true } = selectors.get(value) ?? {};
    return concern !== "other" || !decides || (!paths.isComputed(value) && paths.domain(value).typed.some(isPoint));
  };
  const rank = (value: Value): number => (blamed.includes(value) ? 0 : selectors.has(value) ? 1 : 2);
  return tested
    .filter((value) => blamed.includes(value) || hasConstructors(value))
    .toSorted((a, b) => rank(a) - rank(b))
    .slice(0, Math.max(blamed.length, MAX_SUBJECTS))
    .toSorted((a, b) => a - b);
}

export function rolesOf(
  paths: AccessPaths,
  selectors: Selected,
  blamed: readonly Value[],
  subjects: readonly Value[],
): Role[] {
  return subjects.map((value) => ({
    blamed: blamed.includes(value),
    natural: paths.domain(value).natural,
    ordered: selectors.get(value)?.concern === "order",
    byTypeof: selectors.get(value)?.byTypeof ?? false,
    inner: subjects.flatMap((other, index) => (blamed.includes(other) && leadsTo(paths, value, other) ? [index] : [])),
  }));
}

/** Whether `outer` holds `inner`, or is the tag of an object that does. */
function leadsTo(paths: AccessPaths, outer: Value, inner: Value): boolean {
  const tagged = (value: Value): Value | undefined => {
    const load = paths.load(value);
    return load && paths.projection(load).isTag ? load.object : undefined;
  };
  const holders = paths.chain(inner).slice(1);
  const object = tagged(outer);
  return holders.includes(outer) || (object !== undefined && holders.includes(object) && tagged(inner) !== object);
}
