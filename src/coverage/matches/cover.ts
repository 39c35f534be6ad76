// Checks every match of a program by itself, against declared types.

import { clauseRules, type Clause, type Rule } from "../../core/findings.ts";
import type { Fn, MatchClause, Program } from "../../core/program.ts";
import { locate } from "../../core/source.ts";
import { pathType, prefetch, type Types } from "../../core/types.ts";
import { TOO_LARGE } from "../logic/search.ts";
import type { Obligation } from "../obligations/obligation.ts";
import { checkPredicates } from "../predicates/predicates.ts";
import type { TypedPath } from "../trees/access-paths.ts";
import { FunctionChecker, type Findings, type Plan } from "./functions.ts";
import { skeletonOf } from "./skeleton.ts";

export interface Coverage {
  readonly exhaustive: Obligation[];
  readonly obligations: Obligation[];
  readonly undecided: { obligation: Obligation; limit: string }[];
  /** Redundant, inaccessible and overlapping clauses, and predicates that disagree with their types. */
  readonly clauses: Clause[];
  /** If `dead-case` is on: the clauses that their types allow, catch-alls and failing ones aside. */
  readonly live: { fn: Fn; clause: MatchClause }[];
}

/** How many functions have their types fetched together. Their guard trees are in memory at the same time. */
const FUNCTIONS_PER_BATCH = 512;

/** For how many ways to type one skeleton the findings are kept. */
const MAX_TYPINGS = 8;

/** The functions that have one skeleton. */
interface LookAlikes {
  readonly needs: readonly TypedPath[];
  /** The most recent first. */
  typings: readonly Findings[];
}

/** Models are passed over, and so are sites and clauses whose rule is not among `rules`. */
export function cover(program: Program, rules: ReadonlySet<Rule>): Coverage {
  const coverage: Coverage = { exhaustive: [], obligations: [], undecided: [], clauses: [], live: [] };
  const checker = new FunctionChecker(program, rules);
  const bySkeleton = new Map<string, LookAlikes>();

  function prepare(fn: Fn): { fn: Fn; alike: LookAlikes; plan?: Plan } {
    const skeleton = skeletonOf(fn);
    const known = skeleton === undefined ? undefined : bySkeleton.get(skeleton);
    if (known) return { fn, alike: known };
    const plan = checker.plan(fn);
    const alike = { needs: plan.needs, typings: [] };
    if (skeleton !== undefined) bySkeleton.set(skeleton, alike);
    return { fn, alike, plan };
  }

  const functions = program.functions.filter(
    (fn) => !fn.span.source.model && fn.failures.length + fn.matches.length > 0,
  );
  for (let from = 0; from < functions.length; from += FUNCTIONS_PER_BATCH) {
    const batch = functions.slice(from, from + FUNCTIONS_PER_BATCH).map(prepare);
    prefetch(
      program.types,
      batch.flatMap(({ fn, alike }) =>
        alike.needs.map(
          ({ root, fields }) =>
            () =>
              pathType(program.types, fn.values[root]!.type!, fields),
        ),
      ),
    );
    for (const { fn, alike, plan } of batch) {
      let findings = alike.typings.find((typing) => holdFor(fn, typing, program.types));
      if (!findings) {
        findings = (plan ?? checker.plan(fn)).run();
        alike.typings = [findings, ...alike.typings].slice(0, MAX_TYPINGS);
      }
      recordSites(coverage, fn, findings);
      recordClauses(coverage, fn, findings, rules);
    }
  }
  if (rules.has("predicate")) coverage.clauses.push(...checkPredicates(program));
  return coverage;
}

function holdFor({ values }: Fn, { premises }: Findings, types: Types): boolean {
  return [...premises].every(([value, type]) => types.of(values[value]!.type!) === type);
}

function recordSites(coverage: Coverage, fn: Fn, { sites }: Findings): void {
  for (const [index, site] of sites.entries()) {
    if (!site) continue;
    const obligation = { fn, failure: fn.failures[index]!, ...site.obligation };
    if (site.status === "unknown") coverage.undecided.push({ obligation, limit: TOO_LARGE });
    else coverage[site.status === "exhaustive" ? "exhaustive" : "obligations"].push(obligation);
  }
}

function recordClauses(coverage: Coverage, fn: Fn, { annotations }: Findings, rules: ReadonlySet<Rule>): void {
  for (const [match, own] of annotations.entries()) {
    for (const [index, annotation] of own.entries()) {
      const clause = fn.matches[match]!.clauses[index]!;
      const { catchAll, fails, span } = clause;
      const isLive = annotation === "accessible" || annotation === "overlap";
      if (isLive && !catchAll && !fails && rules.has("dead-case")) coverage.live.push({ fn, clause });
      const rule = clauseRules.find((one) => one === annotation);
      if (rule === undefined || !rules.has(rule) || (catchAll && fails)) continue;
      coverage.clauses.push({ rule, location: locate(span), function: fn.name, ...(catchAll && { defensive: true }) });
    }
  }
}
