// Giving a value to a name, a place, or a pattern of them, in a declaration or in an assignment.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { ANY_FIELD, EACH_FIELD, ITERATED } from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import { branch, is } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { erased, isAccess, syntax } from "../syntax.ts";
import { objectOf, type Place, placeOf, readField, readPlace, writePlace } from "./accesses.ts";
import { assign, initialise, read } from "./variables.ts";

/** One part of a pattern. `key` is undefined in an array pattern, and `target` in a hole of one. */
interface Part {
  readonly node: ast.Node;
  readonly key?: ast.Node | undefined;
  readonly target?: ast.Node | undefined;
  readonly fallback?: ast.Node | undefined;
  readonly rest?: boolean;
}

/** Something that can be assigned, with its object and key evaluated. */
export interface Assignable {
  read(): Value;
  write(value: Value): void;
}

export function declare(cx: Context, name: ast.Node, value: Value): void {
  const node = syntax(name);
  if (node.kind !== SyntaxKind.ObjectBindingPattern && node.kind !== SyntaxKind.ArrayBindingPattern) {
    return initialise(cx, cx.shared.binder.bindings.get(node)!, value, node);
  }
  const keyed = node.kind === SyntaxKind.ObjectBindingPattern;
  const parts = [...node.elements].map((element) => ({
    node: element,
    key: keyed ? (element.propertyName ?? element.name) : undefined,
    target: element.name,
    fallback: element.initializer,
    rest: element.dotDotDotToken !== undefined,
  }));
  unpack(cx, value, parts, keyed, declare);
}

export function assignTo(cx: Context, left: ast.Node, value: Value): void {
  const node = erased(left);
  if (node.kind === SyntaxKind.ArrayLiteralExpression)
    unpack(cx, value, [...node.elements].map(partOf), false, assignTo);
  else if (node.kind === SyntaxKind.ObjectLiteralExpression)
    unpack(cx, value, [...node.properties].map(partOf), true, assignTo);
  else assignableOf(cx, node).write(value);
}

export function assignableOf(cx: Context, left: ast.Node): Assignable {
  const node = erased(left);
  const meaning = cx.names.of(node);
  if (meaning?.is === "binding" && (meaning.binding.reassigned || !isAccess(node))) {
    const { binding } = meaning;
    const write = (value: Value): void => {
      assign(cx, binding, value, node);
      // The platform may call what the program puts in the place of one of its functions.
      if (!cx.body.source.model && cx.names.platformName(node) !== undefined) cx.escape(value, node);
    };
    return { read: () => read(cx, binding, node), write };
  }
  if (!isAccess(node)) return { read: () => cx.outside(node), write: (value) => cx.escape(value, node) };
  const self = node.expression.kind === SyntaxKind.SuperKeyword ? cx.shared.binder.bindings.get(node) : undefined;
  const place = placeOf(cx, node, self ? read(cx, self, node) : objectOf(cx, node, undefined));
  const source = (): Place => (self ? { ...place, object: objectOf(cx, node, undefined) } : place);
  return { read: () => readPlace(cx, source()), write: (value) => writePlace(cx, place, value) };
}

/** `value`, or the fallback where that is `undefined`. */
export function withFallback(cx: Context, value: Value, fallback: ast.Node | undefined, name: ast.Node): Value {
  if (fallback === undefined) return value;
  const { b } = cx;
  const [missing, given, done] = [new Label(), new Label(), new Label()];
  cx.within(() => branch(cx, value, is(undefined), missing, given));
  b.place(missing);
  cx.selectedBy(undefined, () => b.jump(done, cx.expression(fallback)));
  b.place(given);
  b.jump(done, value);
  return b.placeValue(done, cx.span(name), cx.type(name));
}

function partOf(element: ast.Node): Part {
  const node = syntax(element);
  switch (node.kind) {
    case SyntaxKind.OmittedExpression:
      return { node };
    case SyntaxKind.SpreadElement:
    case SyntaxKind.SpreadAssignment:
      return { node, target: node.expression, rest: true };
    case SyntaxKind.ShorthandPropertyAssignment:
      return { node, key: node.name, target: node.name, fallback: node.objectAssignmentInitializer };
    case SyntaxKind.PropertyAssignment:
      return { ...partOf(node.initializer), key: node.name };
    case SyntaxKind.BinaryExpression:
      return { node, target: node.left, fallback: node.right };
    default:
      return { node, target: node };
  }
}

function unpack(cx: Context, whole: Value, parts: readonly Part[], keyed: boolean, give: typeof declare): void {
  // The first step of an iteration may run a generator.
  if (!keyed && cx.b.at(whole).op !== "array")
    cx.b.effect({ op: "load", object: whole, field: ITERATED }, cx.b.at(whole).span);
  parts.forEach(({ node, key, target, fallback, rest }, index) => {
    if (target === undefined) return;
    const value = rest
      ? restOf(cx, whole, keyed ? parts : undefined, node)
      : key
        ? readKey(cx, whole, key)
        : cx.b.load(whole, String(index), cx.span(node));
    give(cx, target, withFallback(cx, value, fallback, target));
  });
  if (!keyed && parts.some(({ fallback }) => fallback)) cx.runsUnseen("closing", whole);
}

function readKey(cx: Context, object: Value, name: ast.Node): Value {
  const field = cx.names.propertyName(name);
  if (field !== undefined) return readField(cx, object, field, name);
  const key = cx.expression((name as ast.ComputedPropertyName).expression);
  cx.runsUnseen("getters", object);
  return cx.b.emit({ op: "load", object, field: ANY_FIELD, key, mayMiss: true }, cx.span(name));
}

function restOf(cx: Context, whole: Value, taken: readonly Part[] | undefined, node: ast.Node): Value {
  const span = cx.span(node);
  if (taken === undefined) {
    const others = [cx.b.emit({ op: "load", object: whole, field: ITERATED }, span)];
    const length = cx.compute("length", [whole], "number", node);
    return cx.b.emit({ op: "array", elements: [], others, length }, span, cx.type(node));
  }
  const value = cx.b.emit({ op: "absent" }, span);
  const fields = taken.flatMap(({ key, rest }) => (key && !rest ? [cx.names.propertyName(key) ?? ANY_FIELD] : []));
  const entries = [
    { field: EACH_FIELD, value: cx.runsUnseen("getters", whole) },
    ...fields.map((field) => ({ field, value })),
  ];
  return cx.b.emit({ op: "object", entries }, span, cx.type(node));
}
