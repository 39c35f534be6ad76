// Object and array literals, and JSX.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { ANY_FIELD, EACH_FIELD, getterOf, isHidden, ITERATED, LENGTH, PROPS, setterOf } from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import { fieldNamed } from "../conditions/lookups.ts";
import type { Context } from "../emit/context.ts";
import { erased, isFunction, plainName, type Syntax, syntax } from "../syntax.ts";

export interface FieldEntry {
  readonly field: string;
  readonly value: Value;
}

/** The elements of a longer array are not told apart by index. */
const MAX_TUPLE = 16;

/** What the methods of a string call on a pattern that is no regular expression. They count as readers all the same. */
const stringHooks = new Set(["@@match", "@@matchAll", "@@replace", "@@search", "@@split"]);

export function objectLiteral(cx: Context, node: ast.ObjectLiteralExpression): Value {
  const entries = [...node.properties].flatMap((property) => entriesOf(cx, syntax(property)));
  const object = cx.b.emit({ op: "object", entries }, cx.span(node), cx.type(node));
  // A spread, `Object.values`, `JSON.stringify` and the like run an object's own getters, and name none of them.
  for (const { field } of entries) {
    const isGetter =
      cx.shared.binder.members.accessors.has(field) && entries.some((own) => own.field === getterOf(field));
    if (isGetter) cx.b.emit({ op: "load", object, field }, cx.span(node));
  }
  for (const { field, value } of entries.toReversed()) {
    if (isHidden(field)) break;
    alias(cx, object, field, value);
  }
  return object;
}

/** A field that was given an access path is another name for it. A literal keeps the type that the field declares. */
function alias(cx: Context, object: Value, field: string, value: Value): void {
  const { op } = cx.b.at(value);
  if (op !== "literal" && op !== "object" && op !== "array" && op !== "compute") cx.b.remember(object, field, value);
}

/** The name of a property or member; ANY_FIELD where it is not known. */
export function keyOf(cx: Context, name: ast.Node): string {
  const field = fieldNamed(cx, name);
  if (field === undefined) cx.expression((name as ast.ComputedPropertyName).expression);
  return field ?? ANY_FIELD;
}

/** A method or an accessor, of an object literal or a class. */
export function methodEntries(cx: Context, node: ast.MethodDeclaration | ast.AccessorDeclaration): FieldEntry[] {
  if (node.body === undefined) return [];
  const [field, value] = [keyOf(cx, node.name), cx.lowerers.closure(cx, node)];
  if (stringHooks.has(field)) cx.escape(value, node);
  if (node.kind === SyntaxKind.MethodDeclaration) return [{ field, value }];
  if (field === ANY_FIELD) {
    cx.escape(value, node);
    return [{ field, value: cx.outside(node) }];
  }
  cx.shared.binder.members.accessors.add(field);
  if (node.kind === SyntaxKind.SetAccessor) cx.shared.setters.add(field);
  const accessor = node.kind === SyntaxKind.GetAccessor ? getterOf(field) : setterOf(field);
  return [
    { field, value: cx.b.anyOf([], cx.span(node)) },
    { field: accessor, value },
  ];
}

function entriesOf(cx: Context, property: Syntax): FieldEntry[] {
  switch (property.kind) {
    case SyntaxKind.PropertyAssignment: {
      const field = keyOf(cx, property.name);
      const isPrototype = plainName(property.name) === "__proto__";
      return [{ field: isPrototype ? EACH_FIELD : field, value: fieldValue(cx, property.initializer) }];
    }
    case SyntaxKind.ShorthandPropertyAssignment:
      return [{ field: keyOf(cx, property.name), value: present(cx, cx.expression(property.name), property) }];
    case SyntaxKind.SpreadAssignment:
      return [spread(cx, property)];
    default:
      return isFunction(property) ? methodEntries(cx, property as ast.MethodDeclaration) : [];
  }
}

/** The fields are copied at once, so they are copied apart if what comes later in the literal may change them. */
function spread(cx: Context, node: ast.SpreadAssignment | ast.JsxSpreadAttribute): FieldEntry {
  const entry = { field: EACH_FIELD, value: cx.runsUnseen("getters", cx.expression(node.expression)) };
  const later = [...(node.parent as ast.ObjectLiteralExpression).properties].filter(({ pos }) => pos > node.pos);
  if (cx.body.source.model || !later.some((property) => cx.shared.mayHaveEffect(property))) return entry;
  return { field: EACH_FIELD, value: cx.b.emit({ op: "object", entries: [entry] }, cx.span(node)) };
}

