// The report as SARIF 2.1.0, with each constructor's way as a code flow.

import { createHash } from "node:crypto";
import type * as Sarif from "sarif";
import { cached } from "../core/cached.ts";
import { clauseRules, siteRules, type Location } from "../core/findings.ts";
import { fingerprint, identify } from "./fingerprint.ts";
import { lineHashes } from "./line-hashes.ts";
import { isActive, listingOf, type Item } from "./listing.ts";
import { printableJson } from "./printable.ts";
import { findingsOf, isNotable, isSite } from "./report.ts";
import type { CheckReport, Finding, GradedSite, Severity, View } from "./report.ts";
import { ruleHelp, type RuleHelp } from "./rule-help.ts";
import { version } from "./version.ts";
import { count, reachesInOrder, route, ruleSummaries } from "./wording.ts";

/** GitHub refuses the whole file if a run, or one result's flows together, exceed these. */
const MAX_RESULTS = 25_000;
const MAX_FLOW_LOCATIONS = 10_000;

const levels: Readonly<Record<Severity, Sarif.Result.level>> = { error: "error", warn: "warning", info: "note" };

const rules: readonly Sarif.ReportingDescriptor[] = [
  ...[...siteRules, ...clauseRules].map((rule) => descriptor(rule, ruleSummaries[rule], ruleHelp[rule])),
  descriptor("ignore", "A matchproof-ignore comment is not needed, or not well formed", {
    description: "A comment that is meant to accept a finding has none to accept, or lacks its rule or its reason.",
    remedy: "Delete the comment, or write it as in the example.",
    example: "// matchproof-ignore switch: the server never sends Delete",
  }),
];

function descriptor(
  id: string,
  summary: string,
  { description, remedy, example }: RuleHelp,
): Sarif.ReportingDescriptor {
  return {
    id,
    shortDescription: message(summary),
    fullDescription: message(description),
    help: message(`${description}\n\nExample: ${example}\n\n${remedy}`),
  };
}

export function renderSarif(report: CheckReport, view: View): string {
  // GitHub shows a suppressed result as an open alert.
  const items = listingOf(report, view.verbose).filter((item) => view.verbose || isActive(item));
  const fingerprints = fingerprintsOf(report, view);
  const hashes = new Map<string, string[]>();
  const results = items.slice(0, MAX_RESULTS).map((item): Sarif.Result => {
    const { file, line } = item.location;
    const lineHash = cached(hashes, file, () => lineHashes(view.linesOf(file)))[line - 1];
    const own = item.finding && fingerprints.get(item.finding);
    return {
      ...resultOf(item, view),
      partialFingerprints: {
        ...(own && { "matchproof/v1": own }),
        ...(lineHash && { primaryLocationLineHash: lineHash }),
      },
    };
  });

  const left = items.length - results.length;
  const overflow = left > 0 ? [`left out ${count(left, "result")}, beyond the ${MAX_RESULTS} that GitHub takes`] : [];
  const notifications = [...report.notices, ...overflow].map((text) => ({
    level: levels.warn,
    message: message(text),
  }));
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "matchproof", version, rules: [...rules] } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        columnKind: "utf16CodeUnits",
        results,
        properties: { neverCalled: report.neverCalled },
      },
    ],
  };
  return printableJson(log);
}

function resultOf({ rule, severity, location, message: text, finding }: Item, view: View): Sarif.Result {
  const site = finding && isSite(finding) ? finding : undefined;
  return {
    ruleId: rule,
    ruleIndex: rules.findIndex(({ id }) => id === rule),
    level: levels[severity],
    message: message(site?.reason ? `${text} (${site.reason})` : text),
    locations: [place(location, view)],
    suppressions: finding && suppressions(finding),
    codeFlows: site && codeFlows(site, view),
    properties: site && { verdict: site.verdict, since: site.since },
  };
}

/** Twins are counted in order of position, accepted or not, so that to accept one does not rename the next. */
function fingerprintsOf(report: CheckReport, view: View): Map<Finding, string> {
  const occurrences = new Map<string, number>();
  const listed = findingsOf(report).filter((finding) => isNotable(finding, view.verbose));
  return new Map(
    listed.map((finding) => {
      const hash = createHash("sha256")
        .update(fingerprint(identify(finding, view.linesOf)))
        .digest("hex");
      occurrences.set(hash, (occurrences.get(hash) ?? 0) + 1);
      return [finding, `${hash}:${occurrences.get(hash)}`];
    }),
  );
}

function codeFlows(site: GradedSite, view: View): Sarif.CodeFlow[] | undefined {
  const flows: Sarif.CodeFlow[] = [];
  let room = MAX_FLOW_LOCATIONS;
  for (const reach of reachesInOrder(site)) {
    const steps = route(reach, site);
    if (steps.length > room && flows.length > 0) break;
    // One way that is too long by itself keeps its two ends.
    steps.splice(room / 2, steps.length - room);
    room -= steps.length;
    const locations = steps.map(({ location, note }) => ({
      location: { ...place(location, view), message: message(note) },
    }));
    flows.push({ message: message(`The way of \`${reach.value}\``), threadFlows: [{ locations }] });
  }
  return flows.length > 0 ? flows : undefined;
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
function message(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}
