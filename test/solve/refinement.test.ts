// The operations on refinements, held against the sets of concrete values that they stand for.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Refinement } from "../../src/solve/refinement.ts";
import { flatRefinements, isIn, membersOf, refinements, universe, type Value } from "./values.ts";

const runs = { seed: 1, numRuns: 2000 };

const inBoth = (a: Refinement, b: Refinement): Value[] => membersOf(a).filter((value) => isIn(value, b));
const inEither = (a: Refinement, b: Refinement): Value[] => universe.filter((each) => isIn(each, a) || isIn(each, b));
const lostBy = (result: Refinement, values: readonly Value[]): Value[] => values.filter((each) => !isIn(each, result));

test("the generated pairs overlap in part, and have classes on both sides", () => {
  const pairs = fc.sample(fc.tuple(refinements, refinements), runs);
  const count = (holds: (a: Refinement, b: Refinement) => boolean) => pairs.filter(([a, b]) => holds(a, b)).length;
  const overlapInPart = (a: Refinement, b: Refinement): boolean =>
    inBoth(a, b).length > 0 && inBoth(a, b).length < Math.min(membersOf(a).length, membersOf(b).length);
  expect(count(overlapInPart)).toBeGreaterThan(500);
  expect(count((a, b) => a.classes.length > 0 && b.classes.length > 0)).toBeGreaterThan(30);
  expect(count((a, b) => a.classes.length > 0 && b.excluded.length > 0)).toBeGreaterThan(30);
});

test("a meet has every value that both sides have", () => {
  fc.assert(
    fc.property(refinements, refinements, (a, b) => {
      expect(lostBy(a.meet(b), inBoth(a, b))).toEqual([]);
    }),
    runs,
  );
});

test("a join has every value that either side has", () => {
  fc.assert(
    fc.property(refinements, refinements, (a, b) => {
      expect(lostBy(a.join(b), inEither(a, b))).toEqual([]);
    }),
    runs,
  );
});

test("without classes, meet, join and complement are exact", () => {
  fc.assert(
    fc.property(flatRefinements, flatRefinements, (a, b) => {
      expect(membersOf(a.meet(b))).toEqual(inBoth(a, b));
      expect(membersOf(a.join(b))).toEqual(inEither(a, b));
      expect(membersOf(a.complement())).toEqual(lostBy(a, universe));
      expect(a.meet(b)).toBe(b.meet(a));
      expect(a.meet(a.complement())).toBe(Refinement.bottom);
      expect(a.join(a.complement())).toBe(Refinement.top);
    }),
    { ...runs, numRuns: 300 },
  );
});

test("the others of a refinement are at least all that it lacks", () => {
  fc.assert(
    fc.property(refinements, (a) => {
      expect(lostBy(a.others(), lostBy(a, universe))).toEqual([]);
    }),
    runs,
  );
});

test("two refinements that share a value overlap, and one includes another only if it has all of its values", () => {
  fc.assert(
    fc.property(refinements, refinements, (a, b) => {
      if (inBoth(a, b).length > 0) expect(a.overlaps(b)).toBe(true);
      if (a.includes(b)) expect(lostBy(a, membersOf(b))).toEqual([]);
    }),
    runs,
  );
});
