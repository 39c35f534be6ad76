// The ways to stop that are no failures: the validation that the configuration names, and a successful exit.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { ClassInfo } from "../../core/constructors.ts";
import type { Context } from "../emit/context.ts";
import { contains, erased, type FunctionSyntax, lastName } from "../syntax.ts";

/** A function of the platform that never returns, and is given the status 0, ends the run with nothing failed. */
export function isSuccessfulExit(cx: Context, { expression, arguments: args }: ast.CallExpression): boolean {
  return cx.names.of(expression)?.is === "external" && args.length === 1 && cx.names.constant(args[0]!)?.value === 0;
}

/** Whether the configuration names this error class or function as deliberate validation. */
export function isDeliberate(cx: Context, expression: ast.Node): boolean {
  const { deliberate } = cx.shared.options;
  const node = erased(expression);
  const callee =
    node.kind === SyntaxKind.NewExpression || node.kind === SyntaxKind.CallExpression ? node.expression : undefined;
  if (deliberate.length === 0 || callee === undefined) return false;
  let link: ClassInfo["parent"] = cx.shared.hierarchy.named(callee);
  for (; typeof link === "object"; link = link.parent) if (deliberate.includes(link.name)) return true;
  return deliberate.includes(lastName(callee) ?? "") || deliberate.includes(callee.getText());
}

export function failsDeliberately(cx: Context, { body }: FunctionSyntax): boolean {
  return contains(body!, (node) => isDeliberate(cx, node.kind === SyntaxKind.ThrowStatement ? node.expression : node));
}
