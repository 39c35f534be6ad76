// Handlers that only fail: the way to leave a case out where a type demands one for each.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { functionContract } from "../contracts/callees.ts";
import { failsDeliberately } from "../contracts/deliberate.ts";
import { statementsOf } from "../contracts/endings.ts";
import type { Context } from "../emit/context.ts";
import { callOf, erased, isEquality, isFunction, isTested, outermost, returnedFunction, syntax } from "../syntax.ts";

/** If the handler only fails, what a report points at: its failure where it is written out, and otherwise itself. */
export function failureOf(cx: Context, handler: ast.Node): ast.Node | undefined {
  const node = erased(handler);
  const factory = node.kind === SyntaxKind.CallExpression ? cx.names.function(node.expression) : undefined;
  const declaration = isFunction(node) ? node : factory ? returnedFunction(factory) : cx.names.function(node);
  const contract = declaration && functionContract(cx, declaration);
  if (contract === undefined || contract.does === "assert" || failsDeliberately(cx, declaration!)) return undefined;
  return isFunction(node) ? statementsOf(node.body).at(-1) : node;
}

/** The calls of a handler, by itself or as a local constant. Undefined if more is done with it than to test it. */
export function callsOf(cx: Context, handler: ast.Node): ast.CallExpression[] | undefined {
  const self = outermost(handler);
  const parent = syntax(self.parent);
  const call = callOf(self);
  if (call) return [call];
  if (isOnlyTested(self)) return [];
  const binding =
    parent.kind === SyntaxKind.VariableDeclaration ? cx.shared.binder.bindings.get(parent.name) : undefined;
  if (binding === undefined || binding.reassigned || binding.shared || binding.scope.global) return undefined;
  const calls = binding.uses.map((use) => callsOf(cx, use));
  return calls.every((each) => each !== undefined) ? calls.flat() : undefined;
}

/** Whether no function can get any further than to decide a branch, or to be compared. */
function isOnlyTested(handler: ast.Node): boolean {
  const parent = syntax(outermost(handler).parent);
  if (parent.kind !== SyntaxKind.BinaryExpression)
    return parent.kind === SyntaxKind.TypeOfExpression || isTested(outermost(handler));
  const operator = parent.operatorToken.kind;
  if (isEquality(operator) || (operator === SyntaxKind.AmpersandAmpersandToken && parent.left === outermost(handler)))
    return true;
  return (
    (operator === SyntaxKind.AmpersandAmpersandToken || operator === SyntaxKind.BarBarToken) && isOnlyTested(parent)
  );
}
