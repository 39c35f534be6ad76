// How code can end, by its syntax alone. What is not understood may end in any way.

import type * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import { bare, contains, erased, isFunction, type Syntax, syntax } from "../syntax.ts";

/** Whether the call surely does not return. */
export type Halts = (call: ast.CallExpression) => boolean;

/** Whether no run of the statements gets past them, or out of their function by `return`. */
export function alwaysFail(statements: readonly ast.Node[], halts: Halts): boolean {
  const mayReturn = (node: Syntax): boolean | "skip" =>
    isFunction(node) ? "skip" : node.kind === SyntaxKind.ReturnStatement && !stops(node.expression, halts);
  return statements.some((each) => stops(each, halts)) && !statements.some((each) => contains(each, mayReturn));
}

/** Whether a statement or an expression cannot come to its end. A jump out of it is for its target to notice. */
function stops(code: ast.Node | undefined, halts: Halts): boolean {
  const node = code && erased(code);
  switch (node?.kind) {
    case SyntaxKind.ThrowStatement:
    case SyntaxKind.ReturnStatement:
      return true;
    case SyntaxKind.ExpressionStatement:
      return stops(node.expression, halts);
    case SyntaxKind.CallExpression:
      return !(node.flags & NodeFlags.OptionalChain) && halts(node);
    case SyntaxKind.ConditionalExpression:
      return stops(node.whenTrue, halts) && stops(node.whenFalse, halts);
    case SyntaxKind.Block:
      return node.statements.some((each) => stops(each, halts));
    case SyntaxKind.IfStatement:
      return stops(node.thenStatement, halts) && stops(node.elseStatement, halts);
    case SyntaxKind.TryStatement: {
      const { tryBlock, catchClause, finallyBlock } = node;
      return (
        stops(finallyBlock, halts) || (stops(tryBlock, halts) && (!catchClause || stops(catchClause.block, halts)))
      );
    }
    case SyntaxKind.SwitchStatement: {
      const clauses = [...node.caseBlock.clauses];
      const isTotal = clauses.some(({ kind }) => kind === SyntaxKind.DefaultClause);
      return isTotal && !breaks(node) && clauses.at(-1)!.statements.some((each) => stops(each, halts));
    }
    default:
      return node !== undefined && isEndless(node);
  }
}

/** Whether it is a loop that nothing but `return` or a failure leaves. */
export function isEndless(node: Syntax): boolean {
  const hasNoTest =
    node.kind === SyntaxKind.WhileStatement
      ? bare(node.expression).kind === SyntaxKind.TrueKeyword
      : node.kind === SyntaxKind.ForStatement && node.condition === undefined;
  return hasNoTest && !breaks(node);
}

const breaks = (statement: ast.Node): boolean =>
  contains(statement, (node) => (isFunction(node) ? "skip" : node.kind === SyntaxKind.BreakStatement));

export const returns = (body: ast.Node): boolean =>
  contains(body, (node) => (isFunction(node) ? "skip" : node.kind === SyntaxKind.ReturnStatement));

/** The statements of a block, or else the one statement or expression that stands in its place. */
export function statementsOf(body: ast.Node | undefined): ast.Node[] {
  const node = body && syntax(body);
  return node?.kind === SyntaxKind.Block ? [...node.statements] : node ? [node] : [];
}
