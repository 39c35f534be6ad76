// Guards: formulas over the outcomes of tests. They are read off the syntax, and know nothing of types.

import { literalKey, type Literal } from "../core/constructors.ts";
import { isArithmetic, type Comparison, type Instruction, type Question, type Test } from "../core/program.ts";
import { atom, atomsOf, negation, type Formula } from "./logic/formula.ts";

export type Order = Exclude<Comparison, "===">;

/** A test of one value alone. */
export type Probe =
  | Exclude<Test, { is: "compared" }>
  | { readonly is: "bounded"; readonly operator: Order; readonly value: Literal }
  | Asked;

export interface Asked {
  readonly is: "asked";
  readonly question: Question;
  /** What a string's method is given. */
  readonly text: string;
}

export interface Compared {
  readonly is: "compared";
  readonly operator: Comparison;
  readonly other: number;
  /** Objects are ordered by their contents, so their order holds only for comparisons of one moment. */
  readonly moment: number;
}

/** `subject` is evaluated, and its test comes out as `expect`. */
export interface Outcome {
  readonly subject: number;
  readonly test: Probe | Compared;
  readonly expect: boolean;
}

export type Guard = Formula<Outcome>;

const mirrored = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "===": "===" } as const;

export function mirror<Operator extends Comparison>(operator: Operator): (typeof mirrored)[Operator] {
  return mirrored[operator];
}

/** The outcome of a test of core. A comparison with a constant, and a question about one, is a test of one value. */
export function outcomeOf(
  subject: number,
  test: Test,
  expect: boolean,
  moment: number,
  values: readonly Instruction[],
): Outcome {
  if (test.is === "truthy") return { expect, ...(askedBy(values[subject]!, values) ?? { subject, test }) };
  if (test.is !== "compared") return { subject, test, expect };
  const { operator, other } = test;
  if (operator === "===") {
    if (other === subject) return { subject, test: { is: "literal", value: NaN }, expect: !expect };
    return { subject, test: { ...test, moment: 0 }, expect };
  }
  const [left, right] = [values[subject]!, values[other]!];
  if (right.op === "literal") return { subject, test: { is: "bounded", operator, value: right.value }, expect };
  if (left.op === "literal")
    return { subject: other, test: { is: "bounded", operator: mirror(operator), value: left.value }, expect };
  return { subject, test: { ...test, moment }, expect };
}

function askedBy(instruction: Instruction, values: readonly Instruction[]): Omit<Outcome, "expect"> | undefined {
  if (instruction.op !== "compute" || instruction.means === undefined || isArithmetic(instruction.means))
    return undefined;
  const [subject, argument] = instruction.operands;
  const given = argument === undefined ? undefined : values[argument]!;
  const text = given === undefined ? "" : given.op === "literal" ? given.value : undefined;
  if (typeof text !== "string") return undefined;
  return { subject: subject!, test: { is: "asked", question: instruction.means, text } };
}

export function not(guard: Guard): Guard {
  return negation(guard, (outcome) => atom({ ...outcome, expect: !outcome.expect }));
}

export function operandsOf({ subject, test }: Outcome): number[] {
  return test.is === "compared" ? [subject, test.other] : [subject];
}

export function subjectsOf(guards: readonly Guard[]): number[] {
  return [...new Set(atomsOf(guards).flatMap(operandsOf))];
}

export function renumber({ subject, test, expect }: Outcome, rename: (subject: number) => number): Outcome {
  return {
    subject: rename(subject),
    test: test.is === "compared" ? { ...test, other: rename(test.other) } : test,
    expect,
  };
}

export function testKey(test: Probe | Compared): string {
  switch (test.is) {
    case "literal":
      return `=${literalKey(test.value)}`;
    case "bounded":
      return test.operator + literalKey(test.value);
    case "asked":
      return `${test.question} ${literalKey(test.text)}`;
    case "typeof":
      return `typeof ${test.name}`;
    case "instance":
      return `instance ${test.class.id}`;
    case "compared":
      return `${test.operator}#${test.other}@${test.moment}`;
    default:
      return test.is;
  }
}

export function outcomeKey({ subject, test, expect }: Outcome): string {
  return `${expect ? "" : "!"}${subject} ${testKey(test)}`;
}
