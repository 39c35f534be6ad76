// Checks every match of a program by itself, against declared types.

import { clauseRules, type Clause, type Rule } from "../core/findings.ts";
import type { Failure, Fn, Match, MatchClause, Program } from "../core/program.ts";
import { locate } from "../core/source.ts";
import type { TypeRef } from "../core/types.ts";
import { AccessPaths } from "./access-paths.ts";
import { ClauseChecker, clauseGuards, type Annotation } from "./clauses.ts";
import { Domains } from "./domain.ts";
import { GuardTree } from "./guard-tree.ts";
import { operandsOf, subjectsOf } from "./guards.ts";
import { atomsOf } from "./logic/formula.ts";
import { TOO_LARGE } from "./logic/search.ts";
import type { Obligation } from "./obligation.ts";
import { quietness } from "./quietness.ts";
import { mayBeSite, ruleOf, Selectors } from "./selectors.ts";
import { SiteChecker } from "./sites.ts";

export interface Coverage {
  readonly exhaustive: Obligation[];
  readonly obligations: Obligation[];
  readonly undecided: { obligation: Obligation; limit: string }[];
  /** Redundant, inaccessible and overlapping clauses. */
  readonly clauses: Clause[];
  /** If `dead-case` is on: the clauses that their types allow, catch-alls and failing ones aside. */
  readonly live: { fn: Fn; clause: MatchClause }[];
}

/** How many functions have their types fetched together. Their guard trees are in memory at the same time. */
const FUNCTIONS_PER_BATCH = 512;

/** Models are passed over, and so are sites and clauses whose rule is not among `rules`. */
export function cover(program: Program, rules: ReadonlySet<Rule>): Coverage {
  const checker = new Checker(program, rules);
  const functions = program.functions.filter(
    (fn) => !fn.span.source.model && fn.failures.length + fn.matches.length > 0,
  );
  for (let from = 0; from < functions.length; from += FUNCTIONS_PER_BATCH) {
    const jobs = functions.slice(from, from + FUNCTIONS_PER_BATCH).flatMap((fn) => checker.plan(fn));
    program.types.prefetch(jobs.flatMap(({ needs }) => needs));
    for (const { run } of jobs) run();
  }
  return checker.coverage;
}

/** The check of one failure or match, and the types that it will ask for. */
interface Job {
  readonly needs: readonly TypeRef[];
  readonly run: () => void;
}

class Checker {
  readonly coverage: Coverage = { exhaustive: [], obligations: [], undecided: [], clauses: [], live: [] };
  private readonly domains: Domains;
  private readonly selectors = new Selectors();
  private readonly sites: SiteChecker;
  private readonly clauses: ClauseChecker;

  constructor(
    private readonly program: Program,
    private readonly rules: ReadonlySet<Rule>,
  ) {
    this.domains = new Domains(program.types);
    this.sites = new SiteChecker(this.domains);
    this.clauses = new ClauseChecker(this.domains, rules.has("overlap"));
  }

  plan(fn: Fn): Job[] {
    const tree = new GuardTree(fn);
    const paths = new AccessPaths(this.program, this.domains, fn.values, quietness(this.program, fn));
    const matches = clauseRules.some((rule) => this.rules.has(rule)) ? fn.matches : [];
    return [
      ...fn.failures.flatMap((failure) => this.planFailure(tree, paths, failure) ?? []),
      ...matches.map((match) => this.planMatch(tree, paths, match)),
    ];
  }

  private planFailure(tree: GuardTree, paths: AccessPaths, failure: Failure): Job | undefined {
    const outcomes = atomsOf(tree.branchesOf(failure.selectors).map((block) => tree.edge(block, true)));
    if (!mayBeSite(paths, failure.rule, outcomes, this.rules)) return undefined;
    const run = (): void => {
      const selectors = this.selectors.of(paths, outcomes);
      const rule = ruleOf(failure.rule, selectors.values());
      if (rule === undefined || !this.rules.has(rule)) return;
      const { status, obligation } = this.sites.check({ tree, paths, failure, rule, selectors });
      if (status === "unknown") this.coverage.undecided.push({ obligation, limit: TOO_LARGE });
      else this.coverage[status === "exhaustive" ? "exhaustive" : "obligations"].push(obligation);
    };
    return { needs: paths.typesNeeded(outcomes.flatMap(operandsOf)), run };
  }

  private planMatch(tree: GuardTree, paths: AccessPaths, match: Match): Job {
    const guards = clauseGuards(tree, match);
    const run = (): void => {
      const annotations = this.clauses.annotate(tree, paths, match, guards);
      match.clauses.forEach((clause, index) => this.record(tree.fn, clause, annotations[index]!));
    };
    return { needs: paths.typesNeeded(subjectsOf(guards)), run };
  }

  private record(fn: Fn, clause: MatchClause, annotation: Annotation): void {
    const { catchAll, fails, span } = clause;
    const isLive = annotation === "accessible" || annotation === "overlap";
    if (isLive && !catchAll && !fails && this.rules.has("dead-case")) this.coverage.live.push({ fn, clause });
    const rule = clauseRules.find((one) => one === annotation);
    if (rule === undefined || !this.rules.has(rule) || (catchAll && fails)) return;
    this.coverage.clauses.push({
      rule,
      location: locate(span),
      function: fn.name,
      ...(catchAll && { defensive: true }),
    });
  }
}
