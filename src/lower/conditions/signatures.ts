// Whether a call fails or asserts, by the declaration of its callee.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import type { ClassInfo } from "../../core/constructors.ts";
import type { Type } from "../../core/types.ts";
import type { Context } from "../emit/context.ts";
import { mayFail } from "../names/members.ts";
import { externalKey } from "../platform/externals.ts";
import {
  bare,
  contains,
  erased,
  type FunctionSyntax,
  isFunction,
  isSuspending,
  lastName,
  parametersOf,
  plainName,
  syntax,
} from "../syntax.ts";
import type { Signature } from "../types/table.ts";

export type Contract =
  | { readonly does: "never" }
  /** `type` is set for `asserts parameter is type`. If not `trusted`, a value that fails the check may yet get past. */
  | { readonly does: "assert"; readonly parameter: number; readonly type?: ast.Node | Type; readonly trusted: boolean };

/** Through how many functions without an annotation a failure is followed. */
const MAX_WRAPPERS = 3;

/** A `break` shows that some clause of a `switch` does not fail. */
const signsOfWork = new Set([
  SyntaxKind.BreakStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.WhileStatement,
]);

export function contractOf(cx: Context, callee: ast.Node): Contract | undefined {
  if (cx.body.source.model) return undefined;
  const literal = erased(callee);
  const declaration = isFunction(literal) ? literal : cx.names.function(callee);
  if (declaration) return declaredContract(cx, declaration);
  const signature = externalSignature(cx, callee) ?? otherSignature(cx, callee);
  if (signature?.never) return { does: "never" };
  return signature?.asserts && { does: "assert", ...signature.asserts, trusted: true };
}

/** As `contractOf`, but only for a function of the program that never returns. The compiler is not asked. */
export function evidentFailure(cx: Context, callee: ast.Node): Contract | undefined {
  const declaration = cx.body.source.model ? undefined : cx.names.function(callee);
  return declaration && neverReturns(cx, declaration) ? { does: "never" } : undefined;
}

/** Whether the failures inside belong to the sites that call it. A main loop never returns either, but is no failure. */
export const isFailureHelper = (declaration: FunctionSyntax): boolean =>
  !contains(declaration.body!, (node) => (isFunction(node) ? "skip" : signsOfWork.has(node.kind)));

export function declaredContract(cx: Context, declaration: FunctionSyntax): Contract | undefined {
  if (neverReturns(cx, declaration)) return { does: "never" };
  const result = resultType(declaration);
  const predicate = result && syntax(result);
  if (predicate?.kind !== SyntaxKind.TypePredicate || !predicate.assertsModifier) return undefined;
  const names = parametersOf(declaration).map(({ name }) => plainName(name));
  const parameter = names.indexOf(plainName(predicate.parameterName));
  if (parameter < 0 && predicate.type === undefined) return undefined;
  const trusted = predicate.type === undefined && failsUnless(cx, declaration, names[parameter]!);
  return parameter < 0 ? undefined : { does: "assert", parameter, type: predicate.type, trusted };
}

export function externalSignature(cx: Context, callee: ast.Node): Signature | undefined {
  const meaning = cx.body.source.model ? undefined : cx.names.of(callee);
  if (meaning?.is !== "external") return undefined;
  const key = externalKey(cx.names, callee, meaning);
  return cached(cx.shared.signatures, key, () => cx.shared.types.signatureOf(callee));
}

/** A method, or a variable whose annotation is a function type. The compiler is asked only where the text hints so. */
function otherSignature(cx: Context, callee: ast.Node): Signature | undefined {
  const node = erased(callee);
  const meaning = cx.names.of(node);
  const declaration = meaning?.is === "binding" ? meaning.binding.declaration : undefined;
  const annotation =
    declaration?.kind === SyntaxKind.VariableDeclaration || declaration?.kind === SyntaxKind.Parameter
      ? declaration.type
      : undefined;
  const hinted =
    node.kind === SyntaxKind.PropertyAccessExpression
      ? cx.shared.binder.members.failing.has(node.name.text)
      : annotation?.kind === SyntaxKind.FunctionType && mayFail((annotation as ast.FunctionTypeNode).type);
  return hinted ? cx.shared.types.signatureOf(node) : undefined;
}

