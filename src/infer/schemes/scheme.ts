// A function's constrained type scheme (Jones and Ramsay, section 5): guarded constraints over its own set variables.

import type { BlockId, Value } from "../../core/program.ts";
import type { Refinement } from "../../solve/refinement.ts";

/** A set variable: an index into `Scheme.definitions`. */
export type Var = number;

/** The values that are in `own`, and whose fields may have passed these tests. */
export interface Filter {
  readonly own: Refinement;
  readonly fields: readonly (readonly [field: string, refinement: Refinement])[];
}

/** What a variable holds. Each copy of the scheme puts a definition in force when its variable is first used. */
export type Definition =
  /** What other constraints put in it: an input, a phi, or the result of a call. */
  | { readonly is: "free" }
  | { readonly is: "constant"; readonly primitives: Refinement }
  | { readonly is: "filtered"; readonly from: Var; readonly filter: Filter }
  /** What a field holds that is given one of these values: `undefined` in the place of `absent`. */
  | { readonly is: "stored"; readonly from: Var }
  /** The result of an instruction that has no effect. */
  | { readonly is: "result"; readonly value: Value; readonly operands: readonly Var[] };

/** What holds once a block can be reached. */
export type Constraint =
  | { readonly is: "inclusion"; readonly from: Var; readonly to: Var }
  /** The variable's definition is in force, whether or not anything reads it. */
  | { readonly is: "use"; readonly variable: Var }
  /** The operands of a call are its callee, its receiver, its spread and its arguments; undefined for those it lacks. */
  | {
      readonly is: "effect";
      readonly value: Value;
      readonly operands: readonly (Var | undefined)[];
      readonly to?: Var;
    }
  /** The paper's guard: `block` can be reached if `subject` has a value in the refinement. */
  | { readonly is: "guard"; readonly block: BlockId; readonly subject?: Var; readonly refinement: Refinement };

export interface Scheme {
  readonly definitions: readonly Definition[];
  /** By block. */
  readonly constraints: readonly (readonly Constraint[])[];
  /** The parameters, captures and `this` that the function uses. */
  readonly inputs: readonly { readonly value: Value; readonly variable: Var }[];
  readonly result: Var;
  /** The variables that together have all that a value is where it is used. */
  readonly variablesOf: ReadonlyMap<Value, readonly Var[]>;
}
