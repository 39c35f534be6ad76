// Finds the `matchproof-ignore` comments in a source, and the lines that each one covers.

import { findAncestor, getTokenAtPosition, isJSDoc, isSourceFile, type Node, type SourceFile } from "typescript/ast";
import type { Location } from "../core/findings.ts";
import { isNear } from "./names.ts";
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

/** The opening of a comment, and then two words that may be meant for "matchproof-ignore". */
const twoWords = /\/[/*][/*!\s]{0,40}@?(m[a-z]{3,11}(?:-proof)?)([-_:. ]+)([a-z]+)/gi;
/** What other tools call it. */
const synonyms = /^(?:ignore|disable|suppress|expect|skip|allow|off)$/i;

export function findDirectives(source: Source): Directive[] {
  const { syntax } = source;
  return [...syntax.text.matchAll(opening)].flatMap(({ index: start, 0: { length } }) => {
    const next = tokenAfter(syntax, start);
    const text = commentAt(syntax, next, start);
    if (text === undefined) return [];

    const body = text.slice(length, text.startsWith("/*") ? -2 : undefined);
    const [names = "", ...reason] = body.split(":");
    const location = locate(source, start, text);
    const followsCode = next.pos > start - (location.column - 1);
    const line = followsCode ? location.line - 1 : lineOf(syntax, next.getStart());
    return {
      location,
      rules: names.split(/[\s,]+/).filter((name) => name !== ""),
      reason: reason.join(":").trim(),
      firstLine: line + 1,
      lastLine: lastLineOfConstruct(syntax, line) + 1,
    };
  });
}

/** The comments that look meant for directives, and are none. */
export function findNearMisses(source: Source): Location[] {
  const { syntax } = source;
  const exact = new Set([...syntax.text.matchAll(opening)].map(({ index }) => index));
  return [...syntax.text.matchAll(twoWords)].flatMap(({ index: start, 1: tool = "", 2: gap, 3: verb = "" }) => {
    // "matchproof ignores this file" is a sentence.
    const isVerb = synonyms.test(verb) || (gap === "-" && isNear("ignore", verb));
    if (exact.has(start) || !isVerb || !isNear("matchproof", tool)) return [];
    const text = commentAt(syntax, tokenAfter(syntax, start), start);
    return text === undefined ? [] : locate(source, start, text);
  });
}

function locate({ syntax, path }: Source, start: number, text: string): Location {
  const from = syntax.getLineAndCharacterOfPosition(start);
  const to = syntax.getLineAndCharacterOfPosition(start + text.length);
  return {
    file: path,
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}

/** The token at or after `position`. The compiler would count a JSDoc comment as tokens. */
function tokenAfter(syntax: SourceFile, position: number): Node {
  const token = getTokenAtPosition(syntax, position);
  const doc = findAncestor(token, isJSDoc);
  return doc && doc.end > position ? tokenAfter(syntax, doc.end) : token;
}

/** The comment that opens at `start`, before the token `next`. Inside a string or another comment, none does. */
function commentAt(syntax: SourceFile, next: Node, start: number): string | undefined {
  const trivia = syntax.text.slice(next.pos, next.getStart());
  return [...trivia.matchAll(comment)].find(({ index }) => next.pos + index === start)?.[0];
}

/** Where the largest construct that opens with the first token of `line` ends. Lines count from 0 here. */
function lastLineOfConstruct(syntax: SourceFile, line: number): number {
  let node = tokenAfter(syntax, syntax.getPositionOfLineAndCharacter(line, 0));
  const start = node.getStart();
  while (node.parent && !isSourceFile(node.parent) && node.parent.getStart() === start) node = node.parent;
  return Math.max(line, lineOf(syntax, node.end));
}

function lineOf(syntax: SourceFile, position: number): number {
  return syntax.getLineAndCharacterOfPosition(position).line;
}
