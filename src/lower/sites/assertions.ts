// Calls of assertions, as the branches that their callees stand for.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import type { BlockId, Value } from "../../core/program.ts";
import type { Type } from "../../core/types.ts";
import { isTest } from "../conditions/conditions.ts";
import { looselyEqual, operand, strictlyEqual } from "../conditions/equality.ts";
import { argumentsGiven, inlinable, inlinableBody, inlineWith } from "../conditions/inlining.ts";
import { externalSignature } from "../contracts/callees.ts";
import type { Assertion, TruthCheck } from "../contracts/contract.ts";
import { isDeliberate } from "../contracts/deliberate.ts";
import { booleanOf, branch, branchOnType, constantOf, TRUTHY } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { typed } from "../places/variables.ts";
import type { EqualityCheck } from "../platform/node-assert.ts";
import { bare, erased, type FunctionSyntax, isFunction } from "../syntax.ts";
import { discriminate } from "../types/discriminate.ts";

/** Evaluates a callee, and gives the function that emits a call of it. */
type Prepare = () => (args: readonly Value[]) => Value;

/** Where the check of an assertion goes on. */
interface Sides {
  readonly passed: Label;
  readonly failed: Label;
}

/** A check that has been lowered as far as its two sides. */
interface Checked {
  /** Emits what is left of the call on one side, and gives its result. */
  readonly finish: (holds: boolean) => Value;
  /** Nothing gets past a failure. */
  readonly stops: boolean;
}

/** Whether the call has the arguments that the check is about, and the check can be lowered in its place. */
export function canCheck(cx: Context, node: ast.CallExpression, { check, helper }: Assertion): boolean {
  const items = [...node.arguments];
  if (cx.body.watched?.has(node) || items.some(({ kind }) => kind === SyntaxKind.SpreadElement)) return false;
  if (check.is === "equal")
    return items.length > 1 && (!check.deep || items.slice(0, 2).some((item) => cx.names.constant(item)));
  return check.parameter < items.length && (check.is !== "cast" || inlinableBody(cx, helper!, true) !== undefined);
}

export function assertion(cx: Context, node: ast.CallExpression, contract: Assertion, prepare: Prepare): Value {
  const { b } = cx;
  const [passed, failed, done, id] = [new Label(), new Label(), new Label(), cx.decidingCondition()];
  const { finish, stops } = cx.under(id, () => lowerCheck(cx, node, contract, prepare, { passed, failed }));

  // `assert(false)` tests nothing itself: it is a failure of the tests that lead to it.
  const selection =
    passed.edges.length === 0 ? cx.selection : ({ rule: "assert", conditions: [id], chained: false } as const);
  b.place(failed);
  // The site comes before the call, from which no run may come back.
  if (!cx.body.failed && !isDeliberate(cx, node)) {
    cx.noteFailure(cx.span(node), selection, contract.helper && [{ fn: cx.shared.idOf(contract.helper) }]);
  }
  const outer = cx.body.failed;
  if (outer) cx.perhaps(() => b.jump(outer));
  const result = finish(false);
  if (stops) b.end({ to: "throw" });
  else b.jump(done, result);

  const passing = (): Value => finish(true);
  if (passed.edges.length > 0) {
    b.place(passed);
    b.jump(done, contract.quiet ? b.unobserved(passing) : passing());
  }
  return b.placeValue(done, cx.span(node), cx.type(node));
}

function lowerCheck(
  cx: Context,
  node: ast.CallExpression,
  contract: Assertion,
  prepare: Prepare,
  sides: Sides,
): Checked {
  const { check, trusted, helper, asksMore } = contract;
  if (check.is === "equal") return checkEquality(cx, node, check, prepare, sides);
  const claimed = check.is === "type" ? check.type : node;
  const callee = helper ? inlinableBody(cx, helper, true) : inlinable(cx, node, true);
  if (callee && check.is !== "truth") return checkInline(cx, node, check.parameter, claimed, callee, sides);

  const declared = asksMore ? { ...sides, passed: new Label() } : sides;
  const finish =
    check.is === "truth"
      ? checkTruth(cx, node, check, prepare, declared)
      : checkType(cx, node, check.parameter, claimed, prepare, declared);
  if (asksMore) {
    // What else the body asks is not read, so it may go either way.
    cx.b.place(declared.passed);
    branch(cx, cx.compute("further checks", [], "boolean", node), TRUTHY, sides.passed, sides.failed);
  }
  return { finish, stops: trusted };
}

function checkType(
  cx: Context,
  node: ast.CallExpression,
  parameter: number,
  claimed: ast.Node | Type,
  prepare: Prepare,
  sides: Sides,
): Checked["finish"] {
  const call = prepare();
  const args = [...node.arguments].map((item) => cx.expression(item));
  if (!branchOnClaim(cx, node, args, parameter, claimed, sides)) leaveSitesInside(cx, node.expression);
  return () => call(args);
}

