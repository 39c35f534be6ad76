// Lowers one pattern of ts-pattern to branches, in the order in which the library makes its tests.

import type * as ast from "typescript/ast";
import { Label, type Variable } from "../../core/builder.ts";
import { LENGTH } from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import { inline, inlinableFunction, inlineWith, isImmediate } from "../conditions/inlining.ts";
import { branch, constantOf, is, require, TRUTHY } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";
import { emitCall } from "../expressions/calls.ts";
import { readField } from "../places/accesses.ts";
import { erased, type FunctionSyntax, isFunction } from "../syntax.ts";
import type { Pattern } from "./patterns.ts";

/** A function literal that is lowered where it is called. */
export function immediate(cx: Context, expression: ast.Node): FunctionSyntax | undefined {
  const node = erased(expression);
  return isFunction(node) && isImmediate(cx, node) ? node : undefined;
}

export class Matcher {
  /** What the pattern has selected so far, by name. */
  readonly selections = new Map<string | undefined, Variable>();

  constructor(
    private readonly cx: Context,
    private readonly node: ast.Node,
    /** The values of the functions and unreadable patterns, which are evaluated whichever clause is selected. */
    private readonly evaluated: ReadonlyMap<ast.Node, Value>,
  ) {}

  /** Goes on where the value matches, and jumps to `no` elsewhere. */
  match(pattern: Pattern, value: Value, no: Label): void {
    const { cx } = this;
    switch (pattern.form) {
      case "any":
        return;
      case "test":
        return require(cx, value, pattern.test, true, no);
      case "not": {
        const differs = new Label();
        this.match(pattern.pattern, value, differs);
        cx.b.jump(no);
        return cx.b.place(differs);
      }
      case "union":
        return this.first(pattern.patterns, value, no);
      case "optional":
        return this.first([{ form: "test", test: is(undefined) }, pattern.pattern], value, no);
      case "intersection":
        for (const each of pattern.patterns) this.match(each, value, no);
        return;
      case "select":
        this.match(pattern.pattern, value, no);
        return cx.b.assign(this.selections.get(pattern.name)!, value);
      case "object":
        return this.object(pattern.fields, value, no);
      case "tuple":
        return this.tuple(pattern.elements, value, no);
      case "when":
        return this.guard(pattern.predicate, value, no);
      case "opaque": {
        const matcher = this.evaluated.get(pattern.node)!;
        const test = `matches ${pattern.node.getText()}`;
        // A pattern that cannot be read may hold predicates, which the library calls with parts of the value.
        if (pattern.selects) for (const held of [matcher, value]) cx.escape(held, pattern.node);
        return require(cx, cx.compute(test, [value], "boolean", pattern.node), TRUTHY, true, no);
      }
    }
  }

  guard(predicate: ast.Node, value: Value, no: Label): void {
    const { cx } = this;
    const yes = new Label();
    const finish = (result: ast.Node | undefined): void => (result ? cx.condition(result, yes, no) : cx.b.jump(no));
    const [literal, callee] = [immediate(cx, predicate), this.evaluated.get(predicate)];
    const named = literal ? undefined : inlinableFunction(cx, predicate, false);
    if (literal) inline(cx, literal, [value], { return: finish, muted: cx.body.muted });
    else if (named) inlineWith(cx, named, callee!, [value], predicate, { return: finish });
    else {
      const result = emitCall(
        cx,
        predicate,
        { callee: callee!, target: undefined, receiver: undefined },
        { args: [value], spread: undefined },
      );
      branch(cx, result, TRUTHY, yes, no);
    }
    cx.b.place(yes);
  }

  first(patterns: readonly Pattern[], value: Value, no: Label): void {
    const { b } = this.cx;
    const yes = new Label();
    for (const pattern of patterns) {
      const next = new Label();
      this.match(pattern, value, next);
      b.jump(yes);
      b.place(next);
    }
    b.jump(no);
    b.place(yes);
  }

  private object(fields: readonly (readonly [string, Pattern])[], value: Value, no: Label): void {
    const { cx } = this;
    if (cx.b.at(value).op !== "object") {
      require(cx, value, { is: "typeof", name: "object" }, true, no);
      require(cx, value, is(null), false, no);
    }
    for (const [name, pattern] of fields) {
      const field = readField(cx, value, name, this.node);
      if (pattern.form !== "optional" && !rejectsUndefined(pattern)) require(cx, field, { is: "present" }, true, no);
      this.match(pattern, field, no);
    }
  }

  private tuple(patterns: readonly Pattern[], value: Value, no: Label): void {
    const { cx } = this;
    const array = cx.b.at(value);
    const isWrittenOut = array.op === "array" && constantOf(cx, array.length)?.value === patterns.length;
    if (!isWrittenOut) {
      require(cx, value, { is: "instance", class: cx.shared.hierarchy.builtin("Array") }, true, no);
      require(cx, readField(cx, value, LENGTH, this.node), is(patterns.length), true, no);
    }
    patterns.forEach((pattern, index) => {
      this.match(pattern, isWrittenOut ? array.elements[index]! : readField(cx, value, String(index), this.node), no);
    });
  }
}

function rejectsUndefined(pattern: Pattern): boolean {
  if (pattern.form === "union") return pattern.patterns.every(rejectsUndefined);
  if (pattern.form === "select") return rejectsUndefined(pattern.pattern);
  if (pattern.form !== "test") return pattern.form === "object" || pattern.form === "tuple";
  return pattern.test.is === "literal" ? pattern.test.value !== undefined : pattern.test.is !== "nullish";
}
