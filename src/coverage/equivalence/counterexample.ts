// Writes arguments out as TypeScript expressions, with what a solution asks of them and what their types require.

import { literalKey, type ClassInfo } from "../../core/constructors.ts";
import { isHidden, isIndex, isPrivateName, isSymbolKey, ITERATED, LENGTH } from "../../core/fields.ts";
import type { Program } from "../../core/program.ts";
import type { Alternative } from "../../core/types.ts";
import { isNullish, typeName, type Cell } from "../cells/partition.ts";
import type { Slot } from "../trees/slice.ts";
import type { Valuation } from "./valuation.ts";

/** How deep the fields that no test reads are filled in. */
const MAX_DEPTH = 6;

/** A longer array is written as a call. */
const MAX_ELEMENTS = 16;

const instances = new Map([
  ["Promise", "Promise.resolve()"],
  ["RegExp", "/./"],
  ["Generator", "(function* () {})()"],
]);

export class Counterexample {
  /** Numbers and strings that no test reads all differ, so that results which use different ones do too. */
  private fresh = 0;

  constructor(
    private readonly slots: readonly Slot[],
    private readonly valuation: Valuation,
    private readonly program: Pick<Program, "types" | "classes" | "builtinClass">,
  ) {}

  /** An expression for the value in `slot`. Where that is free, or there is none, it is one of `alternatives`. */
  write(slot: number | undefined, alternatives: readonly Alternative[], depth: number = 0): string {
    const cell = slot === undefined ? undefined : this.valuation.get(slot);
    if (slot !== undefined && cell)
      return this.writeCell(cell, this.slots[slot]!.domain.alternatives[cell.origin]!, slot, 0);
    const alternative = depth > MAX_DEPTH ? undefined : this.simplest(alternatives);
    return alternative
      ? this.writeCell({ origin: 0, constructor: alternative.constructor }, alternative, slot, depth)
      : "undefined as never";
  }

  private writeCell(
    { constructor, sample }: Cell,
    alternative: Alternative,
    slot: number | undefined,
    depth: number,
  ): string {
    switch (constructor.sort) {
      case "literal":
        return literalKey(constructor.value);
      case "absent":
        return "undefined";
      case "string":
        return literalKey(sample ?? `s${++this.fresh}`);
      case "number":
        return literalKey(sample ?? ++this.fresh);
      case "bigint":
        return literalKey(sample ?? BigInt(++this.fresh));
      case "symbol":
        return "Symbol()";
      case "function":
        return "() => {}";
      case "object":
        return constructor.class === this.program.builtinClass("Array")
          ? this.writeArray(alternative, slot, depth)
          : this.writeObject(constructor.class, alternative, slot, depth);
    }
  }

  private writeObject(
    info: ClassInfo | undefined,
    alternative: Alternative,
    slot: number | undefined,
    depth: number,
  ): string {
    if (info && !this.isDeclared(info)) return instances.get(info.name) ?? `new ${info.name}()`;
    const tested = this.fieldsOf(slot);
    const isMethod = (field: string): boolean =>
      this.declared(alternative, field).every(({ constructor }) => constructor.sort === "function");
    const required = this.program.types
      .requiredFields(alternative)
      .filter((field) => !isSymbolKey(field) && !isPrivateName(field) && !(info && isMethod(field)));
    const entries = [...new Set([...required, ...tested.keys()])].flatMap((field) => {
      const child = tested.get(field);
      if (child !== undefined && this.valuation.get(child)!.constructor.sort === "absent") return [];
      const key = /^[A-Za-z_$][\w$]*$/.test(field) ? field : JSON.stringify(field);
      return [`${key}: ${this.write(child, this.declared(alternative, field), depth + 1)}`];
    });
    const fields = entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
    if (!info) return fields;
    const instance = `Object.create(${info.name}.prototype)`;
    return entries.length > 0 ? `Object.assign(${instance}, ${fields})` : instance;
  }

  /** Whether the class is the program's own, and not one that lib/ models. */
  private isDeclared(info: ClassInfo): boolean {
    return this.program.classes.has(info) && this.program.builtinClass(info.name) !== info;
  }

  private writeArray(alternative: Alternative, slot: number | undefined, depth: number): string {
    const tested = this.fieldsOf(slot);
    const [shortest] = this.declared(alternative, LENGTH);
    const least = shortest?.constructor.sort === "literal" ? Number(shortest.constructor.value) : 1;
    const isThere = (child: number): boolean => typeName(this.valuation.get(child)!.constructor) !== "undefined";
    const needed = [...tested].flatMap(([field, child]) =>
      isIndex(field) && isThere(child) ? [Number(field) + 1] : [],
    );
    const length = Number(this.valuation.get(tested.get(LENGTH) ?? -1)?.sample ?? Math.max(least, ...needed));
    if (length > MAX_ELEMENTS)
      return `Array(${length}).fill(${this.write(undefined, this.declared(alternative, ITERATED), depth + 1)})`;
    const elements = Array.from({ length }, (_, index) =>
      this.write(tested.get(String(index)), this.declared(alternative, String(index)), depth + 1),
    );
    return `[${elements.join(", ")}]`;
  }

  /** The slots of the fields that the solution speaks of. Of two reads of one field, the first is the argument's. */
  private fieldsOf(object: number | undefined): Map<string, number> {
    const fields = new Map<string, number>();
    for (const [slot, { load }] of this.slots.entries()) {
      if (!load || load.object !== object || isHidden(load.field) || fields.has(load.field)) continue;
      if (this.valuation.has(slot)) fields.set(load.field, slot);
    }
    return fields;
  }

  private declared(alternative: Alternative, field: string): readonly Alternative[] {
    return this.program.types.fields(this.program.types.union([alternative]), field)[0]!.alternatives;
  }

  /** A primitive if there is one; else the object with the fewest fields that are objects, so that recursion ends. */
  private simplest(alternatives: readonly Alternative[]): Alternative | undefined {
    const holdsObject = (owner: Alternative, field: string): boolean =>
      this.declared(owner, field).every(({ constructor }) => constructor.sort === "object");
    const cost = (alternative: Alternative): number => {
      const { constructor } = alternative;
      if (constructor.sort !== "object") return isNullish(constructor) ? 0.5 : 0;
      if (!this.program.types.inhabited(alternative)) return Infinity;
      return constructor.class
        ? 1
        : 1 + this.program.types.requiredFields(alternative).filter((field) => holdsObject(alternative, field)).length;
    };
    const costs = alternatives.map(cost);
    return alternatives[costs.indexOf(Math.min(...costs))];
  }
}
