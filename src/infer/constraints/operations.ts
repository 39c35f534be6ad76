// The constraints that are particular to this language, beside the inclusions and guards that the solver knows.

import { cached } from "../../core/cached.ts";
import type { Literal } from "../../core/constructors.ts";
import type { Call, Closure, Fn, MatchClause } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import type { TypeRef } from "../../core/types.ts";
import type { Obligation } from "../../coverage/index.ts";
import type * as solve from "../../solve/constraints.ts";
import type { Scalar } from "../values.ts";

/** A place on a value's way, for a trace. */
export interface Step {
  readonly span: Span;
  readonly note: string;
  /** For an origin: what it takes for it to run. */
  readonly when?: string | undefined;
}

export type Trail = solve.Trail<Step>;

/** A constant, or the index of the operand that holds the value. */
export type Part = number | { readonly scalar: Scalar; readonly origin: Step };

/** How an object is built. */
export interface Allocation {
  /** Objects of one shape are of one constructor and have the same fields, so little is lost if they are merged. */
  readonly shape: string;
  /** As in `ObjectLiteral`. An array's elements are under their index, and the others under ANY_FIELD. */
  readonly entries: readonly { readonly field: string; readonly part: Part }[];
  /** The fields that start as a literal which some match names. */
  readonly tags: ReadonlyMap<string, { readonly value: Literal; readonly scalar: Scalar; readonly origin: Step }>;
  readonly model: string | undefined;
  /** For an array whose ANY_FIELD entries alone list all of its elements. */
  readonly positional?: boolean;
  /** For a function, whose operands are its captures and then the class that it extends. */
  readonly closure: Closure | undefined;
  readonly origin: Step;
}

/** The operands of a call are its callee, its receiver, its spread and then its arguments, less those that it lacks. */
export interface CallSite extends Site {
  readonly call: Call;
  readonly caller: Fn;
}

/** A call, which may also be one that the language makes by itself. */
export interface Site {
  readonly id: number;
  readonly call?: Call;
  readonly caller?: Fn;
  readonly span: Span;
  readonly type: TypeRef | undefined;
  /** An obligation tests its result. */
  readonly isMatched: boolean;
}

/** The step of an argument into its callee. */
export function passedTo(callee: Fn, { call, caller, span: whole }: Site, index: number): Step | undefined {
  if (index < 0 || callee.span.source.model) return undefined;
  const note = cached(passings, callee, wordPassing);
  // A call in a model has no place in the program, so the callee's own is shown.
  if (whole.source.model) return { span: callee.span, note };
  // The instruction that defines an argument says where it is written only if that is within the call.
  const argument = call?.args[index];
  const span = argument === undefined ? undefined : caller!.values[argument]!.span;
  const isWithin = span?.source === whole.source && span.start >= whole.start && span.end <= whole.end;
  return { span: isWithin ? span : whole, note };
}

const passings = new WeakMap<Fn, string>();
const wordPassing = ({ named, name }: Fn): string => `passed to ${named ? name : "a callback"}`;

/** A declared type, for values that have none of their own. */
export interface Declaration {
  /** The type is that which `path` leads to from this one. */
  readonly type: TypeRef;
  readonly path: readonly string[];
  /** The compiler has checked it, unlike a cast, so it also replaces a type that widening has guessed. */
  readonly binding: boolean;
}

export type Operation = solve.Opaque &
  (
    | { readonly does: "introduce"; readonly scalar: Scalar; readonly origin: Step }
    | { readonly does: "outside"; readonly type: TypeRef | undefined; readonly origin: Step }
    | ({ readonly does: "declare" } & Declaration)
    | { readonly does: "allocate"; readonly allocation: Allocation }
    | { readonly does: "load"; readonly field: string; readonly step: Step }
    /** Its operands are the object and the value. */
    | { readonly does: "store"; readonly field: string; readonly initial: boolean; readonly step: Step }
    | { readonly does: "call"; readonly site: CallSite }
    /** Of the values of its second operand, those for which the first may give a result of that truthiness. */
    | { readonly does: "sift"; readonly parameter: number; readonly truthy: boolean; readonly elements: boolean }
    | { readonly does: "escape" }
    /** Its operands are the obligation's subjects, and then the value that they all are paths from, if any. */
    | {
        readonly does: "oblige";
        readonly obligation: Obligation;
        readonly paths: readonly (readonly string[] | undefined)[];
      }
    | { readonly does: "select"; readonly fn: Fn; readonly clause: MatchClause }
  );

export type Constraint = solve.Constraint<Step, Operation>;

/** A function's inputs are, in order: `this`, its parameters, its `rest` arrays and its captures. */
export type Scheme = solve.Scheme<Step, Operation>;

export interface Inputs {
  readonly parameters: number;
  /** The index of the first argument in each `rest` array. */
  readonly rests: readonly number[];
  readonly captures: number;
}

export const sharedVar = (global: number): solve.Var => -1 - global;

export function operandsOf<Operand>(
  { call }: CallSite,
  reads: readonly Operand[],
): {
  callee: Operand | undefined;
  receiver: Operand | undefined;
  spread: Operand | undefined;
  args: readonly Operand[];
} {
  let next = 0;
  const callee = typeof call.callee === "number" && call.target === undefined ? reads[next++] : undefined;
  const receiver = call.receiver === undefined ? undefined : reads[next++];
  const spread = call.spread === undefined ? undefined : reads[next++];
  return { callee, receiver, spread, args: next === 0 ? reads : reads.slice(next) };
}
