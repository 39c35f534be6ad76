// Calls of assertions, as the branches that their callees stand for.

import type * as ast from "typescript/ast";
import { Label } from "../../core/builder.ts";
import type { BlockId, Value } from "../../core/program.ts";
import type { Type } from "../../core/types.ts";
import { branch, branchOnType, TRUTHY } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import type { FunctionSyntax } from "../syntax.ts";
import { discriminate } from "../types/discriminate.ts";
import { inlinable, inlineWith } from "./inlining.ts";
import { type Assertion, isDeliberate } from "./signatures.ts";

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
