// Saturation agrees with logic-solver. One side restricts a scheme and propagates values through what is left; the
// other gets the whole scheme as Horn clauses.

import fc from "fast-check";
import { expect, test } from "vitest";
import { restrict } from "../../src/solve/restriction.ts";
import { solveAll, type Cnf } from "../../src/solve/sat.ts";
import { HornClauses, type Membership } from "./horn.ts";
import { evaluate, outputs, problems } from "./schemes.ts";

const cases = fc.sample(problems, { seed: 2, numRuns: 100 }).map((problem) => {
  const horn = new HornClauses(problem);
  const { sets } = evaluate(restrict(problem.scheme), problem.given);
  const holds = ([variable, value]: Membership): boolean => sets[outputs.indexOf(variable)]!.has(value);
  const all = outputs.flatMap((variable) => [...horn.values].map((value): Membership => [variable, value]));
  return { horn, holds, derived: all.filter(holds), others: all.filter((each) => !holds(each)) };
});

const satisfiable = (questions: readonly Cnf[]): (boolean | "unknown")[] =>
  solveAll(questions).map((answer) => (answer === "unknown" ? answer : answer !== undefined));

test("many of the generated solutions have several values, and lack several", () => {
  expect(cases.filter(({ derived, others }) => derived.length > 2 && others.length > 2).length).toBeGreaterThan(33);
});

test("logic-solver derives all that saturation does", () => {
  const answers = satisfiable(cases.map(({ horn, derived }) => horn.denying([derived])));
  expect(answers).toEqual(cases.map(() => false));
});

test("logic-solver derives nothing else", () => {
  const answers = satisfiable(cases.map(({ horn, others }) => horn.denying(others.map((each) => [each]))));
  expect(answers).toEqual(cases.map(() => true));
});

test("an obligation is violated under saturation just if its clauses have no model", () => {
  const obligations = cases.flatMap(({ horn, holds, derived, others }, seed) => {
    // Drawn evenly from all memberships, nearly every obligation would be met.
    const lists = [derived, derived, others].filter((list) => list.length > 0);
    const parts = fc.array(fc.oneof(...lists.map((list) => fc.constantFrom(...list))), { minLength: 1, maxLength: 3 });
    return fc
      .sample(fc.noBias(parts), { seed, numRuns: 2 })
      .map((denial) => ({ question: horn.denying([denial]), met: !denial.every(holds) }));
  });
  const met = obligations.map((each) => each.met);
  expect(satisfiable(obligations.map(({ question }) => question))).toEqual(met);
  expect(met.filter((each) => each).length).toBeGreaterThan(50);
  expect(met.filter((each) => !each).length).toBeGreaterThan(50);
});
