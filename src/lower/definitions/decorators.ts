// Decorators. What one does with the thing that it is handed is not followed: it counts as outside code.

import type * as ast from "typescript/ast";
import type { Value } from "../../core/program.ts";
import type { Context } from "../emit/context.ts";
import type { FieldEntry } from "../expressions/literals.ts";
import { decoratorsOf, isFunction, type Syntax } from "../syntax.ts";

export const isDecorated = (node: ast.Node): boolean => decoratorsOf(node).length > 0;

/** The value of a class or a member, or whatever of its type a decorator puts in its place. */
export function decorated(cx: Context, node: ast.Node, value: Value): Value {
  if (!isDecorated(node)) return value;
  const { name } = node as Partial<ast.PropertyDeclaration>;
  const isClass = cx.shared.hierarchy.declaredBy(node) !== undefined;
  cx.escape(value, node);
  return cx.either([value, isClass ? cx.b.emit({ op: "outside" }, cx.span(name ?? node)) : cx.outside(name!)], node);
}

/** The entries of a method or an accessor. The first is the one that a read of its name finds. */
export function decoratedEntries(cx: Context, member: ast.Node, entries: readonly FieldEntry[]): readonly FieldEntry[] {
  const [first, ...others] = entries;
  if (first === undefined || !isDecorated(member)) return entries;
  for (const { value } of others) cx.escape(value, member);
  return [{ ...first, value: decorated(cx, member, first.value) }, ...others];
}

/** Evaluates all the decorators in a class. They may call any of its members, so it is as good as exported. */
export function applyDecorators(cx: Context, node: ast.Node, members: readonly Syntax[], value: Value): void {
  const parameters = members.flatMap((member) => (isFunction(member) ? [...member.parameters] : []));
  const decorators = [node, ...members, ...parameters].flatMap(decoratorsOf);
  for (const { expression } of decorators) cx.escape(cx.expression(expression), expression);
  if (decorators.length > 0) cx.escape(value, node);
}
