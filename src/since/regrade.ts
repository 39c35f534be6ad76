// Grades a report by what has become worse since an earlier one.

import type { Reach } from "../core/findings.ts";
import { firstLineOf } from "../report/excerpts.ts";
import { arrivals, countErrors, hasProof, isNeverCalled, isSite } from "../report/report.ts";
import type { CheckReport, CommentWarning, Finding, GradedSite } from "../report/report.ts";
import { counterparts, type Side } from "./counterparts.ts";

export function regrade(before: Side, now: Side): CheckReport {
  const pairs = counterparts(before, now);
  const sites = now.report.sites.map((site) => {
    const earlier = pairs.get(site);
    return earlier && isSite(earlier) ? regradeSite(earlier, site) : site;
  });
  const clauses = now.report.clauses.map((clause) => (pairs.has(clause) ? noWorse(clause) : clause));
  const comments = newComments(before, now);
  return { ...now.report, sites, clauses, comments, errors: countErrors([...sites, ...clauses], comments) };
}

function regradeSite(earlier: GradedSite, site: GradedSite): GradedSite {
  if (hasProof(site) || isNeverCalled(earlier)) return site;
  if (hasProof(earlier)) return site.verdict === "unknown" ? site : { ...site, severity: "error", since: "lost-proof" };
  const fresh = site.verdict === "unknown" ? [] : site.reaches.filter((reach) => isNew(reach, earlier));
  if (fresh.length === 0) return noWorse(site);
  return {
    ...site,
    // Formats show only the first few.
    reaches: [...new Set([...fresh, ...site.reaches])],
    severity: "error",
    since: "gained-constructor",
    gained: arrivals({ ...site, reaches: fresh }),
  };
}

function isNew({ value, source }: Reach, earlier: GradedSite): boolean {
  // Where the site was not judged, all that it left out may have arrived.
  if (earlier.verdict === "unknown") return !earlier.missing.includes(value);
  // What only the outside could bring is new once the program builds it.
  return !earlier.reaches.some((old) => old.value === value && (old.source === "program" || source === "outside"));
}

function noWorse<F extends Finding>(finding: F): F {
  return finding.suppressed ? finding : { ...finding, suppressed: { by: "since" } };
}

/** A warning about a comment cannot be marked as suppressed, so an old one is left out. */
function newComments(before: Side, now: Side): CommentWarning[] {
  const keyIn = ({ linesOf }: Side, { location, message }: CommentWarning): string =>
    `${message}\n${firstLineOf(linesOf(location.file), location)}`;
  const old = before.report.comments.map((comment) => keyIn(before, comment));
  return now.report.comments.filter((comment) => {
    const index = old.indexOf(keyIn(now, comment));
    if (index >= 0) old.splice(index, 1);
    return index < 0;
  });
}
