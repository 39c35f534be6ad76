// The settings for large programs, forced on small ones: widening may cost proofs, but must never give a false one.

import { expect, test, vi } from "vitest";
import type * as settings from "../../src/infer/precision.ts";
import { COARSE, FOCUSED, type Precision } from "../../src/infer/precision.ts";
import { matchproof } from "./checker.ts";
import { corners } from "./corners/index.ts";
import { judge } from "./judge.ts";
import { expectSound } from "./expect-sound.ts";

const forced = vi.hoisted(() => ({ precision: undefined as Precision | undefined }));

vi.mock("../../src/infer/precision.ts", async (original): Promise<typeof settings> => ({
  ...(await original<typeof settings>()),
  withFinestPrecision: (_, run) => run(forced.precision!),
}));

/** Small programs seldom reach the real caps. */
const starved: Precision = {
  ...COARSE,
  nearCalls: 0,
  plainSummary: 0,
  farCopies: 0,
  contexts: 0,
  closures: 0,
  alike: 0,
  shapes: 0,
  scalars: 0,
  outsides: 1,
  crowds: { size: 0, plain: 2, instance: 2, tracked: 0 },
};

const count = Number(process.env.SOUNDNESS_PROGRAMS ?? 50);
const seed = Number(process.env.SOUNDNESS_SEED ?? 2);
const precisions = Object.entries({ focused: FOCUSED, coarse: COARSE, starved });

test.each(precisions)("no generated program contradicts a verdict when %s", { timeout: Infinity }, (_, precision) => {
  forced.precision = precision;
  const tally = expectSound(seed, count, matchproof);
  expect(tally.proved).toBeGreaterThan(tally.sites / 20);
});

test.each(precisions)("no corner gets a false proof when %s", (_, precision) => {
  forced.precision = precision;
  const outcomes = judge([...corners.values()], matchproof);
  const names = new Map([...corners].map(([name, corner]) => [corner, name]));
  const wrong = outcomes.filter(({ faults }) => faults.some(({ kind }) => kind === "false proof"));
  expect(wrong.map(({ program }) => names.get(program))).toEqual([]);
});
