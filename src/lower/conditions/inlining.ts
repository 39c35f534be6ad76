// Lowers a function's body in the place of a call, so that its tests are the caller's own: predicates are then views
// that are judged by what they do, and not by what they declare.

import type * as ast from "typescript/ast";
import { NodeFlags, SyntaxKind } from "typescript/ast";
import type { Label } from "../../core/builder.ts";
import { cached } from "../../core/cached.ts";
import type { Value } from "../../core/program.ts";
import { functionContract } from "../contracts/callees.ts";
import type { Body, Context } from "../emit/context.ts";
import { ARGUMENTS, type Binding, THIS } from "../names/scopes.ts";
import { declare, withFallback } from "../places/destructuring.ts";
import { enterScope } from "../places/variables.ts";
import {
  callOf,
  contains,
  erased,
  type FunctionSyntax,
  isAssignment,
  isFunction,
  isIncrement,
  isSuspending,
  parametersOf,
  type Syntax,
} from "../syntax.ts";

/** The most syntax nodes in a function that is inlined. */
const MAX_INLINED_SIZE = 120;
/** How deep inlined functions nest, and the most that one function takes in. A call past either stays a call. */
const MAX_INLINED_DEPTH = 3;
const MAX_INLINED_CALLS = 400;

const shapes = new WeakMap<FunctionSyntax, "plain" | "throws" | undefined>();

/** The function that `expression` names, if that is small, has no loop, closure or assignment, and may be inlined here. */
export function inlinableFunction(cx: Context, expression: ast.Node, mayThrow: boolean): FunctionSyntax | undefined {
  const given = erased(cx.argumentFor(expression));
  const callee = given !== erased(expression) && isFunction(given) ? given : cx.names.function(given);
  return callee && inlinableBody(cx, callee, mayThrow);
}

export function inlinableBody(cx: Context, callee: FunctionSyntax, mayThrow: boolean): FunctionSyntax | undefined {
  if (callee === cx.node || cx.inlining.includes(callee)) return undefined;
  if (cx.inlining.length >= MAX_INLINED_DEPTH || cx.inlinedCalls >= MAX_INLINED_CALLS) return undefined;
  if (cx.shared.sources.get(callee.getSourceFile())!.model) return undefined;
  const shape = cached(shapes, callee, () => shapeOf(cx, callee));
  return shape === "plain" || (mayThrow && shape === "throws") ? callee : undefined;
}

export function inlinable(cx: Context, call: ast.CallExpression, mayThrow: boolean): FunctionSyntax | undefined {
  const staysCall = (call.flags & NodeFlags.OptionalChain) !== 0 || cx.body.watched?.has(call);
  const callee = staysCall ? undefined : inlinableFunction(cx, call.expression, mayThrow);
  return callee && !call.arguments.some(({ kind }) => kind === SyntaxKind.SpreadElement) ? callee : undefined;
}

/** A function that is given one that fails stays a call, which may be that of a fold. */
export function inlinedPredicate(cx: Context, call: ast.CallExpression): FunctionSyntax | undefined {
  const callee = call.arguments.length > 0 ? inlinable(cx, call, false) : undefined;
  const isFailing = (node: Syntax): boolean => {
    const declaration = isFunction(node)
      ? node
      : node.kind === SyntaxKind.Identifier && !callOf(node) && cx.names.function(node);
    return Boolean(declaration && functionContract(cx, declaration));
  };
  return callee && !call.arguments.some((argument) => contains(argument, isFailing)) ? callee : undefined;
}

export function inlineCondition(
  cx: Context,
  call: ast.CallExpression,
  callee: FunctionSyntax,
  yes: Label,
  no: Label,
): void {
  const args = [...call.arguments].map((argument) => cx.expression(argument));
  const finish = (result: ast.Node | undefined): void => (result ? cx.condition(result, yes, no) : cx.b.jump(no));
  inlineWith(cx, callee, cx.expression(call.expression), args, call, {
    return: finish,
    given: argumentsGiven(cx, callee, call),
  });
}

/** The expression that the call gives for each parameter that keeps its argument. */
export function argumentsGiven(cx: Context, callee: FunctionSyntax, call: ast.CallExpression): Map<Binding, ast.Node> {
  const given = new Map<Binding, ast.Node>();
  for (const [index, { name, initializer }] of parametersOf(callee).entries()) {
    const [binding, argument] = [cx.shared.binder.bindings.get(name), call.arguments[index]];
    if (binding && argument && !binding.reassigned && !initializer) given.set(binding, cx.argumentFor(argument));
  }
  return given;
}

