// The operations that need a non-empty array.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { LENGTH } from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import { branch, claim, is } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { isLengthOf } from "../places/bounds.ts";
import { bare, erased, literalOf, type Syntax } from "../syntax.ts";

/** Makes a site of an access or a method's call, if it needs `receiver` to have an element. */
export function checkNonEmpty(cx: Context, node: Syntax, receiver: Value): void {
  if (!cx.shared.options.rules.has("empty")) return;
  const site = reduces(cx, node) ? node : bangAfter(node);
  if (site === undefined || (site !== node && !takesEnd(cx, node))) return;
  claim(cx, "empty", cx.span(site), (yes, no) =>
    branch(cx, cx.b.load(receiver, LENGTH, cx.span(site)), is(0), no, yes),
  );
}

/** Whether it is `xs[0]`, `xs[xs.length - 1]`, `xs.at(0)`, `xs.at(-1)`, `xs.pop()` or `xs.shift()`, of an array. */
export function takesEnd(cx: Context, node: Syntax): boolean {
  if (node.kind === SyntaxKind.ElementAccessExpression) {
    const index = bare(node.argumentExpression);
    const isLast =
      index.kind === SyntaxKind.BinaryExpression &&
      index.operatorToken.kind === SyntaxKind.MinusToken &&
      literalOf(bare(index.right))?.value === 1 &&
      isLengthOf(cx, index.left, node.expression);
    return (isLast || literalOf(index)?.value === 0) && isArray(cx, node.expression);
  }
  return callsArrayMethod(cx, node, (name, [first]) => {
    const index = first && literalOf(bare(first))?.value;
    return name === "pop" || name === "shift" || (name === "at" && (index === 0 || index === -1));
  });
}

/** `reduce` with no start value. */
function reduces(cx: Context, node: Syntax): boolean {
  return callsArrayMethod(cx, node, (name, args) => (name === "reduce" || name === "reduceRight") && args.length === 1);
}

function callsArrayMethod(
  cx: Context,
  node: Syntax,
  fits: (name: string, args: readonly ast.Node[]) => boolean,
): boolean {
  if (node.kind !== SyntaxKind.CallExpression) return false;
  const callee = erased(node.expression);
  if (callee.kind !== SyntaxKind.PropertyAccessExpression) return false;
  return fits(callee.name.text, [...node.arguments]) && isArray(cx, callee.expression);
}

/** The `!` that the expression is the operand of. */
function bangAfter(node: ast.Node): ast.Node | undefined {
  const { parent } = node;
  if (parent.kind === SyntaxKind.NonNullExpression) return parent;
  return bare(parent) === bare(node) ? bangAfter(parent) : undefined;
}

function isArray(cx: Context, node: ast.Node): boolean {
  const type = cx.type(node);
  const alternatives = type === undefined ? [] : cx.shared.types.of(type).alternatives;
  const array = cx.shared.hierarchy.builtin("Array");
  return (
    alternatives.length > 0 &&
    alternatives.every(({ constructor }) => constructor.sort === "object" && constructor.class === array)
  );
}
