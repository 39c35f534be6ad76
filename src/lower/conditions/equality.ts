// `===` and `==`, as tests of constructors wherever one side is a constant or a class.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import type { Value } from "../../core/program.ts";
import { branch, compare, constantOf, NULLISH, require, TRUTHY } from "../emit/branches.ts";
import type { Context, Typing } from "../emit/context.ts";
import { bare, type Constant, type Syntax } from "../syntax.ts";

/** One side of a comparison, or a `case` label. */
export interface Operand {
  readonly node: ast.Node;
  readonly value: Value;
}

const CONSTRUCTOR = "constructor";

export function operand(cx: Context, expression: ast.Node): Operand {
  const node = bare(expression);
  const named = cx.names.constant(node);
  if (named) return { node, value: cx.literal(named.value, node) };
  const [value, typed] = [cx.expression(node), constantByType(cx, node)];
  return { node, value: typed ? cx.literal(typed.value, node) : value };
}

/** The value of a member of an ambient enum, a `static readonly` field, or an entry of a table of constants. */
export function constantByType(cx: Typing, node: Syntax): Constant | undefined {
  const type = isConstantLike(cx, node) ? cx.currentType(node) : undefined;
  const [only, other] = type === undefined ? [] : cx.shared.types.of(type).alternatives;
  return only?.constructor.sort === "literal" && !other ? only.constructor : undefined;
}

function isConstantLike(cx: Typing, node: Syntax): boolean {
  if (node.kind !== SyntaxKind.PropertyAccessExpression) return false;
  const owner = cx.names.of(node.expression);
  if (owner?.is !== "binding") return owner !== undefined;
  const { declaration, reassigned, scope } = owner.binding;
  // An annotation is what makes a variable a value to match on, and its fields with it.
  const isTable = declaration.kind === SyntaxKind.VariableDeclaration && declaration.type === undefined;
  return scope.global && !reassigned && (isTable || declaration.kind === SyntaxKind.ClassDeclaration);
}

export function strictlyEqual(cx: Context, left: Operand, right: Operand, yes: Label, no: Label): void {
  hint(cx, left, right);
  hint(cx, right, left);
  if (!isOfClass(cx, left, right, yes, no) && !isOfClass(cx, right, left, yes, no)) {
    compare(cx, left.value, "===", right.value, yes, no);
  }
}

export function looselyEqual(cx: Context, left: Operand, right: Operand, yes: Label, no: Label): void {
  const [subject, other] = constantOf(cx, left.value) ? [right, left] : [left, right];
  const constant = constantOf(cx, other.value);
  if (constant && (constant.value ?? null) === null) return branch(cx, subject.value, NULLISH, yes, no);
  if (isOfClass(cx, left, right, yes, no) || isOfClass(cx, right, left, yes, no)) return;
  // What is strictly equal is loosely equal too.
  const unequal = new Label();
  strictlyEqual(cx, subject, other, yes, unequal);
  cx.b.place(unequal);
  // Nothing of another primitive type converts to a word.
  const isWord = typeof constant?.value === "string" && Number.isNaN(Number(constant.value));
  const convertsNothing = constant && ((isWord && isPrimitive(cx, subject)) || hasTypeOf(cx, subject, constant));
  if (convertsNothing) return cx.b.jump(no);
  const operands = [left, right].map(({ value }) => cx.runsUnseen("text", value));
  branch(cx, cx.compute("==", operands, "boolean", left.node.parent), TRUTHY, yes, no);
}

/** At its first comparison with a tag, the compiler has narrowed a value least. */
function hint(cx: Context, { node, value }: Operand, other: Operand): void {
  const { op, type } = cx.b.at(value);
  if (op === "load" && type === undefined && constantOf(cx, other.value)?.value != null)
    cx.b.hint(value, cx.type(node));
}

/** `x.constructor === C` holds of an instance of the class C that is of no subclass. False if it is no such test. */
function isOfClass(cx: Context, subject: Operand, named: Operand, yes: Label, no: Label): boolean {
  const { hierarchy, binder } = cx.shared;
  const read = cx.b.at(subject.value);
  if (read.op !== "load" || read.field !== CONSTRUCTOR || binder.members.given.has(CONSTRUCTOR)) return false;
  const info = hierarchy.named(named.node);
  if (info === undefined || !hierarchy.declares(info) || hierarchy.hasCopies(info)) return false;
  require(cx, read.object, { is: "instance", class: info }, true, no);
  for (const subclass of hierarchy.subclasses(info))
    require(cx, read.object, { is: "instance", class: subclass }, false, no);
  cx.b.jump(yes);
  return true;
}

/** Whether it is declared to be no object, which `==` could convert to any text. */
function isPrimitive(cx: Context, { node }: Operand): boolean {
  const type = cx.type(node);
  const alternatives = type === undefined ? [] : cx.shared.types.of(type).alternatives;
  return alternatives.every(({ constructor }) => constructor.sort !== "object" && constructor.sort !== "function");
}

/** Whether it is declared to be of the constant's own primitive type, if it is defined. */
function hasTypeOf(cx: Context, { node }: Operand, constant: Constant): boolean {
  const type = cx.type(node);
  return (
    type !== undefined &&
    cx.shared.types.of(type).alternatives.every(({ constructor }) => {
      const sort = constructor.sort === "literal" ? typeof constructor.value : constructor.sort;
      return sort === typeof constant.value || sort === "undefined";
    })
  );
}