/** The callee's own sites and matches stay its own: on the paths that come to one, it is also called, as `value`. */
export function inlineWith(
  cx: Context,
  callee: FunctionSyntax,
  value: Value,
  args: readonly Value[],
  call: ast.Node,
  body: Pick<Body, "return" | "failed" | "given">,
): void {
  const span = cx.span(call);
  const callIt = (): void => {
    const operation = { callee: value, target: undefined, receiver: undefined, args, spread: undefined };
    cx.b.emit({ op: "call", ...operation, construct: false, effect: false }, span);
  };
  // Where the call fails, the inlined copy must still be seen to.
  const muted = body.failed ? () => cx.aside(callIt) : callIt;
  cx.inlinedCalls++;
  cx.inlining.push(callee);
  inline(cx, callee, args, { ...body, muted });
  cx.inlining.pop();
}

/** Whether a function literal can be lowered where it stands. */
export function isImmediate(cx: Context, node: FunctionSyntax): boolean {
  const usesFrame = [THIS, ARGUMENTS].some((name) => cx.shared.binder.scopes.get(node)?.bindings.get(name)?.used);
  const refersToItself = node.kind === SyntaxKind.FunctionExpression && node.name !== undefined;
  const gathers = node.parameters.some(({ dotDotDotToken }) => dotDotDotToken !== undefined);
  return node.body !== undefined && !usesFrame && !refersToItself && !gathers && !isSuspending(node);
}

export function inline(
  cx: Context,
  node: FunctionSyntax,
  args: readonly Value[],
  body: Omit<Body, "node" | "source">,
): void {
  const { body: outer, targets } = cx;
  cx.body = { ...body, node, source: cx.shared.sources.get(node.getSourceFile())! };
  cx.targets = [];
  bindArguments(cx, node, args);
  lowerBody(cx, node.body!);
  cx.body = outer;
  cx.targets = targets;
}

/** Makes the function's parameters locals of this frame. */
export function bindArguments(cx: Context, node: FunctionSyntax, args: readonly Value[]): void {
  const outer = cx.body;
  cx.body = { ...outer, source: cx.shared.spanOf(node).source };
  cx.owners.add(node);
  enterScope(cx, node);
  parametersOf(node).forEach(({ name, initializer }, index) => {
    declare(cx, name, withFallback(cx, args[index] ?? cx.literal(undefined, name), initializer, name));
  });
  cx.body = outer;
}

export function lowerBody(cx: Context, body: ast.Node): void {
  if (body.kind !== SyntaxKind.Block) return cx.body.return(body, cx.span(body));
  cx.statement(body);
  if (cx.b.block !== undefined) cx.body.return(undefined, { ...cx.span(body), start: body.end - 1 });
}

/** Lowers a function literal where it stands, and jumps to `done` with its result. */
export function inlineResult(cx: Context, node: FunctionSyntax, args: readonly Value[], done: Label): void {
  const { muted, failed } = cx.body;
  const finish: Body["return"] = (result, span) =>
    cx.b.jump(done, result ? cx.expression(result) : cx.b.literal(undefined, span));
  inline(cx, node, args, { return: finish, muted, failed });
}

function shapeOf(cx: Context, callee: FunctionSyntax): "plain" | "throws" | undefined {
  if (!isImmediate(cx, callee)) return undefined;
  let size = 0;
  let throws = false;
  const unfit = contains(callee, (node) => {
    switch (node.kind) {
      case SyntaxKind.ThrowStatement:
        throws = true;
        return false;
      case SyntaxKind.BinaryExpression:
        return isAssignment(node.operatorToken.kind);
      case SyntaxKind.ClassDeclaration:
      case SyntaxKind.ClassExpression:
      case SyntaxKind.DoStatement:
      case SyntaxKind.ForInStatement:
      case SyntaxKind.ForOfStatement:
      case SyntaxKind.ForStatement:
      case SyntaxKind.TryStatement:
      case SyntaxKind.WhileStatement:
        return true;
      default:
        return ++size > MAX_INLINED_SIZE || isIncrement(node) || (node !== callee && isFunction(node));
    }
  });
  return unfit ? undefined : throws ? "throws" : "plain";
}
