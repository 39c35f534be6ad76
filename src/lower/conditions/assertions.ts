// Sites that are not a `throw`: assertions, casts, `x!`, and operations that need a non-empty array.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { LENGTH } from "../../core/fields.ts";
import type { SiteRule } from "../../core/findings.ts";
import type { BlockId, Value } from "../../core/program.ts";
import type { Type } from "../../core/types.ts";
import { branch, branchOnType, is, NULLISH, TRUTHY } from "../emit/branches.ts";
import type { Context, Typing } from "../emit/context.ts";
import { isConstAssertion } from "../names/names.ts";
import { isLengthOf } from "../places/bounds.ts";
import { typed } from "../places/variables.ts";
import { bare, erased, type FunctionSyntax, isFunction, lastName, literalOf, type Syntax } from "../syntax.ts";
import { discriminate, type Discrimination } from "../types/discriminate.ts";
import { inlinable, inlineWith } from "./inlining.ts";
import { type Assertion, isDeliberate } from "./signatures.ts";

type Cast = ast.AsExpression | ast.TypeAssertion;

/** A site after which the run goes on, with the wrong value. */
function check(cx: Context, rule: SiteRule, node: ast.Node, lower: (yes: Label, no: Label) => void): void {
  const [passed, failed] = [new Label(), new Label()];
  const id = cx.within(() => lower(passed, failed));
  cx.b.place(failed);
  cx.noteFailure(cx.span(node), { rule, conditions: [id], chained: false });
  cx.b.jump(passed);
  cx.b.place(passed);
}

/** Evaluates a callee, and gives the function that emits a call of it. */
type Prepare = () => (args: readonly Value[]) => void;

/** The check of an assertion, lowered as far as its two outcomes. */
interface Outcomes {
  readonly passed: Label;
  readonly failed: Label;
}

export function assertion(cx: Context, node: ast.CallExpression, contract: Assertion, prepare: Prepare): void {
  const { b } = cx;
  const [passed, failed, done] = [new Label(), new Label(), new Label()];
  const callee = contract.type ? inlinable(cx, node, true) : undefined;
  const id = cx.decidingCondition();
  if (callee) cx.under(id, () => checkInline(cx, node, contract, callee, { passed, failed }));
  const call = callee ? undefined : cx.under(id, () => checkArgument(cx, node, contract, prepare, { passed, failed }));

  // `assert(false)` tests nothing itself: it is a failure of the tests that lead to it.
  const unconditional = passed.edges.length === 0;
  b.place(failed);
  call?.(false);
  if (!cx.body.failed && !isDeliberate(cx, node)) {
    cx.noteFailure(cx.span(node), unconditional ? cx.selection : { rule: "assert", conditions: [id], chained: false });
  }
  const mayGoOn = !callee && !contract.trusted;
  if (cx.body.failed && mayGoOn) cx.perhaps(() => b.jump(cx.body.failed!));
  else if (cx.body.failed) b.jump(cx.body.failed);
  if (mayGoOn) b.jump(done);
  else b.end({ to: "throw" });

  b.place(passed);
  if (contract.quiet) b.unobserved(() => call?.(true));
  else call?.(true);
  b.jump(done);
  b.place(done);
}

/** Goes by what the callee is declared to check. Gives the function that emits the call, for one outcome. */
function checkArgument(
  cx: Context,
  node: ast.CallExpression,
  { parameter, type }: Assertion,
  prepare: Prepare,
  { passed, failed }: Outcomes,
): (holds: boolean) => void {
  const items = [...node.arguments];
  const argument = items[parameter]!;
  if (type === undefined && !items.some((item) => item !== argument && cx.shared.mayHaveEffect(item))) {
    // The other arguments change nothing, so they can come first, and leave the condition its own branches.
    const call = cx.b.unobserved(prepare);
    const others = cx.b.unobserved(() => items.toSpliced(parameter, 1).map((item) => cx.expression(item)));
    cx.condition(argument, passed, failed);
    return (holds) => call(others.toSpliced(parameter, 0, cx.literal(holds, argument)));
  }
  const call = prepare();
  const args = items.map((item) => cx.expression(item));
  if (type === undefined) branch(cx, args[parameter]!, TRUTHY, passed, failed);
  else if (!branchOnClaim(cx, node, args[parameter]!, argument, type, { passed, failed })) {
    leaveSitesInside(cx, node.expression);
  }
  return () => call(args);
}

