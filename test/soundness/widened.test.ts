// Caps so low that small programs meet them all: widening may cost proofs, but must never give a false one.

import { expect, test, vi } from "vitest";
import type { Caps } from "../../src/infer/flow/caps.ts";
import { matchproof } from "./checker.ts";
import { corners } from "./corners/index.ts";
import { judge } from "./judge.ts";
import { expectSound } from "./expect-sound.ts";

vi.mock("../../src/infer/flow/caps.ts", (): { CAPS: Caps } => ({
  CAPS: { objects: 2, functions: 3, literals: 2, copies: 1, depth: 0, targets: 1 },
}));

const count = Number(process.env.SOUNDNESS_PROGRAMS ?? 20);
const seed = Number(process.env.SOUNDNESS_SEED ?? 2);

test("no generated program contradicts a verdict", { timeout: Infinity }, () => {
  const tally = expectSound(seed, count, matchproof);
  expect(tally.proved).toBeGreaterThan(tally.sites / 20);
});

test("no corner gets a false proof", { timeout: Infinity }, () => {
  const outcomes = judge([...corners.values()], matchproof);
  const names = new Map([...corners].map(([name, corner]) => [corner, name]));
  const wrong = outcomes.filter(({ faults }) => faults.some(({ kind }) => kind === "false proof"));
  expect(wrong.map(({ program }) => names.get(program))).toEqual([]);
});
