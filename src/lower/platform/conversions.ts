// The built-ins that run code of their arguments which no model of them shows: conversions and getters.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Unseen } from "../names/members.ts";
import type { Names } from "../names/names.ts";
import { lastName, syntax } from "../syntax.ts";

const functions = new Map<string | undefined, readonly Unseen[]>([
  ["String", ["text"]],
  ["Number", ["number"]],
  ["JSON.stringify", ["json", "getters"]],
  ["Object.assign", ["getters"]],
  ["Object.entries", ["getters"]],
  ["Object.values", ["getters"]],
  ["structuredClone", ["getters"]],
]);

/** What a call may run unseen, of its arguments or of the elements of its receiver. */
export function unseenIn(names: Names, node: ast.Node): readonly Unseen[] {
  const call = syntax(node);
  if (call.kind !== SyntaxKind.CallExpression) return [];
  return lastName(call.expression) === "join" ? ["text"] : (functions.get(names.platformName(call.expression)) ?? []);
}
