// All that coverage can see of a function, its types aside. Generated code has thousands of functions with one skeleton.

import { literalKey } from "../../core/constructors.ts";
import { hasEffect, type Exit, type Fn, type Instruction, type Value } from "../../core/program.ts";
import { testKey } from "../guards.ts";

/** A function with more values than this is not expected to have a look-alike. */
const MAX_VALUES = 2000;

/** Functions with equal skeletons, whose values have equal types, have the same findings. */
export function skeletonOf({ values, blocks, failures, matches, irregular }: Fn): string | undefined {
  if (values.length > MAX_VALUES) return undefined;

  /** A literal matters only where it is tested or joined. */
  function operand(value: Value): string {
    const instruction = values[value]!;
    return instruction.op === "literal" ? `${value}=${literalKey(instruction.value)}` : `${value}`;
  }

  function detail(instruction: Instruction): string {
    switch (instruction.op) {
      case "load":
        return `${operand(instruction.object)} ${instruction.mayMiss} ${JSON.stringify(instruction.field)}`;
      case "phi":
        return `${instruction.exact} ${instruction.inputs.map(({ from, value }) => `${from}:${operand(value)}`).join()}`;
      case "declared":
        return operand(instruction.value);
      case "compute":
        return instruction.means
          ? `${instruction.means} ${instruction.operands.map(operand).join()}`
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
    ...values.map((one) => `${one.op}${one.type === undefined ? "" : ":"}@${one.block} ${detail(one)}`),
    ...blocks.map(({ exit }) => edges(exit)),
    ...failures.map(({ rule, block, selectors }) => `${rule} ${block} ${selectors.join()}`),
    ...matches.flatMap(({ entry, clauses }) => [
      `match ${entry}`,
      ...clauses.map(({ first, selected, catchAll, assigns }) => `${first} ${selected} ${catchAll} ${assigns}`),
    ]),
  ].join(";");
}
