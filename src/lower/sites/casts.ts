// What the code tells the compiler and no run checks: `x as T` and `x!`.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Value } from "../../core/program.ts";
import { branch, branchOnType, claim, lookupOf, NULLISH } from "../emit/branches.ts";
import type { Context, Typing } from "../emit/context.ts";
import { isConstAssertion } from "../names/names.ts";
import { typed } from "../places/variables.ts";
import { bare, type Cast, isFunction, literalOf, type Syntax } from "../syntax.ts";
import { descends, discriminate, type Discrimination } from "../types/discriminate.ts";
import { takesEnd } from "./emptiness.ts";

export const isTransparent = (type: ast.Node): boolean =>
  type.kind === SyntaxKind.AnyKeyword ||
  type.kind === SyntaxKind.UnknownKeyword ||
  type.kind === SyntaxKind.NeverKeyword ||
  isConstAssertion(type);

/** An operand whose type is plainly no union. */
function isFresh(node: Syntax): boolean {
  if (node.kind === SyntaxKind.AsExpression) return isTransparent(node.type);
  const isLiteral = node.kind === SyntaxKind.ObjectLiteralExpression || node.kind === SyntaxKind.ArrayLiteralExpression;
  return isLiteral || isFunction(node) || literalOf(node) !== undefined;
}

export function cast(cx: Context, node: Cast): Value {
  const value = cx.expression(node.expression);
  if (isTransparent(node.type) || cx.body.source.model) return value;
  const target = cx.shared.ref(node.type);
  const { isUnion, isDown, lists } = claimOf(cx, node);
  if (isUnion && cx.b.at(value).type === undefined) cx.b.hint(value, cx.type(node.expression));
  const span = cx.span(node);
  // But for the class that it asks for, a cast down from `Base | undefined` would only rule out `undefined`.
  const standsFor = isUnion && isDown ? [cx.code(span)] : undefined;
  if (lists) claim(cx, "cast", span, (yes, no) => branchOnType(cx, value, lists, span, yes, no), standsFor);
  if (isUnion) return value;
  // Casts of one value to one type are one value, so that a test through one holds for the others.
  return cx.b.number(`${value} cast to ${cx.shared.types.of(target).id}`, false, () => typed(cx, value, target, node));
}

/** Whether the operand is of a union, and the tests of what the cast claims, if that makes a site. */
export function claimOf(
  { shared }: Typing,
  node: Cast,
): { isUnion: boolean; isDown?: boolean; lists?: Discrimination } {
  const { types, options } = shared;
  const whole = isFresh(bare(node.expression)) ? types.any : types.of(shared.ref(node.expression));
  const part = types.of(shared.ref(node.type));
  if (whole.opaque) return { isUnion: false };
  const lists = options.rules.has("cast") ? discriminate(types, whole, part) : undefined;
  return { isUnion: whole.alternatives.length > 1, isDown: descends(whole, part), lists };
}

export function nonNull(cx: Context, node: ast.NonNullExpression): Value {
  const value = cx.expression(node.expression);
  const isSite =
    lookupOf(cx, value) ?? (cx.shared.options.rules.has("non-null") && !takesEnd(cx, bare(node.expression)));
  if (!isSite) return value;
  // A test of a bare literal is folded away, which would leave the site with no value to name.
  const subject = cx.b.at(value).op === "literal" ? typed(cx, value, cx.type(node.expression), node) : value;
  claim(cx, "non-null", cx.span(node), (yes, no) => branch(cx, subject, NULLISH, no, yes));
  return value;
}
