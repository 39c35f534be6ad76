// The report as SARIF 2.1.0, with each constructor's way as a code flow.

import { createHash } from "node:crypto";
import type * as Sarif from "sarif";
import type { Location } from "../core/findings.ts";
import { fingerprint, identify } from "./fingerprint.ts";
import { printableJson } from "./printable.ts";
import { findingsOf, isNotable, isSite } from "./report.ts";
import type { CheckReport, Finding, GradedSite, Severity, View } from "./report.ts";
import { version } from "./version.ts";
import { headline, reachesInOrder, route, ruleSummaries } from "./wording.ts";

const levels: Readonly<Record<Severity, Sarif.Result.level>> = { error: "error", warn: "warning", info: "note" };
const summaries = { ...ruleSummaries, ignore: "A matchproof-ignore comment is not needed, or not well formed" };
const ruleIds = Object.keys(summaries);

export function renderSarif(report: CheckReport, view: View): string {
  const result = (ruleId: string, severity: Severity, text: string, location: Location): Sarif.Result => ({
    ruleId,
    ruleIndex: ruleIds.indexOf(ruleId),
    level: levels[severity],
    message: message(text),
    locations: [place(location, view)],
  });
  const occurrences = new Map<string, number>();
  const findings = findingsOf(report)
    .filter((finding) => isNotable(finding, view.verbose))
    .map((finding): Sarif.Result => {
      const hash = createHash("sha256")
        .update(fingerprint(identify(finding, view.linesOf)))
        .digest("hex");
      occurrences.set(hash, (occurrences.get(hash) ?? 0) + 1);
      const reason = isSite(finding) && finding.reason ? ` (${finding.reason})` : "";
      return {
        ...result(finding.rule, finding.severity ?? "info", headline(finding) + reason, finding.location),
        partialFingerprints: { "matchproof/v1": `${hash}:${occurrences.get(hash)}` },
        suppressions: suppressions(finding),
        ...(isSite(finding) && {
          codeFlows: codeFlows(finding, view),
          properties: { verdict: finding.verdict, since: finding.since },
        }),
      };
    });
  const comments = report.comments.map((each) => result("ignore", each.severity, each.message, each.location));

  const rules = Object.entries(summaries).map(([id, text]) => ({ id, shortDescription: { text } }));
  const notifications = report.notices.map((notice) => ({ level: levels.warn, message: message(notice) }));
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "matchproof", version, rules } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        columnKind: "utf16CodeUnits",
        results: [...findings, ...comments],
        properties: { neverCalled: report.neverCalled },
      },
    ],
  };
  return printableJson(log);
}

function codeFlows(site: GradedSite, view: View): Sarif.CodeFlow[] | undefined {
  if (site.reaches.length === 0) return undefined;
  return reachesInOrder(site).map((reach) => {
    const locations = route(reach, site).map(({ location, note }) => ({
      location: { ...place(location, view), message: message(note) },
    }));
    return { message: message(`The way of \`${reach.value}\``), threadFlows: [{ locations }] };
  });
}

function suppressions({ suppressed }: Finding): Sarif.Suppression[] {
  if (!suppressed) return [];
  return [suppressed.by === "comment" ? { kind: "inSource", justification: suppressed.reason } : { kind: "external" }];
}

function place({ file, line, column, endLine, endColumn }: Location, view: View): Sarif.Location {
  const uri = view.pathOf(file).split("/").map(encodeURIComponent).join("/");
  return {
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: "%SRCROOT%" },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  };
}

/** Even in a plain message, SARIF reads `[text](target)` as a link and `{0}` as a placeholder. */
function message(text: string): Sarif.Message {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}
