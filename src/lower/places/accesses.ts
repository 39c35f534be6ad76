// Reads and writes of fields and elements.

import type * as ast from "typescript/ast";
import { ModifierFlags, NodeFlags, SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import {
  ANY_FIELD,
  ANY_INDEX,
  ANY_INHERITED,
  EACH_FIELD,
  getterOf,
  IMPLICIT_METHODS,
  LENGTH,
  setterOf,
} from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import { constantOf, NULLISH, replayable, require } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { type Access, hasModifier, syntax } from "../syntax.ts";
import { isBounded } from "./bounds.ts";
import { claimedKeys, isNumeric, keysOf, MAX_KEYS, mayConvert, mayLack, sortOfKey } from "./keys.ts";
import { read, typed } from "./variables.ts";

/** An access whose object and key have been evaluated. */
export interface Place {
  readonly node: Access;
  readonly object: Value;
  readonly field: string;
  readonly key: Value | undefined;
}

/** The field that an expression, used as a key, always names. */
export function fieldOf(cx: Context, key: ast.Node): string | undefined {
  const node = syntax(key);
  return node.kind === SyntaxKind.PrivateIdentifier ? node.text : cx.names.key(node);
}

export function placeOf(cx: Context, node: Access, object: Value): Place {
  if (node.kind === SyntaxKind.PropertyAccessExpression) return { node, object, field: node.name.text, key: undefined };
  const field = fieldOf(cx, node.argumentExpression);
  if (field !== undefined) return { node, object, field, key: undefined };
  const key = cx.expression(node.argumentExpression);
  const constant = constantOf(cx, key);
  if (!constant && mayConvert(cx, node.argumentExpression)) cx.runsUnseen("text", key);
  return constant
    ? { node, object, field: String(constant.value), key: undefined }
    : { node, object, field: ANY_FIELD, key };
}

export function readField(cx: Context, object: Value, field: string, node: ast.Node): Value {
  const mayMiss = cx.shared.dictionaryReads.has(node) || undefined;
  if (!cx.shared.binder.members.impureGetters.has(field)) return cx.b.load(object, field, cx.span(node), mayMiss);
  if (cx.shared.binder.members.hiddenAccessors.has(field)) cx.b.lapse("program");
  return cx.b.effect({ op: "load", object, field, mayMiss }, cx.span(node));
}

export function readPlace(cx: Context, { node, object, field, key }: Place): Value {
  if (key === undefined) {
    const value = readField(cx, object, field, node);
    const got = callSuperAccessor(cx, node, field, undefined);
    return got === undefined ? value : cx.either([value, got], node, cx.type(node));
  }
  return cx.b.number(`${object}[${key}]`, true, () => readByKey(cx, node as ast.ElementAccessExpression, object, key));
}

function readByKey(cx: Context, node: ast.ElementAccessExpression, object: Value, key: Value): Value {
  const keys = keysOf(cx, node.argumentExpression);
  const mayMiss = keys ? mayLack(cx, node, keys) : !isBounded(cx, node);
  const keyIs = sortOfKey(cx, node, keys !== undefined);
  // A class's getter runs whether or not anything needs its result.
  const { accessors } = cx.shared.binder.members;
  const getters =
    keyIs === "member" && accessors.size > 0 ? [ANY_INHERITED] : (keys ?? []).filter((name) => accessors.has(name));
  for (const getter of getters) cx.perhaps(() => cx.b.effect({ op: "load", object, field: getter }, cx.span(node)));
  if (keys === undefined && keyIs !== "index") cx.runsUnseen("getters", object);
  return cx.b.emit({ op: "load", object, field: ANY_FIELD, key, mayMiss, keyIs }, cx.span(node));
}

/** A method that the language calls unseen is called as soon as it is written. */
export function writeField(
  cx: Context,
  object: Value,
  field: string,
  value: Value,
  node: ast.Node,
  initial = false,
): void {
  const owner = node.kind === SyntaxKind.PropertyAccessExpression ? (node as Access).expression : undefined;
  cx.b.effect({ op: "store", object, field, value, initial }, cx.span(node), owner && cx.type(owner));
  if (!initial) cx.shared.writtenFields.add(field);
  if (!IMPLICIT_METHODS.includes(field) && field !== "@@hasInstance") return;
  const call = { callee: value, target: undefined, receiver: object, spread: undefined };
  const args = [cx.b.emit({ op: "outside" }, cx.span(node))];
  cx.b.effect({ op: "call", ...call, args, construct: false, effect: true }, cx.span(node));
}

export function writePlace(cx: Context, { node, object, field, key }: Place, value: Value): void {
  callSuperAccessor(cx, node, field, value);
  if (key !== undefined) return writeByKey(cx, node as ast.ElementAccessExpression, object, value);
  if (field === "__proto__") writeField(cx, object, EACH_FIELD, value, node);
  writeField(cx, object, field, value, node);
  if (cx.shared.binder.members.hiddenAccessors.has(field)) cx.b.lapse("program");
  if (field !== LENGTH && !cx.shared.binder.members.accessors.has(field)) {
    cx.b.remember(object, field, typed(cx, value, cx.type(node), node));
  }
}

function writeByKey(cx: Context, node: ast.ElementAccessExpression, object: Value, value: Value): void {
  const key = node.argumentExpression;
  const claimed = claimedKeys(cx, key) ?? [];
  const fields = claimed.length <= MAX_KEYS ? [...claimed] : [];
  if (fields.length === 0 || keysOf(cx, key) === undefined) {
    fields.push(isNumeric(cx, key) ? ANY_INDEX : ANY_FIELD);
    cx.shared.writtenFields.add(ANY_FIELD);
  }
  // Only one of the fields is written, so none of them is sure to be.
  for (const field of fields) {
    if (fields.length === 1) writeField(cx, object, field, value, node);
    else cx.perhaps(() => writeField(cx, object, field, value, node));
  }
}

/** `super.x` runs the base's getter on `this`, or its setter if a value is `written`. Gives the result, if it may. */
function callSuperAccessor(cx: Context, node: Access, field: string, written: Value | undefined): Value | undefined {
  const { bindings, members } = cx.shared.binder;
  const self = node.expression.kind === SyntaxKind.SuperKeyword ? bindings.get(node) : undefined;
  if (self === undefined || !members.accessors.has(field)) return undefined;
  const accessor = written === undefined ? getterOf(field) : setterOf(field);
  const callee = cx.b.load(objectOf(cx, node, undefined), accessor, cx.span(node));
  const args = written === undefined ? [] : [written];
  const call = { callee, target: undefined, receiver: read(cx, self, node), args, spread: undefined };
  return cx.b.effect({ op: "call", ...call, construct: false, effect: true }, cx.span(node), cx.type(node));
}

/** The value left of the dot. `super.x` reads the base's prototype, or the base itself in a static member. */
export function objectOf(cx: Context, node: Access, shortCircuit: Label | undefined): Value {
  const { bindings } = cx.shared.binder;
  if (node.expression.kind !== SyntaxKind.SuperKeyword) {
    const object = link(cx, node.expression, shortCircuit);
    if (node.questionDotToken && shortCircuit) require(cx, object, NULLISH, false, shortCircuit);
    return object;
  }
  const [binding, self] = [bindings.get(node.expression), bindings.get(node)];
  if (binding === undefined || self === undefined) return cx.outside(node.expression);
  const base = read(cx, binding, node.expression);
  const isStatic = self.scope.owner === binding.scope.owner || hasModifier(self.scope.owner, ModifierFlags.Static);
  return isStatic ? base : cx.b.load(base, "prototype", cx.span(node));
}

/**
 * Lowers an access or a call. The links of an optional chain jump to one label where they meet `null` or `undefined`:
 * `outer` if a later link has made it, and otherwise one that is placed here.
 */
export function chain(
  cx: Context,
  node: ast.Node,
  outer: Label | undefined,
  lower: (shortCircuit: Label | undefined) => Value,
): Value {
  if (outer || !(node.flags & NodeFlags.OptionalChain)) return lower(outer);
  const { b } = cx;
  const [start, shortCircuit, done] = [b.block, new Label(), new Label()];
  cx.within(() => b.jump(done, lower(shortCircuit)));
  b.place(shortCircuit);
  b.jump(done, cx.literal(undefined, node));
  return replayable(cx, start, b.placeValue(done, cx.span(node), cx.type(node)));
}

/** An earlier link of the chain that `shortCircuit` belongs to. */
export function link(cx: Context, node: ast.Node, shortCircuit: Label | undefined): Value {
  let inner = syntax(node);
  while (shortCircuit && inner.kind === SyntaxKind.NonNullExpression) inner = syntax(inner.expression);
  const isLink = shortCircuit !== undefined && (inner.flags & NodeFlags.OptionalChain) !== 0;
  return isLink ? cx.lowerers.link(cx, inner, shortCircuit) : cx.expression(node);
}
