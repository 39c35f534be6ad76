// The constraints of one function, as they are written.

import { cached } from "../../core/cached.ts";
import type { Var } from "../../solve/constraints.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Constraint, Step } from "./operations.ts";

export class Writer {
  readonly constraints: Constraint[] = [];
  /** The variables of pure constraints, by what they say. */
  private readonly derived = new Map<string, Var>();

  constructor(public variables: number) {}

  fresh(): Var {
    return this.variables++;
  }

  include(from: Var, to: Var, guard: Var | undefined, step?: Step): void {
    const trail = step && !step.span.source.model ? { step } : undefined;
    this.write({ is: "inclusion", refinement: Refinement.top, trail }, [from], to, guard);
  }

  pure(relation: Constraint["relation"], key: string, reads: readonly Var[]): Var {
    return cached(this.derived, `${reads.join()} ${key}`, () => this.write(relation, reads, this.fresh()));
  }

  write(relation: Constraint["relation"], reads: readonly Var[], to: Var, guard?: Var): Var {
    this.constraints.push({ relation, reads, to, guard });
    return to;
  }
}
