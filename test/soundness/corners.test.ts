// Soundness by execution, on the hand-written corners of the language.

import { beforeAll, expect, test } from "vitest";
import { matchproof } from "./checker.ts";
import { corners } from "./corners/index.ts";
import { type Checker, judge, type Outcome } from "./judge.ts";

/** Some facts are kept by a field's name alone, so in a shared project one corner's write would cover for another's. */
const apart: Checker = (files) => Object.entries(files).flatMap(([name, text]) => matchproof({ [name]: text }));

let outcomes: readonly Outcome[];

beforeAll(() => {
  outcomes = judge([...corners.values()], apart);
}, 600_000);

test.each([...corners])("%s", (_, corner) => {
  const outcome = outcomes.find(({ program }) => program === corner);
  expect(outcome?.typeErrors).toEqual([]);
  expect(outcome?.failures.size).toBe(1);
  expect(outcome?.faults).toEqual([]);
});
