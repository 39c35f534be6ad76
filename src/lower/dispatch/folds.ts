// Dispatch through a fold: a function that is given a handler for each constructor, and calls one of them.
//
// A handler that only fails makes the call of the fold an incomplete match. To show which values select it, the fold's
// body is lowered once more beside the call, on a path of its own that leads nowhere but to that failure.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import type { BlockId, Call, ConditionId, Value } from "../../core/program.ts";
import { bindArguments, inline } from "../conditions/inlining.ts";
import { fieldNamed, keysNaming } from "../conditions/lookups.ts";
import { close } from "../definitions/functions.ts";
import { seek } from "../emit/branches.ts";
import { Context, type Watcher } from "../emit/context.ts";
import { objectRows } from "../names/tables.ts";
import { contains, type FunctionSyntax, isInside, parametersOf, returnedFunction } from "../syntax.ts";
import { failureOf } from "./handlers.ts";
import { type Route, routeOf, type NamedRow } from "./routes.ts";

/** A handler that only fails, and what a report points at for it. */
interface FailingHandler {
  readonly route: Route;
  readonly failure: ast.Node;
}

/** The ways to one handler's failure, as they are found. */
interface WaysToFail {
  readonly failed: Label;
  readonly conditions: Set<ConditionId>;
}

/**
 * Makes a site of each handler that the call gives to a fold, and that only fails. Where the fold returns the function
 * that dispatches, the sites are in one more function, which is given back to stand beside the call's result.
 */
export function checkFold(cx: Context, call: ast.CallExpression, args: readonly Value[]): Value | undefined {
  const fold = cx.body.muted || cx.body.source.model ? undefined : cx.names.function(call.expression);
  if (fold === undefined || args.length < call.arguments.length) return undefined;
  const handlers = [...call.arguments].flatMap((argument, index) =>
    failingIn(cx, argument).flatMap(({ row, failure }): FailingHandler | [] => {
      const route = isInside(call, fold) ? undefined : routeOf(cx, { fold, index, row });
      return route ? { route, failure } : [];
    }),
  );
  const dispatcher = handlers.length > 0 ? returnedFunction(fold) : undefined;
  if (dispatcher === undefined) {
    for (const handler of handlers) siteOf(cx, handler, fold, args);
    return undefined;
  }
  bindArguments(cx, fold, args);
  const own = new Context(cx.shared, cx.lowerers, call, cx.name, false);
  const parameters = parametersOf(dispatcher).map((parameter, index) =>
    own.b.emit({ op: "parameter", index }, cx.shared.spanOf(parameter), cx.shared.ref(parameter)),
  );
  for (const handler of handlers) siteOf(own, handler, dispatcher, parameters);
  own.b.end({ to: "throw" });
  return close(cx, own);
}

/** The argument itself, or the rows of it if it is an object of handlers. */
function failingIn(cx: Context, argument: ast.Node): { row?: NamedRow; failure: ast.Node }[] {
  const own = failureOf(cx, argument);
  if (own) return [{ failure: own }];
  const table = cx.shared.tables.given(argument);
  if (table === undefined) return [];
  const rows = (objectRows(cx.names, table.literal) ?? []).flatMap(({ key, value }) => {
    const failure = failureOf(cx, value);
    const field = failure && fieldNamed(cx, key);
    if (failure === undefined || field === undefined) return [];
    // A site at the handler must answer for every call of it.
    return [{ row: { field, keys: keysNaming(cx, key, field) }, failure: table.isShared ? argument : failure }];
  });
  // Through `this`, one handler could call another.
  return rows.length > 0 && contains(table.literal, ({ kind }) => kind === SyntaxKind.ThisKeyword) ? [] : rows;
}

function siteOf(cx: Context, { route, failure }: FailingHandler, body: FunctionSyntax, args: readonly Value[]): void {
  const ways: WaysToFail = { failed: new Label(), conditions: new Set() };
  cx.aside(() => {
    cx.selectedBy(undefined, () => follow(cx, route, body, args, ways));
    cx.b.place(ways.failed);
    cx.noteFailure(cx.shared.spanOf(failure), { rule: "switch", conditions: [...ways.conditions], chained: false });
  });
}

/** Lowers the body as far as the calls of the handler. */
function follow(cx: Context, route: Route, body: FunctionSyntax, args: readonly Value[], ways: WaysToFail): void {
  const { b } = cx;
  const { failed, conditions } = ways;
  const watched = new Map<ast.Node, Watcher>();
  const watch = (call: ast.Node, watcher: Watcher): void => {
    watched.set(call, (callee, values) => {
      for (const condition of cx.selection?.conditions ?? []) conditions.add(condition);
      watcher(callee, values);
    });
  };
  for (const call of route.calls) watch(call, () => b.jump(failed));
  for (const call of route.picks) {
    watch(call, (callee) => conditions.add(cx.within(() => pick(cx, callee, route.row!, failed))));
  }
  for (const [call, onward] of route.onward) {
    watch(call, (_, values) => cx.aside(() => follow(cx, onward, onward.fold, values, ways)));
  }
  const recursion = route.recursions.size > 0 ? reentrant(cx, body, args) : undefined;
  for (const call of route.recursions) watched.set(call, (_, values) => recursion!.enter(values));

  const finish = (result: ast.Node | undefined): void => {
    if (result) cx.expression(result);
    b.end({ to: "throw" });
  };
  inline(cx, body, recursion?.args ?? args, { return: finish, muted: () => {}, watched });
}

/** Arguments that stand for those of every call of a recursive fold: the first, and those that `enter` adds. */
function reentrant(
  cx: Context,
  fold: FunctionSyntax,
  first: readonly Value[],
): { args: Value[]; enter: (args: readonly Value[]) => void } {
  const { b, shared } = cx;
  const joins = parametersOf(fold).map((parameter) => ({ parameter, inputs: [] as { from: BlockId; value: Value }[] }));
  const enter = (args: readonly Value[]): void => {
    const from = b.block;
    for (const [index, { parameter, inputs }] of joins.entries()) {
      if (from !== undefined)
        inputs.push({ from, value: args[index] ?? b.literal(undefined, shared.spanOf(parameter)) });
    }
  };
  enter(first);
  cx.irregular = true;
  b.lapse("call");
  return {
    args: joins.map(({ parameter, inputs }) => b.anyOf(inputs, shared.spanOf(parameter), shared.ref(parameter))),
    enter,
  };
}

/** Jumps to `picked` where the callee, which is read by a key, is the one in the row. */
function pick(cx: Context, callee: Call["callee"], { field, keys }: NamedRow, picked: Label): void {
  const read = typeof callee === "string" ? { field: callee, key: undefined } : cx.b.at(callee);
  if (!("field" in read)) cx.perhaps(() => cx.b.jump(picked));
  else if ("key" in read && read.key !== undefined) seek(cx, read.key, keys, picked);
  else if (read.field === field) cx.b.jump(picked);
}
