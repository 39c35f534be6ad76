// How much is kept apart. Every cap here widens: past it a proof may be lost, but none is gained.
//
// The cost of each setting is linear in the program, but the constants differ widely. So a larger program gets
// a coarser one, which spends its precision near the obligations.

import type { Program } from "../core/program.ts";
import { OutOfSteps } from "../solve/graph.ts";

export interface Precision {
  /** All code is treated as if it handled the constructors that obligations track. */
  readonly thorough: boolean;
  /** How many calls above an obligation count as near it. Further off, there are no guards and no declared types. */
  readonly nearCalls: number;

  /** The most constraints in a summary of a function that handles no tracked constructor. */
  readonly plainSummary: number;
  /** How often one call unfolds one summary, and how often all calls far from obligations together do. */
  readonly copiesPerCall: number;
  readonly farCopies: number;
  /** How many copies of a body are told apart by their last three calls, and how many by at least the last one. */
  readonly deepContexts: number;
  readonly contexts: number;
  /** The most constraints in all the copies of one body. The first copy is always made. */
  readonly contextConstraints: number;
  /** How many closures a call keeps apart, before those of one function share their captures. */
  readonly closures: number;

  /** In one set: the most objects of one shape, shapes that no obligation tracks, primitives, and outside types. */
  readonly alike: number;
  readonly shapes: number;
  readonly scalars: number;
  readonly outsides: number;
  /** How many objects make a set crowded, and how many such sets each kind of value may enter before it is let go. */
  readonly crowds: {
    readonly size: number;
    readonly plain: number;
    readonly instance: number;
    readonly tracked: number;
  };
}

const THOROUGH: Precision = {
  thorough: true,
  nearCalls: Infinity,
  plainSummary: Infinity,
  copiesPerCall: Infinity,
  farCopies: Infinity,
  deepContexts: 4,
  contexts: 12,
  contextConstraints: 2400,
  closures: 16,
  alike: 6,
  shapes: 1024,
  scalars: 1024,
  outsides: 12,
  crowds: { size: 3, plain: Infinity, instance: Infinity, tracked: Infinity },
};

export const FOCUSED: Precision = {
  thorough: false,
  nearCalls: Infinity,
  plainSummary: 8,
  copiesPerCall: 2,
  farCopies: Infinity,
  deepContexts: 0,
  contexts: 4,
  contextConstraints: 600,
  closures: 3,
  alike: 2,
  shapes: 4,
  scalars: 12,
  outsides: 8,
  crowds: { size: 3, plain: 50, instance: 400, tracked: 100 },
};

export const COARSE: Precision = {
  ...FOCUSED,
  nearCalls: 2,
  plainSummary: 4,
  copiesPerCall: 1,
  farCopies: 8,
  contexts: 2,
  shapes: 2,
  crowds: { size: 3, plain: 10, instance: 60, tracked: 30 },
};

/** The most instructions under each setting. A line of code has about three. */
const MAX_THOROUGH = 5000;
const MAX_FOCUSED = 200_000;

/** The most steps of propagation under one setting: a fixed allowance, and so many for each instruction. */
const BASE_STEPS = 2_000_000;
const STEPS_PER_INSTRUCTION = 200;

const sizeOf = ({ functions }: Program): number =>
  functions.reduce((sum, { span, values }) => sum + (span.source.model ? 0 : values.length), 0);

export const OUT_OF_STEPS = "the program takes more steps than the analysis allows";

/** The result under the finest setting that suits the program's size and has enough steps, if any has. */
export function withFinestPrecision<Result>(
  program: Program,
  run: (precision: Precision) => Result,
): Result | undefined {
  const size = sizeOf(program);
  for (const precision of [THOROUGH, FOCUSED, COARSE].slice(size <= MAX_THOROUGH ? 0 : size <= MAX_FOCUSED ? 1 : 2)) {
    try {
      return run(precision);
    } catch (error) {
      if (!(error instanceof OutOfSteps)) throw error;
    }
  }
  return undefined;
}

export function stepsFor(program: Program): number {
  return BASE_STEPS + STEPS_PER_INSTRUCTION * sizeOf(program);
}
