// What a pattern asks of all items of an array, a Set or a Map, as tests of one item.

import type * as ast from "typescript/ast";
import { Label } from "../../core/builder.ts";
import type { Value } from "../../core/program.ts";
import type { Context } from "../emit/context.ts";
import { type Pattern, runsCode, selectedBy } from "./patterns.ts";

/** An item that the collection has, at a place that only the words `which` describe. */
export function itemOf(cx: Context, collection: Value, field: string, which: string, node: ast.Node): Value {
  const key = cx.compute(which, [collection], "number", node);
  return cx.b.emit({ op: "load", object: collection, field, key, mayMiss: false, keyIs: "index" }, cx.span(node));
}

/** A new array of any number of such items. */
export function arrayOf(cx: Context, item: Value, node: ast.Node): Value {
  const length = cx.compute("length", [], "number", node);
  return cx.b.emit({ op: "array", elements: [], others: [item], length }, cx.span(node));
}

export interface Quantified {
  /** What each item is matched with. */
  readonly patterns: readonly Pattern[];
  readonly branchOnEmpty: (yes: Label, no: Label) => void;
  /** Takes an item, and goes on where that matches. */
  readonly matchOne: () => void;
}

/**
 * All items match just if there is none, or one does: the first that fails, if any does. So one item stands for all,
 * and its declared type can show that none fails. It takes a loop only where each item leaves a trace of its own.
 */
export function matchEvery(cx: Context, { patterns, branchOnEmpty, matchOne }: Quantified): void {
  const { b } = cx;
  if (b.block === undefined || patterns.every(({ form }) => form === "any")) return;
  const [some, done] = [new Label(), new Label()];
  if (patterns.some((pattern) => runsCode(pattern) || selectedBy(pattern).length > 0)) {
    cx.irregular = true;
    const head = b.fresh();
    if (patterns.some(runsCode)) b.forget();
    b.either(some, done);
    b.place(some);
    matchOne();
    b.end({ to: "repeat", head });
  } else {
    cx.within(() => branchOnEmpty(done, some));
    b.place(some);
    matchOne();
    b.jump(done);
  }
  b.place(done);
}
