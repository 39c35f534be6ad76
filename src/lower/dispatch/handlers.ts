// Handlers that only fail: the way to leave a case out where a type demands one for each.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Literal } from "../../core/constructors.ts";
import { statementsOf } from "../conditions/endings.ts";
import { constantByType } from "../conditions/equality.ts";
import { failsDeliberately, functionContract } from "../conditions/signatures.ts";
import type { Context } from "../emit/context.ts";
import {
  bare,
  callOf,
  erased,
  isEquality,
  isFunction,
  isTested,
  outermost,
  returnedFunction,
  syntax,
} from "../syntax.ts";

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
  const isCompared = parent.kind === SyntaxKind.BinaryExpression && isEquality(parent.operatorToken.kind);
  if (isCompared || isTested(self) || parent.kind === SyntaxKind.TypeOfExpression) return [];
  const binding =
    parent.kind === SyntaxKind.VariableDeclaration ? cx.shared.binder.bindings.get(parent.name) : undefined;
  if (binding === undefined || binding.reassigned || binding.shared || binding.scope.global) return undefined;
  const calls = cx.shared.tables.usesOf(binding).map((use) => callsOf(cx, use));
  return calls.every((each) => each !== undefined) ? calls.flat() : undefined;
}

/** The field that the name of a property stands for. */
export function fieldNamed(cx: Context, name: ast.Node): string | undefined {
  const [node, field] = [syntax(name), cx.names.propertyName(name)];
  if (field !== undefined || node.kind !== SyntaxKind.ComputedPropertyName) return field;
  const constant = constantByType(cx, bare(node.expression));
  return constant && String(constant.value);
}

/** The values that name the field, once they are converted to text. */
export function keysNaming(cx: Context, name: ast.Node, field: string): Literal[] {
  const node = syntax(name);
  const symbol = node.kind === SyntaxKind.ComputedPropertyName ? cx.names.constant(node.expression)?.value : undefined;
  if (typeof symbol === "symbol") return [symbol];
  return [...[Number(field), true, false, null, undefined].filter((value) => String(value) === field), field];
}
