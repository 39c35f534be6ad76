// The report as Markdown, for the summary of a step in GitHub Actions.

import { isActive, listingOf, type Item } from "./listing.ts";
import { printable } from "./printable.ts";
import type { CheckReport, View } from "./report.ts";
import { closingLine, count } from "./wording.ts";

/** GitHub drops a summary of more than 1 MiB. This leaves room for what else the step writes. */
const MAX_BYTES = 1_000_000;

export function renderStepSummary(report: CheckReport, view: View): string {
  const items = listingOf(report, view.verbose).filter(isActive);
  const lines = ["### matchproof", "", closingLine(report), ""];
  if (items.length > 0) lines.push("| level | rule | place | finding |", "| --- | --- | --- | --- |");
  let bytes = 0;
  for (const [index, item] of items.entries()) {
    const row = rowOf(item, view);
    bytes += Buffer.byteLength(row) + 1;
    if (bytes > MAX_BYTES) {
      lines.push("", `There is no room here for ${count(items.length - index, "more finding")}.`);
      break;
    }
    lines.push(row);
  }
  return `${lines.join("\n").trimEnd()}\n\n`;
}

function rowOf({ severity, rule, location: { file, line }, message }: Item, view: View): string {
  const prose = message.split("`").map((part, index) => (index % 2 ? code(part) : plain(part)));
  return `| ${severity} | ${rule} | ${code(`${view.pathOf(file)}:${line}`)} | ${prose.join("")} |`;
}

/** Markdown gives a meaning to nearly every sign, and none to a character reference. */
const plain = (text: string): string =>
  printable(text).replace(/[!-+:<-@[-`{-~]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const code = (text: string): string => `<code>${plain(text)}</code>`;
