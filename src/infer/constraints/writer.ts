// The constraints of one function, as they are written.

import { cached } from "../../core/cached.ts";
import type { Var } from "../../solve/constraints.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Constraint, Step } from "./operations.ts";

const COPY: Constraint["relation"] = { is: "inclusion", refinement: Refinement.top, trail: undefined };

export class Writer {
  readonly constraints: Constraint[] = [];
  /** The variables of pure constraints, by what they say and then by what they read. */
  private readonly results = new Map<string | Refinement, Map<Var | string, Var>>();

  constructor(public variables: number) {}

  fresh(): Var {
    return this.variables++;
  }

  include(from: Var, to: Var, guard: Var | undefined, step?: Step): void {
    const isShown = step && !step.span.source.model;
    this.write(isShown ? { is: "inclusion", refinement: Refinement.top, trail: { step } } : COPY, [from], to, guard);
  }

  narrowed(from: Var, refinement: Refinement): Var {
    if (refinement === Refinement.top) return from;
    return (
      this.derived(from, refinement) ?? this.pure({ is: "inclusion", refinement, trail: undefined }, refinement, [from])
    );
  }

  /** The result of the pure constraint with this key and this one operand, if that has been written. */
  derived(from: Var, key: string | Refinement): Var | undefined {
    return this.results.get(key)?.get(from);
  }

  pure(relation: Constraint["relation"], key: string | Refinement, reads: readonly Var[]): Var {
    const results = cached(this.results, key, () => new Map<Var | string, Var>());
    return cached(results, reads.length === 1 ? reads[0]! : reads.join(), () =>
      this.write(relation, reads, this.fresh()),
    );
  }

  write(relation: Constraint["relation"], reads: readonly Var[], to: Var, guard?: Var): Var {
    this.constraints.push({ relation, reads, to, guard });
    return to;
  }
}
