// Refuses input that would stall or overflow the compiler, before it is asked for any type.

import { isArrayLiteralExpression, isObjectLiteralExpression, type Node, type SourceFile } from "typescript/ast";
import { InputError } from "../core/input-error.ts";
import { readText, relative, sizeOf } from "./files.ts";

/** docs/configuration.md states these. */
export const limits = {
  fileMegabytes: 16,
  /** Of the syntax tree. The checker's time on a long sum or conditional is quadratic in this. */
  depth: 16_000,
  /** Of array and object literals within one another, on which its time is cubic. */
  literalDepth: 500,
} as const;

/** A smaller file cannot open enough brackets to trouble the parser, so `checkTree` is soon enough for it. */
const bytesWorthScanning = 250_000;
const stringOrComment = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]+|\\.)*"?|'(?:[^'\\\n]+|\\.)*'?|`(?:[^`\\]+|\\[^])*`?/g;

/** What can be told before the file is parsed. */
export function checkFile(root: string, file: string): void {
  const size = sizeOf(file);
  if (size > limits.fileMegabytes * 2 ** 20) {
    throw refusal(relative(root, file), `is larger than the limit of ${limits.fileMegabytes} MB`);
  }
  if (size < bytesWorthScanning) return;
  const text = readText(file);
  if (opensTooMany(text) && opensTooMany(text.replace(stringOrComment, ""))) {
    throw refusal(relative(root, file), `nests deeper than the limit of ${limits.depth} levels`);
  }
}

/** Each level takes up some text, so this passes over the nodes that are too short to reach a limit: nearly all. */
export function checkTree(root: string, syntax: SourceFile): void {
  const pending: { node: Node; depth: number; literals: number }[] = [{ node: syntax, depth: 0, literals: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, depth } = next;
    const literals = next.literals + Number(isArrayLiteralExpression(node) || isObjectLiteralExpression(node));
    if (depth > limits.depth || literals > limits.literalDepth) {
      const place = `${relative(root, syntax.fileName)}:${syntax.getLineAndCharacterOfPosition(node.end).line + 1}`;
      const limit = depth > limits.depth ? `${limits.depth} levels` : `${limits.literalDepth} array or object literals`;
      throw refusal(place, `nests deeper than the limit of ${limit}`);
    }
    const room = Math.min(limits.depth - depth, 2 * (limits.literalDepth - literals));
    node.forEachChild((child) => {
      if (child.end - child.pos > room) pending.push({ node: child, depth: depth + 1, literals });
    });
  }
}

/** The parser recurses at each open bracket, and at each of a run of negations. */
function opensTooMany(text: string): boolean {
  let depth = 0;
  let negations = 0;
  for (let index = 0; index < text.length && depth + negations <= limits.depth; index++) {
    const character = text[index];
    negations = character === "!" ? negations + 1 : 0;
    if (character === "(" || character === "[" || character === "{") depth++;
    else if (character === ")" || character === "]" || character === "}") depth--;
  }
  return depth + negations > limits.depth;
}

function refusal(place: string, fault: string): InputError {
  return new InputError(`${place} ${fault}`);
}
