// Checks one site against declared types: it is exhaustive, or it leaves an obligation.

import { cached } from "../../core/cached.ts";
import type { SiteRule } from "../../core/findings.ts";
import type { Failure, Value } from "../../core/program.ts";
import type { Domains } from "../cells/domain.ts";
import { not, outcomeKey, subjectsOf, type Guard } from "../guards.ts";
import { all, BOTTOM, cellsIn, inside, member, type Box, type Constraint } from "../logic/constraint.ts";
import { formulaKey } from "../logic/formula.ts";
import { narrow } from "../logic/narrowing.ts";
import { withinLimits } from "../logic/search.ts";
import type { Obligation, Subject, Uncovered } from "../obligations/obligation.ts";
import type { AccessPaths } from "../trees/access-paths.ts";
import type { GuardTree } from "../trees/guard-tree.ts";
import { pose, relevant, renumbered, type Problem } from "../trees/slice.ts";
import { Inhabitation } from "../uncovered/inhabitation.ts";
import { Patterns } from "../uncovered/patterns.ts";
import { blame, chooseSubjects, rolesOf, type Selected } from "./subjects.ts";

/** How many values one pattern of what is missing speaks of. */
const MAX_SHOWN = 4;

export interface SelectedFailure {
  readonly tree: GuardTree;
  readonly paths: AccessPaths;
  readonly failure: Failure;
  readonly rule: SiteRule;
  readonly selectors: Selected;
}

export type Status = "exhaustive" | "incomplete" | "unknown";

/** It does not say where the site is, so it also serves for a look-alike. */
export interface CheckedSite {
  readonly status: Status;
  readonly obligation: Omit<Obligation, "fn" | "failure">;
}

type Description = Pick<Obligation, "missing" | "handles" | "onlyNaN">;

const UNDESCRIBED: Description = { missing: [], handles: [], onlyNaN: false };

interface TypedResult {
  readonly status: Status;
  readonly description: Description;
  /** The slots that cannot fail as a field of an alternative that does not declare it. */
  readonly declared: ReadonlySet<number>;
}

/** Sites that are alike are judged once. */
export class SiteChecker {
  private readonly judgements = new Map<string, TypedResult>();
  private readonly uncovered = new Map<string, Uncovered>();

  constructor(private readonly domains: Domains) {}

  check({ tree, paths, failure, rule, selectors }: SelectedFailure): CheckedSite {
    const first = tree.branchesOf(failure.selectors).reduce((a, b) => Math.min(a, b), failure.block);
    const start = tree.dominatorUpTo(failure.block, first);
    const [context, selection] = [tree.context(start), tree.between(start, failure.block)];
    const blamed = blame(selectors);

    const traced = tree.withInputs(selection);
    const known = relevant(paths, context.map(tree.withInputs), subjectsOf([traced]));
    const { problem, slotOf } = pose(paths, [known, traced, tree.withInputs(not(selection))]);
    const slots = [...new Set(blamed.flatMap((value) => slotOf.get(value) ?? []))];
    const { status, description, declared } = cached(this.judgements, `${slots.join()}|${problem.key}`, () =>
      this.judge(problem, slots),
    );

    // The whole program knows what comes to a phi, so the obligation need not trace it.
    const guards: Guard[] =
      status === "exhaustive" ? [false, false] : [relevant(paths, context, subjectsOf([selection])), selection];
    const tested = subjectsOf(guards);
    const values = chooseSubjects(paths, selectors, blamed, tested);
    const subjects = values.map((value): Subject => {
      const { constructors, typed } = paths.domain(value);
      return {
        value,
        declared: declared.has(slotOf.get(value) ?? -1) ? typed : constructors,
        blamed: blamed.includes(value),
      };
    });
    const uncovered = this.share(
      guards,
      [...new Set([...values, ...tested])],
      rolesOf(paths, selectors, blamed, values),
    );
    return { status, obligation: { rule, ...description, subjects, uncovered } };
  }

  /** `blamed` are slots, the most telling first. */
  private judge(problem: Problem, blamed: readonly number[]): TypedResult {
    const inhabitation = new Inhabitation(problem, this.domains);
    const [known = true, selected = true, passed = true] = inhabitation.constraints;
    const [uncovered, covered] = [all([selected, known]), all([passed, known])];
    const solution = withinLimits(() => inhabitation.find(uncovered));
    if (typeof solution !== "object")
      return { status: solution ?? "exhaustive", description: UNDESCRIBED, declared: new Set() };

    const description = withinLimits(() => describe(inhabitation, blamed, solution, uncovered, covered));
    const declared = problem.slots.flatMap(({ domain: { typed, constructors } }, slot) => {
      if (typed.length === 0 || typed.length === constructors.length) return [];
      const undeclared = inhabitation.space.partitions[slot]!.where(({ origin }) => origin >= typed.length);
      return narrow(all([member(slot, undeclared), uncovered, inhabitation.axioms])) === false ? [slot] : [];
    });
    return {
      status: "incomplete",
      description: description === "unknown" ? UNDESCRIBED : description,
      declared: new Set(declared),
    };
  }

  /** The uncovered set over the indices of `values`, which start with the subjects. */
  private share(guards: readonly Guard[], values: readonly Value[], roles: Uncovered["roles"]): Uncovered {
    const own = renumbered(guards, new Map(values.map((value, index) => [value, index])));
    const [context = true, selection = true] = own;
    const key = JSON.stringify(roles) + formulaKey(own, outcomeKey);
    return cached(this.uncovered, key, () => ({ context, selection, roles, bystanders: values.length - roles.length }));
  }
}

/** What a report says of a site, given one solution of its uncovered set. */
function describe(
  inhabitation: Inhabitation,
  blamed: readonly number[],
  solution: Box,
  uncovered: Constraint,
  covered: Constraint,
): Description {
  const withoutNaN = all(blamed.map((slot) => member(slot, ~inhabitation.space.partitions[slot]!.equalTo(NaN))));
  const onlyNaN =
    narrow(all([withoutNaN, inside(solution)])) === false && !inhabitation.find(all([withoutNaN, uncovered]));
  if (onlyNaN) return { missing: ["NaN"], handles: [], onlyNaN };
  const needed = blamed.filter((slot) => blamed.length <= MAX_SHOWN || !(cellsIn(solution, slot) & BOTTOM));
  const patterns = new Patterns(
    inhabitation,
    needed.slice(0, MAX_SHOWN).toSorted((a, b) => a - b),
  );
  return { missing: patterns.missing(uncovered, solution), handles: patterns.handles(uncovered, covered), onlyNaN };
}
