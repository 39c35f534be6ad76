// A lookup in a table by a tag is a match on that tag, with a case for each row.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Label } from "../../core/builder.ts";
import type { Constructor, Literal } from "../../core/constructors.ts";
import type { Value } from "../../core/program.ts";
import { miss, seek } from "../emit/branches.ts";
import type { Context, Lookup, Row } from "../emit/context.ts";
import { keysOf } from "../places/keys.ts";
import { bare, erased, isFunction, returnedFunction, syntax } from "../syntax.ts";
import { constantByType } from "./equality.ts";

/** A lookup in a longer table stays a read or a call like any other. */
const MAX_ROWS = 256;

/** A table and a key, as they are written. */
interface WrittenLookup {
  readonly table: ast.Node;
  readonly key: ast.Node;
  readonly isMap: boolean;
}

type Sought = Pick<Lookup, "object" | "key">;

/** Notes that `value` is what `table[key]` or `table.get(key)` has given, if the node is that. Gives `value`. */
export function noteLookup(cx: Context, node: ast.Node, { object, key }: Partial<Sought>, value: Value): Value {
  const read = syntax(node);
  const written =
    read.kind === SyntaxKind.ElementAccessExpression
      ? { table: read.expression, key: read.argumentExpression, isMap: false }
      : mapCall(read, "get");
  const lookup =
    written && object !== undefined && key !== undefined && !cx.lookups.has(value)
      ? lookupFor(cx, written, { object, key })
      : undefined;
  if (lookup) cx.lookups.set(value, lookup);
  return value;
}

/** Whether the node asks if a table has a key: by `in`, `Object.hasOwn` or `has`. */
export function isKeyTest(cx: Context, node: ast.Node): boolean {
  const written = keySought(cx, node);
  return written !== undefined && rowsFor(cx, written) !== undefined;
}

/** Lowers a node that `isKeyTest`. */
export function keyTest(cx: Context, node: ast.Node, yes: Label, no: Label): void {
  const written = keySought(cx, node)!;
  const operands = [written.key, written.table].toSorted((one, other) => one.pos - other.pos);
  const values = new Map(operands.map((operand) => [operand, cx.expression(operand)]));
  const lookup = lookupFor(cx, written, { object: values.get(written.table)!, key: values.get(written.key)! })!;
  for (const { keys } of lookup.rows) seek(cx, lookup.key, keys, yes);
  miss(cx, lookup, no);
}

function mapCall(node: ast.Node, method: string): WrittenLookup | undefined {
  const call = syntax(node);
  const callee =
    call.kind === SyntaxKind.CallExpression && call.arguments.length === 1 ? erased(call.expression) : undefined;
  if (callee?.kind !== SyntaxKind.PropertyAccessExpression || callee.name.text !== method) return undefined;
  return { table: callee.expression, key: (call as ast.CallExpression).arguments[0]!, isMap: true };
}

function keySought(cx: Context, test: ast.Node): WrittenLookup | undefined {
  const node = syntax(test);
  if (node.kind === SyntaxKind.BinaryExpression && node.operatorToken.kind === SyntaxKind.InKeyword) {
    return { table: node.right, key: node.left, isMap: false };
  }
  const [table, key] =
    node.kind === SyntaxKind.CallExpression && cx.names.platformName(node.expression) === "Object.hasOwn"
      ? node.arguments
      : [];
  return table && key ? { table, key, isMap: false } : mapCall(node, "has");
}

function lookupFor(cx: Context, written: WrittenLookup, { object, key }: Sought): Lookup | undefined {
  const found = rowsFor(cx, written);
  if (found === undefined) return undefined;
  if (cx.b.at(key).type === undefined) cx.b.hint(key, cx.type(written.key));
  const listed = new Set(found.rows.flatMap(({ keys }) => keys.map(String)));
  return { ...found, object, key, isPartial: !keysOf(cx, written.key)!.every((each) => listed.has(each)) };
}

/** Undefined unless every row's key is a constant, and the type of the key that is sought lists its literals. */
function rowsFor(cx: Context, written: WrittenLookup): Pick<Lookup, "table" | "rows"> | undefined {
  const isComputed = written.key.kind !== SyntaxKind.SpreadElement && cx.names.key(written.key) === undefined;
  // The type of a key in brackets is at hand, and most are no tags.
  const mayBeTag = isComputed && !cx.body.source.model && (written.isMap || keysOf(cx, written.key) !== undefined);
  const table = mayBeTag ? cx.shared.tables.of(written.table) : undefined;
  if (
    table?.isMap !== written.isMap ||
    table.rows.length === 0 ||
    table.rows.length > MAX_ROWS ||
    !keysOf(cx, written.key)
  )
    return undefined;
  // Every object has these.
  if (!table.isMap && keysOf(cx, written.key)!.some((key) => key in Object.prototype)) return undefined;
  // Of two rows with one key, the later counts.
  const rows = new Map<Literal, Row>();
  for (const { key, value } of table.rows) {
    const keys = table.isMap ? mapKeys(cx, key) : objectKeys(cx, key);
    if (keys === undefined) return undefined;
    rows.set(keys[0], { keys, value, evident: evidentConstructor(cx, value) });
  }
  return { table, rows: [...rows.values()] };
}

function evidentConstructor(cx: Context, value: ast.Node): Constructor | undefined {
  const constant = cx.names.constant(value) ?? constantByType(cx, bare(value));
  if (constant) return { sort: "literal", value: constant.value };
  const node = erased(cx.names.definition(value) ?? value);
  const factory = node.kind === SyntaxKind.CallExpression ? cx.names.function(node.expression) : undefined;
  if (isFunction(node) || cx.shared.hierarchy.declaredBy(node) || (factory && returnedFunction(factory)))
    return { sort: "function" };
  const isObject = node.kind === SyntaxKind.ObjectLiteralExpression || node.kind === SyntaxKind.ArrayLiteralExpression;
  return isObject ? { sort: "object", exact: false } : undefined;
}

function mapKeys(cx: Context, key: ast.Node): Literal[] | undefined {
  const constant = cx.names.constant(key) ?? constantByType(cx, bare(key));
  return constant && [constant.value];
}

function objectKeys(cx: Context, name: ast.Node): Literal[] | undefined {
  const field = fieldNamed(cx, name);
  return field === undefined ? undefined : keysNaming(cx, name, field);
}

/** The field that the name of a property stands for. */
export function fieldNamed(cx: Context, name: ast.Node): string | undefined {
  const [node, field] = [syntax(name), cx.names.propertyName(name)];
  if (field !== undefined || node.kind !== SyntaxKind.ComputedPropertyName) return field;
  const constant = constantByType(cx, bare(node.expression));
  return constant && String(constant.value);
}

/** The values that name the field, once they are converted to text. */
export function keysNaming(cx: Context, name: ast.Node, field: string): Literal[] {
  const node = syntax(name);
  const symbol = node.kind === SyntaxKind.ComputedPropertyName ? cx.names.constant(node.expression)?.value : undefined;
  if (typeof symbol === "symbol") return [symbol];
  return [...[Number(field), true, false, null, undefined].filter((value) => String(value) === field), field];
}
