// The report for a person at a terminal: which constructor, built where, by which way, fails where.

import type { Location, Reach } from "../core/findings.ts";
import { firstLineOf, shorten } from "./excerpts.ts";
import { printable } from "./printable.ts";
import { byPosition, findingsOf, hasProof, isNotable, isSite } from "./report.ts";
import type { CheckReport, Finding, GradedSite, Severity, View } from "./report.ts";
import { closingLine, count, everyExportNote, headline, list, reachesInOrder } from "./wording.ts";

/** Without `--verbose`, a site shows this many origins, and each of them this many steps. */
const originsShown = 3;
const stepsShown = 8;
const lineWidth = 110;
const originWidth = 60;

const styles = { error: "1;31", warn: "1;33", info: "1;36", proved: "1;32", bold: "1", faint: "2", place: "36" };
const labels: Readonly<Record<Severity, string>> = { error: "error", warn: "warning", info: "info" };

type Tone = Severity | "proved";
type Row = readonly [verb: string, place: string, detail: string];

export function renderText(report: CheckReport, view: View): string {
  return new TextReport(report, view).render();
}

class TextReport {
  readonly #report: CheckReport;
  readonly #view: View;

  constructor(report: CheckReport, view: View) {
    this.#report = report;
    this.#view = view;
  }

