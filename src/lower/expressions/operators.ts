// Unary, binary, logical and assignment operators.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import type { Arithmetic, Computed, ConditionId, Value } from "../../core/program.ts";
import { branch, constantOf, NULLISH, replayable, TRUTHY } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { selecting } from "../emit/selections.ts";
import { assignTo, assignableOf } from "../places/destructuring.ts";
import { erased, isAssignment, isIncrement } from "../syntax.ts";

type Logical = "&&" | "||" | "??";

const logicals = new Map<SyntaxKind, Logical>([
  [SyntaxKind.AmpersandAmpersandToken, "&&"],
  [SyntaxKind.BarBarToken, "||"],
  [SyntaxKind.QuestionQuestionToken, "??"],
  [SyntaxKind.AmpersandAmpersandEqualsToken, "&&"],
  [SyntaxKind.BarBarEqualsToken, "||"],
  [SyntaxKind.QuestionQuestionEqualsToken, "??"],
]);

const meanings = new Map<SyntaxKind, Arithmetic>([
  [SyntaxKind.PlusToken, "+"],
  [SyntaxKind.MinusToken, "-"],
  [SyntaxKind.AsteriskToken, "*"],
  [SyntaxKind.PlusEqualsToken, "+"],
  [SyntaxKind.MinusEqualsToken, "-"],
  [SyntaxKind.AsteriskEqualsToken, "*"],
]);

export function unary(cx: Context, node: ast.PrefixUnaryExpression | ast.PostfixUnaryExpression): Value {
  const operator = SyntaxKind[node.operator];
  if (!isIncrement(node)) {
    const operands = [cx.runsUnseen("number", cx.expression(node.operand))];
    const means = node.operator === SyntaxKind.MinusToken ? "-" : undefined;
    return cx.b.emit({ op: "compute", operator, operands, result: "numeric", means }, cx.span(node));
  }
  const target = assignableOf(cx, node.operand);
  const before = target.read();
  const after = cx.compute(operator, [cx.runsUnseen("number", before)], "numeric", node);
  target.write(after);
  // `x++` gives what `x` was, but as a number.
  return node.kind === SyntaxKind.PrefixUnaryExpression ? after : cx.compute("numeric", [before], "numeric", node);
}

/** Any binary expression but a comparison. */
export function binary(cx: Context, node: ast.BinaryExpression): Value {
  const { kind } = node.operatorToken;
  const logical = logicals.get(kind);
  if (kind === SyntaxKind.CommaToken) return (cx.expression(node.left), cx.expression(node.right));
  if (!isAssignment(kind)) {
    const left = cx.expression(node.left);
    return logical
      ? shortCircuit(cx, node, logical, left, () => cx.expression(node.right))
      : arithmetic(cx, node, left);
  }
  const pattern = erased(node.left).kind;
  if (pattern === SyntaxKind.ArrayLiteralExpression || pattern === SyntaxKind.ObjectLiteralExpression) {
    const value = cx.expression(node.right);
    assignTo(cx, node.left, value);
    return value;
  }
  const target = assignableOf(cx, node.left);
  const write = (value: Value): Value => (target.write(value), value);
  if (kind === SyntaxKind.EqualsToken) return write(cx.expression(node.right));
  if (logical) return shortCircuit(cx, node, logical, target.read(), () => write(cx.expression(node.right)));
  return write(arithmetic(cx, node, target.read()));
}

export function conditional(cx: Context, node: ast.ConditionalExpression): Value {
  const { b } = cx;
  const [yes, no, done] = [new Label(), new Label(), new Label()];
  const id = choosing(cx, () => cx.condition(node.condition, yes, no));
  b.place(yes);
  selecting(cx, id, "then", () => b.jump(done, cx.expression(node.whenTrue)));
  b.place(no);
  selecting(cx, id, "else", () => b.jump(done, cx.expression(node.whenFalse)));
  return b.placeValue(done, cx.span(node), cx.type(node));
}

/** In an inlined assertion, an operand that is chosen may be the call that fails. */
const choosing = (cx: Context, lower: () => void): ConditionId =>
  cx.body.failed ? cx.deciding(lower) : cx.within(lower);

function arithmetic(cx: Context, node: ast.BinaryExpression, left: Value): Value {
  const { kind } = node.operatorToken;
  const operands = [left, cx.expression(node.right)];
  const adds = kind === SyntaxKind.PlusToken || kind === SyntaxKind.PlusEqualsToken;
  const isText = operands.some((value) => {
    const instruction = cx.b.at(value);
    return instruction.op === "compute"
      ? instruction.result === "string"
      : typeof constantOf(cx, value)?.value === "string";
  });
  for (const operand of operands) cx.runsUnseen(adds ? "text" : "number", operand);
  const result: Computed = adds ? (isText ? "string" : "sum") : "numeric";
  const [operator, means] = [SyntaxKind[kind], meanings.get(kind)];
  return cx.b.emit({ op: "compute", operator, operands, result, means }, cx.span(node), cx.type(node));
}

function shortCircuit(cx: Context, node: ast.Node, operator: Logical, left: Value, right: () => Value): Value {
  const { b } = cx;
  const [start, onward, stop, done] = [b.block, new Label(), new Label(), new Label()];
  const id = choosing(cx, () => {
    if (operator === "||") branch(cx, left, TRUTHY, stop, onward);
    else branch(cx, left, operator === "&&" ? TRUTHY : NULLISH, onward, stop);
  });
  b.place(onward);
  selecting(cx, id, "then", () => b.jump(done, right()));
  b.place(stop);
  b.jump(done, left);
  const value = b.placeValue(done, cx.span(node), cx.type(node));
  // `mode ?? "auto"` is a value to match on in its own right, where `x && isLeaf(x)` stands for its tests.
  return operator === "&&" || cx.regions.has(left) ? replayable(cx, start, value) : value;
}
