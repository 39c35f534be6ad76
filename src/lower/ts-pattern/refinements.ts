// The methods that refine `P.string`, `P.number` and `P.bigint`.

import type { Comparison, Question } from "../../core/program.ts";
import { both, type Operand, type Pattern } from "./patterns.ts";

interface Refinement {
  readonly arity: number;
  readonly pattern: (...operands: Operand[]) => Pattern;
}

const compared = (operator: Comparison, other: Operand): Pattern => ({ form: "compared", operator, other });

const fixed = (pattern: Pattern): Refinement => ({ arity: 0, pattern: () => pattern });

const bound = (form: "compared" | "length", operator: Comparison): Refinement => ({
  arity: 1,
  pattern: (other) => ({ form, operator, other }),
});

const question = (means: Question, arity: number): Refinement => ({
  arity,
  pattern: (...operands) => ({ form: "question", operator: means, operands, means }),
});

const ranges = (zero: number | bigint): [string, Refinement][] => [
  ["lt", bound("compared", "<")],
  ["lte", bound("compared", "<=")],
  ["gt", bound("compared", ">")],
  ["gte", bound("compared", ">=")],
  ["between", { arity: 2, pattern: (low, high) => both(compared(">=", low), compared("<=", high)) }],
  ["positive", fixed(compared(">", { value: zero }))],
  ["negative", fixed(compared("<", { value: zero }))],
];

const bySort = new Map<string, ReadonlyMap<string, Refinement>>([
  ["bigint", new Map(ranges(0n))],
  [
    "number",
    new Map([
      ...ranges(0),
      ["finite", fixed(both(compared(">", { value: -Infinity }), compared("<", { value: Infinity })))],
      ["int", question("isInteger", 0)],
    ]),
  ],
  [
    "string",
    new Map([
      ["startsWith", question("startsWith", 1)],
      ["endsWith", question("endsWith", 1)],
      ["includes", question("includes", 1)],
      ["regex", { arity: 1, pattern: (...operands) => ({ form: "question", operator: "regex", operands }) }],
      ["length", bound("length", "===")],
      ["minLength", bound("length", ">=")],
      ["maxLength", bound("length", "<=")],
    ]),
  ],
]);

/** What a call of the method on `receiver` gives, if it is a refinement of that. */
export function refined(receiver: Pattern, method: string, operands: readonly Operand[]): Pattern | undefined {
  const refinement = bySort.get(sortOf(receiver) ?? "")?.get(method);
  return refinement?.arity === operands.length ? both(receiver, refinement.pattern(...operands)) : undefined;
}

function sortOf(pattern: Pattern): string | undefined {
  if (pattern.form === "intersection") return pattern.patterns[0] && sortOf(pattern.patterns[0]);
  return pattern.form === "test" && pattern.test.is === "typeof" ? pattern.test.name : undefined;
}
