// Dispatch through a table of handlers: the sites of a call whose callee a lookup has given.

import type * as ast from "typescript/ast";
import type { Value } from "../../core/program.ts";
import { branch, claim, lookupOf, NULLISH, seek } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import type { Table } from "../names/tables.ts";
import { callOf, outermost } from "../syntax.ts";
import { callsOf, failureOf } from "./handlers.ts";

/** The handler may be missing, or may only fail. */
export function checkHandler(cx: Context, call: ast.CallExpression, callee: Value): void {
  const lookup = lookupOf(cx, callee);
  if (lookup === undefined) return;
  if (lookup.isPartial && !cx.misses.some((each) => each.lookup === lookup)) {
    claim(cx, "switch", cx.span(call), (yes, no) => branch(cx, callee, NULLISH, no, yes));
  }
  const failing = lookup.rows.flatMap(({ keys, value }) => {
    const failure = failureOf(cx, value);
    return failure ? [{ keys, failure }] : [];
  });
  // A site at the handler must answer for every call of it.
  const sites = isOnlyCall(cx, lookup.table, call)
    ? failing
    : [{ keys: failing.flatMap(({ keys }) => keys), failure: call }];
  for (const { keys, failure } of failing.length > 0 ? sites : []) {
    claim(cx, "switch", cx.shared.spanOf(failure), (yes, no) => {
      seek(cx, lookup.key, keys, no);
      cx.b.jump(yes);
    });
  }
}

/** Whether nothing but this call runs a handler of the table. */
function isOnlyCall(cx: Context, { reads, isMap }: Table, call: ast.CallExpression): boolean {
  const calls = reads.flatMap((read) => {
    const access = outermost(read).parent;
    const value = isMap ? callOf(access) : access;
    return value && callsOf(cx, value);
  });
  return calls.every((each) => each === call);
}
