// Branching on one test of one value, seeing through the values that only stand for other tests.

import { Label } from "../../core/builder.ts";
import { cached } from "../../core/cached.ts";
import type { Constructor, Literal } from "../../core/constructors.ts";
import { ANY_FIELD, CONTENT, LENGTH } from "../../core/fields.ts";
import type { SiteRule } from "../../core/findings.ts";
import type { BlockId, Code, Comparison, Instruction, Test, Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import type { Constant } from "../syntax.ts";
import type { Discrimination } from "../types/discriminate.ts";
import type { Context, Lookup } from "./context.ts";

/** The most blocks that are branched through again to recover the tests behind a stored boolean. */
const MAX_REPLAYED_BLOCKS = 48;

export const TRUTHY: Test = { is: "truthy" };
export const NULLISH: Test = { is: "nullish" };
export const is = (value: Literal): Test => ({ is: "literal", value });

export function branch(cx: Context, subject: Value, test: Test, yes: Label, no: Label): void {
  const { b } = cx;
  const instruction = b.at(subject);
  const known = instruction.op === "literal" ? outcome(test, instruction.value) : undefined;
  if (known !== undefined) return b.jump(known ? yes : no);
  if (instruction.op === "compute" && instruction.operator === "typeof" && test.is === "literal") {
    const [operand, asked] = [instruction.operands[0]!, { is: "typeof", name: String(test.value) } as const];
    return lookupOf(cx, operand)
      ? branch(cx, operand, asked, yes, no)
      : b.branch(operand, asked, cx.conditionId, yes, no);
  }
  if (isLength(instruction) && test.is === "truthy") return branchOnLength(cx, subject, test, false, yes, no);
  if (isLength(instruction) && test.is === "literal" && test.value !== 0) knowEmptiness(cx, subject, no);
  const lookup = asksIfMissing(test) ? lookupOf(cx, subject) : undefined;
  if (lookup) return branchOnLookup(cx, subject, lookup, test, yes, no);
  if (!replay(cx, subject, test, yes, no)) b.branch(subject, test, cx.conditionId, yes, no);
}

/** Goes on only where the test has the expected outcome, and jumps to `otherwise` elsewhere. */
export function require(cx: Context, subject: Value, test: Test, expect: boolean, otherwise: Label): void {
  const next = new Label();
  branch(cx, subject, test, expect ? next : otherwise, expect ? otherwise : next);
  cx.b.place(next);
}

export function compare(cx: Context, left: Value, operator: Comparison, right: Value, yes: Label, no: Label): void {
  const [leftConstant, rightConstant] = [constantOf(cx, left), constantOf(cx, right)];
  // Of two constants, one with a declared type is the value that is matched.
  const isMatched = !rightConstant || (cx.b.at(right).op === "declared" && cx.b.at(left).op === "literal");
  if (leftConstant && isMatched) return compare(cx, right, flipped[operator], left, yes, no);
  if (rightConstant && operator === "===") return branch(cx, left, is(rightConstant.value), yes, no);
  const test: Test = { is: "compared", operator, other: right };
  const bound = rightConstant?.value;
  if (typeof bound === "number" && isLength(cx.b.at(left))) {
    const [ifEmpty, ifOne] = [holds(0, operator, bound), holds(1, operator, bound)];
    if (ifEmpty !== ifOne) return branchOnLength(cx, left, test, ifEmpty, yes, no);
    knowEmptiness(cx, left, ifEmpty ? yes : no);
  }
  cx.b.branch(left, test, cx.conditionId, yes, no);
}

/** Branches on whether a value is of a part of its type. */
export function branchOnType(
  cx: Context,
  value: Value,
  lists: Discrimination,
  span: Span,
  yes: Label,
  no: Label,
): void {
  for (const checks of lists) {
    const next = new Label();
    for (const { field, test, expect } of checks) {
      require(cx, field === undefined ? value : cx.b.load(value, field, span), test, expect, next);
    }
    cx.b.jump(yes);
    cx.b.place(next);
  }
  cx.b.jump(no);
}

/** A site that no run checks: where the condition does not hold, the run goes on with the wrong value. */
export function claim(
  cx: Context,
  rule: SiteRule,
  span: Span,
  lower: (yes: Label, no: Label) => void,
  standsFor?: readonly Code[],
): void {
  const [passed, failed] = [new Label(), new Label()];
  const id = cx.within(() => lower(passed, failed));
  cx.b.place(failed);
  cx.noteFailure(span, { rule, conditions: [id], chained: false }, standsFor);
  cx.b.jump(passed);
  cx.b.place(passed);
}

/** The value of a condition. A later test of that value branches through the same tests again. */
export function booleanOf(cx: Context, span: Span, lower: (yes: Label, no: Label) => void): Value {
  const { b } = cx;
  const [start, yes, no, done] = [b.block, new Label(), new Label(), new Label()];
  cx.within(() => lower(yes, no));
  for (const [label, value] of [[yes, true] as const, [no, false] as const]) {
    b.place(label);
    b.jump(done, b.literal(value, span));
  }
  return replayable(cx, start, b.placeValue(done, span));
}

export function replayable(cx: Context, start: BlockId | undefined, value: Value): Value {
  const { op, block } = cx.b.at(value);
  if (start !== undefined && op === "phi" && block > start && block - start <= MAX_REPLAYED_BLOCKS) {
    cx.regions.set(value, start);
  }
  return value;
}

function replay(cx: Context, subject: Value, test: Test, yes: Label, no: Label): boolean {
  const { b } = cx;
  const seen = b.at(subject);
  const phi = seen.op === "declared" ? b.at(seen.value) : seen;
  const start = cx.regions.get(seen.op === "declared" ? seen.value : subject);
  if (start === undefined || phi.op !== "phi" || test.is === "compared") return false;
  const exits = b.blocks.slice(start, phi.block).map(({ exit }) => exit);
  if (!exits.every(({ to }) => to === "branch" || to === "jump" || to === "throw")) return false;

  const labels = new Map<BlockId, Label>();
  const labelOf = (block: BlockId): Label => cached(labels, block, () => new Label());
  const [held, failed] = [new Label(), new Label()];
  exits.forEach((exit, index) => {
    if (index > 0) b.place(labelOf(start + index));
    if (exit.to === "branch") b.branch(exit.subject, exit.test, cx.conditionId, labelOf(exit.yes), labelOf(exit.no));
    else if (exit.to !== "jump") b.end({ to: "throw" });
    else if (exit.target !== phi.block) b.jump(labelOf(exit.target));
    else branch(cx, phi.inputs.find(({ from }) => from === start + index)!.value, test, held, failed);
  });

  // The value itself may be used later, so it is narrowed too. Its other outcome cannot happen.
  const isBoolean = phi.inputs.every(({ value }) => typeof constantOf(cx, value)?.value === "boolean");
  for (const [from, to] of [[held, yes] as const, [failed, no] as const]) {
    b.place(from);
    if (isBoolean) b.jump(to);
    else b.branch(subject, test, cx.newCondition(), to === yes ? to : new Label(), to === yes ? new Label() : to);
  }
  return true;
}

export function lookupOf(cx: Context, value: Value): Lookup | undefined {
  const instruction = cx.b.at(value);
  return instruction.op === "declared" ? lookupOf(cx, instruction.value) : cx.lookups.get(value);
}

/** Jumps to `found` for the keys that are given, and goes on with any other. */
export function seek(cx: Context, key: Value, keys: readonly Literal[], found: Label): void {
  for (const each of keys) require(cx, key, is(each), false, found);
}

/** Goes on where the key has none of the table's rows. */
export function miss(cx: Context, lookup: Lookup, onward: Label): void {
  if (cx.b.block !== undefined) cx.misses.push({ lookup, condition: cx.conditionId, block: cx.b.block });
  cx.b.jump(onward);
}

function asksIfMissing(test: Test): boolean {
  if (test.is === "typeof") return test.name === "function" || test.name === "undefined";
  return test.is === "truthy" || test.is === "nullish" || (test.is === "literal" && test.value == null);
}

/** The key decides the test wherever its row's value does. The value itself is tested too, so that it is narrowed. */
function branchOnLookup(cx: Context, value: Value, lookup: Lookup, test: Test, yes: Label, no: Label): void {
  const { b } = cx;
  const ifMissing = passes(test, { sort: "literal", value: undefined });
  const [found, lacking, undecided] = [new Label(), new Label(), new Label()];
  for (const { keys, evident } of lookup.rows) {
    const answer = evident && passes(test, evident);
    // A row that holds `undefined` is as good as none.
    seek(cx, lookup.key, keys, answer === undefined ? undecided : answer === ifMissing ? lacking : found);
  }
  b.jump(lacking);
  b.place(undecided);
  if (b.block !== undefined) {
    // The lookup itself may miss, for all that its instruction shows. This read is of a row that is there.
    const { object, key, table } = lookup;
    const row = b.emit(
      { op: "load", object, ...(table.isMap ? { field: CONTENT } : { field: ANY_FIELD, key }) },
      b.at(value).span,
    );
    b.branch(row, test, cx.newCondition(), ifMissing ? lacking : found, ifMissing ? found : lacking);
  }
  b.place(lacking);
  miss(cx, lookup, ifMissing ? yes : no);
  b.place(found);
  b.branch(value, test, cx.newCondition(), ifMissing ? new Label() : yes, ifMissing ? no : new Label());
}

/** The outcome of a test that `asksIfMissing`. */
function passes(test: Test, constructor: Constructor): boolean | undefined {
  if (test.is === "typeof")
    return (constructor.sort === "literal" ? typeof constructor.value : constructor.sort) === test.name;
  return constructor.sort === "literal" ? outcome(test, constructor.value) : test.is === "truthy";
}

/**
 * A test that tells an empty array from the others is a match on that. The test itself follows, since a field called
 * `length` may also hold a fraction, or nothing.
 */
function branchOnLength(cx: Context, length: Value, test: Test, ifEmpty: boolean, yes: Label, no: Label): void {
  const other = new Label();
  cx.b.branch(length, is(0), cx.conditionId, ifEmpty ? yes : no, other);
  cx.b.place(other);
  cx.b.branch(length, test, cx.newCondition(), yes, no);
}

/** A test of a length says whether the array is empty, although it is no match on that. */
function knowEmptiness(cx: Context, length: Value, ifEmpty: Label): void {
  const next = new Label();
  cx.b.branch(length, is(0), cx.newCondition(), ifEmpty, next);
  cx.b.place(next);
}

const isLength = (instruction: Instruction): boolean => instruction.op === "load" && instruction.field === LENGTH;

export function constantOf(cx: Context, value: Value): Constant | undefined {
  const instruction = cx.b.at(value);
  if (instruction.op === "declared") return constantOf(cx, instruction.value);
  return instruction.op === "literal" ? instruction : undefined;
}

const flipped = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "===": "===" } as const;

function holds(left: number, operator: Comparison, right: number): boolean {
  if (left === right) return operator !== "<" && operator !== ">";
  return left < right ? operator === "<" || operator === "<=" : operator === ">" || operator === ">=";
}

function outcome(test: Test, value: Literal): boolean | undefined {
  switch (test.is) {
    case "literal":
      return value === test.value;
    case "nullish":
      return value === null || value === undefined;
    case "truthy":
      return Boolean(value);
    default:
      return undefined;
  }
}
