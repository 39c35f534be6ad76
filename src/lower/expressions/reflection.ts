// The fields that a call of `Object.assign` or its like writes. The models in lib/ see only a write to some field, and
// one to a tag must be known by name: that is what tells a match that an object may change its alternative.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { Context } from "../emit/context.ts";
import { erased } from "../syntax.ts";

const takesKey = new Set(["Object.defineProperty", "Reflect.defineProperty", "Reflect.deleteProperty", "Reflect.set"]);
const takesObjects = new Set(["Object.assign", "Object.defineProperties"]);

export function noteReflectiveWrites(cx: Context, node: ast.CallExpression): void {
  const [target, ...sources] = node.arguments;
  if (target === undefined || sources.length === 0 || cx.body.source.model) return;
  const name = cx.names.platformName(cx.names.definition(node.expression) ?? node.expression) ?? "";
  if (!(takesKey.has(name) || takesObjects.has(name)) || isNew(cx, target)) return;
  const keys = takesKey.has(name) ? [cx.names.key(sources[0]!)] : sources.flatMap((each) => keysOf(cx, each));
  // The compiler may have narrowed the target to one alternative, and then only a source shows the union.
  const unnamed = keys.includes(undefined) ? [target, ...sources].flatMap((each) => unionFields(cx, each)) : [];
  for (const field of [...keys, ...unnamed]) if (field !== undefined) cx.shared.writtenFields.add(field);
}

/** Whether nothing can have tested the object yet. */
function isNew(cx: Context, target: ast.Node): boolean {
  const node = erased(target);
  if (node.kind === SyntaxKind.CallExpression) return cx.names.platformName(node.expression) === "Object.create";
  return node.kind === SyntaxKind.ObjectLiteralExpression || node.kind === SyntaxKind.NewExpression;
}

/** The keys that an object may have. `undefined` stands for those that its syntax does not show. */
function keysOf(cx: Context, source: ast.Node): (string | undefined)[] {
  const node = erased(source);
  if (node.kind !== SyntaxKind.ObjectLiteralExpression) return [undefined];
  return [...node.properties].map((property) =>
    property.kind === SyntaxKind.SpreadAssignment ? undefined : cx.names.propertyName(property.name),
  );
}

/** The required fields of each alternative, if the expression's type is a union of objects. */
function unionFields(cx: Context, expression: ast.Node): string[] {
  if (expression.kind === SyntaxKind.SpreadElement) return [];
  const { types } = cx.shared;
  const { opaque, alternatives } = types.of(cx.shared.ref(erased(expression)));
  const objects = alternatives.filter(({ constructor }) => constructor.sort === "object");
  return opaque || objects.length < 2 ? [] : objects.flatMap((alternative) => types.requiredFields(alternative));
}
