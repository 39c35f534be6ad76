// Checks the failures and matches of one function, in two steps, so that the types of many can be fetched in between.

import { clauseRules, type Rule } from "../../core/findings.ts";
import type { Failure, Fn, Program, Value } from "../../core/program.ts";
import type { Type } from "../../core/types.ts";
import { Domains } from "../cells/domain.ts";
import { operandsOf, subjectsOf, type Outcome } from "../guards.ts";
import { atomsOf } from "../logic/formula.ts";
import { AccessPaths, type TypedPath } from "../trees/access-paths.ts";
import { GuardTree } from "../trees/guard-tree.ts";
import { quietness } from "../trees/quietness.ts";
import { ClauseChecker, clauseGuards, type Annotation } from "./clauses.ts";
import { mayBeSite, ruleOf, Selectors, switchesOnWord } from "./selectors.ts";
import { SiteChecker, type CheckedSite } from "./sites.ts";

export interface Plan {
  /** The paths whose types are sure to be asked for. */
  readonly needs: readonly TypedPath[];
  readonly run: () => Findings;
}

export interface Findings {
  /** For each failure; undefined if it is no site of a rule that is on. */
  readonly sites: readonly (CheckedSite | undefined)[];
  /** For each match and each of its clauses, if a rule on clauses is on. */
  readonly annotations: readonly (readonly Annotation[])[];
  /** The types that these findings rest on. */
  readonly premises: ReadonlyMap<Value, Type>;
}

export class FunctionChecker {
  private readonly domains: Domains;
  private readonly selectors = new Selectors();
  private readonly sites: SiteChecker;
  private readonly clauses: ClauseChecker | undefined;

  constructor(
    private readonly program: Program,
    private readonly rules: ReadonlySet<Rule>,
  ) {
    this.domains = new Domains(program.types);
    this.sites = new SiteChecker(this.domains);
    const checksClauses = clauseRules.some((rule) => rule !== "predicate" && rules.has(rule));
    this.clauses = checksClauses ? new ClauseChecker(this.domains, rules.has("overlap")) : undefined;
  }

  /** Asks for no type. */
  plan(fn: Fn): Plan {
    const { clauses } = this;
    const tree = new GuardTree(fn);
    const paths = new AccessPaths(this.program, this.domains, fn.values, quietness(this.program, fn), fn.blocks);
    const selecting = fn.failures.map((failure) => {
      const outcomes = atomsOf(tree.branchesOf(failure.selectors).map((block) => tree.edge(block, true)));
      return mayBeSite(paths, failure, outcomes, this.rules) ? outcomes : undefined;
    });
    const guards = clauses ? fn.matches.map((match) => clauseGuards(tree, match)) : [];
    const tested = [
      ...selecting.flatMap((outcomes) => outcomes?.flatMap(operandsOf) ?? []),
      ...subjectsOf(guards.flat()),
    ];
    return {
      needs: paths.typedPaths(tested),
      run: () => ({
        sites: selecting.map(
          (outcomes, index) => outcomes && this.checkFailure(tree, paths, fn.failures[index]!, outcomes),
        ),
        annotations: guards.map((own, index) => clauses!.annotate(tree, paths, fn.matches[index]!, own)),
        premises: paths.consulted,
      }),
    };
  }

  private checkFailure(
    tree: GuardTree,
    paths: AccessPaths,
    failure: Failure,
    outcomes: readonly Outcome[],
  ): CheckedSite | undefined {
    const selectors = this.selectors.of(paths, failure, outcomes);
    const certain = ruleOf(failure.rule, selectors.values());
    const tentative = certain === undefined && switchesOnWord(paths, failure.rule, outcomes);
    const rule = tentative ? failure.rule : certain;
    if (rule === undefined || !this.rules.has(rule)) return undefined;
    const { status, obligation } = this.sites.check({ tree, paths, failure, rule, selectors });
    return { status, obligation: { ...obligation, tentative } };
  }
}
