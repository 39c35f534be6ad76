// What the program writes through outside values, and which other values may see it.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, ANY_INDEX, EACH_FIELD, isHidden, isIndex } from "../../core/fields.ts";
import { type Alternative, fieldType, type Type, type Types } from "../../core/types.ts";
import { Refinement } from "../../solve/refinement.ts";
import { LIMIT, type Outside, type Source } from "../values.ts";
import type { Models } from "./models.ts";
import { advance, type Fact, type ValueSet } from "./objects.ts";
import { connect, fieldOf, newSet } from "./sets.ts";
import { intersect, mayPass, overlap } from "./subtyping.ts";
import type { World } from "./world.ts";

/** What the program writes to one field of the outside values of one type. */
export interface Pool {
  readonly field: string;
  readonly owner: Outside;
  readonly values: ValueSet;
  /** What readers see. An object that is written here has escaped, so an outside value stands for it. */
  readonly visible: ValueSet;
}

/** What pools need to know of outside values. */
export interface Owners {
  of(type: Type, source: Source): Outside;
  anything(source: Source): Outside;
  narrow(value: Outside, by: Refinement): Outside | undefined;
  declaredField(value: Outside, field: string): Outside | undefined;
  /** Hands on what `asking` finds in types, once they have been fetched. It must have no effect. */
  whenAnswered<Answer>(asking: () => Answer, then: (answer: Answer) => void): void;
}

export class Pools {
  private readonly types: Types;
  private readonly pools = new Map<string, Map<Outside, Pool>>();
  private readonly poolReaders = new Map<string, ((pool: Pool) => void)[]>();
  private readonly rewrites = new Map<Outside, Map<string, ValueSet>>();
  private readonly copies = new Map<Pool, Map<string, ValueSet>>();

  constructor(
    private readonly world: World,
    private readonly models: Models,
    private readonly outsides: Owners,
  ) {
    this.types = world.program.types;
  }

  store(owner: Outside, name: string, from: ValueSet): void {
    const field = isIndex(name) || name === ANY_INDEX ? ANY_FIELD : name;
    const pools = cached(this.pools, field, () => new Map<Outside, Pool>());
    const key = this.outsides.of(owner.type, owner.source);
    let pool = pools.get(key);
    if (pool === undefined) {
      pools.set(key, (pool = { field, owner: key, values: newSet(), visible: newSet() }));
      const { values, visible } = pool;
      this.world.graph.listen(values, (fact) => {
        this.world.escape(fact, owner.source);
        this.world.graph.add(visible, this.asSeen(fact, owner));
      });
      for (const reader of [...(this.poolReaders.get(field) ?? [])]) reader(pool);
    }
    connect(this.world, from, pool.values);
  }

  /** Tells `reader` of each pool, now and later, through which the program may write to a field of this name. */
  watch(field: string, reader: (pool: Pool, values: () => ValueSet) => void): void {
    for (const name of new Set([isIndex(field) ? ANY_FIELD : field, ...(isHidden(field) ? [] : [EACH_FIELD])])) {
      const tell = (pool: Pool): void =>
        reader(pool, () => (name === EACH_FIELD ? this.copied(pool, field) : pool.visible));
      const known = [...(this.pools.get(name)?.values() ?? [])];
      cached(this.poolReaders, name, () => []).push(tell);
      known.forEach(tell);
    }
  }

  mayBeWritten(field: string): boolean {
    return this.world.program.writtenFields.has(isIndex(field) ? ANY_FIELD : field);
  }

  /**
   * What the program may write to the field of this value, beyond what `declaredField` gives. For a value that tests
   * have narrowed, that is anything written through a type that it may also have. Otherwise it is only a literal
   * written through the very same alternative, which TypeScript allows by way of a wider type.
   */
  rewritten(value: Outside, field: string): ValueSet | undefined {
    const { precision, focus } = this.world;
    if (!this.mayBeWritten(field) || (!value.narrowed && (isHidden(field) || value.type.opaque))) return undefined;
    if (!value.narrowed && !precision.thorough && !focus.tags.has(field)) return undefined;
    let set = this.rewrites.get(value)?.get(field);
    if (set === undefined) {
      cached(this.rewrites, value, () => new Map()).set(field, (set = newSet()));
      this.world.graph.defer(this.gatherRewrites.bind(this, value, field, set));
    }
    return set;
  }

  private gatherRewrites(value: Outside, field: string, to: ValueSet): void {
    const { world, outsides } = this;
    this.watch(field, (pool, values) => {
      const { type } = pool.owner;
      if (value.narrowed)
        return outsides.whenAnswered(
          () => this.mayAlias(pool, value, field),
          (may) => may && connect(world, values(), to),
        );
      const isShared = (each: Alternative): boolean =>
        each.constructor.sort === "object" && value.type.alternatives.includes(each);
      if (type.opaque || !type.alternatives.some(isShared)) return;
      world.graph.listen(values(), (fact) => {
        if (fact.value.kind !== "scalar") return;
        const declared = outsides.declaredField(value, field);
        if (declared && !outsides.narrow(declared, fact.value.refinement)) world.graph.add(to, fact);
      });
    });
  }

  /** What a reader of the pool sees of a value that is written to it. */
  private asSeen(fact: Fact, owner: Outside): Fact {
    const { value } = fact;
    const isKeptExact =
      !owner.type.opaque &&
      (value.kind === "scalar" ||
        (value.kind === "outside" &&
          value.type.alternatives.every(({ constructor }) => constructor.sort !== "object")));
    return isKeptExact ? fact : advance(fact, this.outsides.anything(owner.source));
  }

  private copied(pool: Pool, field: string): ValueSet {
    const known = cached(this.copies, pool, () => new Map<string, ValueSet>());
    if (known.has(field)) return known.get(field)!;
    const values = newSet();
    known.set(field, values);
    const present = newSet();
    this.world.narrow(fieldOf(this.world, pool.values, field), Refinement.present, present);
    this.world.graph.listen(present, (fact) => this.world.graph.add(values, this.asSeen(fact, pool.owner)));
    return values;
  }

  /** Whether a write to the pool may be to the field of `reader`. */
  private mayAlias(pool: Pool, reader: Outside, field: string): boolean {
    const writer = pool.owner;
    // A copy of all fields, to an object whose type does not declare this one, is no write to it.
    if (pool.field === EACH_FIELD && fieldType(this.types, writer.type, field).opaque) return false;
    if (writer.type.opaque) return reader.type.opaque || writer.source === LIMIT;
    if (reader.type.opaque)
      return reader.refinement.fields.has(field) && mayPass(this.types, writer.type, reader.refinement);
    const objects = (type: Type): { alternative: Alternative; held: Type }[] => {
      const held = this.types.fields(type, field);
      return type.alternatives.flatMap((alternative, index) =>
        alternative.constructor.sort === "object" ? [{ alternative, held: held[index]! }] : [],
      );
    };
    const others = objects(reader.type);
    return objects(writer.type).some((a) =>
      others.some(
        (b) =>
          a.alternative === b.alternative ||
          (intersect(a.held, b.held) &&
            !this.models.isReadonly(b.alternative.constructor, field) &&
            overlap(this.types, a.alternative, b.alternative)),
      ),
    );
  }
}
