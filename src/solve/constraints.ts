// Guarded constraints between sets of values, and the schemes that generalise them (Jones and Ramsay, sections 6 and 7).

import type { Refinement } from "./refinement.ts";

/** A set variable. One that is negative is shared by the whole program; the others belong to a scheme. */
export type Var = number;

/** The places that a value passes on its way through a constraint. Joining two costs nothing, whatever their length. */
export type Trail<Step> = { readonly step: Step } | { readonly first: Trail<Step>; readonly then: Trail<Step> };

export function joinTrails<Step>(
  first: Trail<Step> | undefined,
  then: Trail<Step> | undefined,
): Trail<Step> | undefined {
  return first && then ? { first, then } : (first ?? then);
}

export function lastStep<Step>(trail: Trail<Step>): Step {
  return "step" in trail ? trail.step : lastStep(trail.then);
}

/** An operation that the solver's client gives a meaning. Restriction needs to know only this of it. */
export interface Opaque {
  readonly is: "opaque";
  /** It matters even if nothing reads its result. */
  readonly effect: boolean;
  /** Two with one key and the same operands have the same result. */
  readonly key?: string;
}

export type Relation<Step, Operation extends Opaque> =
  /** `reads[0] ∩ refinement ⊆ to` */
  | { readonly is: "inclusion"; readonly refinement: Refinement; readonly trail: Trail<Step> | undefined }
  /** If `reads[0] ∩ refinement` is not empty then nor is `to`, which serves as a guard. */
  | { readonly is: "meets"; readonly refinement: Refinement }
  | Operation;

export interface Constraint<Step, Operation extends Opaque> {
  readonly relation: Relation<Step, Operation>;
  readonly reads: readonly Var[];
  readonly to: Var | undefined;
  /** The constraint holds only if this set is not empty. To drop a guard is always sound. */
  readonly guard: Var | undefined;
}

/**
 * Constraints over the variables below `variables`, which each use of the scheme makes afresh. Those below `inputs`
 * are given by the user, and no constraint adds to them. Variable `inputs` is the result.
 */
export interface Scheme<Step, Operation extends Opaque> {
  readonly inputs: number;
  readonly variables: number;
  readonly constraints: readonly Constraint<Step, Operation>[];
}

export function rename<Step, Operation extends Opaque>(
  { relation, reads, to, guard }: Constraint<Step, Operation>,
  map: (variable: Var) => Var,
): Constraint<Step, Operation> {
  return {
    relation,
    reads: reads.map(map),
    to: to === undefined ? to : map(to),
    guard: guard === undefined ? guard : map(guard),
  };
}
