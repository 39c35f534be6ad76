// The theorems of Lower Your Guards, held against a reference interpreter of guard trees.

import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import type { Constructor, Literal } from "../../src/core/constructors.ts";
import type { Rule } from "../../src/core/findings.ts";
import type { Fn, Value } from "../../src/core/program.ts";
import { locate } from "../../src/core/source.ts";
import { cover, decide, type Coverage, type Obligation } from "../../src/coverage/index.ts";
import {
  asSwitch,
  inputs,
  inputsWithAnswers,
  observe,
  prelude,
  print,
  run,
  trees,
  type Input,
  type Tree,
} from "./guard-trees.ts";
import { functionNamed, withProgram } from "./lowered.ts";

interface Checked {
  readonly tree: Tree;
  readonly text: string;
  readonly exhaustive: boolean;
  readonly obligation: Obligation | undefined;
  /** The rule that each clause is reported under. */
  readonly findings: readonly (Rule | undefined)[];
}

function check(samples: readonly Tree[]): Checked[] {
  const texts = samples.map((tree, index) => asSwitch(`f${index}`, tree));
  return withProgram(prelude + texts.join(""), (program) => {
    const coverage = cover(program, new Set(["switch", "non-null", "redundant", "inaccessible", "overlap"]));
    return samples.map((tree, index) => ({
      tree,
      text: texts[index]!,
      ...resultsOf(coverage, functionNamed(program, `f${index}`), tree),
    }));
  });
}

function resultsOf({ exhaustive, obligations, clauses }: Coverage, fn: Fn, tree: Tree): Omit<Checked, "tree" | "text"> {
  const { line } = locate(fn.span);
  return {
    exhaustive: exhaustive.some((site) => site.fn === fn),
    obligation: obligations.find((site) => site.fn === fn),
    findings: tree.map((_, index) => clauses.find(({ location }) => location.line === line + 1 + index)?.rule),
  };
}

/** What a subject is in a run, if it is a parameter or a field of one. */
function valueIn(fn: Fn, value: Value, input: Omit<Input, "answers">): Constructor[] {
  const instruction = fn.values[value]!;
  const literal = (one: Literal): Constructor[] => [{ sort: "literal", value: one }];
  if (instruction.op === "load") return literal(instruction.field === "kind" ? input.s.kind : input.s.fill);
  if (instruction.op !== "parameter") return [...literal(true), ...literal(false)];
  return instruction.index === 2
    ? [{ sort: "object", exact: true }]
    : literal([input.a, input.b, undefined, input.n][instruction.index]);
}

let pure: Checked[];
let all: Checked[];

beforeAll(() => {
  const samples = [false, true].flatMap((withEffects) => fc.sample(trees(withEffects, 100), { seed: 4, numRuns: 150 }));
  all = check(samples);
  pure = all.slice(0, 150);
}, 60_000);

test("the trees are of every kind", () => {
  const count = (rule: Rule): number =>
    all.flatMap(({ findings }) => findings).filter((found) => found === rule).length;
  expect(Math.min(count("redundant"), count("inaccessible"), count("overlap"))).toBeGreaterThan(3);
  expect(all.filter(({ exhaustive }) => exhaustive).length).toBeGreaterThan(20);
  expect(all.filter(({ obligation }) => obligation).length).toBeGreaterThan(20);
});

test("a match is exhaustive just if every input selects a clause", () => {
  for (const { tree, text, exhaustive } of all.filter((one) => one.exhaustive || one.obligation)) {
    expect(exhaustive, text).toBe(inputsWithAnswers.every((input) => run(tree, input).selected));
  }
});

test("the uncovered set is exactly the inputs that match nothing", () => {
  for (const { tree, text, obligation } of pure.slice(0, 60)) {
    // A number that is only compared with bounds is no subject: the uncovered set leaves it open.
    if (!obligation) continue;
    const { fn, subjects } = obligation;
    const knowsNumber = subjects.some(({ value }) => value === fn.parameters[3]!.value);
    const fails = (input: Omit<Input, "answers">): boolean => !run(tree, { ...input, answers: 0 }).selected;
    const mayFail = (input: Omit<Input, "answers">): boolean =>
      knowsNumber
        ? fails(input)
        : inputs.some((other) => other.a === input.a && other.b === input.b && other.s === input.s && fails(other));
    const decisions = inputs.map((input) =>
      decide({ obligation, arriving: subjects.map(({ value }) => valueIn(fn, value, input)) }),
    );
    expect(
      decisions.map((decision) => decision !== undefined),
      text,
    ).toEqual(inputs.map(mayFail));
  }
});

test("a clause that is selected is never called dead, and one that is not always is", () => {
  for (const { tree, text, findings } of all) {
    const selected = new Set(inputsWithAnswers.map((input) => run(tree, input).selected));
    for (const [index, clause] of tree.entries()) {
      // A guard that no value of its types can pass is taken as a precaution against those types being wrong.
      const isPossible = inputsWithAnswers.some((input) => run([clause], input).selected);
      const isDead = findings[index] === "redundant" || findings[index] === "inaccessible";
      expect(isDead, `${print(clause.guard)} in ${text}`).toBe(isPossible && !selected.has(clause));
    }
  }
});

test("deleting all redundant clauses changes no result and no effect", () => {
  for (const { tree, text, findings } of all) {
    const pruned = tree.filter((_, index) => findings[index] !== "redundant");
    expect(
      inputsWithAnswers.find((input) => observe(pruned, input) !== observe(tree, input)),
      text,
    ).toBeUndefined();
  }
});

test("a live clause overlaps just if an input passes both it and an earlier one", () => {
  for (const { tree, text, findings } of pure) {
    const cases = inputs.map((input) => ({ ...input, answers: 0 }));
    for (const [index, clause] of tree.entries()) {
      const winners = cases.filter((input) => run([clause], input).selected).map((input) => run(tree, input).selected);
      expect(findings[index] === "overlap", text).toBe(
        winners.includes(clause) && winners.some((winner) => winner !== clause),
      );
    }
  }
});
