// Soundness by execution, on the hand-written corners of the language.

import { beforeAll, expect, test } from "vitest";
import { apart } from "./checker.ts";
import { corners } from "./corners/index.ts";
import { type Checker, judge, type Outcome } from "./judge.ts";

/** No corner uses ts-pattern, whose types would be loaded once for each. */
const check: Checker = (files) =>
  apart(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replace(/^import .*/, "export {};")])),
  );

let outcomes: readonly Outcome[];

beforeAll(() => {
  outcomes = judge([...corners.values()], check);
}, 600_000);

test.each([...corners])("%s", (_, corner) => {
  const outcome = outcomes.find(({ program }) => program === corner);
  expect(outcome?.typeErrors).toEqual([]);
  expect(outcome?.failures.size).toBe(1);
  expect(outcome?.faults).toEqual([]);
});