/** Goes by what the callee's body does. */
function checkInline(
  cx: Context,
  node: ast.CallExpression,
  { parameter, type }: Assertion,
  callee: FunctionSyntax,
  { passed, failed }: Outcomes,
): void {
  const { b } = cx;
  const args = [...node.arguments].map((each) => cx.expression(each));
  const [start, refused, unexplained] = [b.blocks.length - 1, new Label(), new Label()];
  const finish = (result: ast.Node | undefined): void => b.jump(passed, result && cx.expression(result));
  inlineWith(cx, callee, cx.expression(node.expression), args, node, { return: finish, failed: refused });
  b.place(refused);
  if (cx.body.failed || !testsOnlyResults(cx, start)) return b.jump(failed);
  // The body does not show which constructors it refuses, so the site goes by the asserted type.
  branchOnClaim(cx, node, args[parameter]!, node.arguments[parameter]!, type!, { passed: unexplained, failed });
  b.place(unexplained);
  b.end({ to: "throw" });
}

/** Branches on whether the argument's value is of the asserted type. False if no test tells: it then passes. */
function branchOnClaim(
  cx: Context,
  call: ast.Node,
  value: Value,
  argument: ast.Node,
  claimed: ast.Node | Type,
  { passed, failed }: Outcomes,
): boolean {
  const { types } = cx.shared;
  const part = "kind" in claimed ? types.of(cx.shared.ref(claimed)) : claimed;
  const lists = discriminate(types, types.of(cx.shared.ref(argument)), part, true);
  if (lists) branchOnType(cx, value, lists, cx.span(call), passed, failed);
  else cx.b.jump(passed);
  return lists !== undefined;
}

/** If the expression names an assertion, no site stands for this use of it, so the failures in its body stay sites. */
export function leaveSitesInside(cx: Context, expression: ast.Node): void {
  const declaration = cx.names.function(expression);
  if (declaration) cx.shared.unrepresented.add(declaration);
}

/** Whether the current condition has branches from the block `start` on, and all of them test what a call gave. */
function testsOnlyResults({ b, conditionId }: Context, start: BlockId): boolean {
  const branches = b.blocks
    .slice(start)
    .flatMap(({ exit }) => (exit.to === "branch" && exit.condition === conditionId ? [exit] : []));
  return (
    branches.length > 0 && branches.every(({ subject, test }) => test.is === "truthy" && b.at(subject).op === "call")
  );
}

const isTransparent = (type: ast.Node): boolean =>
  type.kind === SyntaxKind.AnyKeyword ||
  type.kind === SyntaxKind.UnknownKeyword ||
  type.kind === SyntaxKind.NeverKeyword ||
  isConstAssertion(type);

/** An operand whose type is plainly no union. */
function isFresh(node: Syntax): boolean {
  if (node.kind === SyntaxKind.AsExpression) return isTransparent(node.type);
  const isLiteral = node.kind === SyntaxKind.ObjectLiteralExpression || node.kind === SyntaxKind.ArrayLiteralExpression;
  return isLiteral || isFunction(node) || literalOf(node) !== undefined;
}

export function cast(cx: Context, node: Cast): Value {
  const value = cx.expression(node.expression);
  if (isTransparent(node.type) || cx.body.source.model) return value;
  const target = cx.shared.ref(node.type);
  const claim = claimOf(cx, node);
  if (claim === undefined) {
    // Casts of one value to one type are one value, so that a test through one holds for the others.
    return cx.b.number(`${value} as "${node.type.getText()}"`, false, () => typed(cx, value, target, node));
  }
  if (cx.b.at(value).type === undefined) cx.b.hint(value, cx.type(node.expression));
  const { lists } = claim;
  if (lists) check(cx, "cast", node, (yes, no) => branchOnType(cx, value, lists, cx.span(node), yes, no));
  return value;
}

