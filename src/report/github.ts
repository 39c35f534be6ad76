// The report as GitHub Actions workflow commands, which show as annotations on a pull request.

import type { Location } from "../core/findings.ts";
import { printable } from "./printable.ts";
import { findingsOf, isNotable, isSite } from "./report.ts";
import type { CheckReport, Finding, Severity, View } from "./report.ts";
import { closingLine, everyExportNote, headline, reachesInOrder, route } from "./wording.ts";

const commands: Readonly<Record<Severity, string>> = { error: "error", warn: "warning", info: "notice" };

/** An annotation is small, so it tells the way of only this many origins. */
const originsShown = 3;

export function renderGithub(report: CheckReport, view: View): string {
  const annotate = (severity: Severity, rule: string, location: Location, message: readonly string[]): string => {
    const { file, line, column, endLine, endColumn } = location;
    // GitHub takes columns only for a range on one line.
    const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : "";
    const properties = `file=${escapeProperty(view.pathOf(file))},line=${line},endLine=${endLine}${columns}`;
    return `::${commands[severity]} ${properties},title=matchproof ${rule}::${message.map(escapeLine).join("%0A")}`;
  };
  const lines = [
    ...findingsOf(report)
      .filter((finding) => !finding.suppressed && isNotable(finding, view.verbose))
      .map((finding) => annotate(finding.severity ?? "info", finding.rule, finding.location, describe(finding, view))),
    ...report.comments.map(({ severity, location, message }) => annotate(severity, "ignore", location, [message])),
    ...(report.everyExportIsPublic ? [`::notice title=matchproof::${everyExportNote}`] : []),
    closingLine(report),
  ];
  return `${lines.join("\n")}\n`;
}

function describe(finding: Finding, view: View): string[] {
  if (!isSite(finding)) return [headline(finding)];
  const steps = reachesInOrder(finding)
    .slice(0, originsShown)
    .flatMap((reach) => route(reach, finding).slice(0, -1))
    .map(({ location: { file, line, column }, note }) => `${view.pathOf(file)}:${line}:${column}: ${note}`);
  return [headline(finding), ...steps, ...(finding.reason ? [finding.reason] : [])];
}

function escapeLine(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeLine(text).replace(/[:,]/g, encodeURIComponent);
}
