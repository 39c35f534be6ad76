// Finds the `matchproof-ignore` comments in a source, and the lines that each one covers.

import { getTokenAtPosition, isSourceFile, type Node, type SourceFile } from "typescript/ast";
import type { Location } from "../core/findings.ts";
import type { Source } from "./project.ts";

export interface Directive {
  readonly location: Location;
  /** As written: they may be no rules at all. */
  readonly rules: readonly string[];
  readonly reason: string;
  readonly firstLine: number;
  readonly lastLine: number;
}

const opening = /\/[/*][ \t]*matchproof-ignore(?![\w-])/g;
const comment = /\/\/.*|\/\*[^]*?\*\//g;

export function findDirectives({ syntax, path }: Source): Directive[] {
  return [...syntax.text.matchAll(opening)].flatMap(({ index: start, 0: { length } }) => {
    const next = getTokenAtPosition(syntax, start);
    const text = commentAt(syntax, next, start);
    if (text === undefined) return [];

    const body = text.slice(length, text.startsWith("/*") ? -2 : undefined);
    const [names = "", ...reason] = body.split(":");
    const from = syntax.getLineAndCharacterOfPosition(start);
    const to = syntax.getLineAndCharacterOfPosition(start + text.length);
    const followsCode = next.pos > start - from.character;
    const line = followsCode ? from.line : lineOf(syntax, next.getStart());
    return {
      location: {
        file: path,
        line: from.line + 1,
        column: from.character + 1,
        endLine: to.line + 1,
        endColumn: to.character + 1,
      },
      rules: names.split(/[\s,]+/).filter((name) => name !== ""),
      reason: reason.join(":").trim(),
      firstLine: line + 1,
      lastLine: lastLineOfConstruct(syntax, line) + 1,
    };
  });
}

/** The comment that opens at `start`, before the token `next`. Inside a string or another comment, none does. */
function commentAt(syntax: SourceFile, next: Node, start: number): string | undefined {
  const trivia = syntax.text.slice(next.pos, next.getStart());
  return [...trivia.matchAll(comment)].find(({ index }) => next.pos + index === start)?.[0];
}

/** Where the largest construct that opens with the first token of `line` ends. Lines count from 0 here. */
function lastLineOfConstruct(syntax: SourceFile, line: number): number {
  let node = getTokenAtPosition(syntax, syntax.getPositionOfLineAndCharacter(line, 0));
  const start = node.getStart();
  while (node.parent && !isSourceFile(node.parent) && node.parent.getStart() === start) node = node.parent;
  return Math.max(line, lineOf(syntax, node.end));
}

function lineOf(syntax: SourceFile, position: number): number {
  return syntax.getLineAndCharacterOfPosition(position).line;
}
