// Soundness by execution: a site that fails in a run has no proof, and the constructor that it fails for is reported.
// For a longer search: SOUNDNESS_PROGRAMS=5000 SOUNDNESS_SEED=7 npx vitest run test/soundness/generated
// With SOUNDNESS_APART=1, no two programs share a project.

import { expect, test } from "vitest";
import { apart, matchproof } from "./checker.ts";
import { expectSound } from "./expect-sound.ts";

const count = Number(process.env.SOUNDNESS_PROGRAMS ?? 80);
const seed = Number(process.env.SOUNDNESS_SEED ?? 1);
const check = process.env.SOUNDNESS_APART ? apart : matchproof;

test(`no run of ${count} generated programs contradicts a verdict (seed ${seed})`, { timeout: Infinity }, () => {
  const tally = expectSound(seed, count, check);

  expect(tally.proved).toBeGreaterThan(tally.sites / 10);
  expect(tally.failed).toBeGreaterThan(tally.sites / 10);
  expect(tally.confirmed).toBeGreaterThan(0.85 * tally.witnessed);
  expect(tally.unknown).toBeLessThan(tally.sites / 50);
  expect(tally.discarded).toBeLessThan(tally.programs / 4);
});
