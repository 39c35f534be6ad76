// The abstract values that sets hold, other than the program's own objects: primitives, and values from outside.

import { cached } from "../core/cached.ts";
import type { Constructor, Literal } from "../core/constructors.ts";
import type { Computed } from "../core/program.ts";
import type { Type } from "../core/types.ts";
import { Refinement, Sort, sortOf } from "../solve/refinement.ts";

/** A set of primitives that the program computes. Equal ones are one object. */
export class Scalar {
  private static readonly table = new Map<Refinement, Scalar>();
  private static readonly others = new Map<number, Scalar>();
  static readonly undefined: Scalar = Scalar.literal(undefined);
  static readonly absent: Scalar = Scalar.of(Refinement.of({ sorts: Sort.absent }));

  readonly kind = "scalar";
  readonly key: string;
  /** The one string, number or bigint that it is, if it is just that. */
  readonly only: Literal;

  private constructor(
    readonly refinement: Refinement,
    /** It is some literal that no match names, so that it passes a test just if the rest of its sort does. */
    readonly unmentioned: boolean,
  ) {
    this.only = refinement.sorts === 0 && refinement.exceptions.size === 1 ? [...refinement.exceptions][0] : undefined;
    this.key = `${unmentioned ? "other" : "scalar"} ${refinement.id}`;
  }

  static of(refinement: Refinement): Scalar {
    let scalar = Scalar.table.get(refinement);
    if (scalar === undefined) Scalar.table.set(refinement, (scalar = new Scalar(refinement, false)));
    return scalar;
  }

  static literal(value: Literal): Scalar {
    return Scalar.of(Refinement.literal(value));
  }

  /** Messages and the like all become this one value, or they would crowd every set that they pass through. */
  static otherThanMentioned(value: Literal): Scalar {
    const sorts = sortOf(value);
    return cached(Scalar.others, sorts, () => new Scalar(Refinement.of({ sorts }), true));
  }

  static computed(result: Computed): Scalar {
    return Scalar.of(computed[result]);
  }

  narrow(refinement: Refinement): Scalar | undefined {
    const own = this.refinement;
    if (this.unmentioned) return refinement.sorts & own.sorts ? this : undefined;
    if (this.only !== undefined) return refinement.has(this.only) ? this : undefined;
    const meet = own.meet(refinement);
    return meet === own ? this : meet.empty ? undefined : Scalar.of(meet);
  }

  constructors(): Constructor[] {
    const { sorts, exceptions } = this.refinement;
    const listed = [undefined, null, true, false, ...exceptions].filter((value) => this.refinement.has(value));
    const constructors: Constructor[] = listed.map((value) => ({ sort: "literal", value }));
    if (sorts & Sort.absent) constructors.push({ sort: "absent" });
    for (const sort of ["string", "number", "bigint", "symbol"] as const) {
      const except = [...exceptions].filter((value) => typeof value === sort);
      if (sorts & Sort[sort]) constructors.push({ sort, except, unmentioned: this.unmentioned });
    }
    return constructors;
  }
}

const computed: Record<Computed, Refinement> = {
  string: Refinement.of({ sorts: Sort.string }),
  number: Refinement.of({ sorts: Sort.number }),
  boolean: Refinement.of({ sorts: Sort.true | Sort.false }),
  numeric: Refinement.of({ sorts: Sort.number | Sort.bigint }),
  sum: Refinement.of({ sorts: Sort.number | Sort.bigint | Sort.string }),
  count: Refinement.of({ sorts: Sort.number, exceptions: new Set([0, NaN]) }),
  symbol: Refinement.of({ sorts: Sort.symbol }),
};

/** Why a value is known only by its type. */
export interface Source {
  readonly name: string;
}

export const OUTSIDE: Source = { name: "outside" };
/** It stands for values of the program that a set had no room for. */
export const LIMIT: Source = { name: "limit" };

/** Any value of `type` that is in `refinement`. Equal ones are one object. */
export class Outside {
  readonly kind = "outside";
  /** What tests and reads have made of it so far; null where that is no value. */
  narrowings: Map<Refinement, Outside | null> | undefined = undefined;
  fields: Map<string, Outside | null> | undefined = undefined;

  constructor(
    readonly type: Type,
    readonly refinement: Refinement,
    readonly source: Source,
    /** A test of a field has ruled out some of its declared type, which a later write could undo. */
    readonly narrowed: boolean,
  ) {}
}
