// The report as GitHub Actions workflow commands, which show as annotations on a pull request.

import { isActive, listingOf, type Item } from "./listing.ts";
import { printable } from "./printable.ts";
import { isSite, type CheckReport, type Severity, type View } from "./report.ts";
import { closingLine, count, everyExportNote, reachesInOrder, route } from "./wording.ts";

const commands: Readonly<Record<Severity, string>> = { error: "error", warn: "warning", info: "notice" };

/** An annotation is small, so it tells the way of only this many origins. */
const originsShown = 3;
/** Of each kind, for one step. The others appear only in the log. */
const annotationsShown = 10;

export function renderGithub(report: CheckReport, view: View): string {
  const items = listingOf(report, view.verbose).filter(isActive);
  const of = (severity: Severity): Item[] => items.filter((item) => item.severity === severity);
  const notes = report.everyExportIsPublic ? [everyExportNote] : [];
  const [errors, warnings, infos] = [of("error"), of("warn"), of("info")];
  const overflows = Math.max(errors.length, warnings.length, infos.length + notes.length) > annotationsShown;
  if (overflows) {
    // The notes are notices too, this one included.
    const hidden = [
      { noun: "more error", left: errors.length - annotationsShown },
      { noun: "more warning", left: warnings.length - annotationsShown },
      { noun: "more notice", left: infos.length + notes.length + 1 - annotationsShown },
    ].flatMap(({ noun, left }) => (left > 0 ? count(left, noun) : []));
    notes.push(`GitHub shows ten annotations of a kind. The step's summary lists all, with ${hidden.join(" and ")}.`);
  }
  const lines = [
    ...[...errors, ...warnings].map((item) => annotate(item, view)),
    ...notes.map((note) => `::notice title=matchproof::${note}`),
    ...infos.map((item) => annotate(item, view)),
    closingLine(report),
  ];
  return `${lines.join("\n")}\n`;
}

function annotate(item: Item, view: View): string {
  const { file, line, column, endLine, endColumn } = item.location;
  // GitHub takes columns only for a range on one line.
  const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : "";
  const properties = `file=${escapeProperty(view.pathOf(file))},line=${line},endLine=${endLine}${columns}`;
  const message = describe(item, view).map(escapeLine).join("%0A");
  return `::${commands[item.severity]} ${properties},title=matchproof ${item.rule}::${message}`;
}

function describe({ message, finding }: Item, view: View): string[] {
  if (!finding || !isSite(finding)) return [message];
  const steps = reachesInOrder(finding)
    .slice(0, originsShown)
    .flatMap((reach) => route(reach, finding).slice(0, -1))
    .map(({ location: { file, line, column }, note }) => `${view.pathOf(file)}:${line}:${column}: ${note}`);
  return [message, ...steps, ...(finding.reason ? [finding.reason] : [])];
}

function escapeLine(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeLine(text).replace(/[:,]/g, encodeURIComponent);
}
