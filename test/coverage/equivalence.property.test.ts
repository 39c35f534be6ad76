// `equivalent` against brute force, on pairs of random guard trees.

import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import type { Equivalence } from "../../src/core/findings.ts";
import { equivalent } from "../../src/coverage/index.ts";
import { asIfs, asSwitch, inputsWithAnswers, observe, prelude, trees, type Input, type Tree } from "./guard-trees.ts";
import { functionNamed, withProgram } from "./lowered.ts";

/** Two trees that differ by a small edit, which often changes nothing. */
function pairs(withEffects: boolean): fc.Arbitrary<[Tree, Tree]> {
  return fc.tuple(trees(withEffects, 2), fc.nat(), fc.nat(), fc.boolean()).map(([tree, one, other, swap]) => {
    const [i, j] = [one % tree.length, other % tree.length];
    return [tree, swap ? tree.with(i, tree[j]!).with(j, tree[i]!) : tree.toSpliced(i, 1)];
  });
}

const samples = [false, true].flatMap((withEffects) => fc.sample(pairs(withEffects), { seed: 7, numRuns: 120 }));
const texts = samples.map(([left, right], index) => asSwitch(`l${index}`, left) + asIfs(`r${index}`, right));
let answers: Equivalence[];

beforeAll(() => {
  answers = withProgram(prelude + texts.join(""), (program) =>
    samples.map((_, index) =>
      equivalent(program, functionNamed(program, `l${index}`), functionNamed(program, `r${index}`)),
    ),
  );
}, 60_000);

test("both answers are common", () => {
  const same = answers.filter((answer) => answer.equivalent).length;
  expect(Math.min(same, answers.length - same)).toBeGreaterThan(50);
});

test("it agrees with brute force", () => {
  for (const [index, [left, right]] of samples.entries()) {
    const same = inputsWithAnswers.every((input) => observe(left, input) === observe(right, input));
    expect(answers[index]!.equivalent, texts[index]).toBe(same);
  }
});

test("its counterexamples really differ", () => {
  const oracles = [...new Set(inputsWithAnswers.map((input) => input.answers))];
  for (const [index, [left, right]] of samples.entries()) {
    const { counterexample } = answers[index]!;
    if (!counterexample) continue;
    const [a, b, s, n]: [Input["a"], Input["b"], Input["s"], Input["n"]] = runInNewContext(
      `[${counterexample.join()}]`,
    );
    const differs = oracles.some(
      (oracle) => observe(left, { a, b, s, n, answers: oracle }) !== observe(right, { a, b, s, n, answers: oracle }),
    );
    expect(differs, `${counterexample.join()} for ${texts[index]}`).toBe(true);
  }
});
