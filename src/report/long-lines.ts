// Cuts the middle out of very long lines, such as a file's worth of base 64, but for the places that a report names.

import { cached } from "../core/cached.ts";
import type { Location } from "../core/findings.ts";

const MAX_LINE = 1000;
/** How much is kept on each side of a place, and at each end of the line, so that its quotes still pair up. */
const MARGIN = 100;

/** A stretch that is left out, from 0, with its end excluded. One "…" stands for it. */
type Cut = readonly [start: number, end: number];

export class Abridgement {
  readonly text: string;
  readonly #cuts = new Map<number, Cut[]>();

  /** `places` are in the file that has these `lines`. */
  constructor(lines: readonly string[], places: readonly Location[]) {
    const columns = new Map<number, number[]>();
    for (const { line, column, endLine, endColumn } of places) {
      cached(columns, line, () => []).push(column - 1);
      cached(columns, endLine, () => []).push(endColumn - 1);
    }
    const abridge = (text: string, line: number): string => {
      const kept = [0, ...(columns.get(line) ?? []), text.length].toSorted((a, b) => a - b);
      const cuts = kept
        .map((at, index): Cut => [at + MARGIN, (kept[index + 1] ?? at) - MARGIN])
        .filter(([start, end]) => start < end);
      this.#cuts.set(line, cuts);
      const pieces = cuts.map(([start], index) => text.slice(cuts[index - 1]?.[1], start));
      return [...pieces, text.slice(cuts.at(-1)?.[1])].join("…");
    };
    this.text = lines.map((text, index) => (text.length > MAX_LINE ? abridge(text, index + 1) : text)).join("\n");
  }

  /** Where one of the places starts and ends in `text`, as columns from 1. */
  columnsOf({ line, column, endLine, endColumn }: Location): [column: number, endColumn: number] {
    return [this.#moved(line, column), this.#moved(endLine, endColumn)];
  }

  #moved(line: number, column: number): number {
    const before = this.#cuts.get(line)?.filter(([, end]) => end < column) ?? [];
    return before.reduce((at, [start, end]) => at - (end - start - 1), column);
  }
}
