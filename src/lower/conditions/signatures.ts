// Whether a call fails or asserts, by the declaration of its callee. Only one with no body is taken at its word.

import type * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import type { ClassInfo } from "../../core/constructors.ts";
import type { Type } from "../../core/types.ts";
import type { Context } from "../emit/context.ts";
import { mayFail } from "../names/members.ts";
import { externalKey, importedMember } from "../names/externals.ts";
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
import { alwaysFail, type Halts, returns, statementsOf } from "./endings.ts";

export type Contract =
  | { readonly does: "never" }
  /** It is declared never to return, so a call is a failure. But its body may return, and the run then goes on. */
  | { readonly does: "complain" }
  | Assertion;

export interface Assertion {
  readonly does: "assert";
  readonly parameter: number;
  /** Set for `asserts parameter is type`. */
  readonly type?: ast.Node | Type;
  /** If not, a value that fails the check may yet get past. */
  readonly trusted: boolean;
  /** It changes nothing when the check passes. */
  readonly quiet: boolean;
}

/** Through how many functions a failure is followed. One that lies deeper may not happen. */
const MAX_WRAPPERS = 4;

const exits = new Set<string | undefined>(["process.exit", "Deno.exit"]);

/** A `break` shows that some clause of a `switch` does not fail. */
const signsOfWork = new Set([
  SyntaxKind.BreakStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.WhileStatement,
]);

/** `depth` counts the functions through which a failure has been followed to this callee. */
export function contractOf(cx: Context, callee: ast.Node, depth = 0): Contract | undefined {
  if (cx.body.source.model) return undefined;
  const literal = erased(callee);
  const declaration = isFunction(literal) ? literal : cx.names.function(callee);
  if (declaration) return declaredContract(cx, declaration, depth);
  const external = externalSignature(cx, callee);
  const signature = external ?? otherSignature(cx, callee);
  if (!signature?.never && !signature?.asserts) return undefined;
  const bodies = external ? [] : bodiesOf(cx, callee);
  if (!signature.asserts) {
    const mayBeIt = (body: FunctionSyntax): boolean =>
      (body.type?.kind ?? SyntaxKind.NeverKeyword) === SyntaxKind.NeverKeyword;
    return { does: bodies?.filter(mayBeIt).every((body) => halts(cx, body, depth)) ? "never" : "complain" };
  }
  const contracts = bodies?.map((body) => declaredContract(cx, body, depth));
  const all = (promise: "trusted" | "quiet"): boolean =>
    contracts?.every((each) => each?.does === "assert" && each[promise]) ?? false;
  return { does: "assert", ...signature.asserts, trusted: all("trusted"), quiet: all("quiet") };
}

/** Whether the expression is a call that is meant not to return. */
export function isFailure(cx: Context, expression: ast.Node): boolean {
  const node = erased(expression);
  const isCall = node.kind === SyntaxKind.CallExpression && !(node.flags & NodeFlags.OptionalChain);
  const contract = isCall ? contractOf(cx, node.expression) : undefined;
  return contract?.does === "never" || contract?.does === "complain";
}

/** As `contractOf`, but only for a function of the program that is meant never to return. */
export function evidentFailure(cx: Context, callee: ast.Node): Contract | undefined {
  const declaration = cx.body.source.model ? undefined : cx.names.function(callee);
  return declaration && isMeantToFail(cx, declaration) ? declaredContract(cx, declaration) : undefined;
}

/** Whether the failures inside belong to the sites that call it. A main loop never returns either, but is no failure. */
export const isFailureHelper = (declaration: FunctionSyntax): boolean =>
  !contains(declaration.body!, (node) => (isFunction(node) ? "skip" : signsOfWork.has(node.kind)));

