// Linear guards against execution, with the awkward values among the inputs.
// For a longer search, set LINEAR_PROGRAMS and LINEAR_SEED.

import { compileFunction, runInThisContext } from "node:vm";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import type { Clause, Equivalence } from "../../src/core/findings.ts";
import { InputError } from "../../src/core/input-error.ts";
import { cover, equivalent } from "../../src/coverage/index.ts";
import { everyRule, functionNamed, withProgram } from "./lowered.ts";

const numRuns = Number(process.env.LINEAR_PROGRAMS ?? 20);
const seed = Number(process.env.LINEAR_SEED ?? 1);

interface Universe {
  readonly type: string;
  readonly inputs: readonly unknown[];
  readonly operands: readonly string[];
  /** The theory is complete for these operands. */
  readonly isDecided?: true;
  /** A counterexample may rest on the outcome of a test that is not tied to the arguments. */
  readonly hasOpaqueTests?: true;
}

const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const awkward = [NaN, Infinity, -Infinity, -0, 0, 0.5, 1, -1, 2, 1e-300, 2 ** 53, -(2 ** 53), Number.MAX_VALUE];
const words = (text: string): string[] => text.split(/, /);

const universes: Readonly<Record<string, Universe>> = {
  "differences of bigints": {
    type: "bigint",
    inputs: range(-7, 7).map(BigInt),
    operands: words("a, b, c, a, b, c, a + 1n, b - 1n, 0n, 1n"),
    isDecided: true,
  },
  "sums of bigints": {
    type: "bigint",
    inputs: range(-4, 4).map(BigInt),
    operands: words("a, b, c, a + b, b - c, 2n * a, b * 2n + 1n, -a, a * b, 0n, 1n"),
  },
  numbers: {
    type: "number",
    inputs: awkward,
    operands: words("a, b, c, a, b, a + 1, b - 1, a + b, a - b, -a, 2 * b, 0 * a, 0, 0.5, 1, Infinity"),
  },
  lengths: {
    type: "string",
    hasOpaqueTests: true,
    inputs: range(0, 6).map((length) => "x".repeat(length)),
    operands: words(
      "a.length, b.length, c.length, a.length - 1, a.length + b.length, 2 * b.length, b.length + 0.5, 0, 1, 2",
    ),
  },
  strings: {
    type: "string",
    inputs: ["", "a", "a\0", "aa", "b", "c"],
    operands: words(`a, b, c, a, b, c, "", "a", "b"`),
  },
  "values of several sorts": {
    type: "string | number | bigint | undefined",
    hasOpaqueTests: true,
    inputs: ["", "1", "10", "9", "a", 0, 1, 9.5, NaN, Infinity, 1n, 10n ** 400n, undefined],
    operands: words(`a, b, c, a, b, c, 1, 1n, "1"`),
  },
};

function guardsOver({ operands }: Universe): fc.Arbitrary<string[]> {
  const operand = fc.constantFrom(...operands);
  const comparison = fc
    .tuple(operand, fc.constantFrom("<", "<=", ">", ">=", "===", "!=="), operand, fc.nat(4))
    .filter(([left, , right]) => /(?<!")\b[abc]\b/.test(left) && left !== right)
    .map(([left, operator, right, dice]) => `${dice === 0 ? "!" : ""}(${left} ${operator} ${right})`);
  const guard = fc.array(comparison, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(" && "));
  return fc.array(guard, { minLength: 2, maxLength: 6 });
}

/** One line for each clause. The result is the clause's index. */
const bodyOf = (guards: readonly string[]): string =>
  [
    "switch (true) {",
    ...guards.map((guard, at) => `case ${guard}: return ${at};`),
    `default: return ${guards.length}; }`,
  ].join("\n");

describe.each(Object.entries(universes))("%s", (_, universe) => {
  const { type, inputs, isDecided } = universe;
  const triples = inputs.flatMap((a) => inputs.flatMap((b) => inputs.map((c) => [a, b, c])));
  const samples = fc.sample(guardsOver(universe), { seed, numRuns, unbiased: true }).map((guards, index) => {
    // The twin never selects the last clause.
    const bodies = [guards, guards.with(-1, "false")].map(bodyOf);
    const [run, twin] = bodies.map((body) => compileFunction(body, ["a", "b", "c"]));
    const text = bodies.map(
      (body, side) => `function f${index}_${side}(a: ${type}, b: ${type}, c: ${type}) { ${body} }`,
    );
    const selected = new Set(triples.map((triple) => run!(...triple) as number));
    return { guards, run: run!, twin: twin!, selected, text: text.join("\n") };
  });
  const source = samples.map(({ text }) => text).join("\n");
  let clauses: Clause[];
  let answers: (Equivalence | undefined)[];

  beforeAll(() => {
    withProgram(source, (program) => {
      ({ clauses } = cover(program, everyRule));
      answers = samples.map((_sample, index) => {
        try {
          return equivalent(program, functionNamed(program, `f${index}_0`), functionNamed(program, `f${index}_1`));
        } catch (error) {
          if (error instanceof InputError) return undefined;
          throw error;
        }
      });
    });
  }, 600_000);

  const lines = source.split("\n");
  const redundantIn = (index: number): number[] =>
    clauses
      .filter(({ rule, function: name }) => rule === "redundant" && name === `f${index}_0`)
      .map(({ location }) => Number(/return (\d+)/.exec(lines[location.line - 1]!)![1]));

  test("no redundant clause is selected, and such clauses are common", () => {
    for (const [index, { selected, text }] of samples.entries())
      expect(
        redundantIn(index).filter((clause) => selected.has(clause)),
        text,
      ).toEqual([]);
    expect(samples.flatMap((_sample, index) => redundantIn(index)).length).toBeGreaterThan(numRuns / 20);
  });

  test("functions that are the same agree, and a counterexample shows a difference", () => {
    for (const [index, { guards, run, twin, selected, text }] of samples.entries()) {
      const { equivalent: isSame, counterexample } = answers[index] ?? {};
      if (isSame) expect(selected.has(guards.length - 1), text).toBe(false);
      if (!counterexample || universe.hasOpaqueTests) continue;
      const given = runInThisContext(`[${counterexample.join()}]`) as unknown[];
      expect(run(...given), `${counterexample.join()} for ${text}`).not.toBe(twin(...given));
    }
  });

  test("an answer is seldom refused where the two differ, and never where the theory is complete", () => {
    const missed = samples.filter(({ guards, selected }, index) => !answers[index] && selected.has(guards.length - 1));
    expect(missed.length).toBeLessThanOrEqual(numRuns / 10);
    if (isDecided) expect(answers).not.toContain(undefined);
  });
});
