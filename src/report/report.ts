// The report that a user gets: the analysis's findings, each with what the project's settings make of it.

import type { Clause, Location, Report, Site, Verdict } from "../core/findings.ts";

/** An `error` fails the run, a `warn` is printed, and an `info` is only counted unless it is asked for. */
export type Severity = "error" | "warn" | "info";

export interface Grade {
  /** Absent from a site that has a proof. */
  severity?: Severity;
  /** Set on a finding that the project has accepted. It is then neither listed nor a cause to fail. */
  suppressed?: { by: "comment"; reason: string } | { by: "baseline" } | { by: "since" };
}

/** How a site has become worse since the revision that `--since` names. */
export interface Worsening {
  since?: "lost-proof" | "gained-constructor";
  /** The constructors that it has gained. */
  gained?: string[];
}

export type GradedSite = Site & Grade & Worsening;
export type GradedClause = Clause & Grade;
export type Finding = GradedSite | GradedClause;

/** A `matchproof-ignore` comment that is no longer needed, or is not well formed. */
export interface CommentWarning {
  severity: Severity;
  location: Location;
  message: string;
}

export interface CheckReport extends Report {
  sites: GradedSite[];
  clauses: GradedClause[];
  comments: CommentWarning[];
  /** What could not be read as the project meant it, one line each. */
  notices: string[];
  /** package.json names entries, but none leads to a source, so every export was taken to be public. */
  everyExportIsPublic: boolean;
  /** The number of `proved` sites whose proof rests only on their function never being called. */
  neverCalled: number;
  /** The number of errors that are not suppressed. The command exits with 1 unless it is 0. */
  errors: number;
}

/** What a format needs besides the report. */
export interface View {
  /** The lines of a file that the report mentions. */
  readonly linesOf: (file: string) => readonly string[];
  /** A `Location.file` as a path from where the reader stands. */
  readonly pathOf: (file: string) => string;
  readonly verbose: boolean;
  readonly colour: boolean;
}

export function isSite(finding: Finding): finding is GradedSite {
  return "verdict" in finding;
}

export function hasProof({ verdict }: Site): boolean {
  return verdict === "exhaustive" || verdict === "proved";
}

/** Such a proof is counted apart from the others, since its usual cause is a caller that was not read. */
export function isNeverCalled({ verdict, reason }: Site): boolean {
  return verdict === "proved" && reason === "never called";
}

/** What a site is counted under. */
export type Standing = Verdict | "never called";

export function standingOf(site: Site): Standing {
  return isNeverCalled(site) ? "never called" : site.verdict;
}

export function byPosition({ location: a }: { location: Location }, { location: b }: { location: Location }): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** Sites and clauses together, in order of file and position. */
export function findingsOf({ sites, clauses }: CheckReport): Finding[] {
  return [...sites, ...clauses].toSorted(byPosition);
}

export function countErrors(findings: readonly Finding[], comments: readonly CommentWarning[]): number {
  const active = [...findings.filter(({ suppressed }) => !suppressed), ...comments];
  return active.filter(({ severity }) => severity === "error").length;
}

/** Whether a reader is to be told of `finding`, suppression aside. */
export function isNotable({ severity }: Finding, verbose: boolean): boolean {
  return severity === "error" || severity === "warn" || (verbose && severity === "info");
}

/** The constructors that may arrive at `site`, each once. */
export function arrivals(site: Site): string[] {
  return [...new Set(site.reaches.map(({ value }) => value))];
}
