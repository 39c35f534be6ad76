// Checks one site against declared types: it is exhaustive, or it leaves an obligation.

import { cached } from "../core/cached.ts";
import type { SiteRule } from "../core/findings.ts";
import type { Failure, Value } from "../core/program.ts";
import type { AccessPaths } from "./access-paths.ts";
import type { Domains } from "./domain.ts";
import type { GuardTree } from "./guard-tree.ts";
import { not, outcomeKey, subjectsOf, type Guard } from "./guards.ts";
import { Inhabitation } from "./inhabitation.ts";
import { all, member } from "./logic/constraint.ts";
import { formulaKey } from "./logic/formula.ts";
import { withinLimits } from "./logic/search.ts";
import type { Obligation, Role, Uncovered } from "./obligation.ts";
import { isPoint } from "./partition.ts";
import { Patterns } from "./patterns.ts";
import type { Selector } from "./selectors.ts";
import { pose, relevant, renumbered, type Problem } from "./slice.ts";

export interface Site {
  readonly tree: GuardTree;
  readonly paths: AccessPaths;
  readonly failure: Failure;
  readonly rule: SiteRule;
  readonly selectors: ReadonlyMap<Value, Selector>;
}

export type Status = "exhaustive" | "incomplete" | "unknown";

type Judgement = Pick<Obligation, "missing" | "handles" | "onlyNaN"> & { readonly status: Status };

/** Sites that are alike are judged once. */
export class SiteChecker {
  private readonly judgements = new Map<string, Judgement>();
  private readonly uncovered = new Map<string, Uncovered>();

  constructor(private readonly domains: Domains) {}

  check(site: Site): { status: Status; obligation: Obligation } {
    const { tree, paths, failure, rule } = site;
    const first = tree.branchesOf(failure.selectors).reduce((a, b) => Math.min(a, b), failure.block);
    const start = tree.dominatorUpTo(failure.block, first);
    const [context, selection] = [tree.context(start), tree.between(start, failure.block)];
    const blamed = blame(site);

    const traced = tree.withInputs(selection);
    const known = relevant(paths, context.map(tree.withInputs), subjectsOf([traced]));
    const { problem, slotOf } = pose(paths, [known, traced, tree.withInputs(not(selection))]);
    const shown = [...new Set([...blamed].flatMap((value) => slotOf.get(value) ?? []))].toSorted((a, b) => a - b);
    const { status, ...judgement } = cached(this.judgements, `${shown.join()}|${problem.key}`, () =>
      this.judge(problem, shown),
    );

    const guards: [Guard, Guard] =
      status === "exhaustive" ? [false, false] : [relevant(paths, context, subjectsOf([selection])), selection];
    return { status, obligation: { fn: tree.fn, failure, rule, ...judgement, ...this.oblige(site, guards, blamed) } };
  }

  private judge(problem: Problem, shown: readonly number[]): Judgement {
    const inhabitation = new Inhabitation(problem, this.domains);
    const [known, selected, passed] = inhabitation.constraints;
    const uncovered = all([selected!, known!]);
    const isEmpty = withinLimits(() => !inhabitation.find(uncovered));
    const bare = { missing: [], handles: [], onlyNaN: false };
    if (isEmpty !== false) return { ...bare, status: isEmpty === true ? "exhaustive" : "unknown" };

    const description = withinLimits(() => {
      const patterns = new Patterns(problem.slots, shown, inhabitation);
      const withoutNaN = all(shown.map((slot) => member(slot, ~inhabitation.space.partitions[slot]!.equalTo(NaN))));
      const onlyNaN = withoutNaN !== true && !inhabitation.find(all([withoutNaN, uncovered]));
      if (onlyNaN) return { missing: ["NaN"], handles: [], onlyNaN };
      return {
        missing: patterns.missing(uncovered),
        handles: patterns.handles(uncovered, all([passed!, known!])),
        onlyNaN,
      };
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
    const values = tested.filter(isSubject);
    const bystanders = tested.filter((value) => !isSubject(value));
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
