// Chains of comparisons that set out to cover every value, as `<`, `===` and `>` do. A range check is none.

import { cached } from "../../core/cached.ts";
import { literalKey } from "../../core/constructors.ts";
import type { Failure, Value } from "../../core/program.ts";
import { mirror, operandsOf, type Outcome } from "../guards.ts";
import type { AccessPaths } from "../trees/access-paths.ts";

/** `left operator right + offset`. */
interface Step {
  readonly operator: string;
  readonly offset: number;
  readonly operands: readonly Value[];
}

/**
 * The values that are compared with one bound in more than one way. Where clause follows clause, two bounds that are
 * at most 1 apart count as one, as in `n <= limit - 1` and then `n >= limit`.
 */
export function chained(paths: AccessPaths, failure: Failure, outcomes: readonly Outcome[]): Set<Value> {
  const hasClauses = failure.rule === "switch" || (failure.rule === "guard" && failure.selectors.length > 1);
  const shifted = (value: Value): readonly [Value, number] => (hasClauses ? paths.shifted(value) : [value, 0]);
  const chains = new Map<string, Step[]>();
  for (const outcome of outcomes) {
    const { subject, test } = outcome;
    const add = (key: string, operator: string, offset: number): number =>
      cached(chains, key, () => []).push({ operator, offset, operands: operandsOf(outcome) });
    const [left, shift] = shifted(subject);
    if (test.is === "compared") {
      const [right, offset] = shifted(test.other);
      if (left < right) add(`${left} #${right}`, test.operator, offset - shift);
      else add(`${right} #${left}`, mirror(test.operator), shift - offset);
    } else if (test.is === "bounded" || test.is === "literal") {
      const operator = test.is === "literal" ? "===" : test.operator;
      const isAmount = hasClauses && (typeof test.value === "bigint" || Number.isFinite(test.value));
      if (isAmount) add(`${left} amount`, operator, Number(test.value) - shift);
      else add(`${subject} ${literalKey(test.value)}`, operator, 0);
    }
  }
  const meets = (steps: readonly Step[]): boolean =>
    steps.some(
      (one) =>
        one.operator !== "===" &&
        steps.some((other) => other.operator !== one.operator && Math.abs(other.offset - one.offset) <= 1),
    );
  return new Set([...chains.values()].filter(meets).flatMap((steps) => steps.flatMap(({ operands }) => operands)));
}