export function declaredContract(cx: Context, declaration: FunctionSyntax, depth = 0): Contract | undefined {
  if (isMeantToFail(cx, declaration)) return { does: halts(cx, declaration, depth) ? "never" : "complain" };
  const result = resultType(declaration);
  const predicate = result && syntax(result);
  if (predicate?.kind !== SyntaxKind.TypePredicate || !predicate.assertsModifier) return undefined;
  const names = parametersOf(declaration).map(({ name }) => plainName(name));
  const parameter = names.indexOf(plainName(predicate.parameterName));
  if (parameter < 0) return undefined;
  const halting = haltingAt(cx, depth + 1);
  const trusted = predicate.type === undefined && failsUnless(declaration, names[parameter]!, halting);
  const isFailing = (node: ast.Node): boolean => isStatement(node) && alwaysFail([node], halting);
  const quiet = !cx.shared.mayHaveEffect(declaration.body!, isFailing);
  return { does: "assert", parameter, type: predicate.type, trusted, quiet };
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

/** The functions of the program that a method may be. Undefined if the callee may be any function of its type. */
function bodiesOf(cx: Context, callee: ast.Node): readonly FunctionSyntax[] | undefined {
  const node = erased(callee);
  return node.kind === SyntaxKind.PropertyAccessExpression
    ? cx.shared.binder.members.bodiesOf(node.name.text)
    : undefined;
}

/** An arrow function can assert only through the annotation of its variable. */
function resultType(declaration: FunctionSyntax): ast.Node | undefined {
  const parent = syntax(declaration.parent);
  const annotation = parent.kind === SyntaxKind.VariableDeclaration ? parent.type : undefined;
  return annotation?.kind === SyntaxKind.FunctionType ? (annotation as ast.FunctionTypeNode).type : declaration.type;
}

/** Whether it is declared `never`, or has no annotation and plainly ends in a failure. */
function isMeantToFail(cx: Context, declaration: FunctionSyntax, depth = 0): boolean {
  const result = resultType(declaration);
  if (result) return result.kind === SyntaxKind.NeverKeyword;
  const statements = statementsOf(declaration.body);
  const last = statements.pop();
  if (last === undefined || isSuspending(declaration)) return false;
  if (last.kind === SyntaxKind.ThrowStatement) return !returns(declaration.body!);
  const end = syntax(last);
  const wraps = end.kind === SyntaxKind.ExpressionStatement || end.kind === SyntaxKind.ReturnStatement;
  const call = wraps ? end.expression && bare(end.expression) : bare(end);
  if (call?.kind !== SyntaxKind.CallExpression || depth === MAX_WRAPPERS || !statements.every(isStraight)) return false;
  const callee = cx.names.function(call.expression);
  return callee !== undefined && isMeantToFail(cx, callee, depth + 1);
}

const isStatement = ({ kind }: ast.Node): boolean =>
  kind === SyntaxKind.Block || (kind >= SyntaxKind.FirstStatement && kind <= SyntaxKind.LastStatement);

const isStraight = ({ kind }: ast.Node): boolean =>
  kind === SyntaxKind.ExpressionStatement || kind === SyntaxKind.VariableStatement;

/** Whether the body bears out that the function never returns. */
function halts(cx: Context, declaration: FunctionSyntax, depth: number): boolean {
  return alwaysFail(statementsOf(declaration.body), haltingAt(cx, depth + 1));
}

function haltingAt(cx: Context, depth: number): Halts {
  return (callee) => depth <= MAX_WRAPPERS && contractOf(cx, callee, depth)?.does === "never";
}

/** Whether the body has the shape `if (!parameter) fail` or `if (parameter) return; fail`. */
function failsUnless(declaration: FunctionSyntax, parameter: string, halting: Halts): boolean {
  const statements = statementsOf(declaration.body);
  const index = statements.findIndex(({ kind }) => kind === SyntaxKind.IfStatement);
  const check = statements[index] as ast.IfStatement | undefined;
  if (check === undefined || statements.slice(0, index).some(returns)) return false;
  const test = bare(check.expression);
  const isNegated = test.kind === SyntaxKind.PrefixUnaryExpression && test.operator === SyntaxKind.ExclamationToken;
  const tested = isNegated ? erased(test.operand) : erased(test);
  if (tested.kind !== SyntaxKind.Identifier || tested.text !== parameter) return false;
  const branch = isNegated ? check.thenStatement : check.elseStatement;
  return alwaysFail([...statementsOf(branch), ...statements.slice(index + 1)], halting);
}

/** `process.exit(0)` never returns, but nothing has failed. */
export function isSuccessfulExit(cx: Context, { expression, arguments: args }: ast.CallExpression): boolean {
  const member = importedMember(cx.names.of(expression));
  const isExit = exits.has(member ? [member.module, ...member.path].join(".") : cx.names.platformName(expression));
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
