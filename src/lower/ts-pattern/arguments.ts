// The values that a chain is given: the one to match, and the functions and operands in its clauses.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Value } from "../../core/program.ts";
import { isImmediate } from "../conditions/inlining.ts";
import { statementsOf } from "../contracts/endings.ts";
import type { Context } from "../emit/context.ts";
import { isConstAssertion } from "../names/names.ts";
import { bare, erased, type FunctionSyntax, isFunction, isSuspending, literalOf, syntax } from "../syntax.ts";

/** The value of each expression that is not lowered where it is called. */
export type Evaluated = ReadonlyMap<ast.Node, Value>;

/** The value that is matched. */
export interface Input {
  readonly value: Value;
  /** The objects and arrays that are written out in the call. Their type is read-only, and they have no other name. */
  readonly literals: ReadonlySet<Value>;
}

/** `expression` is an argument of `match` or `isMatching`. */
export function evaluateInput(cx: Context, expression: ast.Node): Input {
  const value = cx.expression(expression);
  const literals = new Set<Value>();
  const visit = (node: ast.Node, own: Value | undefined): void => {
    const [literal, instruction] = [erased(node), own === undefined ? undefined : cx.b.at(own)];
    if (literal.kind === SyntaxKind.ArrayLiteralExpression && instruction?.op === "array") {
      literals.add(own!);
      literal.elements.forEach((element, index) => visit(element, instruction.elements[index]));
    } else if (literal.kind === SyntaxKind.ObjectLiteralExpression && instruction?.op === "object") literals.add(own!);
  };
  // A type that is spelt out may let a guard write to the input.
  const outer = bare(expression);
  const isCast = outer !== erased(outer) && !(outer.kind === SyntaxKind.AsExpression && isConstAssertion(outer.type));
  if (!isCast && (expression.parent as ast.CallExpression).typeArguments === undefined) visit(expression, value);
  return { value, literals };
}

/** A function literal that is lowered where it is called. */
export function immediate(cx: Context, expression: ast.Node): FunctionSyntax | undefined {
  const node = erased(expression);
  return isFunction(node) && isImmediate(cx, node) ? node : undefined;
}

export function evaluate(cx: Context, expressions: readonly ast.Node[]): Evaluated {
  const needed = [...new Set(expressions)].filter((node) => !immediate(cx, node));
  const valueOf = (node: ast.Node): Value =>
    isInert(cx, node) ? cx.b.unobserved(() => cx.expression(node)) : cx.expression(node);
  return new Map(needed.map((node) => [node, valueOf(node)]));
}

/** Whether evaluating the expression changes nothing and meets no site, so that only its value counts. */
export function isInert(cx: Context, expression: ast.Node): boolean {
  const node = bare(expression);
  switch (node.kind) {
    case SyntaxKind.Identifier:
    case SyntaxKind.RegularExpressionLiteral:
    case SyntaxKind.ThisKeyword:
      return true;
    case SyntaxKind.PropertyAccessExpression:
      return !cx.shared.binder.members.accessors.has(node.name.text) && isInert(cx, node.expression);
    case SyntaxKind.CallExpression:
      return isCurried(cx.names.function(node.expression)) && node.arguments.every((each) => isInert(cx, each));
    default:
      return literalOf(node) !== undefined || isFunction(erased(node));
  }
}

/** Whether all that a call of the function does is to make another. */
function isCurried(callee: FunctionSyntax | undefined): boolean {
  const isPlain = ({ name, initializer }: ast.ParameterDeclaration): boolean =>
    name.kind === SyntaxKind.Identifier && initializer === undefined;
  if (callee === undefined || isSuspending(callee) || !callee.parameters.every(isPlain)) return false;
  const [first] = statementsOf(callee.body).map(syntax);
  const result = first?.kind === SyntaxKind.ReturnStatement ? first.expression : first;
  const kind = result && erased(result).kind;
  return kind === SyntaxKind.ArrowFunction || kind === SyntaxKind.FunctionExpression;
}
