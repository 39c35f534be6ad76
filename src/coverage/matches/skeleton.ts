// All that coverage can see of a function, its types aside. Generated code has thousands of functions with one skeleton.

import { literalKey } from "../../core/constructors.ts";
import { hasEffect, type Exit, type Fn, type Instruction, type Value } from "../../core/program.ts";
import { testKey } from "../guards.ts";

/** A function with more values than this is not expected to have a look-alike. */
const MAX_VALUES = 2000;

/** Functions with equal skeletons, whose values have equal types, have the same findings. */
export function skeletonOf({ values, blocks, failures, matches, irregular }: Fn): string | undefined {
  if (values.length > MAX_VALUES) return undefined;
  const tested = testedValues({ values, blocks });

  /** A literal matters only where it is tested or joined. */
  function operand(value: Value): string {
    const instruction = values[value]!;
    return instruction.op === "literal" ? `${value}=${literalKey(instruction.value)}` : `${value}`;
  }

  function detail(instruction: Instruction, value: Value): string {
    switch (instruction.op) {
      case "load":
        return `${operand(instruction.object)} ${instruction.mayMiss} ${JSON.stringify(instruction.field)}`;
      case "phi":
        return `${instruction.exact} ${instruction.inputs.map(({ from, value }) => `${from}:${operand(value)}`).join()}`;
      case "declared":
        return operand(instruction.value);
      case "compute":
        return instruction.means && tested.has(value)
          ? `${instruction.result} ${instruction.means} ${instruction.operands.map(operand).join()}`
          : instruction.result;
      default:
        return hasEffect(instruction) ? "!" : "";
    }
  }

  function edges(exit: Exit): string {
    if (exit.to === "jump") return `${exit.target}`;
    if (exit.to === "either") return `${exit.yes}|${exit.no}`;
    if (exit.to !== "branch") return "";
    const { subject, test, condition, yes, no } = exit;
    const asked = test.is === "compared" ? test.operator + operand(test.other) : testKey(test);
    return `${condition} ${operand(subject)} ${asked}?${yes}:${no}`;
  }

  return [
    irregular,
    ...values.map((one, value) => `${one.op}${one.type === undefined ? "" : ":"}@${one.block} ${detail(one, value)}`),
    ...blocks.map(({ exit }) => edges(exit)),
    ...failures.map(({ rule, block, selectors }) => `${rule} ${block} ${selectors.join()}`),
    ...matches.flatMap(({ entry, clauses }) => [
      `match ${entry}`,
      ...clauses.map(({ first, selected, catchAll, assigns }) => `${first} ${selected} ${catchAll} ${assigns}`),
    ]),
  ].join(";");
}

/** The values that a branch tests, and those that they are joined or calculated from. */
function testedValues({ values, blocks }: Pick<Fn, "values" | "blocks">): Set<Value> {
  const tested = new Set<Value>();
  for (const { exit } of blocks) {
    if (exit.to === "branch")
      tested.add(exit.subject).add(exit.test.is === "compared" ? exit.test.other : exit.subject);
  }
  for (const value of tested) {
    const instruction = values[value]!;
    if (instruction.op === "phi") for (const input of instruction.inputs) tested.add(input.value);
    if (instruction.op === "compute" && instruction.means) for (const each of instruction.operands) tested.add(each);
  }
  return tested;
}
