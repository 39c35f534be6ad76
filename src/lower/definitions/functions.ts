// Functions: their frames, parameters and results.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { AWAITED, CONTENT, IS_ASYNC, RESULT, SENT } from "../../core/fields.ts";
import type { Claim, Closure, Value } from "../../core/program.ts";
import { lowerBody } from "../conditions/inlining.ts";
import { isFailureHelper } from "../contracts/bodies.ts";
import { functionContract } from "../contracts/callees.ts";
import { type Body, Context } from "../emit/context.ts";
import { ARGUMENTS, type Scope, THIS } from "../names/scopes.ts";
import { writeField } from "../places/accesses.ts";
import { declare, withFallback } from "../places/destructuring.ts";
import { enterScope, held, initialise, typeOf } from "../places/variables.ts";
import {
  type FunctionSyntax,
  hasModifier,
  isGenerator,
  isSuspending,
  lastName,
  parametersOf,
  plainName,
  syntax,
} from "../syntax.ts";

export function closure(outer: Context, node: FunctionSyntax): Value {
  const name = ownName(outer, node);
  const cx = new Context(outer.shared, outer.lowerers, node, name ?? borrowedName(outer, node), name !== undefined);
  cx.body = { ...cx.body, node, muted: name !== undefined && leavesSitesToCalls(cx, node) ? () => {} : undefined };
  bindThis(cx, cx.shared.binder.scopes.get(node)!);
  bindParameters(cx, node);
  cx.claim = claimOf(cx, node);
  if (isSuspending(node)) cx.body = { ...cx.body, ...suspend(cx, node) };
  lowerBody(cx, node.body!);
  return close(outer, cx);
}

function claimOf(cx: Context, node: FunctionSyntax): Claim | undefined {
  const result = node.type && syntax(node.type);
  if (result?.kind !== SyntaxKind.TypePredicate || result.assertsModifier || !result.type) return undefined;
  const parameter = cx.parameters.find(({ name }) => name === plainName(result.parameterName))?.value;
  const type = cx.type(result.type);
  if (parameter === undefined || type === undefined) return undefined;
  return { parameter, type, span: { ...cx.span(node), end: result.end } };
}

/** Whether the failures inside the function surely belong to the sites that call it. */
function leavesSitesToCalls(cx: Context, node: FunctionSyntax): boolean {
  const contract = functionContract(cx, node);
  if (contract === undefined) return false;
  if (contract.does !== "assert") return !contract.undeclared && isFailureHelper(node);
  if (contract.check.is === "truth" && !contract.helper) return true;
  // Whether the calls stand for all that it checks is known only once every use is lowered.
  cx.shared.asserting.add(node);
  return false;
}

/** Finishes `cx`'s function, and makes a closure of it in the function around it. */
export function close(outer: Context, cx: Context, info?: Closure["class"]): Value {
  const { id } = cx.finish();
  const captures = cx.captures.map((binding) => held(outer, binding, cx.node));
  return outer.b.emit({ op: "closure", fn: id, captures, class: info }, outer.span(cx.node));
}

export function bindThis(cx: Context, scope: Scope): Value | undefined {
  const binding = scope.bindings.get(THIS);
  if (binding === undefined) return undefined;
  const value = cx.b.emit({ op: "this" }, cx.span(cx.node), typeOf(cx, binding));
  cx.locals.set(binding, value);
  return value;
}

export function bindParameters(cx: Context, node: FunctionSyntax): void {
  enterScope(cx, node);
  const all = cx.shared.binder.scopes.get(node)!.bindings.get(ARGUMENTS);
  if (all?.used && all.declaration === node)
    initialise(cx, all, cx.b.emit({ op: "rest", index: 0 }, cx.span(node)), node);
  parametersOf(node).forEach((parameter, index) => {
    const { name, initializer, dotDotDotToken } = parameter;
    const given = cx.b.emit(
      { op: dotDotDotToken ? "rest" : "parameter", index },
      cx.span(parameter),
      cx.type(parameter),
    );
    cx.parameters.push({ name: plainName(name) ?? `argument ${index + 1}`, value: given });
    declare(cx, name, withFallback(cx, given, initializer, name));
  });
}

/** An async function or a generator returns its object whatever its body does, and the body fills that in. */
function suspend(cx: Context, node: FunctionSyntax): Pick<Body, "return" | "generator"> {
  const { b } = cx;
  const span = cx.span(node);
  const nothing = b.anyOf([], span);
  const generates = isGenerator(node);
  const entries = [{ field: CONTENT, value: nothing }];
  if (generates)
    entries.push({ field: RESULT, value: nothing }, { field: SENT, value: b.emit({ op: "absent" }, span) });
  if (generates) entries.push({ field: IS_ASYNC, value: b.literal(hasModifier(node, ModifierFlags.Async), span) });
  const object = b.emit({ op: "object", entries, model: generates ? "Generator" : "Promise" }, span);
  const [body, result] = [new Label(), new Label()];
  b.either(body, result);
  b.place(result);
  b.end({ to: "return", value: object, span });
  b.place(body);
  b.lapse(generates ? "program" : "call");
  cx.irregular = true;
  return {
    generator: generates ? object : undefined,
    return: (expression, at) => {
      const given = expression ? cx.expression(expression) : b.literal(undefined, at);
      const value = hasModifier(node, ModifierFlags.Async)
        ? b.emit({ op: "load", object: given, field: AWAITED }, at)
        : given;
      writeField(cx, object, generates ? RESULT : CONTENT, value, expression ?? node, true);
      b.end({ to: "repeat" });
    },
  };
}

/** A callback goes by the function around it. The top level is none, so there it goes by what it is passed to. */
function borrowedName(outer: Context, node: FunctionSyntax): string {
  // The copy of a fold makes the same closures as the fold itself.
  if (outer.body.watched) return ownName(outer, outer.body.node!) ?? outer.name;
  if (outer.node.kind !== SyntaxKind.SourceFile) return outer.name;
  const call = syntax(node.parent);
  const isArgument = call.kind === SyntaxKind.CallExpression || call.kind === SyntaxKind.NewExpression;
  const callee = isArgument ? lastName(call.expression) : undefined;
  return callee === undefined ? "an anonymous function" : `a callback of ${callee}`;
}

function ownName(cx: Context, node: FunctionSyntax): string | undefined {
  let holder = syntax(node);
  const isAnonymous = node.kind === SyntaxKind.ArrowFunction || node.kind === SyntaxKind.FunctionExpression;
  if (isAnonymous)
    do holder = syntax(holder.parent);
    while (
      holder.kind === SyntaxKind.ParenthesizedExpression ||
      holder.kind === SyntaxKind.AsExpression ||
      holder.kind === SyntaxKind.SatisfiesExpression
    );
  const key =
    holder.kind === SyntaxKind.Parameter
      ? undefined
      : ((holder as Partial<ast.MethodDeclaration>).name ?? (node as Partial<ast.FunctionExpression>).name);
  const isDefault = holder.kind === SyntaxKind.ExportAssignment || holder.kind === SyntaxKind.FunctionDeclaration;
  const name = key ? plainName(key) : isDefault ? "default" : undefined;
  const owner = name === undefined ? undefined : cx.shared.hierarchy.declaredBy(holder.parent);
  return owner ? `${owner.name}.${name}` : name;
}
