// Checks one site against declared types: it is exhaustive, or it leaves an obligation.

import { cached } from "../core/cached.ts";
import type { SiteRule } from "../core/findings.ts";
import type { Failure, Value } from "../core/program.ts";
import type { AccessPaths } from "./access-paths.ts";
import type { Domains } from "./domain.ts";
import type { GuardTree } from "./guard-tree.ts";
import { not, outcomeKey, subjectsOf, type Guard } from "./guards.ts";
import { Inhabitation } from "./inhabitation.ts";
import { all, BOTTOM, cellsIn, inside, member } from "./logic/constraint.ts";
import { formulaKey } from "./logic/formula.ts";
import { narrow } from "./logic/narrowing.ts";
import { withinLimits } from "./logic/search.ts";
import type { Obligation, Role, Uncovered } from "./obligation.ts";
import { isPoint } from "./partition.ts";
import { Patterns } from "./patterns.ts";
import type { Selector } from "./selectors.ts";
import { pose, relevant, renumbered, type Problem } from "./slice.ts";

/** How many values one pattern of what is missing speaks of. */
const MAX_SHOWN = 4;

/** How many subjects an obligation has, unless more are blamed. Any further value is taken to be anything. */
const MAX_SUBJECTS = 16;

export interface Site {
  readonly tree: GuardTree;
  readonly paths: AccessPaths;
  readonly failure: Failure;
  readonly rule: SiteRule;
  readonly selectors: ReadonlyMap<Value, Selector>;
}

export type Status = "exhaustive" | "incomplete" | "unknown";

/** It does not say where the site is, so it also serves for a look-alike. */
export interface CheckedSite {
  readonly status: Status;
  readonly obligation: Omit<Obligation, "fn" | "failure">;
}

type Judgement = Pick<Obligation, "missing" | "handles" | "onlyNaN"> & { readonly status: Status };

/** Sites that are alike are judged once. */
export class SiteChecker {
  private readonly judgements = new Map<string, Judgement>();
  private readonly uncovered = new Map<string, Uncovered>();

  constructor(private readonly domains: Domains) {}

  check(site: Site): CheckedSite {
    const { tree, paths, failure, rule } = site;
    const first = tree.branchesOf(failure.selectors).reduce((a, b) => Math.min(a, b), failure.block);
    const start = tree.dominatorUpTo(failure.block, first);
    const [context, selection] = [tree.context(start), tree.between(start, failure.block)];
    const blamed = blame(site);

    const traced = tree.withInputs(selection);
    const known = relevant(paths, context.map(tree.withInputs), subjectsOf([traced]));
    const { problem, slotOf } = pose(paths, [known, traced, tree.withInputs(not(selection))]);
    const slots = blamedSlots(site, blamed, slotOf);
    const { status, ...judgement } = cached(this.judgements, `${slots.join()}|${problem.key}`, () =>
      this.judge(problem, slots),
    );

    const guards: [Guard, Guard] =
      status === "exhaustive" ? [false, false] : [relevant(paths, context, subjectsOf([selection])), selection];
    return { status, obligation: { rule, ...judgement, ...this.oblige(site, guards, blamed) } };
  }

  /** `blamed` are slots, the most telling first. */
  private judge(problem: Problem, blamed: readonly number[]): Judgement {
    const inhabitation = new Inhabitation(problem, this.domains);
    const [known, selected, passed] = inhabitation.constraints;
    const uncovered = all([selected!, known!]);
    const solution = withinLimits(() => inhabitation.find(uncovered));
    const bare = { missing: [], handles: [], onlyNaN: false };
    if (typeof solution !== "object") return { ...bare, status: solution ?? "exhaustive" };

    const isNeeded = (slot: number): boolean => blamed.length <= MAX_SHOWN || !(cellsIn(solution, slot) & BOTTOM);
    const shown = blamed
      .filter(isNeeded)
      .slice(0, MAX_SHOWN)
      .toSorted((a, b) => a - b);
    const description = withinLimits(() => {
      const withoutNaN = all(blamed.map((slot) => member(slot, ~inhabitation.space.partitions[slot]!.equalTo(NaN))));
      const restsOnNaN = narrow(all([withoutNaN, inside(solution)])) === false;
      if (restsOnNaN && !inhabitation.find(all([withoutNaN, uncovered])))
        return { ...bare, missing: ["NaN"], onlyNaN: true };
      const patterns = new Patterns(problem.slots, shown, inhabitation);
      const handles = patterns.handles(uncovered, all([passed!, known!]));
      return { ...bare, missing: patterns.missing(uncovered, solution), handles };
    });
    return { ...(description === "unknown" ? bare : description), status: "incomplete" };
  }

  /** The subjects whose constructors the program can be asked for, and the uncovered set over them. */
  private oblige(
    { paths, selectors }: Site,
    guards: [Guard, Guard],
    blamed: ReadonlySet<Value>,
  ): Pick<Obligation, "subjects" | "uncovered"> {
    const tested = subjectsOf(guards).toSorted((a, b) => a - b);
    const isSubject = (value: Value): boolean =>
      blamed.has(value) ||
      (selectors.get(value)?.concern ?? "other") !== "other" ||
      paths.domain(value).typed.some(isPoint);
    const rank = (value: Value): number => (blamed.has(value) ? 0 : selectors.has(value) ? 1 : 2);
    const chosen = tested
      .filter(isSubject)
      .toSorted((a, b) => rank(a) - rank(b))
      .slice(0, Math.max(blamed.size, MAX_SUBJECTS));
    const values = chosen.toSorted((a, b) => a - b);
    const bystanders = tested.filter((value) => !values.includes(value));
    const roles = values.map((value): Role => {
      const inner = values.flatMap((other, index) =>
        blamed.has(other) && leadsTo(paths, value, other) ? [index] : [],
      );
      const ordered = selectors.get(value)?.concern === "order";
      return { blamed: blamed.has(value), natural: paths.domain(value).natural, ordered, inner };
    });
    const [context, selection] = renumbered(
      guards,
      new Map([...values, ...bystanders].map((value, index) => [value, index])),
    );
    const key = JSON.stringify(roles) + formulaKey([context!, selection!], outcomeKey);
    return {
      subjects: values.map((value) => ({
        value,
        declared: paths.domain(value).constructors,
        blamed: blamed.has(value),
      })),
      uncovered: cached(this.uncovered, key, () => ({
        context: context!,
        selection: selection!,
        roles,
        bystanders: bystanders.length,
      })),
    };
  }
}

/** The values that the site is a match on: by preference those whose constructors really decide it. */
function blame({ selectors }: Site): Set<Value> {
  const tiers: ((selector: Selector) => boolean)[] = [
    ({ concern, decides }) => concern !== "other" && concern !== "flag" && decides,
    ({ concern }) => concern === "constructor",
    ({ decides }) => decides,
  ];
  const candidates = [...selectors];
  const chosen = tiers
    .map((tier) => candidates.filter(([, selector]) => tier(selector)))
    .find(({ length }) => length > 0);
  return new Set((chosen ?? candidates).map(([value]) => value));
}

/** The slots of the blamed values: matches on a union before null checks. */
function blamedSlots({ selectors }: Site, blamed: ReadonlySet<Value>, slotOf: ReadonlyMap<Value, number>): number[] {
  const rank = (value: Value): number => Number(selectors.get(value)!.concern === "nullish");
  const slots = [...blamed].toSorted((a, b) => rank(a) - rank(b)).flatMap((value) => slotOf.get(value) ?? []);
  return [...new Set(slots)];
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