/** Undefined unless the operand is of a union. `lists` test the part that the cast claims, if that makes a site. */
export function claimOf({ shared }: Typing, node: Cast): { lists: Discrimination | undefined } | undefined {
  if (isTransparent(node.type) || isFresh(bare(node.expression))) return undefined;
  const { types, options } = shared;
  const whole = types.of(shared.ref(node.expression));
  if (whole.opaque || whole.alternatives.length < 2) return undefined;
  return { lists: options.rules.has("cast") ? discriminate(types, whole, types.of(shared.ref(node.type))) : undefined };
}

export function nonNull(cx: Context, node: ast.NonNullExpression): Value {
  const { rules } = cx.shared.options;
  const array = rules.has("empty") || rules.has("non-null") ? arrayBehind(cx, bare(node.expression)) : undefined;
  const outer = cx.onReceiver;
  if (array && rules.has("empty")) cx.onReceiver = { node: array, run: (value) => needNonEmpty(cx, value, node) };
  const value = cx.expression(node.expression);
  cx.onReceiver = outer;
  if (array || !rules.has("non-null")) return value;
  // A test of a bare literal is folded away, which would leave the site with no value to name.
  const subject = cx.b.at(value).op === "literal" ? typed(cx, value, cx.type(node.expression), node) : value;
  check(cx, "non-null", node, (yes, no) => branch(cx, subject, NULLISH, no, yes));
  return value;
}

/** `reduce` with no start value. */
export function checkReduction(cx: Context, node: ast.CallExpression, receiver: Value): void {
  const callee = erased(node.expression);
  if (!cx.shared.options.rules.has("empty") || callee.kind !== SyntaxKind.PropertyAccessExpression) return;
  const reduces = callee.name.text === "reduce" || callee.name.text === "reduceRight";
  if (reduces && node.arguments.length === 1 && isArray(cx, callee.expression)) needNonEmpty(cx, receiver, node);
}

function needNonEmpty(cx: Context, array: Value, node: ast.Node): void {
  check(cx, "empty", node, (yes, no) => branch(cx, cx.b.load(array, LENGTH, cx.span(node)), is(0), no, yes));
}

/** The array in `xs[0]`, `xs[xs.length - 1]`, `xs.at(0)`, `xs.at(-1)`, `xs.pop()` or `xs.shift()`. */
function arrayBehind(cx: Context, node: Syntax): ast.Node | undefined {
  if (node.kind === SyntaxKind.ElementAccessExpression) {
    const index = bare(node.argumentExpression);
    const isLast =
      index.kind === SyntaxKind.BinaryExpression &&
      index.operatorToken.kind === SyntaxKind.MinusToken &&
      literalOf(bare(index.right))?.value === 1 &&
      isLengthOf(cx, index.left, node.expression);
    const isEnd = isLast || literalOf(index)?.value === 0;
    return isEnd && isArray(cx, node.expression) ? node.expression : undefined;
  }
  const callee = node.kind === SyntaxKind.CallExpression ? bare(node.expression) : undefined;
  if (node.kind !== SyntaxKind.CallExpression || callee?.kind !== SyntaxKind.PropertyAccessExpression) return undefined;
  const [name, index] = [lastName(callee), node.arguments[0] && literalOf(bare(node.arguments[0]))?.value];
  const takesEnd = name === "pop" || name === "shift" || (name === "at" && (index === 0 || index === -1));
  return takesEnd && isArray(cx, callee.expression) ? callee.expression : undefined;
}

function isArray(cx: Context, node: ast.Node): boolean {
  const type = cx.type(node);
  const alternatives = type === undefined ? [] : cx.shared.types.of(type).alternatives;
  const array = cx.shared.hierarchy.builtin("Array");
  return (
    alternatives.length > 0 &&
    alternatives.every(({ constructor }) => constructor.sort === "object" && constructor.class === array)
  );
}
