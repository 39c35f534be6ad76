// Holds a report against a run of the project's tests.

import { check, type CheckOptions, type Report } from "matchproof";
import { claimants, claimsOf, type Finding } from "./claims.ts";
import type { Coverage } from "./coverage.ts";

export interface Comparison {
  /** How many proofs and dead clauses the report has. */
  readonly claims: number;
  /** How many of them are in a file that the tests loaded. */
  readonly loaded: number;
  /** How many of those are of a form that coverage can refute. */
  readonly tried: number;
  /** Those whose code has run. */
  readonly refuted: readonly Finding[];
  /** Those whose code has run, but which matchproof no longer claims once it reads the tests as callers. */
  readonly excused: readonly Finding[];
}

/** The rules that are off by default, and make claims. */
const rules: CheckOptions["rules"] = { "non-null": "info", empty: "info", "dead-case": "info" };

export const reportOn = (project: string, tests: readonly string[] = []): Promise<Report> =>
  check({ cwd: project, paths: [".", ...tests], rules });

/** `tests` are the paths that bring the tests into a check of the project. */
export async function compare(
  project: string,
  report: Report,
  coverage: Coverage,
  tests: readonly string[],
): Promise<Comparison> {
  const findings = claimants(report);
  const loaded = findings.filter(({ location }) => coverage.has(location.file));
  const tried = claimsOf(loaded, project).filter(({ position }) => position !== undefined);
  const ran = tried
    .filter(({ finding, position }) => coverage.count(finding.location.file, position!) > 0)
    .map(({ finding }) => finding);
  // A test may call an internal function with what the program never gives it. Coverage does not say who called.
  const withTests = ran.length > 0 && tests.length > 0 ? await reportOn(project, tests) : report;
  const standing = new Set(claimants(withTests).map(keyOf));
  return {
    claims: findings.length,
    loaded: loaded.length,
    tried: tried.length,
    refuted: ran.filter((finding) => standing.has(keyOf(finding))),
    excused: ran.filter((finding) => !standing.has(keyOf(finding))),
  };
}

/** A cast that ran refutes "never called", but no other proof of it. */
function keyOf(finding: Finding): string {
  const isUncalled = "verdict" in finding && finding.reason === "never called";
  return JSON.stringify([finding.location, finding.rule, isUncalled]);
}
