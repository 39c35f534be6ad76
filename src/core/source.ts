// Places in the checked program's text.

import type { Location } from "./findings.ts";

/** One file's text, with the offset at which each line starts worked out on first use. */
export class SourceText {
  private lineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    /** A model of built-ins: its places mean nothing to a user. */
    readonly model: boolean,
  ) {}

  /** The line and column of an offset, counted from 1. */
  position(offset: number): [line: number, column: number] {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return [low + 1, offset - this.lineStarts[low]! + 1];
  }
}

/** `start` may lie before leading comments and space: skipping those is put off until a span is shown. */
export interface Span {
  readonly source: SourceText;
  readonly start: number;
  readonly end: number;
}

const trivia = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

function firstToken({ source, start, end }: Span): number {
  trivia.lastIndex = start;
  trivia.test(source.text);
  return Math.min(trivia.lastIndex, end);
}

export function locate(span: Span): Location {
  const [line, column] = span.source.position(firstToken(span));
  const [endLine, endColumn] = span.source.position(span.end);
  return { file: span.source.path, line, column, endLine, endColumn };
}

export function textOf(span: Span): string {
  return span.source.text.slice(firstToken(span), span.end);
}
