// The sentences that every format shares. They are plain text: each format escapes them in its own way.

import type { Location, Reach, Rule, SiteRule } from "../core/findings.ts";
import { shorten } from "./excerpts.ts";
import { arrivals, hasProof, isNeverCalled, isSite, standingOf } from "./report.ts";
import type { CheckReport, Finding, GradedClause, GradedSite, Standing } from "./report.ts";

export const ruleSummaries: Readonly<Record<Rule, string>> = {
  switch: "A switch fails on some constructors",
  assert: "An assertion fails on some constructors",
  pattern: "A ts-pattern chain fails on some constructors",
  guard: "A conditional fails on some constructors",
  cast: "A cast holds for only some constructors",
  "non-null": "An operation fails on null or undefined",
  empty: "An operation fails on an empty array",
  unhandled: "A switch passes over some constructors",
  redundant: "No value selects a clause, and it can be deleted",
  inaccessible: "No value selects a clause, but its test has an effect",
  overlap: "A clause shares values with an earlier one",
  "dead-case": "No value in this program selects a clause",
  predicate: "The body of a type predicate disagrees with its type",
};

export const everyExportNote = "No entry in package.json leads to a source, so every export counts as public.";

const siteNouns: Readonly<Record<SiteRule, string>> = {
  switch: "an incomplete match",
  assert: "a failing assertion",
  pattern: "an incomplete pattern match",
  guard: "a failing branch",
  cast: "a cast that excludes it",
  "non-null": "code that needs a value",
  empty: "code that needs a non-empty array",
  unhandled: "a switch with no case for it",
};

const standings: readonly Standing[] = ["exhaustive", "proved", "never called", "reachable", "open", "unknown"];

const nameWidth = 120;

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

/** "A, B, C and 4 more". */
export function list(names: readonly string[], most = 6, quote = ""): string {
  const rest = names.length - most;
  const shown = (rest > 1 ? names.slice(0, most) : names).map((name) => quote + shorten(name, nameWidth) + quote);
  return shown.join(", ") + (rest > 1 ? ` and ${rest} more` : "");
}

const quoted = (names: readonly string[]): string => list(names, 3, "`");

/** One sentence on what was found. */
export function headline(finding: Finding): string {
  return isSite(finding) ? siteHeadline(finding) + worsening(finding) : clauseHeadline(finding);
}

function worsening({ since, gained = [] }: GradedSite): string {
  if (since === "gained-constructor") return `; this change adds ${quoted(gained)}`;
  return since ? "; it had a proof before this change" : "";
}

function siteHeadline(site: GradedSite): string {
  const place = `${siteNouns[site.rule]} in ${site.function}`;
  const isShown = ({ source, evidence }: Reach): boolean => source === "program" && evidence === site.evidence;
  const built = arrivals({ ...site, reaches: site.reaches.filter(isShown) });
  switch (site.verdict) {
    case "exhaustive":
      return `the types and tests in ${site.function} leave no value that fails here`;
    case "proved":
      return `${quoted(site.missing) || "what is missing"} cannot reach ${place}`;
    case "reachable":
      return `${quoted(built) || "a missing constructor"} ${site.evidence === "possible" ? "may" : "can"} reach ${place}`;
    case "open":
      if (site.reaches.length === 0) return `a test that is not about constructors may lead to ${place}`;
      return `outside code can bring ${quoted(arrivals(site)) || "a missing constructor"} to ${place}`;
    case "unknown":
      return `the analysis met a limit before it could judge ${place}`;
  }
}

function clauseHeadline({ rule, function: name, defensive, accepts = [], rejects = [] }: GradedClause): string {
  switch (rule) {
    case "redundant":
      return defensive
        ? `this catch-all in ${name} follows clauses that cover every value`
        : `no value selects this clause in ${name}, and it can be deleted`;
    case "inaccessible":
      return `no value selects this clause in ${name}, but its test has an effect`;
    case "overlap":
      return `this clause in ${name} shares values with an earlier one, so their order matters`;
    case "dead-case":
      return `no value in this program selects this clause in ${name}`;
    case "predicate": {
      const yes = accepts.length > 0 ? [`yes to ${quoted(accepts)}, which its type leaves out`] : [];
      const no = rejects.length > 0 ? [`no to ${quoted(rejects)}, which its type takes in`] : [];
      return `${name} says ${[...yes, ...no].join(", and ")}`;
    }
  }
}

export interface Step {
  readonly location: Location;
  readonly note: string;
}

/** A constructor's way from its origin to the site, both included. */
export function route({ value, source, origin, when, trace, evidence }: Reach, site: GradedSite): Step[] {
  const start = source === "program" ? `\`${value}\` is built here` : `\`${value}\` enters from outside`;
  return [
    { location: origin, note: when ? `${start}, ${when}` : start },
    ...trace,
    { location: site.location, note: `${evidence === "possible" ? "may fail" : "fails"} in ${site.function}` },
  ];
}

/** The program's own constructors first: they are what makes a site an error. */
export function reachesInOrder({ reaches }: GradedSite): Reach[] {
  return reaches.toSorted((a, b) => Number(a.source === "outside") - Number(b.source === "outside"));
}

/** "12 sites: 8 exhaustive, 2 proved, 1 never called, 1 reachable". */
export function closingLine({ sites }: CheckReport): string {
  if (sites.length === 0) return "0 sites";
  const tally = standings.flatMap((standing) => {
    const { length } = sites.filter((site) => standingOf(site) === standing);
    return length > 0 ? [`${length} ${standing}`] : [];
  });
  const assurance = sites.every(hasProof) && !sites.some(isNeverCalled) ? "; no incomplete match is reachable" : "";
  return `${count(sites.length, "site")}: ${tally.join(", ")}${assurance}`;
}
