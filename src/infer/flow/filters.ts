// The part of a set that may pass some tests: of a value itself, and of its fields.

import { cached } from "../../core/cached.ts";
import type { Program } from "../../core/program.ts";
import type { Tokens } from "../../solve/propagation.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Filter } from "../schemes/scheme.ts";
import type { HeapObject, Item, Sets, Values } from "./facts.ts";
import { fieldOfPrimitives } from "./heap/heap.ts";
import type { Slots } from "./heap/slots.ts";
import { type Unknown, UNKNOWNS } from "./unknowns.ts";

/** Whether some value that the item stands for may be in the refinement. */
export function mayBeIn(item: Item, refinement: Refinement): boolean {
  if (item.kind === "refinement") return item.overlaps(refinement);
  if (item.kind === "object" || item.is === "cover") return refinement.admits(item.sort) !== false;
  return item.is === "outside" && !refinement.empty;
}

export class Filters {
  private readonly passing = new Map<Refinement, Tokens>();

  constructor(
    private readonly program: Pick<Program, "builtinClass">,
    private readonly sets: Sets,
    private readonly slots: Slots,
  ) {}

  apply(from: Values, { own, fields }: Filter, to: Values): void {
    const { sets } = this;
    const passing = cached(this.passing, own, () =>
      UNKNOWNS.reduce((sum, each) => (this.passes(each, own) ? sum | each.bit : sum), 0),
    );
    sets.listen(from, {
      tokens: (tokens) => sets.addTokens(to, tokens & passing),
      value: (item) => {
        if (item.kind === "object") return mayBeIn(item, own) && this.gate(item, fields, 0, to);
        const part = item.meet(own);
        if (fields.every(([field, by]) => fieldOfPrimitives(part, field).some((held) => mayBeIn(held, by))))
          sets.add(to, part);
      },
    });
  }

  private passes(unknown: Unknown, own: Refinement): boolean {
    if (unknown.is === "blurred") return own.overlaps(Refinement.primitives.meet(Refinement.notNullish));
    if (unknown.is === "outside" || unknown.model === undefined) return mayBeIn(unknown, own);
    return own.admits({ sort: "object", class: this.program.builtinClass(unknown.model), exact: false }) !== false;
  }

  /** Lets the object through once each field from `index` on has held a value that passes. */
  private gate(object: HeapObject, fields: Filter["fields"], index: number, to: Values): void {
    if (index === fields.length) return this.sets.add(to, object);
    const [field, by] = fields[index]!;
    this.sets.when(
      this.slots.of(object, field),
      (held) => mayBeIn(held, by),
      () => this.gate(object, fields, index + 1, to),
    );
  }
}
