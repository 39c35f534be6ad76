// What a check finds, as plain data. These types are the JSON report's, so fields may be added but never renamed.

export const siteRules = ["switch", "assert", "pattern", "guard", "cast", "non-null", "empty", "unhandled"] as const;
export const clauseRules = ["redundant", "inaccessible", "overlap", "dead-case", "predicate"] as const;

export type SiteRule = (typeof siteRules)[number];
export type ClauseRule = (typeof clauseRules)[number];
export type Rule = SiteRule | ClauseRule;

export type Verdict = "exhaustive" | "proved" | "reachable" | "open" | "unknown";

/** "witnessed": one path that holds together leads from the origin to the failure. "possible": none was ruled out. */
export type Evidence = "witnessed" | "possible";

/** Positions count from 1. `file` is relative to the project's folder, with forward slashes. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** One step of a constructor's way. The note starts with its verb: "passed to toDnf", "returned from nnf". */
export interface TraceStep {
  location: Location;
  note: string;
}

/** A missing constructor that may arrive at a site. */
export interface Reach {
  value: string;
  source: "program" | "outside";
  /** The expression that writes its tag, or the place where it enters. */
  origin: Location;
  /** What it takes for the origin to run: "when nnf is given Imp". */
  when?: string;
  /** The steps between the origin and the site, neither included. */
  trace: TraceStep[];
  /** Set if the site is reachable. */
  evidence?: Evidence;
  /** What is missing from a path that is only possible. */
  reason?: string;
}

export interface Site {
  rule: SiteRule;
  verdict: Verdict;
  /** The throw, call, cast or `!` that fails; the `switch` itself where there is none. */
  location: Location;
  function: string;
  /** What the match leaves out, as patterns: "Imp", "Not(arg: And)". */
  missing: string[];
  /** The constructors that get past the failure. */
  handles: string[];
  reaches: Reach[];
  /** Set if it is reachable: "witnessed" if one of the program's own constructors is. */
  evidence?: Evidence;
  /** The precondition of an open site, what a possible one lacks, the limit behind an unknown one, or "never called". */
  reason?: string;
  /** Code whose failures this site reports: a helper that it calls, say. What accepts those accepts the site. */
  standsFor?: { location: Location; function: string }[];
}

export interface Clause {
  rule: ClauseRule;
  location: Location;
  function: string;
  /** Set on a catch-all after full coverage, which is defensive style rather than a mistake. */
  defensive?: true;
  /** For a `predicate`: the constructors outside its type to which it says yes. */
  accepts?: string[];
  /** For a `predicate`: those inside its type to which it always says no. */
  rejects?: string[];
}

export interface Stats {
  files: number;
  lines: number;
  functions: number;
  components: number;
  /** The number of clauses in the largest function summary. */
  largestSummary: number;
  ms: { load: number; lower: number; analyse: number; total: number };
}

export interface Report {
  version: 1;
  /** Every site of every rule that is on, whatever its verdict, in order of file and position. */
  sites: Site[];
  clauses: Clause[];
  stats: Stats;
}

export interface Equivalence {
  version: 1;
  equivalent: boolean;
  /** One TypeScript expression for each argument. */
  counterexample?: string[];
  /** What each of the two functions does with the counterexample. */
  outcomes?: [string, string];
}
