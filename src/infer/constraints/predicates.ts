// What the truthiness of a function's result says of its arguments.

import type { Fn } from "../../core/program.ts";
import { Refinement } from "../../solve/refinement.ts";
import { lookUp } from "./environment.ts";
import type { Knowledge, Known } from "./knowledge.ts";

/** For each parameter, the arguments for which the result may be falsy, and those for which it may be truthy. */
export type Predicates = readonly (readonly [falsy: Refinement, truthy: Refinement])[];

export function predicatesOf({ blocks, parameters, values }: Fn, knowledge: Knowledge): Predicates {
  const ways = (truthy: boolean): Known[] =>
    blocks.flatMap(({ exit }, block) => (exit.to === "return" ? knowledge.whenResult(exit.value, block, truthy) : []));
  const [falsy, truthy] = [ways(false), ways(true)];
  return parameters.map(({ value }) => {
    const over = (all: readonly Known[]): Refinement =>
      all.reduce((sum, { refinements }) => sum.join(lookUp(refinements, value)), Refinement.bottom);
    return values[value]!.op === "parameter" ? [over(falsy), over(truthy)] : [Refinement.top, Refinement.top];
  });
}
