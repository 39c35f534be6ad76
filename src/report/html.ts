// The report as one page that needs no other file. assets/page.js builds what the reader sees from the data in it.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { cached } from "../core/cached.ts";
import type { Location } from "../core/findings.ts";
import { Abridgement } from "./long-lines.ts";
import { printableJson } from "./printable.ts";
import { findingsOf, isSite, standingOf } from "./report.ts";
import type { CheckReport, Finding, Severity, View } from "./report.ts";
import { closingLine, everyExportNote, headline, list, reachesInOrder, route, type Step } from "./wording.ts";

export interface PageItem {
  /** A site's standing; "clause" for a clause, and "comment" for a warning about an ignore comment. */
  readonly verdict: string;
  readonly rule: string;
  readonly severity: Severity | undefined;
  readonly suppressed: boolean;
  readonly headline: string;
  readonly location: Location;
  readonly facts: readonly (readonly [name: string, text: string])[];
  readonly routes: readonly { readonly value: string; readonly steps: readonly Step[] }[];
}

export interface PageData {
  readonly summary: string;
  readonly notes: readonly string[];
  readonly items: readonly PageItem[];
  readonly files: readonly (readonly [file: string, text: string])[];
  /** Where a location's columns are in `files`, if a cut in a long line has moved them. The key is its JSON. */
  readonly moved: readonly (readonly [location: string, columns: readonly [number, number]])[];
}

const grammars = ["core", "clike", "javascript", "typescript"];

export function renderHtml(report: CheckReport, view: View): string {
  const require = createRequire(import.meta.url);
  const read = (name: string): string => readFileSync(require.resolve(name), "utf8");
  const style = read("../../assets/page.css");
  const script = [
    "window.Prism = { manual: true };",
    ...grammars.map((name) => read(`prismjs/components/prism-${name}.min.js`)),
    read("../../assets/page.js"),
  ].join("\n");
  // With no `<` in it, the data cannot end its element; and the policy lets nothing run or load but these two.
  const data = printableJson(pageData(report, view), 0).replaceAll("<", "\\u003c");
  const policy = `default-src 'none'; style-src '${hash(style)}'; script-src '${hash(script)}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>matchproof: ${closingLine(report)}</title>
<style>${style}</style>
</head>
<body>
<noscript>${closingLine(report)}. The rest of this report needs JavaScript.</noscript>
<script type="application/json" id="report">${data}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}

function pageData(report: CheckReport, view: View): PageData {
  const items = [
    ...findingsOf(report).map(itemOf),
    ...report.comments.map(({ severity, location, message }): PageItem => {
      return {
        verdict: "comment",
        rule: "ignore",
        severity,
        suppressed: false,
        headline: message,
        location,
        facts: [],
        routes: [],
      };
    }),
  ];
  const places = items.flatMap((item) => [item, ...item.routes.flatMap(({ steps }) => steps)]);
  const byFile = new Map<string, Location[]>();
  for (const { location } of places) cached(byFile, location.file, () => []).push(location);
  const files = [...byFile].map(([file, locations]) => {
    const source = new Abridgement(view.linesOf(file), locations);
    const moved = locations.flatMap((location) => {
      const columns = source.columnsOf(location);
      const hasMoved = columns[0] !== location.column || columns[1] !== location.endColumn;
      return hasMoved ? [[JSON.stringify(location), columns] as const] : [];
    });
    return { file, text: source.text, moved };
  });
  return {
    summary: closingLine(report),
    notes: [...(report.everyExportIsPublic ? [everyExportNote] : []), ...report.notices],
    items,
    files: files.map(({ file, text }) => [file, text]),
    moved: files.flatMap(({ moved }) => moved),
  };
}

function itemOf(finding: Finding): PageItem {
  const { rule, severity, suppressed, location } = finding;
  const site = isSite(finding) ? finding : undefined;
  const facts: [string, string | undefined][] = [
    ["handles", site && list(site.handles, 20)],
    ["missing", site && list(site.missing, 20)],
    ["reason", site?.reason],
    ["accepted", suppressed && acceptance(suppressed)],
  ];
  return {
    verdict: site ? standingOf(site) : "clause",
    rule,
    severity,
    suppressed: suppressed !== undefined,
    headline: headline(finding),
    location,
    facts: facts.flatMap(([name, text]) => (text ? [[name, text] as const] : [])),
    routes: site ? reachesInOrder(site).map((reach) => ({ value: reach.value, steps: route(reach, site) })) : [],
  };
}

function acceptance(suppressed: NonNullable<Finding["suppressed"]>): string {
  if (suppressed.by === "comment") return `by comment: ${suppressed.reason}`;
  return suppressed.by === "baseline" ? "in the baseline" : "no worse than before this change";
}

/** A browser hashes an element's text after it has made every line end a line feed. */
function hash(text: string): string {
  return `sha256-${createHash("sha256").update(text.replace(/\r\n?/g, "\n")).digest("base64")}`;
}
