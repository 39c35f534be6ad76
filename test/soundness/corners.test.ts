// Soundness by execution, on the hand-written corners of the language.

import { beforeAll, expect, test } from "vitest";
import { apart } from "./checker.ts";
import { corners } from "./corners/index.ts";
import { judge, type Outcome } from "./judge.ts";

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