/** A tag that is a named constant is written out, so that the object is plainly of one constructor. */
function fieldValue(cx: Context, initializer: ast.Node): Value {
  const constant = cx.names.constant(initializer);
  return constant ? cx.literal(constant.value, initializer) : present(cx, cx.expression(initializer), initializer);
}

/** A variable that has not been set holds `absent`, but a field that is given it is there. */
function present(cx: Context, value: Value, node: ast.Node): Value {
  const held = cx.b.at(value);
  return (held.op === "declared" ? cx.b.at(held.value) : held).op === "absent" ? cx.literal(undefined, node) : value;
}

export function arrayLiteral(cx: Context, items: readonly ast.Node[], node: ast.Node): Value {
  const { b } = cx;
  const span = cx.span(node);
  const [elements, others, lengths]: [Value[], Value[], Value[]] = [[], [], []];
  for (const item of items.map(syntax)) {
    if (item.kind === SyntaxKind.SpreadElement) {
      const source = cx.expression(item.expression);
      lengths.push(b.load(source, LENGTH, span));
      others.push(b.effect({ op: "load", object: source, field: ITERATED }, cx.span(item)));
    } else {
      const value = item.kind === SyntaxKind.OmittedExpression ? hole(cx, item) : cx.expression(item);
      (others.length === 0 && items.length <= MAX_TUPLE ? elements : others).push(value);
    }
  }
  const length =
    lengths.length === 0 && items.length <= MAX_TUPLE
      ? b.literal(items.length, span)
      : lengths.length < items.length
        ? cx.compute("length", lengths, "count", node)
        : cx.either(lengths, node);
  const array = b.emit({ op: "array", elements, others, length }, span, cx.type(node));
  elements.forEach((value, index) => alias(cx, array, String(index), value));
  return array;
}

/** A hole is no element, although iteration gives `undefined` for it. */
function hole(cx: Context, node: ast.Node): Value {
  return cx.either([cx.b.emit({ op: "absent" }, cx.span(node)), cx.literal(undefined, node)], node);
}

/** An element is a call of its component with the props, whose result goes to the renderer. */
export function jsx(cx: Context, node: ast.JsxElement | ast.JsxSelfClosingElement | ast.JsxFragment): Value {
  const opening =
    node.kind === SyntaxKind.JsxElement ? node.openingElement : node.kind === SyntaxKind.JsxFragment ? undefined : node;
  const entries = [...(opening?.attributes.properties ?? [])].map((attribute): FieldEntry => {
    if (attribute.kind === SyntaxKind.JsxSpreadAttribute) return spread(cx, attribute);
    const value = attribute.initializer ? cx.expression(attribute.initializer) : cx.literal(true, attribute);
    return { field: attribute.name.getText(), value };
  });
  const all = node.kind === SyntaxKind.JsxSelfClosingElement ? [] : [...node.children];
  const children = all.filter((child) => child.kind !== SyntaxKind.JsxText || !child.containsOnlyTriviaWhiteSpaces);
  if (children.length > 0) {
    entries.push({
      field: "children",
      value: children.length === 1 ? cx.expression(children[0]!) : arrayLiteral(cx, children, node),
    });
  }
  const span = cx.span(opening ?? node);
  const props = cx.b.emit({ op: "object", entries }, span);
  const tag = opening && erased(opening.tagName);
  const isComponent =
    tag?.kind === SyntaxKind.PropertyAccessExpression ||
    (tag?.kind === SyntaxKind.Identifier && /^[^a-z]/.test(tag.text));
  if (isComponent) {
    const call = {
      callee: cx.expression(tag),
      target: undefined,
      receiver: undefined,
      args: [props],
      spread: undefined,
    };
    // The component runs when it is rendered, and a library that has the element may give it other props before.
    cx.b.lapse("program");
    cx.escape(cx.b.effect({ op: "call", ...call, construct: false, effect: true }, span), node);
    const element = cx.b.emit({ op: "object", entries: [{ field: PROPS, value: props }] }, span);
    return cx.either([cx.b.emit({ op: "outside" }, span), element], node);
  }
  cx.escape(props, node);
  return cx.b.emit({ op: "outside" }, span);
}
