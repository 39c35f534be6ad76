// The search for unsoundness must find it where it is. Each test damages the lowered program, and expects a fault.

import { afterEach, expect, test, vi } from "vitest";
import type { Instruction, Operation, Program } from "../../src/core/program.ts";
import type * as lowering from "../../src/lower/index.ts";
import { matchproof } from "./checker.ts";
import { textOf } from "./code.ts";
import { judge, type Checker, type Fault, type Outcome } from "./judge.ts";
import { shrink } from "./shrink.ts";
import { survey } from "./survey.ts";

/** What to put in an instruction's place, if anything. */
type Damage = (instruction: Instruction) => Operation | false;

const nothing: Operation = { op: "literal", value: undefined };

const damages: Record<string, Damage> = {
  "writes to fields are lost": (each) => each.op === "store" && !each.initial && nothing,
  "loops run only once": (each) =>
    each.op === "phi" && { ...each, inputs: each.inputs.filter(({ from }) => from < each.block) },
  "spread arguments are lost": (each) => each.op === "call" && { ...each, spread: undefined },
};

const planted = vi.hoisted(() => ({ damage: undefined as Damage | undefined }));

vi.mock("../../src/lower/index.ts", async (original): Promise<typeof lowering> => {
  const real = await original<typeof lowering>();
  return {
    ...real,
    lower(...args) {
      const lowered = real.lower(...args);
      return planted.damage ? { ...lowered, program: damaged(lowered.program, planted.damage) } : lowered;
    },
  };
});

afterEach(() => {
  planted.damage = undefined;
});

test.each(Object.entries(damages))("a false proof is caught when %s", { timeout: 300_000 }, (_, damage) => {
  planted.damage = damage;
  const { program } = firstWith("false proof", matchproof);
  planted.damage = undefined;
  expect(judge([program], matchproof)).toMatchObject([{ typeErrors: [], faults: [] }]);
});

test("a faulty program shrinks to little more than one site", { timeout: 300_000 }, () => {
  const blind: Checker = () => [];
  const shrunk = shrink(firstWith("site not reported", blind), blind);
  expect(shrunk.faults[0]?.kind).toBe("site not reported");
  expect(textOf(shrunk.program).match(/\bfail(ed)?\(/g)).toHaveLength(1);
});

function firstWith(wanted: Fault["kind"], check: Checker): Outcome {
  // Small batches, since a fault tends to show among the first programs.
  for (const outcome of survey(1, 400, check, 10))
    if (outcome.faults.some(({ kind }) => kind === wanted)) return outcome;
  throw new Error(`no program showed a fault of the kind "${wanted}"`);
}

/** The models of built-ins are spared, so that a fault is owed to the generated program's own code. */
function damaged(program: Program, damage: Damage): Program {
  const replaced = (each: Instruction): Instruction => ({
    ...(damage(each) || each),
    block: each.block,
    span: each.span,
    type: each.type,
  });
  const functions = program.functions.map((fn) =>
    fn.span.source.model ? fn : { ...fn, values: fn.values.map(replaced) },
  );
  return { ...program, functions };
}