function checkTruth(
  cx: Context,
  node: ast.CallExpression,
  { parameter, expect, onlyTested }: TruthCheck,
  prepare: Prepare,
  { passed, failed }: Sides,
): Checked["finish"] {
  const items = [...node.arguments];
  const [argument, others] = [items[parameter]!, items.toSpliced(parameter, 1)];
  const [yes, no] = expect ? [passed, failed] : [failed, passed];
  const isCondition = onlyTested || isTest(cx, bare(argument)) || isLibraryGuard(cx, argument);
  const isUnaffected =
    items.slice(parameter + 1).every((item) => isInert(cx, item)) || !cx.shared.mayHaveEffect(argument);
  if (isCondition && isUnaffected && !others.some((item) => cx.shared.mayHaveEffect(item))) {
    // The other arguments can come first, and so leave the condition its own branches.
    const call = cx.b.unobserved(prepare);
    const args = cx.b.unobserved(() => others.map((item) => cx.expression(item)));
    cx.condition(argument, yes, no);
    return (holds) => call(args.toSpliced(parameter, 0, cx.literal(holds === expect, argument)));
  }
  const call = prepare();
  const truth = (): Value => booleanOf(cx, cx.span(argument), (holds, fails) => cx.condition(argument, holds, fails));
  const args = items.map((item) => (item === argument && isCondition ? truth() : cx.expression(item)));
  branch(cx, args[parameter]!, TRUTHY, yes, no);
  return () => call(args);
}

function isLibraryGuard(cx: Context, expression: ast.Node): boolean {
  const node = bare(expression);
  return node.kind === SyntaxKind.CallExpression && externalSignature(cx, node.expression)?.guards !== undefined;
}

/** Whether the constructor of the expression's value is the same whenever it is evaluated, as that of a message is. */
function isInert(cx: Context, expression: ast.Node): boolean {
  const node = erased(expression);
  const isSum = node.kind === SyntaxKind.BinaryExpression && node.operatorToken.kind === SyntaxKind.PlusToken;
  return (
    isSum || node.kind === SyntaxKind.TemplateExpression || isFunction(node) || cx.names.constant(node) !== undefined
  );
}

function checkEquality(
  cx: Context,
  node: ast.CallExpression,
  { strict, expect }: EqualityCheck,
  prepare: Prepare,
  { passed, failed }: Sides,
): Checked {
  const call = cx.b.unobserved(prepare);
  const [left, right, ...others] = [...node.arguments].map((item) => operand(cx, item));
  const [same, different] = expect ? [passed, failed] : [failed, passed];
  (strict ? strictlyEqual : looselyEqual)(cx, left!, right!, same, different);
  const args = [left!, right!, ...others].map(({ value }) => value);
  // Node takes NaN to equal itself, which only a comparison with a constant leaves no room for.
  return { finish: () => call(args), stops: args.slice(0, 2).some((value) => constantOf(cx, value)) };
}

/** Goes by what the callee's body does. */
function checkInline(
  cx: Context,
  node: ast.CallExpression,
  parameter: number,
  claimed: ast.Node | Type,
  callee: FunctionSyntax,
  { passed, failed }: Sides,
): Checked {
  const { b } = cx;
  const args = [...node.arguments].map((each) => cx.expression(each));
  const [start, returned, refused, unclaimed] = [b.blocks.length - 1, new Label(), new Label(), new Label()];
  inlineWith(cx, callee, cx.expression(node.expression), args, node, {
    return: (result, span) => b.jump(returned, result ? cx.expression(result) : b.literal(undefined, span)),
    failed: refused,
    given: argumentsGiven(cx, callee, node),
  });
  const result = typed(cx, b.placeValue(returned, cx.span(node)), cx.type(node), node);
  // Where the body does not show which constructors it refuses, it is taken to refuse those outside the asserted type.
  if (!cx.body.failed && testsOnlyResults(cx, start)) {
    branchOnClaim(cx, node, args, parameter, claimed, { passed, failed: unclaimed });
    b.place(unclaimed);
    cx.perhaps(() => b.jump(failed));
  }
  b.jump(passed);
  b.place(refused);
  b.jump(failed);
  return { finish: () => result, stops: true };
}

/** Branches on whether an argument is of the asserted type. False if no test tells: it then passes. */
function branchOnClaim(
  cx: Context,
  call: ast.CallExpression,
  args: readonly Value[],
  parameter: number,
  claimed: ast.Node | Type,
  { passed, failed }: Sides,
): boolean {
  const { types } = cx.shared;
  const part = "kind" in claimed ? types.of(cx.shared.ref(claimed)) : claimed;
  const lists = discriminate(types, types.of(cx.shared.ref(call.arguments[parameter]!)), part, true);
  if (lists) branchOnType(cx, args[parameter]!, lists, cx.span(call), passed, failed);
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