  render(): string {
    const findings = findingsOf(this.#report);
    const active = findings.filter(({ suppressed }) => !suppressed);
    const entries = [
      ...active
        .filter((finding) => this.#isListed(finding))
        .map((finding) => ({ ...finding, lines: this.#finding(finding) })),
      ...this.#report.comments.map(({ severity, location, message }) => ({
        location,
        lines: [this.#heading(severity, "ignore", message), ...this.#excerpt(location, severity)],
      })),
    ];
    const blocks = [
      ...entries.toSorted(byPosition).map(({ lines }) => lines),
      ...this.#limits(active),
      [...this.#footnotes(findings), this.#paint("bold", closingLine(this.#report))],
    ];
    return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
  }

  #isListed(finding: Finding): boolean {
    const { verbose } = this.#view;
    if (isSite(finding) && finding.verdict === "proved") return verbose;
    // These are summed up by limit instead.
    if (isSite(finding) && finding.verdict === "unknown") return verbose || finding.severity === "error";
    return isNotable(finding, verbose);
  }

  #finding(finding: Finding): string[] {
    const tone = finding.severity ?? "proved";
    const handles = isSite(finding) && finding.handles.length > 0 ? `handles ${list(finding.handles)}` : undefined;
    const lines = [
      this.#heading(tone, finding.rule, headline(finding)),
      ...this.#excerpt(finding.location, tone, handles),
    ];
    return isSite(finding) ? [...lines, ...this.#explanation(finding)] : lines;
  }

  #heading(tone: Tone, rule: string, message: string): string {
    const label = tone === "proved" ? tone : labels[tone];
    return this.#paint(tone, `${label}[${rule}]`) + this.#paint("bold", `: ${message}`);
  }

  /** The place, its first line of code, and a mark under the part that is meant. */
  #excerpt(location: Location, tone: Tone, remark?: string): string[] {
    const place = `  ${this.#paint("place", this.#place(location))}`;
    const line = this.#view.linesOf(location.file)[location.line - 1]?.replaceAll("\t", " ");
    if (line === undefined) return [place];

    const start = location.column - 1;
    const end = location.endLine === location.line ? location.endColumn - 1 : line.trimEnd().length;
    const lead = line.slice(0, start).trimStart();
    const before = printable(lead.length > lineWidth / 2 ? `…${lead.slice(-lineWidth / 2)}` : lead);
    const code = shorten(before + printable(line.slice(start, start + lineWidth).trimEnd()), lineWidth);
    const marked = Math.min(printable(line.slice(start, end)).length, code.length - before.length);
    const mark = " ".repeat(before.length) + this.#paint(tone, "^".repeat(Math.max(1, marked)));
    const number = String(location.line);
    return [
      place,
      `  ${this.#paint("faint", `${number} |`)} ${code}`,
      `  ${this.#paint("faint", `${" ".repeat(number.length)} |`)} ${mark}${remark ? ` ${printable(remark)}` : ""}`,
    ];
  }

  #explanation(site: GradedSite): string[] {
    const reaches = reachesInOrder(site);
    // The first origin of each constructor comes before the second of any.
    const firsts = reaches.filter((reach) => reaches.find(({ value }) => value === reach.value) === reach);
    // Where the program itself brings a constructor, that is what there is to mend.
    const own = reaches.filter(({ source }) => source === "program");
    const chosen =
      own.length > 0 ? [...firsts.filter((reach) => own.includes(reach)), ...own] : [...firsts, ...reaches];
    const shown = this.#view.verbose ? reaches : [...new Set(chosen)].slice(0, originsShown);
    const lines = shown.flatMap((reach) => {
      const rows = this.#table(this.#route(reach));
      return reaches.length === 1
        ? rows
        : [`  ${this.#paint("bold", `\`${reach.value}\``)}`, ...rows.map((row) => `  ${row}`)];
    });
    const hidden = reaches.length - shown.length;
    if (hidden > 0)
      lines.push(`  ${this.#paint("faint", `and ${count(hidden, "more origin")} (--verbose lists all)`)}`);
    if (site.reason) lines.push(`  ${printable(site.reason)}`);
    return lines;
  }

  #route({ source, origin, when, trace }: Reach): Row[] {
    const code = shorten(firstLineOf(this.#view.linesOf(origin.file), origin), originWidth);
    const detail = [code, when].filter(Boolean).join("    ");
    const steps = trace.map(({ location, note }): Row => {
      const [verb = "", ...rest] = note.split(" ");
      return [verb, this.#place(location), rest.join(" ")];
    });
    const hidden = this.#view.verbose ? 0 : steps.length - stepsShown;
    if (hidden > 1) steps.splice(stepsShown / 2, hidden, ["…", count(hidden, "more step"), ""]);
    return [[source === "program" ? "built at" : "enters at", this.#place(origin), detail], ...steps];
  }

  #table(rows: readonly Row[]): string[] {
    const widthOf = (column: 0 | 1): number => rows.reduce((most, row) => Math.max(most, row[column].length), 0);
    const [verbWidth, placeWidth] = [widthOf(0), widthOf(1)];
    return rows.map(([verb, place, detail]) => {
      const padding = " ".repeat(placeWidth - place.length);
      return `  ${printable(verb.padEnd(verbWidth))}  ${this.#paint("place", place)}${padding}  ${printable(detail)}`.trimEnd();
    });
  }

  /** One warning for each limit that the analysis met. */
  #limits(findings: readonly Finding[]): string[][] {
    const counts = new Map<string, number>();
    for (const { verdict, reason = "a limit of the analysis" } of findings.filter(isSite)) {
      if (verdict === "unknown") counts.set(reason, (counts.get(reason) ?? 0) + 1);
    }
    return [...counts].map(([reason, sites]) => [
      this.#heading("warn", "unknown", `${count(sites, "site")} not judged: ${reason}`),
    ]);
  }

  /** What the closing line counts, but nothing above it shows. */
  #footnotes(findings: readonly Finding[]): string[] {
    const tally = (test: (finding: Finding) => boolean, noun: string, rest: string): string[] => {
      const { length } = findings.filter(test);
      return length > 0 ? [`${count(length, noun)} ${rest}`] : [];
    };
    const isUnlisted = (finding: Finding): boolean =>
      isSite(finding) && !hasProof(finding) && !finding.suppressed && !this.#isListed(finding);
    return [
      ...(this.#report.everyExportIsPublic ? [everyExportNote] : []),
      ...tally(({ suppressed }) => suppressed?.by === "comment", "finding", "ignored by comment."),
      ...tally(({ suppressed }) => suppressed?.by === "baseline", "finding", "in the baseline."),
      ...tally(({ suppressed }) => suppressed?.by === "since", "finding", "no worse than before this change."),
      ...tally(isUnlisted, "site", "without a proof not listed; --verbose lists all."),
    ].map((note) => this.#paint("faint", note));
  }

  #place({ file, line, column }: Location): string {
    return `${this.#view.pathOf(file)}:${line}:${column}`;
  }

  #paint(style: keyof typeof styles, text: string): string {
    return this.#view.colour ? `\u001b[${styles[style]}m${printable(text)}\u001b[0m` : printable(text);
  }
}
