// What a call is beside a call: a failure, or an assertion.

import type * as ast from "typescript/ast";
import type { Type } from "../../core/types.ts";
import type { EqualityCheck } from "../platform/node-assert.ts";
import type { FunctionSyntax } from "../syntax.ts";

export type Contract = Failing | Assertion;

export interface Failing {
  /** After "complain" the run may go on: the body of a `never` function may return, and a method may be replaced. */
  readonly does: "never" | "complain";
  /** Its declaration promises a result, and only its body shows that it throws. */
  readonly undeclared?: true;
}

export interface Assertion {
  readonly does: "assert";
  readonly check: Check;
  /** If not, a value that fails the check may yet get past. */
  readonly trusted: boolean;
  /** Its body may also fail for a value that passes the check. */
  readonly asksMore?: boolean;
  /** It changes nothing when the check passes. */
  readonly quiet: boolean;
  /** The function, if it is not declared to assert, and only its body shows that it does. */
  readonly helper?: FunctionSyntax;
}

export type Check =
  | TruthCheck
  | { readonly is: "type"; readonly parameter: number; readonly type: ast.Node | Type }
  /** The argument passes a predicate, or is of a class, that the call also gives. */
  | { readonly is: "cast"; readonly parameter: number }
  | EqualityCheck;

export interface TruthCheck extends Demand {
  readonly is: "truth";
  /** The callee makes no other use of the argument. */
  readonly onlyTested: boolean;
}

/** An argument, and the truth that it must have. */
export interface Demand {
  readonly parameter: number;
  readonly expect: boolean;
}
