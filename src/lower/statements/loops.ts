// Loops and `try`: the statements in which a variable's value depends on more than one path through the blocks.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { type Assignment, Label } from "../../core/builder.ts";
import { ITERATED } from "../../core/fields.ts";
import type { BlockId, Value } from "../../core/program.ts";
import type { Completion, Context } from "../emit/context.ts";
import { enclosing } from "../emit/selections.ts";
import { awaited } from "../expressions.ts";
import type { Binding } from "../names/scopes.ts";
import { assignTo, declare } from "../places/destructuring.ts";
import { enterScope, isCell, read, renew, typed } from "../places/variables.ts";
import { contains, isFunction, syntax } from "../syntax.ts";

export type Loop = ast.WhileStatement | ast.DoStatement | ast.ForStatement | ast.ForInStatement | ast.ForOfStatement;

/** A loop is one round of it, in which each variable that it assigns may have any value that a round leaves. */
export function loop(cx: Context, node: Loop, names: readonly string[]): Completion {
  const { b } = cx;
  const done = new Label();
  cx.irregular = true;
  enterScope(cx, node);
  const start = node.kind === SyntaxKind.ForStatement ? node.initializer : undefined;
  if (start?.kind === SyntaxKind.VariableDeclarationList) cx.statement(start);
  else if (start) cx.expression(start);
  const source =
    node.kind === SyntaxKind.ForOfStatement || node.kind === SyntaxKind.ForInStatement
      ? cx.expression(node.expression)
      : undefined;
  const from = b.block;
  if (from === undefined) return cx.straight();

  const copies = copiedEachRound(cx, node).map((binding) => ({
    binding,
    inputs: [{ from, value: read(cx, binding, node) }],
  }));
  const head = b.fresh();
  b.forget();
  const carried = b
    .variables()
    .filter(({ assignments }) => assignments.some((at) => at >= node.pos && at < node.end))
    .map((variable) => ({ variable, inputs: [{ from, value: b.read(variable)! }] }));
  for (const { variable, inputs } of carried) b.assign(variable, b.anyOf(inputs, cx.span(node), variable.type));

  for (const { binding, inputs } of copies) renew(cx, binding, b.anyOf(inputs, cx.span(node)), node);
  const body = cx.selectedBy(undefined, () => round(cx, node, names, source, done));
  for (const { variable, inputs } of b.block === undefined ? [] : carried)
    inputs.push({ from: b.block!, value: b.read(variable)! });
  for (const { binding, inputs } of b.block === undefined ? [] : copies)
    inputs.push({ from: b.block!, value: read(cx, binding, node) });
  b.end({ to: "repeat", head });
  b.place(done);
  return enclosing(cx, [body]);
}

/** The test, the body and the step. `source` is what a `for...of` or a `for...in` goes through. */
function round(cx: Context, node: Loop, names: readonly string[], source: Value | undefined, done: Label): Completion {
  const next = new Label();
  if (node.kind === SyntaxKind.WhileStatement) proceedIf(cx, node.expression, done);
  else if (node.kind === SyntaxKind.ForStatement) proceedIf(cx, node.condition, done);
  else if (node.kind !== SyntaxKind.DoStatement) takeNext(cx, node, source!, done);
  const iterated = node.kind === SyntaxKind.ForOfStatement ? source : undefined;
  cx.targets.push({ names, kind: "loop", break: done, continue: next, finallies: cx.finallies, iterated });
  const body = cx.statement(node.statement);
  cx.targets.pop();
  cx.b.jump(next);
  cx.b.place(next);
  if (node.kind === SyntaxKind.DoStatement) proceedIf(cx, node.expression, done);
  for (const binding of copiedEachRound(cx, node)) renew(cx, binding, read(cx, binding, node), node);
  if (node.kind === SyntaxKind.ForStatement && node.incrementor) cx.expression(node.incrementor);
  return body;
}

/** The variables of a `for (let ...)` that closures share: each round has its own. One that the step captures is left as one. */
function copiedEachRound(cx: Context, node: Loop): Binding[] {
  if (node.kind !== SyntaxKind.ForStatement || (node.incrementor && contains(node.incrementor, isFunction))) return [];
  return [...(cx.shared.binder.scopes.get(node)?.bindings.values() ?? [])].filter(isCell);
}

function proceedIf(cx: Context, condition: ast.Node | undefined, done: Label): void {
  if (condition === undefined) return;
  const body = new Label();
  cx.within(() => cx.condition(condition, body, done));
  cx.b.place(body);
}

function takeNext(cx: Context, node: ast.ForInStatement | ast.ForOfStatement, source: Value, done: Label): void {
  const body = new Label();
  cx.b.either(body, done);
  cx.b.place(body);
  const element =
    node.kind === SyntaxKind.ForInStatement
      ? cx.compute("key", [source], "string", node.initializer)
      : cx.b.emit({ op: "load", object: source, field: ITERATED }, cx.span(node.expression));
  const value = node.awaitModifier ? awaited(cx, element, node.expression) : element;
  const target = syntax(node.initializer);
  if (target.kind !== SyntaxKind.VariableDeclarationList) return assignTo(cx, target, value);
  for (const { name } of target.declarations) declare(cx, name, typed(cx, value, cx.type(name), name));
}

export function tryStatement(cx: Context, node: ast.TryStatement): Completion {
  const { b } = cx;
  const { tryBlock, catchClause, finallyBlock } = node;
  const done = new Label();
  cx.irregular = true;
  const cleanUp = finallyBlock && guardAgainstThrow(cx, node);
  if (finallyBlock) cx.finallies++;
  const recover = catchClause && guardAgainstThrow(cx, node);
  const parts = [cx.statement(tryBlock)];
  b.jump(done);
  if (recover) {
    recover();
    enterScope(cx, catchClause);
    const caught = catchClause.variableDeclaration;
    if (caught) declare(cx, caught.name, b.emit({ op: "outside" }, cx.span(caught)));
    parts.push(cx.selectedBy(undefined, () => cx.statement(catchClause.block)));
    b.jump(done);
  }
  // `finally` is lowered once, for every way into it. The locals that it assigns are cells, so each way can then go on
  // as if from a call.
  if (cleanUp) {
    cx.finallies--;
    cleanUp();
    parts.push(cx.selectedBy(undefined, () => cx.statement(finallyBlock)));
    b.end({ to: "repeat" });
  }
  b.place(done);
  if (finallyBlock) b.lapse("call");
  return enclosing(cx, parts);
}

/** Forks a path that waits. The function it gives takes that path up, with each value that a local has had since. */
function guardAgainstThrow(cx: Context, node: ast.Node): () => void {
  const { b } = cx;
  const [normal, thrown] = [new Label(), new Label()];
  const [from, since] = [b.block, b.assignments.length];
  b.either(normal, thrown);
  b.place(normal);
  return () => {
    const assignments: readonly Assignment[] = b.assignments.slice(since);
    b.place(thrown);
    b.lapse("call");
    for (const variable of b.block === undefined ? [] : b.variables()) {
      const later = assignments.filter((assignment) => assignment.variable === variable);
      const inputs: { from: BlockId; value: Value }[] = [{ from: from!, value: b.read(variable)! }, ...later];
      if (later.length > 0) b.assign(variable, b.anyOf(inputs, cx.span(node), variable.type));
    }
  };
}
