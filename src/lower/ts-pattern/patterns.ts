// The patterns of ts-pattern 5, with their chained methods and their constants written out.

import type * as ast from "typescript/ast";
import type { Comparison, Question, Test } from "../../core/program.ts";
import type { Constant, FunctionSyntax } from "../syntax.ts";

/** What a refinement is given: a constant, or an expression that is evaluated along with the pattern. */
export type Operand = Constant | { readonly node: ast.Node };

/** Undefined for the anonymous selection. */
export type SelectionName = string | undefined;

export type Pattern =
  | { readonly form: "any" }
  | { readonly form: "test"; readonly test: Test }
  | { readonly form: "not"; readonly pattern: Pattern }
  | { readonly form: "union" | "intersection"; readonly patterns: readonly Pattern[] }
  /** Matches `undefined`, and as a field of an object pattern also a key that is not there. */
  | { readonly form: "optional"; readonly pattern: Pattern }
  | { readonly form: "select"; readonly name: SelectionName; readonly pattern: Pattern }
  | { readonly form: "object"; readonly fields: readonly (readonly [string, Pattern])[] }
  | Sequence
  /** Each item of a Set matches; or each key of a Map matches the first pattern, and each value the second. */
  | { readonly form: "Set" | "Map"; readonly patterns: readonly Pattern[]; readonly text: string }
  | { readonly form: "when"; readonly predicate: ast.Node }
  /** A `P.when` in a constant, whose predicate is small enough to be read in its place. */
  | { readonly form: "view"; readonly body: FunctionSyntax }
  /** The value, or the length of the string that it is, stands in this relation to `other`. */
  | { readonly form: "compared" | "length"; readonly operator: Comparison; readonly other: Operand }
  /** A question with no effect, for which the core language has no test. */
  | {
      readonly form: "question";
      readonly operator: string;
      readonly operands: readonly Operand[];
      readonly means?: Question;
    }
  /** A value that may be any pattern at all. It may select, and call predicates with parts of what it is matched with. */
  | { readonly form: "unread"; readonly node: ast.Node };

/** An array. `P.array(p)` is `[...P.array(p)]`, and a tuple has no `rest`. */
export interface Sequence {
  readonly form: "sequence";
  readonly before: readonly Pattern[];
  readonly rest?: Rest;
  readonly after: readonly Pattern[];
}

export interface Rest {
  readonly element: Pattern;
  /** The names under which these elements are selected together. */
  readonly names: readonly SelectionName[];
  readonly text: string;
}

export const ANY: Pattern = { form: "any" };

export const test = (which: Test): Pattern => ({ form: "test", test: which });
export const not = (pattern: Pattern): Pattern => ({ form: "not", pattern });
export const both = (...patterns: Pattern[]): Pattern => ({ form: "intersection", patterns });

/** The library compares by `Object.is`, and the core language knows only one zero. */
export const signOfZero = (sign: "+" | "-"): Pattern => ({ form: "question", operator: `is ${sign}0`, operands: [] });

/** In the order in which they are written. */
function childrenOf(pattern: Pattern): readonly Pattern[] {
  if ("pattern" in pattern) return [pattern.pattern];
  if ("patterns" in pattern) return pattern.patterns;
  if (pattern.form === "object") return pattern.fields.map(([, field]) => field);
  if (pattern.form !== "sequence") return [];
  return [...pattern.before, ...(pattern.rest ? [pattern.rest.element] : []), ...pattern.after];
}

/** The pattern and all that are inside it. */
export const partsOf = (pattern: Pattern): Pattern[] => [pattern, ...childrenOf(pattern).flatMap(partsOf)];

/** The expressions that the pattern needs the values of. */
export function expressionsOf(pattern: Pattern): ast.Node[] {
  return partsOf(pattern).flatMap((part) => {
    if (part.form === "when") return [part.predicate];
    const operands = "other" in part ? [part.other] : "operands" in part ? part.operands : [part];
    return operands.flatMap((operand) => ("node" in operand ? [operand.node] : []));
  });
}

/** The names that a match of the pattern selects, each as often as it does so. */
export function selectedBy(pattern: Pattern): SelectionName[] {
  if (pattern.form === "not") return [];
  const own = pattern.form === "select" ? [pattern.name] : pattern.form === "sequence" ? pattern.rest?.names : [];
  const names = [...(own ?? []), ...childrenOf(pattern).flatMap(selectedBy)];
  return pattern.form === "union" ? [...new Set(names)] : names;
}

export const hasUnread = (pattern: Pattern): boolean => partsOf(pattern).some(({ form }) => form === "unread");

/** Whether matching may run code of the program. */
export const runsCode = (pattern: Pattern): boolean =>
  partsOf(pattern).some(({ form }) => form === "when" || form === "view" || form === "unread");

export const namesNaN = (pattern: Pattern): boolean =>
  partsOf(pattern).some((part) => part.form === "test" && part.test.is === "literal" && Number.isNaN(part.test.value));
