// Gives each finding its severity, from its rule's level and its verdict.

import type { Clause, Rule, Site } from "../core/findings.ts";
import type { Level } from "../project/settings.ts";
import { hasProof, type GradedClause, type GradedSite, type Severity } from "../report/report.ts";

export interface Policy {
  readonly levels: Readonly<Record<Rule, Level>>;
  /** Every site without a proof, and every warning, is an error. */
  readonly strict: boolean;
}

export const defaultLevels: Readonly<Record<Rule, Level>> = {
  switch: "error",
  assert: "error",
  pattern: "error",
  guard: "info",
  cast: "info",
  "non-null": "off",
  empty: "off",
  unhandled: "off",
  redundant: "warn",
  inaccessible: "warn",
  overlap: "off",
  "dead-case": "off",
  predicate: "warn",
};

export function gradeSite(site: Site, { levels, strict }: Policy): GradedSite[] {
  const level = levels[site.rule];
  if (level === "off") return [];
  if (hasProof(site)) return [{ ...site }];
  const reachable = site.evidence === "possible" && level === "error" ? "warn" : level;
  const lenient = site.verdict === "reachable" ? reachable : site.verdict === "unknown" ? "warn" : "info";
  return [{ ...site, severity: strict ? "error" : lenient }];
}

export function gradeClause(clause: Clause, policy: Policy): GradedClause[] {
  const level = policy.levels[clause.rule];
  if (level === "off") return [];
  return [{ ...clause, severity: clause.defensive ? "info" : level === "warn" ? warning(policy) : level }];
}

export function warning({ strict }: Policy): Severity {
  return strict ? "error" : "warn";
}
