// Cuts source text at the report's locations.

import type { Location } from "../core/findings.ts";

/** The lines of any of `texts`, split when first asked for, and where the compiler would split them. */
export function lineReader(texts: ReadonlyMap<string, string>): (file: string) => readonly string[] {
  const split = new Map<string, readonly string[]>();
  return (file) => {
    const lines = split.get(file) ?? texts.get(file)?.split(/\r\n|[\n\r\u2028\u2029]/) ?? [];
    split.set(file, lines);
    return lines;
  };
}

/** The part of `location` that is on its first line, with its spacing evened out. */
export function firstLineOf(lines: readonly string[], { line, column, endLine, endColumn }: Location): string {
  const code = (lines[line - 1] ?? "").slice(column - 1, endLine === line ? endColumn - 1 : undefined);
  return code.replace(/\s+/g, " ").trim();
}

export function shorten(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** Far beyond any name or sentence. A longer text holds a piece of the program's data, such as a tag of 15 MB. */
const MAX_TEXT = 2000;

/** A copy of plain data in which no text is of unreadable length. */
export function withShortTexts<Data>(data: Data): Data {
  const json = JSON.stringify(data, (_, value: unknown) =>
    typeof value === "string" ? shorten(value, MAX_TEXT) : value,
  );
  return JSON.parse(json) as Data;
}
