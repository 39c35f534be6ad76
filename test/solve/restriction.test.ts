// Restriction and widening, held against a reference evaluator of schemes.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Refinement } from "../../src/solve/refinement.ts";
import { restrict, slice, widen } from "../../src/solve/restriction.ts";
import { evaluate, factsOf, problems, type Problem, type Scheme } from "./schemes.ts";

// To shrink a scheme can take minutes.
const runs = { seed: 1, numRuns: 2000, endOnFailure: true };

const after = (change: (scheme: Scheme) => Scheme, { scheme, given }: Problem): string[] =>
  factsOf(evaluate(change(scheme), given));
const solutionOf = (problem: Problem): string[] => after((scheme) => scheme, problem);

test("the generated schemes have solutions that depend on their guards and inputs, and variables to eliminate", () => {
  const sample = fc.sample(problems, { ...runs, numRuns: 500 });
  const share = (holds: (problem: Problem) => boolean): number => sample.filter(holds).length / sample.length;
  const isSaturated = ({ scheme }: Problem): boolean =>
    restrict(scheme).constraints.length < slice(scheme.constraints, scheme.inputs).length;
  expect(share(({ scheme, given }) => evaluate(scheme, given).sets[0]!.size > 0)).toBeGreaterThan(1 / 3);
  expect(share(({ scheme, given }) => evaluate(scheme, given).effects.size > 0)).toBeGreaterThan(0.25);
  expect(share((each) => solutionOf({ ...each, given: new Map() }).length < solutionOf(each).length)).toBeGreaterThan(
    0.5,
  );
  expect(share((each) => after(widen, each).length > solutionOf(each).length)).toBeGreaterThan(0.25);
  expect(share(isSaturated)).toBeGreaterThan(0.5);
});

test("restriction keeps the least solution over the result and the shared variables, and the effects", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      expect(after(restrict, problem)).toEqual(solutionOf(problem));
    }),
    runs,
  );
});

test("widening leaves no guard, and only adds to the solution", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const widened = new Set(after(widen, problem));
      expect(solutionOf(problem).filter((fact) => !widened.has(fact))).toEqual([]);
      expect(widen(problem.scheme).constraints.filter(({ guard }) => guard !== undefined)).toEqual([]);
    }),
    { ...runs, numRuns: 500 },
  );
});

test("a restricted scheme is no larger, stays within its variables, and writes to no input", () => {
  fc.assert(
    fc.property(problems, ({ scheme }) => {
      const { inputs, variables, constraints } = restrict(scheme);
      const used = constraints.flatMap(({ reads, to, guard }) => [...reads, to ?? inputs, guard ?? inputs]);
      expect(inputs).toBe(scheme.inputs);
      expect(constraints.length).toBeLessThanOrEqual(scheme.constraints.length);
      expect(Math.max(inputs, ...used)).toBe(variables - 1);
      expect(constraints.filter(({ to }) => to !== undefined && to >= 0 && to < inputs)).toEqual([]);
    }),
    { ...runs, numRuns: 500 },
  );
});

test("an effect stays when the only reader of its result is dropped", () => {
  const copy = (from: number, to: number, refinement: Refinement) =>
    ({ relation: { is: "inclusion", refinement, trail: undefined }, reads: [from], to, guard: undefined }) as const;
  // The two tests of the result contradict each other, so eliminating variable 3 leaves nothing that reads 4.
  const constraints: Scheme["constraints"] = [
    { relation: { is: "opaque", effect: true, does: "observe", name: "a call" }, reads: [0], to: 4, guard: undefined },
    copy(4, 3, Refinement.literal("a")),
    copy(3, 2, Refinement.literal("b")),
  ];
  expect(after(restrict, { scheme: { inputs: 2, variables: 5, constraints }, given: new Map() })).toEqual([
    "a call runs",
  ]);
});
