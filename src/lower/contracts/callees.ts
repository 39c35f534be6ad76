// The contract of a callee: by its body where that is known, and otherwise by its declaration.

import type * as ast from "typescript/ast";
import { ModifierFlags, NodeFlags, SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import { type ClassInfo, extendsClass } from "../../core/constructors.ts";
import type { Context } from "../emit/context.ts";
import type { Shared } from "../emit/shared.ts";
import { externalKey } from "../names/externals.ts";
import { mayFail } from "../names/members.ts";
import { nodeAssertion } from "../platform/node-assert.ts";
import { erased, type FunctionSyntax, hasModifier, isFunction, outermost, type Syntax } from "../syntax.ts";
import type { Signature } from "../types/table.ts";
import { contractByBody, MAX_WRAPPERS } from "./bodies.ts";
import type { Assertion, Check, Contract } from "./contract.ts";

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

/** As `contractOf`, but only by a body of the program, so that the compiler is hardly ever asked. */
export function evidentContract(cx: Context, callee: ast.Node): Contract | undefined {
  if (cx.body.source.model) return undefined;
  const declaration = cx.names.function(callee);
  return declaration ? functionContract(cx, declaration) : methodContract(cx, erased(callee), 0);
}

export function functionContract(cx: Context, declaration: FunctionSyntax, depth = 0): Contract | undefined {
  if (declaration.body === undefined) return undefined;
  const contracts = (cached(known, cx.shared, () => [])[depth] ??= new Map());
  return cached(contracts, declaration, () =>
    contractByBody(cx, declaration, (callee) => contractOf(cx, callee, depth + 1)),
  );
}

/** Whether the expression is a call that is meant not to return. */
export function isFailure(cx: Context, expression: ast.Node): boolean {
  const node = erased(expression);
  const isCall = node.kind === SyntaxKind.CallExpression && !(node.flags & NodeFlags.OptionalChain);
  const contract = isCall ? contractOf(cx, node.expression) : undefined;
  return contract !== undefined && contract.does !== "assert";
}

export function externalSignature(cx: Context, callee: ast.Node): Signature | undefined {
  const meaning = cx.body.source.model ? undefined : cx.names.of(callee);
  if (meaning?.is !== "external") return undefined;
  const key = externalKey(cx.names, callee, meaning);
  return cached(cx.shared.signatures, key, () => cx.shared.types.signatureOf(callee));
}

function nodeContract(cx: Context, callee: ast.Node): Contract | undefined {
  const assertion = nodeAssertion(cx.names, callee);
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
    return {
      does: bodies?.filter(mayBeIt).every((body) => functionContract(cx, body, depth)?.does === "never")
        ? "never"
        : "complain",
    };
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
    asksMore: contracts?.some((each) => each?.does === "assert" && each.asksMore),
  };
}

/** By the body of the method that the callee resolves to, if all that override it do the same. */
function methodContract(cx: Context, callee: Syntax, depth: number): Contract | undefined {
  if (callee.kind !== SyntaxKind.PropertyAccessExpression || callee.flags & NodeFlags.OptionalChain) return undefined;
  const { binder, hierarchy, types } = cx.shared;
  const namesakes = binder.members.namesakes(callee.name.text);
  if (!namesakes.some((body) => functionContract(cx, body, depth))) return undefined;
  const own = namesakes.find((body) => memberOf(body) === types.declarationOf(callee.name));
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
  // Any object with a method of the name may stand in for the receiver, unless that is private or a class by its name.
  const member = memberOf(own);
  const isPrivate = hasModifier(member, ModifierFlags.Private) || callee.name.kind === SyntaxKind.PrivateIdentifier;
  const isUnique = isPrivate || cx.names.definition(callee.expression) === member.parent;
  const isOpen = binder.members.forwarded.has(callee.name.text) || (owner !== undefined && hierarchy.isOpen(owner));
  // A cast is lowered in the place of its call, so its body must be the only one.
  const hasRivals =
    contract.does === "assert" && contract.check.is === "cast" ? namesakes.length > 1 : differing.length > 0;
  const isSealed = isUnique || !(isOpen || hasRivals);
  const isCertain = isSealed && bodiesOf(cx, callee) !== undefined;
  if (contract.does !== "assert") return { does: isCertain ? contract.does : "complain", undeclared: true };
  if (contract.check.is !== "truth") return contract.check.is === "cast" && isCertain ? contract : undefined;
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
