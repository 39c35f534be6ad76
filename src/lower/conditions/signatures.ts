// Whether a call fails or asserts: by its callee's body where there is one, and otherwise by its declaration.

import type * as ast from "typescript/ast";
import { ModifierFlags, NodeFlags, SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import { type ClassInfo, extendsClass } from "../../core/constructors.ts";
import type { Type } from "../../core/types.ts";
import type { Context } from "../emit/context.ts";
import type { Shared } from "../emit/shared.ts";
import { externalKey } from "../names/externals.ts";
import { mayFail } from "../names/members.ts";
import { type Equality, nodeAssertion } from "../platform/node-assert.ts";
import {
  bare,
  contains,
  erased,
  type FunctionSyntax,
  hasModifier,
  isFunction,
  isGenerator,
  isSuspending,
  lastName,
  outermost,
  parametersOf,
  plainName,
  type Syntax,
  syntax,
} from "../syntax.ts";
import type { Signature } from "../types/table.ts";
import { CheckReader, type Demand } from "./checks.ts";
import { alwaysFail, type Halts, isEndless, returns, statementsOf } from "./endings.ts";

export type Contract = Failing | Assertion;

export interface Failing {
  /** After "complain" the run may go on: the body of a `never` function may return, and a method may be replaced. */
  readonly does: "never" | "complain";
  /** Its declaration promises a result, and only its body shows that it throws. */
  readonly undeclared?: true;
}

export interface Assertion {
  readonly does: "assert";
  readonly check: Check;
  /** If not, a value that fails the check may yet get past. */
  readonly trusted: boolean;
  /** It changes nothing when the check passes. */
  readonly quiet: boolean;
  /** The function, if it is not declared to assert, and only its body shows that it does. */
  readonly helper?: FunctionSyntax;
}

export type Check =
  /** If `onlyTested`, the callee makes no other use of the argument. */
  | (Demand & { readonly is: "truth"; readonly onlyTested: boolean })
  | { readonly is: "type"; readonly parameter: number; readonly type: ast.Node | Type }
  /** The argument passes a predicate, or is of a class, that the call also gives. */
  | { readonly is: "cast"; readonly parameter: number }
  | Equality;

/** Through how many functions a failure is followed. One that lies deeper may not happen. */
const MAX_WRAPPERS = 4;

/** A `break` shows that some clause of a `switch` does not fail. */
const signsOfWork = new Set([
  SyntaxKind.BreakStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.WhileStatement,
]);

/** For each depth apart, so that no answer depends on which was asked first. */
const known = new WeakMap<Shared, Map<FunctionSyntax, Contract | undefined>[]>();

/** `depth` counts the functions through which a failure has been followed to this callee. */
export function contractOf(cx: Context, callee: ast.Node, depth = 0): Contract | undefined {
  if (cx.body.source.model || depth > MAX_WRAPPERS) return undefined;
  const node = erased(callee);
  const declaration = isFunction(node) ? node : cx.names.function(node);
  if (declaration) return functionContract(cx, declaration, depth);
  return nodeContract(cx, node) ?? promisedContract(cx, node, depth) ?? methodContract(cx, node, depth);
}

/** As `contractOf`, but only for a function of the program, which the compiler need not be asked about. */
export function evidentContract(cx: Context, callee: ast.Node): Contract | undefined {
  const declaration = cx.body.source.model ? undefined : cx.names.function(callee);
  return declaration && functionContract(cx, declaration);
}

export function functionContract(cx: Context, declaration: FunctionSyntax, depth = 0): Contract | undefined {
  if (declaration.body === undefined) return undefined;
  const contracts = (cached(known, cx.shared, () => [])[depth] ??= new Map());
  return cached(
    contracts,
    declaration,
    () => declaredContract(cx, declaration, depth) ?? inferredContract(cx, declaration, depth),
  );
}

/** Whether the expression is a call that is meant not to return. */
export function isFailure(cx: Context, expression: ast.Node): boolean {
  const node = erased(expression);
  const isCall = node.kind === SyntaxKind.CallExpression && !(node.flags & NodeFlags.OptionalChain);
  const contract = isCall ? contractOf(cx, node.expression) : undefined;
  return contract !== undefined && contract.does !== "assert";
}

/** Whether the failures inside belong to the sites that call it. A main loop never returns either, but is no failure. */
export const isFailureHelper = (declaration: FunctionSyntax): boolean =>
  !contains(declaration.body!, (node) => (isFunction(node) ? "skip" : signsOfWork.has(node.kind)));

export function externalSignature(cx: Context, callee: ast.Node): Signature | undefined {
  const meaning = cx.body.source.model ? undefined : cx.names.of(callee);
  if (meaning?.is !== "external") return undefined;
  const key = externalKey(cx.names, callee, meaning);
  return cached(cx.shared.signatures, key, () => cx.shared.types.signatureOf(callee));
}

function declaredContract(cx: Context, declaration: FunctionSyntax, depth: number): Contract | undefined {
  if (isMeantToFail(cx, declaration)) return { does: halts(cx, declaration, depth) ? "never" : "complain" };
  const result = resultType(declaration);
  const predicate = result && syntax(result);
  if (predicate?.kind !== SyntaxKind.TypePredicate || !predicate.assertsModifier) return undefined;
  const names = parametersOf(declaration).map(({ name }) => plainName(name));
  const parameter = names.indexOf(plainName(predicate.parameterName));
  if (parameter < 0) return undefined;
  const halting = haltingAt(cx, depth + 1);
  const isFailing = (node: ast.Node): boolean => isStatement(node) && alwaysFail([node], halting);
  const quiet = !cx.shared.mayHaveEffect(declaration.body!, isFailing);
  const { type } = predicate;
  if (type) return { does: "assert", check: { is: "type", parameter, type }, trusted: false, quiet };
  const [reader, demand] = [readerOf(cx, declaration, depth), { parameter, expect: true }];
  const check: Check = { is: "truth", ...demand, onlyTested: reader.readsOnce(parameter) };
  return { does: "assert", check, trusted: reader.enforces(demand), quiet };
}

/** What a function does that its declaration does not say. */
function inferredContract(cx: Context, helper: FunctionSyntax, depth: number): Contract | undefined {
  const contract = isGenerator(helper) ? undefined : (throwing(cx, helper, depth) ?? checking(cx, helper, depth));
  return contract && !failsDeliberately(cx, helper) ? contract : undefined;
}

export function failsDeliberately(cx: Context, { body }: FunctionSyntax): boolean {
  return contains(body!, (node) => isDeliberate(cx, node.kind === SyntaxKind.ThrowStatement ? node.expression : node));
}

/** To end the process, or to loop for ever, is not to throw. */
function throwing(cx: Context, declaration: FunctionSyntax, depth: number): Failing | undefined {
  const throws: Halts = (call) =>
    (cx.names.of(call.expression)?.is !== "external" || nodeContract(cx, call.expression) !== undefined) &&
    haltingAt(cx, depth + 1)(call);
  const statements = statementsOf(declaration.body);
  if (!alwaysFail(statements.slice(-1), throws) || !alwaysFail(statements, throws)) return undefined;
  if (contains(declaration.body!, (node) => (isFunction(node) ? "skip" : isEndless(node)))) return undefined;
  return { does: isSuspending(declaration) ? "complain" : "never", undeclared: true };
}

function checking(cx: Context, helper: FunctionSyntax, depth: number): Assertion | undefined {
  if (isSuspending(helper)) return undefined;
  const reader = readerOf(cx, helper, depth);
  const demand = reader.soleDemand();
  if (demand) {
    const check: Check = { is: "truth", ...demand, onlyTested: reader.readsOnce(demand.parameter) };
    const isFailing = (node: ast.Node): boolean => isStatement(node) && alwaysFail([node], haltingAt(cx, depth + 1));
    return { does: "assert", check, trusted: true, quiet: !cx.shared.mayHaveEffect(helper.body!, isFailing), helper };
  }
  const parameter = reader.castParameter();
  if (parameter === undefined) return undefined;
  return { does: "assert", check: { is: "cast", parameter }, trusted: false, quiet: false, helper };
}

function readerOf(cx: Context, declaration: FunctionSyntax, depth: number): CheckReader {
  const demandOf = ({ expression }: ast.CallExpression): Demand | undefined => {
    const contract = contractOf(cx, expression, depth + 1);
    return contract?.does === "assert" && contract.trusted && contract.check.is === "truth"
      ? contract.check
      : undefined;
  };
  return new CheckReader(declaration, {
    bindings: cx.shared.binder.bindings,
    halts: haltingAt(cx, depth + 1),
    demandOf,
  });
}

function nodeContract(cx: Context, callee: ast.Node): Contract | undefined {
  const assertion = nodeAssertion(cx.names.of(callee));
  if (assertion === undefined) return undefined;
  if (assertion === "fail") return { does: "never" };
  const check: Check = assertion === "ok" ? { is: "truth", parameter: 0, expect: true, onlyTested: true } : assertion;
  return { does: "assert", check, trusted: true, quiet: true };
}

/** By the callee's type. Only one with no body is taken at its word. */
function promisedContract(cx: Context, callee: Syntax, depth: number): Contract | undefined {
  const external = externalSignature(cx, callee);
  const signature = external ?? otherSignature(cx, callee);
  if (!signature?.never && !signature?.asserts) return undefined;
  const bodies = external ? [] : bodiesOf(cx, callee);
  if (!signature.asserts) {
    const mayBeIt = (body: FunctionSyntax): boolean =>
      (body.type?.kind ?? SyntaxKind.NeverKeyword) === SyntaxKind.NeverKeyword;
    return { does: bodies?.filter(mayBeIt).every((body) => halts(cx, body, depth)) ? "never" : "complain" };
  }
  const contracts = bodies?.map((body) => functionContract(cx, body, depth));
  const all = (holds: (each: Assertion) => boolean): boolean =>
    contracts?.every((each) => each?.does === "assert" && holds(each)) ?? false;
  const { parameter, type } = signature.asserts;
  const demandsIt = ({ check }: Assertion): boolean =>
    check.is === "truth" && check.parameter === parameter && check.expect;
  const onlyTested = all(({ check }) => check.is === "truth" && check.onlyTested);
  return {
    does: "assert",
    check: type ? { is: "type", parameter, type } : { is: "truth", parameter, expect: true, onlyTested },
    trusted: all((each) => each.trusted && demandsIt(each)),
    quiet: all((each) => each.quiet),
  };
}

/** By the body of the method that the callee resolves to, if all that override it do the same. */
function methodContract(cx: Context, callee: Syntax, depth: number): Contract | undefined {
  if (callee.kind !== SyntaxKind.PropertyAccessExpression || callee.flags & NodeFlags.OptionalChain) return undefined;
  const { binder, hierarchy, types } = cx.shared;
  const namesakes = binder.members.namesakes(callee.name.text);
  if (!namesakes.some((body) => functionContract(cx, body, depth))) return undefined;
  const member = types.declarationOf(callee.name);
  const own = namesakes.find((body) => memberOf(body) === member);
  const contract = own && functionContract(cx, own, depth);
  if (own === undefined || contract === undefined) return undefined;

  const classOf = (body: FunctionSyntax): ClassInfo | undefined => hierarchy.declaredBy(memberOf(body).parent);
  const owner = classOf(own);
  const overrides = (body: FunctionSyntax): boolean => {
    const info = classOf(body);
    return owner !== undefined && info !== undefined && extendsClass(info, owner) === true;
  };
  const differing = namesakes.filter((body) => !isAlike(contract, functionContract(cx, body, depth)));
  if (differing.some(overrides)) return undefined;
  // Any object with a method of the name may stand in for an instance, unless the method is private.
  const isPrivate =
    hasModifier(memberOf(own), ModifierFlags.Private) || callee.name.kind === SyntaxKind.PrivateIdentifier;
  const isSealed = isPrivate || (differing.length === 0 && !(owner && hierarchy.isOpen(owner)));
  const isCertain = isSealed && bodiesOf(cx, callee) !== undefined;
  if (contract.does !== "assert") return { does: isCertain ? contract.does : "complain", undeclared: true };
  if (contract.check.is !== "truth") return undefined;
  return isCertain
    ? contract
    : { ...contract, check: { ...contract.check, onlyTested: false }, trusted: false, quiet: false };
}

/** The method, or the field whose value the function is. */
const memberOf = (body: FunctionSyntax): ast.Node =>
  body.kind === SyntaxKind.MethodDeclaration ? body : outermost(body).parent;

function isAlike(one: Contract, other: Contract | undefined): boolean {
  if (one.does !== "assert" || other?.does !== "assert") return one.does === other?.does;
  const promises = ({ check, trusted, quiet }: Assertion): string =>
    check.is === "truth" ? JSON.stringify([check, trusted, quiet]) : check.is;
  return promises(one) === promises(other);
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
  return ({ expression }) => contractOf(cx, expression, depth)?.does === "never";
}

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
