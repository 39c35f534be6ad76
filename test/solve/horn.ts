// A scheme as Horn clauses, with one atom for "this value is in that variable" and one for "it is not empty".

import type { Var } from "../../src/solve/constraints.ts";
import type { Cnf } from "../../src/solve/sat.ts";
import { idOf, image, type Problem, token } from "./schemes.ts";
import { fieldOf, type Value } from "./values.ts";

export type Membership = readonly [Var, Value];

export class HornClauses {
  /** Every value that the problem can give rise to. */
  readonly values = new Set<Value>([token]);
  private readonly atoms = new Map<string, number>();
  private readonly clauses: number[][] = [];

  constructor({ scheme: { constraints }, given }: Problem) {
    for (const [variable, values] of given) for (const value of values) this.assume([], variable, value);
    for (const { relation, to, guard } of constraints) {
      if (relation.is === "opaque" && relation.does === "introduce")
        this.assume(this.guard(guard), to!, relation.value);
    }
    for (const value of this.values) this.values.add(fieldOf(value, "kind")).add(fieldOf(value, "arg"));

    for (const constraint of constraints) {
      const { reads, to, guard } = constraint;
      for (const value of reads.length > 0 ? this.values : []) {
        const result = image(constraint, value);
        if (result) this.assume([...this.guard(guard), this.has([reads[0]!, value])], to!, result);
      }
    }
    for (const guard of new Set(constraints.flatMap((each) => each.guard ?? [])))
      for (const value of this.values) this.clauses.push([-this.has([guard, value]), ...this.guard(guard)]);
  }

  /** The clauses, and for each of `denials` one more: that not all of its memberships hold. */
  denying(denials: readonly (readonly Membership[])[]): Cnf {
    const added = denials.map((denial) => denial.map((membership) => -this.has(membership)));
    return { variables: this.atoms.size, clauses: [...this.clauses, ...added] };
  }

  private assume(premises: readonly number[], variable: Var, value: Value): void {
    this.values.add(value);
    this.clauses.push([...premises.map((atom) => -atom), this.has([variable, value])]);
  }

  private guard(variable: Var | undefined): number[] {
    return variable === undefined ? [] : [this.atom(`${variable}`)];
  }

  private has([variable, value]: Membership): number {
    return this.atom(`${variable} ${idOf(value)}`);
  }

  private atom(name: string): number {
    if (!this.atoms.has(name)) this.atoms.set(name, this.atoms.size + 1);
    return this.atoms.get(name)!;
  }
}
