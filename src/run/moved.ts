// Comments and baselines that were written for a failure before another site stood for it.

import type { Rule, Site } from "../core/findings.ts";
import { isSite, type Finding } from "../report/report.ts";

/** The rules that such a failure has by itself. */
const formerRules: readonly string[] = ["assert", "guard", "non-null", "unhandled"] satisfies Rule[];

/** The code in which an acceptance under `rule` also accepts the finding. */
export function formerPlaces(finding: Finding, rule: string): NonNullable<Site["standsFor"]> {
  return (isSite(finding) && formerRules.includes(rule) ? finding.standsFor : undefined) ?? [];
}
