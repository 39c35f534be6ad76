// Expressions in the place of a condition, as branches.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { getterOf } from "../../core/fields.ts";
import type { Comparison, Test, Value } from "../../core/program.ts";
import type { Type } from "../../core/types.ts";
import { externalSignature } from "../contracts/callees.ts";
import { branch, branchOnType, compare, is, require, TRUTHY } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { externalKey } from "../names/externals.ts";
import { fieldOf, readField } from "../places/accesses.ts";
import { bare, contains, type FunctionSyntax, lastName, literalOf, type Syntax, syntax } from "../syntax.ts";
import { discriminate, type Discrimination } from "../types/discriminate.ts";
import { looselyEqual, operand, strictlyEqual } from "./equality.ts";
import { inlineCondition, inlinedPredicate } from "./inlining.ts";
import { isKeyTest, keyTest } from "./lookups.ts";
import { membersSought } from "./membership.ts";

const orderings = new Map<SyntaxKind, Comparison>([
  [SyntaxKind.LessThanToken, "<"],
  [SyntaxKind.LessThanEqualsToken, "<="],
  [SyntaxKind.GreaterThanToken, ">"],
  [SyntaxKind.GreaterThanEqualsToken, ">="],
]);

const equalities = new Map([
  [SyntaxKind.EqualsEqualsEqualsToken, { strict: true, negated: false }],
  [SyntaxKind.ExclamationEqualsEqualsToken, { strict: true, negated: true }],
  [SyntaxKind.EqualsEqualsToken, { strict: false, negated: false }],
  [SyntaxKind.ExclamationEqualsToken, { strict: false, negated: true }],
]);

const PRESENT: Test = { is: "present" };

const platformTests = new Set(["Array.isArray", "Number.isNaN", "Boolean"]);

const booleanFunctions = new WeakMap<FunctionSyntax, boolean>();

export function condition(cx: Context, expression: ast.Node, yes: Label, no: Label): void {
  const node = bare(expression);
  if (node.kind === SyntaxKind.PrefixUnaryExpression && node.operator === SyntaxKind.ExclamationToken) {
    return condition(cx, node.operand, no, yes);
  }
  if (isKeyTest(cx, node)) return keyTest(cx, node, yes, no);
  if (node.kind === SyntaxKind.BinaryExpression && binaryCondition(cx, node, yes, no)) return;
  if (node.kind === SyntaxKind.CallExpression && callCondition(cx, node, yes, no)) return;
  if (node.kind !== SyntaxKind.ConditionalExpression) return branch(cx, cx.expression(node), TRUTHY, yes, no);
  const [first, second] = [new Label(), new Label()];
  condition(cx, node.condition, first, second);
  cx.b.place(first);
  condition(cx, node.whenTrue, yes, no);
  cx.b.place(second);
  condition(cx, node.whenFalse, yes, no);
}

/** Whether the expression is a test that `condition` can read, and its value just `true` or `false`. */
export function isTest(cx: Context, node: Syntax, depth = 0): boolean {
  if (node.kind === SyntaxKind.PrefixUnaryExpression) return node.operator === SyntaxKind.ExclamationToken;
  if (node.kind === SyntaxKind.CallExpression) {
    if (node.arguments.length === 1 && platformTests.has(cx.names.platformName(node.expression) ?? "")) return true;
    if (membersSought(cx, node) ?? isKeyTest(cx, node)) return true;
    const predicate = inlinedPredicate(cx, node);
    return predicate !== undefined && givesBoolean(cx, predicate);
  }
  if (node.kind !== SyntaxKind.BinaryExpression) return false;
  const operator = node.operatorToken.kind;
  if (operator === SyntaxKind.AmpersandAmpersandToken || operator === SyntaxKind.BarBarToken) {
    // A longer chain is lowered link by link, which is as right, and spares a walk down it from each link.
    return depth < 64 && isTest(cx, bare(node.right), depth + 1) && isTest(cx, bare(node.left), depth + 1);
  }
  const isKeyword = operator === SyntaxKind.InstanceOfKeyword || operator === SyntaxKind.InKeyword;
  return isKeyword || orderings.has(operator) || equalities.has(operator);
}

/** Whether a function is declared to give `true` or `false`, or plainly gives nothing else. */
function givesBoolean(cx: Context, fn: FunctionSyntax): boolean {
  if (fn.type?.kind === SyntaxKind.TypePredicate) return !(fn.type as ast.TypePredicateNode).assertsModifier;
  if (fn.type) return fn.type.kind === SyntaxKind.BooleanKeyword;
  const known = booleanFunctions.get(fn);
  if (known !== undefined) return known;
  // A function that calls itself finds this entry.
  booleanFunctions.set(fn, false);
  const isBoolean = (result: ast.Node | undefined): boolean =>
    result !== undefined && (typeof literalOf(bare(result))?.value === "boolean" || isTest(cx, bare(result)));
  const body = syntax(fn.body!);
  const gives =
    body.kind === SyntaxKind.Block
      ? body.statements.at(-1)?.kind === SyntaxKind.ReturnStatement &&
        !contains(body, (node) => node.kind === SyntaxKind.ReturnStatement && !isBoolean(node.expression))
      : isBoolean(body);
  booleanFunctions.set(fn, gives);
  return gives;
}

