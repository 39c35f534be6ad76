// What the parts of the second pass may ask of each other. Reads, calls and escapes all lead to more of each.

import type { Program } from "../../core/program.ts";
import type { TypeRef } from "../../core/types.ts";
import type { Graph } from "../../solve/graph.ts";
import type { Refinement } from "../../solve/refinement.ts";
import type { Allocation, Step, Trail } from "../constraints/operations.ts";
import type { Focus } from "../focus.ts";
import type { Precision } from "../precision.ts";
import type { Source } from "../values.ts";
import type { AbstractValue, Fact, HeapObject, ValueSet } from "./objects.ts";

export interface World {
  readonly program: Program;
  readonly focus: Focus;
  readonly precision: Precision;
  readonly graph: Graph<AbstractValue, Step>;

  /** Adds to `to` the part of each value of `from` that may be in the refinement. */
  narrow(from: ValueSet, refinement: Refinement, to: ValueSet, trail?: Trail): void;
  /** Runs `task` once some value of `from` may be in the refinement. */
  whenMeets(from: ValueSet, refinement: Refinement, task: () => void): void;
  /** Adds to `to` what a read of the field of this value gives. */
  load(object: Fact, field: string, to: ValueSet, trail?: Trail): void;
  store(object: Fact, field: string, from: ValueSet, initial: boolean): void;
  allocate(allocation: Allocation, operands: readonly ValueSet[]): Fact<HeapObject>;
  /** Calls each function in `callees` on the analysis's own behalf, as for a getter. */
  invoke(
    callees: ValueSet,
    receiver: Fact | undefined,
    args: readonly ValueSet[],
    to: ValueSet | undefined,
    at: Step,
  ): void;
  /** Lets code that is not analysed call the function, with any arguments of its declared types. */
  invokeFromOutside(callee: Fact<HeapObject>, receiver: Fact | undefined, source: Source): void;
  escape(value: Fact, source: Source): void;
  /** Adds any value of the type to `to`. */
  fromOutside(type: TypeRef | undefined, source: Source, origin: Step, to: ValueSet): void;
}
