// The operations that the models in lib/ are written over. lib/intrinsics.ts says what each one means.

import type * as ast from "typescript/ast";
import { ANY_FIELD, AWAITED, CONTENT, EACH_FIELD, ITERATED } from "../../core/fields.ts";
import type { Computed, KeySort, Value } from "../../core/program.ts";
import { constantOf } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { writeField } from "../places/accesses.ts";

type Intrinsic = (cx: Context, args: readonly Value[], node: ast.Node) => Value;

const load =
  (field: string, keyIs?: KeySort): Intrinsic =>
  (cx, [object], node) =>
    cx.b.emit({ op: "load", object: object!, field, keyIs }, cx.span(node));

const store =
  (field: string): Intrinsic =>
  (cx, [object, value], node) => {
    writeField(cx, object!, field, value!, node);
    return object!;
  };

const compute =
  (result: Computed): Intrinsic =>
  (cx, _, node) =>
    cx.compute(result, [], result, node);

export const intrinsics: ReadonlyMap<string, Intrinsic> = new Map<string, Intrinsic>([
  ["$some", load(ANY_FIELD)],
  ["$element", load(ANY_FIELD, "index")],
  ["$every", load(ANY_FIELD, "every")],
  ["$each", load(ITERATED)],
  ["$awaited", load(AWAITED)],
  ["$put", store(ANY_FIELD)],
  [
    "$vary",
    (cx, [object, value], node) => {
      cx.b.effect(
        { op: "store", object: object!, field: ANY_FIELD, value: value!, initial: false, varies: true },
        cx.span(node),
      );
      return object!;
    },
  ],
  ["$assign", store(EACH_FIELD)],
  ["$string", compute("string")],
  ["$number", compute("number")],
  ["$count", compute("count")],
  ["$boolean", compute("boolean")],
  ["$symbol", compute("symbol")],
  ["$outside", (cx, _, node) => cx.outside(node)],
  ["$escape", (cx, [value], node) => cx.b.effect({ op: "escape", value: value! }, cx.span(node))],
  ["$later", (cx, _, node) => (cx.b.lapse("program"), cx.literal(undefined, node))],
  ["$stop", (cx, _, node) => (cx.b.end({ to: "throw" }), cx.literal(undefined, node))],
  ["$either", (cx, args, node) => cx.either(args, node)],
  [
    "$supply",
    (cx, [object, value], node) => {
      writeField(cx, object!, CONTENT, value!, node, true);
      cx.b.end({ to: "repeat" });
      return object!;
    },
  ],
  [
    "$array",
    (cx, [length, ...others], node) => cx.b.emit({ op: "array", elements: [], others, length: length! }, cx.span(node)),
  ],
  [
    "$new",
    (cx, [model, source], node) => {
      const entries = [{ field: EACH_FIELD, value: source! }];
      const literal = cx.b.at(source!);
      const operation = {
        entries: literal.op === "object" ? literal.entries : entries,
        model: String(constantOf(cx, model!)!.value),
      };
      return cx.b.emit({ op: "object", ...operation }, cx.span(node));
    },
  ],
]);