/** An arrow function can assert only through the annotation of its variable. */
function resultType(declaration: FunctionSyntax): ast.Node | undefined {
  const parent = syntax(declaration.parent);
  const annotation = parent.kind === SyntaxKind.VariableDeclaration ? parent.type : undefined;
  return annotation?.kind === SyntaxKind.FunctionType ? (annotation as ast.FunctionTypeNode).type : declaration.type;
}

function statementsOf(body: ast.Node | undefined): ast.Node[] {
  const node = body && syntax(body);
  return node?.kind === SyntaxKind.Block ? [...node.statements] : node ? [node] : [];
}

function neverReturns(cx: Context, declaration: FunctionSyntax, depth = 0): boolean {
  const result = resultType(declaration);
  if (result) return result.kind === SyntaxKind.NeverKeyword;
  const statements = statementsOf(declaration.body);
  const last = statements.pop();
  if (last === undefined || isSuspending(declaration)) return false;
  if (last.kind === SyntaxKind.ThrowStatement) return !returns(declaration.body!);
  const end = syntax(last);
  const isStatement = end.kind === SyntaxKind.ExpressionStatement || end.kind === SyntaxKind.ReturnStatement;
  const call = isStatement ? end.expression && bare(end.expression) : bare(end);
  if (call?.kind !== SyntaxKind.CallExpression || depth === MAX_WRAPPERS || !statements.every(isStraight)) return false;
  const callee = cx.names.function(call.expression);
  return callee !== undefined && neverReturns(cx, callee, depth + 1);
}

const isStraight = ({ kind }: ast.Node): boolean =>
  kind === SyntaxKind.ExpressionStatement || kind === SyntaxKind.VariableStatement;

const returns = (body: ast.Node): boolean =>
  contains(body, (node) => (isFunction(node) ? "skip" : node.kind === SyntaxKind.ReturnStatement));

/** Whether the body has the shape `if (!parameter) fail` or `if (parameter) return; fail`. */
function failsUnless(cx: Context, declaration: FunctionSyntax, parameter: string): boolean {
  const fails = (statements: ast.Node[]): boolean => {
    const last = statements.at(-1) && syntax(statements.at(-1)!);
    if (last === undefined || statements.some(returns)) return false;
    const call = last.kind === SyntaxKind.ExpressionStatement ? bare(last.expression) : undefined;
    if (call?.kind !== SyntaxKind.CallExpression) return last.kind === SyntaxKind.ThrowStatement;
    return cx.names.function(call.expression) !== declaration && contractOf(cx, call.expression)?.does === "never";
  };
  const statements = statementsOf(declaration.body);
  const index = statements.findIndex(({ kind }) => kind === SyntaxKind.IfStatement);
  const check = statements[index] as ast.IfStatement | undefined;
  if (check === undefined || statements.slice(0, index).some(returns)) return false;
  const test = bare(check.expression);
  if (test.kind === SyntaxKind.PrefixUnaryExpression && test.operator === SyntaxKind.ExclamationToken) {
    return lastName(test.operand) === parameter && fails(statementsOf(check.thenStatement));
  }
  return lastName(test) === parameter && fails([...statementsOf(check.elseStatement), ...statements.slice(index + 1)]);
}

/** `process.exit(0)` never returns, but nothing has failed. */
export function isSuccessfulExit(cx: Context, { expression, arguments: args }: ast.CallExpression): boolean {
  const isExit = lastName(expression) === "exit" && cx.names.of(expression)?.is === "external";
  return isExit && args.length === 1 && cx.names.constant(args[0]!)?.value === 0;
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