function binaryCondition(cx: Context, node: ast.BinaryExpression, yes: Label, no: Label): boolean {
  const operator = node.operatorToken.kind;
  const [ordering, equality] = [orderings.get(operator), equalities.get(operator)];
  if (operator === SyntaxKind.AmpersandAmpersandToken || operator === SyntaxKind.BarBarToken) {
    const next = new Label();
    if (operator === SyntaxKind.BarBarToken) condition(cx, node.left, yes, next);
    else condition(cx, node.left, next, no);
    cx.b.place(next);
    condition(cx, node.right, yes, no);
  } else if (ordering) {
    const [left, right] = [operand(cx, node.left), operand(cx, node.right)];
    compare(cx, cx.runsUnseen("number", left.value), ordering, cx.runsUnseen("number", right.value), yes, no);
  } else if (equality) {
    const [left, right] = [operand(cx, node.left), operand(cx, node.right)];
    const [same, different] = equality.negated ? [no, yes] : [yes, no];
    (equality.strict ? strictlyEqual : looselyEqual)(cx, left, right, same, different);
  } else if (operator === SyntaxKind.InstanceOfKeyword) {
    const [value, constructor] = [cx.expression(node.left), cx.expression(node.right)];
    const info = cx.shared.hierarchy.tested(cx.argumentFor(node.right));
    if (info) require(cx, value, { is: "instance", class: info }, true, no);
    else cx.runsUnseen("instanceof", constructor);
    if (info && !cx.shared.hierarchy.hasCopies(info)) cx.b.jump(yes);
    else branch(cx, cx.compute("instanceof", [value, constructor], "boolean", node), TRUTHY, yes, no);
  } else if (operator === SyntaxKind.InKeyword) {
    const field = fieldOf(cx, node.left);
    const key = field === undefined ? cx.expression(node.left) : undefined;
    const object = cx.expression(node.right);
    if (key === undefined) hasField(cx, object, field!, node, yes, no);
    else branch(cx, cx.compute("in", [key, object], "boolean", node), TRUTHY, yes, no);
  } else return false;
  return true;
}

/** `in` is a test of what a read gives, but for running no getter. */
function hasField(cx: Context, object: Value, field: string, node: ast.Node, yes: Label, no: Label): void {
  if (cx.shared.binder.members.impureGetters.has(field)) {
    cx.perhaps(() => branch(cx, cx.b.load(object, getterOf(field), cx.span(node)), PRESENT, yes, new Label()));
  }
  branch(cx, readField(cx, object, field, node), PRESENT, yes, no);
}

function callCondition(cx: Context, node: ast.CallExpression, yes: Label, no: Label): boolean {
  const [argument] = node.arguments;
  if (argument === undefined || argument.kind === SyntaxKind.SpreadElement) return false;
  const name = node.arguments.length === 1 ? cx.names.platformName(cx.argumentFor(node.expression)) : undefined;
  const members = membersSought(cx, node);
  if (members) {
    const value = cx.expression(argument);
    if (cx.b.at(value).type === undefined) cx.b.hint(value, cx.type(argument));
    for (const member of members) require(cx, value, is(member), false, yes);
    cx.b.jump(no);
  } else if (name === "Boolean") condition(cx, argument, yes, no);
  else if (name === "Number.isNaN") branch(cx, cx.expression(argument), is(NaN), yes, no);
  else if (name === "Array.isArray") {
    branch(cx, cx.expression(argument), { is: "instance", class: cx.shared.hierarchy.builtin("Array") }, yes, no);
  } else if (name === "isNaN") {
    // The global converts its argument first, so it also holds of much that is not NaN.
    const [value, other] = [cx.expression(argument), new Label()];
    branch(cx, value, is(NaN), yes, other);
    cx.b.place(other);
    branch(cx, cx.compute("isNaN", [value], "boolean", node), TRUTHY, yes, no);
  } else {
    const predicate = inlinedPredicate(cx, node);
    if (predicate === undefined) return ambientGuard(cx, node, yes, no);
    inlineCondition(cx, node, predicate, yes, no);
  }
  return true;
}

/** A type guard with no body to read is taken at its word, and to change nothing. */
function ambientGuard(cx: Context, node: ast.CallExpression, yes: Label, no: Label): boolean {
  const guard = cx.argumentFor(node.expression);
  const guards = node.arguments.length === 1 ? externalSignature(cx, guard)?.guards : undefined;
  if (guards === undefined) return false;
  const { types } = cx.shared;
  const value = cx.expression(node.arguments[0]!);
  const lists = discriminate(types, types.any, guards.type, true) ?? narrowerLists(cx, node.arguments[0]!, guards.type);
  const fits = new Label();
  if (lists) branchOnType(cx, value, lists, cx.span(node), fits, no);
  else cx.b.jump(fits);
  cx.b.place(fits);
  // The checks are all there is to a primitive or an array. Any other type may ask more of a value than they do.
  const exact = guards.type.alternatives.every(({ constructor }) => constructor.sort !== "object" || constructor.class);
  if (lists && exact) cx.b.jump(yes);
  else branch(cx, answerOf(cx, guard, node, value), TRUTHY, yes, no);
  return true;
}

function answerOf(cx: Context, guard: ast.Node, call: ast.Node, value: Value): Value {
  const meaning = cx.names.of(guard);
  const predicate = meaning?.is === "external" ? externalKey(cx.names, guard, meaning) : undefined;
  const operator = lastName(guard) ?? "guard";
  return cx.b.emit({ op: "compute", operator, operands: [value], result: "boolean", predicate }, cx.span(call));
}

function narrowerLists(cx: Context, argument: ast.Node, part: Type): Discrimination | undefined {
  const { types } = cx.shared;
  return discriminate(types, types.of(cx.shared.ref(argument)), part);
}
