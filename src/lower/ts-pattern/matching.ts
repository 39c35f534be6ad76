// Lowers one pattern of ts-pattern to branches, in the order in which the library makes its tests.

import type * as ast from "typescript/ast";
import { Label } from "../../core/builder.ts";
import { ANY_FIELD, CONTENT, isHidden, KEY, LENGTH } from "../../core/fields.ts";
import type { Comparison, Instruction, Phi, Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import { inline, inlinableFunction, inlineWith } from "../conditions/inlining.ts";
import { branch, compare, constantOf, is, NULLISH, require, TRUTHY } from "../emit/branches.ts";
import type { Body, Context } from "../emit/context.ts";
import { readField } from "../places/accesses.ts";
import { type Evaluated, immediate, type Input } from "./arguments.ts";
import { arrayOf, itemOf, matchEvery } from "./items.ts";
import { ANY, runsCode, selectedBy, signOfZero } from "./patterns.ts";
import type { Operand, Pattern, Rest, SelectionName, Sequence } from "./patterns.ts";
import { Selections } from "./selections.ts";

/** What stays the same throughout the patterns of one clause. */
export interface Surroundings {
  readonly cx: Context;
  /** The call that the patterns are given to. */
  readonly node: ast.Node;
  readonly input: Input;
  readonly evaluated: Evaluated;
  /**
   * The pattern `0` lets `-0` pass. That would leave every numeric tag 0 uncovered, so it is heeded only in a chain that
   * sets out to cover all numbers, which takes the pattern `NaN`.
   */
  readonly signsZero: boolean;
}

/** A call of a function value with no type to go by. */
export function callValue(cx: Context, callee: Value, args: readonly Value[], span: Span): Value {
  const call = { callee, target: undefined, receiver: undefined, args, spread: undefined };
  return cx.b.effect({ op: "call", ...call, construct: false, effect: true }, span);
}

/** Each method goes on where the value matches, and jumps to `no` elsewhere. */
export class Matcher {
  readonly selections: Selections;
  private readonly cx: Context;
  private readonly node: ast.Node;
  private readonly span: Span;

  /** `patterns` are those that it will be given. */
  constructor(
    private readonly surroundings: Surroundings,
    patterns: readonly Pattern[],
  ) {
    ({ cx: this.cx, node: this.node } = surroundings);
    this.span = this.cx.span(this.node);
    this.selections = new Selections(this.cx.b, this.span, patterns.flatMap(selectedBy));
  }

  match(pattern: Pattern, value: Value, no: Label): void {
    if (pattern.form === "object") this.object(pattern.fields, value, no);
    else if (pattern.form === "sequence") this.sequence(pattern, value, no);
    else this.selections.tentatively(selectedBy(pattern), no, (failed) => this.combinator(pattern, value, failed));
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

  guard(predicate: ast.Node, value: Value, no: Label): void {
    const { cx } = this;
    const [literal, callee] = [immediate(cx, predicate), this.surroundings.evaluated.get(predicate)];
    const named = literal ? undefined : inlinableFunction(cx, predicate, false);
    if (literal) this.inlined(no, (finish) => inline(cx, literal, [value], { return: finish, muted: cx.body.muted }));
    else if (named)
      this.inlined(no, (finish) => inlineWith(cx, named, callee!, [value], predicate, { return: finish }));
    else require(cx, callValue(cx, callee!, [value], cx.span(predicate)), TRUTHY, true, no);
  }

  /** Lowers the body of a predicate, whose results are conditions. */
  private inlined(no: Label, lower: (finish: Body["return"]) => void): void {
    const { cx } = this;
    const yes = new Label();
    lower((result) => (result ? cx.condition(result, yes, no) : cx.b.jump(no)));
    cx.b.place(yes);
  }

  private combinator(pattern: Exclude<Pattern, { form: "object" | "sequence" }>, value: Value, no: Label): void {
    const { cx, selections } = this;
    switch (pattern.form) {
      case "any":
        return;
      case "test": {
        const isZero = pattern.test.is === "literal" && Object.is(pattern.test.value, 0);
        require(cx, value, pattern.test, true, no);
        return isZero && this.surroundings.signsZero ? this.match(signOfZero("+"), value, no) : undefined;
      }
      case "not": {
        const differs = new Label();
        new Matcher(this.surroundings, [pattern.pattern]).match(pattern.pattern, value, differs);
        cx.b.jump(no);
        return cx.b.place(differs);
      }
      case "union":
        selections.clear(selectedBy(pattern));
        return this.first(pattern.patterns, value, no);
      case "optional":
        selections.clear(selectedBy(pattern));
        return this.optional(pattern.pattern, value, no);
      case "intersection":
        for (const each of pattern.patterns) this.match(each, value, no);
        return;
      case "select":
        selections.set(pattern.name, value);
        return this.match(pattern.pattern, value, no);
      case "Set":
      case "Map":
        return this.collection(pattern, value, no);
      case "when":
        return this.guard(pattern.predicate, value, no);
      case "view": {
        // The function itself went to the library where the constant was made, so it is the library that calls it.
        const library = cx.b.emit({ op: "outside" }, this.span);
        return this.inlined(no, (finish) =>
          inlineWith(cx, pattern.body, library, [value], this.node, { return: finish }),
        );
      }
      case "compared":
        return this.compare(value, pattern.operator, this.operand(pattern.other), no);
      case "length":
        return this.length(value, pattern.operator, this.operand(pattern.other), no);
      case "question":
        return this.question(pattern, value, no);
      case "unread":
        return this.unread(pattern.node, value, no);
    }
  }

  private unread(pattern: ast.Node, value: Value, no: Label): void {
    const { cx } = this;
    const [span, yes] = [cx.span(pattern), new Label()];
    const result = callValue(cx, cx.b.emit({ op: "outside" }, span), [this.operand({ node: pattern }), value], span);
    const answer = cx.compute("matches", [result], "boolean", pattern);
    // A test of the value, which decides nothing, makes it the one to blame where no other pattern says more.
    const sides = [new Label(), new Label()] as const;
    branch(cx, value, NULLISH, ...sides);
    for (const side of sides) {
      cx.b.place(side);
      this.opaque(answer, no);
      cx.b.jump(yes);
    }
    cx.b.place(yes);
  }

  private question(
    { operator, operands: given, means }: Pattern & { form: "question" },
    value: Value,
    no: Label,
  ): void {
    const operands = [value, ...given.map((operand) => this.operand(operand))];
    const answer = this.cx.b.emit({ op: "compute", operator, operands, result: "boolean", means }, this.span);
    const isUnderstood = means !== undefined && given.every((operand) => "value" in operand);
    if (isUnderstood) require(this.cx, answer, TRUTHY, true, no);
    else this.opaque(answer, no);
  }

  /** A report is to name the value that fails, and not the answer, so the test of that is a condition apart. */
  private opaque(answer: Value, no: Label): void {
    this.cx.within(() => require(this.cx, answer, TRUTHY, true, no));
  }

  private optional(pattern: Pattern, value: Value, no: Label): void {
    const yes = new Label();
    require(this.cx, value, is(undefined), false, yes);
    this.match(pattern, value, no);
    this.cx.b.jump(yes);
    this.cx.b.place(yes);
  }

  private object(fields: readonly (readonly [string, Pattern])[], value: Value, no: Label): void {
    const { cx } = this;
    if (cx.b.at(value).op !== "object") {
      require(cx, value, { is: "typeof", name: "object" }, true, no);
      require(cx, value, is(null), false, no);
    }
    // An object lists the keys that are indices first.
    for (const [name, pattern] of Object.entries(Object.fromEntries(fields))) {
      const given = this.given(value, name);
      const field = given !== undefined && isPath(cx.b.at(given)) ? given : this.field(value, name);
      const mayBeAbsent = pattern.form === "optional" || pattern.form === "unread";
      if (given === undefined && !mayBeAbsent && !rejectsUndefined(pattern))
        require(cx, field, { is: "present" }, true, no);
      this.match(pattern, field, no);
    }
  }

  /** The value that a field was given, if the object is written out as the input. */
  private given(object: Value, name: string): Value | undefined {
    const literal = this.cx.b.at(object);
    if (literal.op !== "object" || !this.surroundings.input.literals.has(object)) return undefined;
    const isPlain = !literal.entries.some(({ field }) => isHidden(field));
    return isPlain ? literal.entries.findLast(({ field }) => field === name)?.value : undefined;
  }

  private sequence({ before, rest, after }: Sequence, value: Value, no: Label): void {
    const { cx, node } = this;
    const [array, count] = [cx.b.at(value), before.length + after.length];
    const isWrittenOut = array.op === "array" && this.surroundings.input.literals.has(value);
    if (isWrittenOut && constantOf(cx, array.length)?.value === count && !rest)
      return before.forEach((pattern, index) => this.match(pattern, array.elements[index]!, no));
    require(cx, value, { is: "instance", class: cx.shared.hierarchy.builtin("Array") }, true, no);
    if (!rest || count > 0) this.compare(this.field(value, LENGTH), rest ? ">=" : "===", cx.literal(count, node), no);
    before.forEach((pattern, index) => this.match(pattern, this.field(value, String(index)), no));
    after.forEach((pattern, index) => {
      const which = `${after.length - index} from the end`;
      const item = cx.b.number(`${value} ${which}`, true, () => itemOf(cx, value, ANY_FIELD, which, node));
      this.match(pattern, item, no);
    });
    if (rest) this.rest(rest, value, count, no);
  }

  /** The elements of an array but for `count` at its ends. */
  private rest({ element, names, text }: Rest, array: Value, count: number, no: Label): void {
    const { cx, node, selections } = this;
    const gathered = new Map<SelectionName, Phi["inputs"][number][]>(selectedBy(element).map((name) => [name, []]));
    matchEvery(cx, {
      patterns: [element],
      branchOnEmpty: (yes, some) => cx.b.branch(this.field(array, LENGTH), is(count), cx.conditionId, yes, some),
      matchOne: () => {
        const inner = new Matcher(this.surroundings, [element]);
        inner.match(element, itemOf(cx, array, ANY_FIELD, `mismatch of ${text} beside ${count}`, node), no);
        const from = cx.b.block;
        if (from === undefined) return;
        for (const [name, inputs] of gathered) inputs.push({ from, value: inner.selections.get(name) });
      },
    });
    for (const name of names) selections.set(name, arrayOf(cx, itemOf(cx, array, ANY_FIELD, "any", node), node));
    for (const [name, inputs] of gathered) selections.set(name, arrayOf(cx, cx.b.anyOf(inputs, this.span), node));
  }

  private collection({ form, patterns, text }: Pattern & { form: "Set" | "Map" }, value: Value, no: Label): void {
    const { cx, node } = this;
    const [first = ANY, second = ANY] = patterns;
    const part = (pattern: Pattern, field: string, failed: Label): void =>
      this.match(pattern, itemOf(cx, value, field, `mismatch of ${text}`, node), failed);
    const entry = (): void => {
      // The value is tried even where its key has failed.
      const [failed, passed] = [new Label(), new Label()];
      part(first, KEY, runsCode(second) ? failed : no);
      cx.b.jump(passed, cx.literal(true, node));
      cx.b.place(failed);
      cx.b.jump(passed, cx.literal(false, node));
      const keyMatches = cx.b.placeValue(passed, this.span);
      part(second, CONTENT, no);
      require(cx, keyMatches, TRUTHY, true, no);
    };
    require(cx, value, { is: "instance", class: cx.shared.hierarchy.builtin(form) }, true, no);
    matchEvery(cx, {
      patterns,
      branchOnEmpty: (yes, some) => branch(cx, cx.compute("is empty", [value], "boolean", node), TRUTHY, yes, some),
      matchOne: form === "Set" ? () => part(first, CONTENT, no) : entry,
    });
  }

  /** The length is tested apart too. No type ties it to the empty string, so these branches do. */
  private length(text: Value, operator: Comparison, bound: Value, no: Label): void {
    const { cx } = this;
    const [empty, yes] = [new Label(), new Label()];
    const limit = constantOf(cx, bound)?.value;
    if (typeof limit === "number") require(cx, text, is(""), false, empty);
    cx.within(() => {
      const length = this.field(text, LENGTH);
      if (typeof limit === "number") require(cx, length, is(0), false, new Label());
      compare(cx, length, operator, bound, yes, no);
    });
    cx.b.place(empty);
    const holdsOfZero = operator === "===" ? limit === 0 : operator === ">=" ? Number(limit) <= 0 : Number(limit) >= 0;
    cx.b.jump(holdsOfZero ? yes : no);
    cx.b.place(yes);
  }

  private compare(value: Value, operator: Comparison, other: Value, no: Label): void {
    const yes = new Label();
    compare(this.cx, value, operator, other, yes, no);
    this.cx.b.place(yes);
  }

  private operand(operand: Operand): Value {
    return "node" in operand
      ? this.surroundings.evaluated.get(operand.node)!
      : this.cx.b.literal(operand.value, this.span);
  }

  private field(object: Value, name: string): Value {
    return readField(this.cx, object, name, this.node);
  }
}

/** A literal is better read from its field, which has a declared type. */
const isPath = ({ op }: Instruction): boolean => op !== "literal" && op !== "object" && op !== "compute";

function rejectsUndefined(pattern: Pattern): boolean {
  if (pattern.form === "union") return pattern.patterns.every(rejectsUndefined);
  if (pattern.form === "intersection") return pattern.patterns.some(rejectsUndefined);
  if (pattern.form === "select") return rejectsUndefined(pattern.pattern);
  if (pattern.form !== "test") return ["object", "sequence", "Set", "Map"].includes(pattern.form);
  return pattern.test.is === "literal" ? pattern.test.value !== undefined : pattern.test.is !== "nullish";
}
