// A function's refinement, for a person to read: what it requires of its arguments, and what it returns.

import { InputError } from "../../core/input-error.ts";
import type { Fn, Program } from "../../core/program.ts";
import type { Coverage } from "../../coverage/index.ts";
import { OUT_OF_STEPS, withFinestPrecision } from "../precision.ts";
import { requirementsOf } from "./requirements.ts";
import { resultOf } from "./results.ts";
import { Trial } from "./trial.ts";
import { lineOf } from "./wording.ts";

/** The requirements together are enough, but may ask for more than is needed. The result holds even if they are broken. */
export function describe(program: Program, coverage: Coverage, fn: Fn): string {
  const text = withFinestPrecision(program, (precision) => report(new Trial(program, coverage, precision), fn));
  if (text === undefined) throw new InputError(`cannot describe ${fn.name}: ${OUT_OF_STEPS}`);
  return text;
}

function report(trial: Trial, fn: Fn): string {
  const result = trial.call(fn);
  const { requires, orFails, mayFail, unknown } = requirementsOf(trial);
  const sections: [heading: string, lines: readonly string[]][] = [
    ["requires", requires.length > 0 ? requires : ["nothing"]],
    ["or fails", orFails],
    ["may fail", mayFail],
    ["unknown", unknown],
    ["returns", resultOf(trial, result)],
  ];
  const body = sections.flatMap(([heading, lines]) =>
    lines.map((line, index) => `  ${(index === 0 ? heading : "").padEnd(10)}${line}\n`),
  );
  return `${fn.name}  ${lineOf(fn.span)}\n${body.join("")}`;
}
