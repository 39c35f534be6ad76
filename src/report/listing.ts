// The findings and the warnings about comments as one list, for the formats that a CI service shows only in part.

import type { Location } from "../core/findings.ts";
import { findingsOf, isNotable, type CheckReport, type Finding, type Severity } from "./report.ts";
import { headline } from "./wording.ts";

export interface Item {
  readonly rule: string;
  readonly severity: Severity;
  readonly location: Location;
  readonly message: string;
  /** Absent for a warning about a comment. */
  readonly finding?: Finding;
}

const severities: readonly Severity[] = ["error", "warn", "info"];

/** Errors first, and what has been accepted last. */
export function listingOf(report: CheckReport, verbose: boolean): Item[] {
  const findings = findingsOf(report)
    .filter((finding) => isNotable(finding, verbose))
    .map((finding): Item => {
      const { rule, severity = "info", location } = finding;
      return { rule, severity, location, message: headline(finding), finding };
    });
  const rank = ({ severity, finding }: Item): number =>
    severities.indexOf(severity) + (finding?.suppressed ? severities.length : 0);
  const comments = report.comments.map((comment): Item => ({ ...comment, rule: "ignore" }));
  return [...findings, ...comments].toSorted((a, b) => rank(a) - rank(b));
}

export const isActive = ({ finding }: Item): boolean => !finding?.suppressed;
