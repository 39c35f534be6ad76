// Indices that the loop around them keeps within an array.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { LENGTH } from "../../core/fields.ts";
import type { Typing } from "../emit/context.ts";
import {
  bare,
  contains,
  erased,
  isAssignment,
  isFunction,
  isIncrement,
  isLoop,
  literalOf,
  type Syntax,
  syntax,
} from "../syntax.ts";

/** `xs[i]` in a `for (let i = 0; i < xs.length; i++)`, with nothing between the test and the read to shorten `xs`. */
export function isBounded(cx: Typing, read: ast.ElementAccessExpression): boolean {
  const counter = cx.shared.binder.bindings.get(erased(read.argumentExpression));
  const [declaration, loop] = [counter?.declaration, counter && syntax(counter.declaration.parent.parent)];
  if (declaration?.kind !== SyntaxKind.VariableDeclaration || loop?.kind !== SyntaxKind.ForStatement) return false;
  const isCounter = (node: ast.Node): boolean => cx.shared.binder.bindings.get(erased(node)) === counter;
  const [start, test, step] = [declaration.initializer, loop.condition, loop.incrementor].map(
    (part) => part && bare(part),
  );
  const counts =
    start !== undefined &&
    literalOf(start)?.value === 0 &&
    (step?.kind === SyntaxKind.PrefixUnaryExpression || step?.kind === SyntaxKind.PostfixUnaryExpression) &&
    step.operator === SyntaxKind.PlusPlusToken &&
    isCounter(step.operand) &&
    counter!.assignments.length === 1;
  const isBelowLength =
    test?.kind === SyntaxKind.BinaryExpression &&
    test.operatorToken.kind === SyntaxKind.LessThanToken &&
    isCounter(test.left) &&
    isLengthOf(cx, test.right, read.expression);
  return counts && isBelowLength && isReachedQuietly(cx, loop.statement, read);
}

/** Whether the expression is `array.length`. */
export function isLengthOf(cx: Typing, expression: ast.Node, array: ast.Node): boolean {
  const node = erased(expression);
  const isLength = node.kind === SyntaxKind.PropertyAccessExpression && node.name.text === LENGTH;
  return isLength && isSamePath(cx, node.expression, array);
}

function isSamePath(cx: Typing, one: ast.Node, other: ast.Node): boolean {
  const [left, right] = [erased(one), erased(other)];
  if (left.kind === SyntaxKind.PropertyAccessExpression && right.kind === SyntaxKind.PropertyAccessExpression) {
    return left.name.text === right.name.text && isSamePath(cx, left.expression, right.expression);
  }
  if (left.kind === SyntaxKind.ElementAccessExpression && right.kind === SyntaxKind.ElementAccessExpression) {
    const key = cx.names.key(left.argumentExpression);
    const isSameKey =
      key === undefined
        ? isSamePath(cx, left.argumentExpression, right.argumentExpression)
        : key === cx.names.key(right.argumentExpression);
    return isSameKey && isSamePath(cx, left.expression, right.expression);
  }
  const { bindings } = cx.shared.binder;
  return bindings.has(left) && bindings.get(left) === bindings.get(right);
}

/** Whether nothing in `body` that may run before the read can change which array it is of, or its length. */
function isReachedQuietly(cx: Typing, body: ast.Node, read: ast.ElementAccessExpression): boolean {
  // In an inner loop, what comes after the read may have run before it.
  let end = read.pos;
  for (let node: ast.Node = read; node !== body; node = node.parent) {
    if (isFunction(syntax(node)) || node.kind === SyntaxKind.SourceFile) return false;
    if (isLoop(node.parent)) end = node.parent.end;
  }
  const { bindings } = cx.shared.binder;
  const isInPath = (name: ast.Node): boolean =>
    contains(read.expression, (part) => bindings.has(part) && bindings.get(part) === bindings.get(name));
  const disturbs = (node: Syntax): boolean | "skip" => {
    if (node.pos >= end || isFunction(node)) return "skip";
    if (node.end > end) return false;
    const assigned = assignedName(node);
    if (assigned) return isInPath(assigned);
    return cx.shared.mayHaveEffect(node, (part) => part !== node);
  };
  return !contains(body, disturbs);
}

/** The variable that the expression assigns or steps. */
function assignedName(node: Syntax): ast.Node | undefined {
  const isAssigning = node.kind === SyntaxKind.BinaryExpression && isAssignment(node.operatorToken.kind);
  const target = isAssigning ? node.left : isIncrement(node) ? (node as ast.PrefixUnaryExpression).operand : undefined;
  return target && erased(target).kind === SyntaxKind.Identifier ? erased(target) : undefined;
}
