// Values that are known only by their declared type: narrowing them, reading their fields, and writing to them.

import { cached } from "../../core/cached.ts";
import { type Constructor, extendsClass } from "../../core/constructors.ts";
import { ANY_FIELD, ANY_INDEX, AWAITED, EACH_FIELD, isHidden, isIndex, ITERATED, LENGTH } from "../../core/fields.ts";
import type { Alternative, Type, TypeRef, Types } from "../../core/types.ts";
import { NULLISH, OBJECTS, Refinement, ALL } from "../../solve/refinement.ts";
import type { Declaration, Step, Trail } from "../constraints/operations.ts";
import { LIMIT, type Outside, type Source } from "../values.ts";
import { advance, type Fact, originate, type ValueSet } from "./objects.ts";
import { connect, fieldOf, newSet } from "./sets.ts";
import { present } from "./slots.ts";
import type { World } from "./world.ts";

/** What the program writes to one field of the outside values of one type. */
export interface Pool {
  readonly field: string;
  readonly owner: Outside;
  readonly values: ValueSet;
  /** What readers see. An object that is written here has escaped, so an outside value stands for it. */
  readonly visible: ValueSet;
}

const notNullish = Refinement.of({ sorts: ALL & ~NULLISH });

export class Outsides {
  private readonly types: Types;
  private readonly table = new Map<Source, Map<string, Outside>>();
  private readonly anythings = new Map<Source, Outside>();
  private readonly narrowings = new Map<Outside, Map<Refinement, Outside | undefined>>();
  private readonly fields = new Map<Outside, Map<string, Outside | undefined>>();
  private readonly pools = new Map<string, Map<Outside, Pool>>();
  private readonly poolReaders = new Map<string, ((pool: Pool) => void)[]>();
  private readonly rewrites = new Map<Outside, Map<string, ValueSet>>();
  /** What waits for types that have not been asked for, so that the compiler can be asked for many at once. */
  private requests: { readonly type: TypeRef; readonly then: (type: Type) => void }[] = [];
  private readonly answered = new Map<TypeRef, Type>();
  private readonly copies = new Map<Pool, Map<string, ValueSet>>();
  private reads: { readonly type: Type; readonly field: string; readonly retry: () => void }[] = [];
  private count = 0;

  constructor(private readonly world: World) {
    this.types = world.program.types;
  }

  of(type: Type, source: Source, refinement: Refinement = Refinement.top, narrowed = false): Outside {
    const known = cached(this.table, source, () => new Map<string, Outside>());
    return cached(known, `${type.id} ${refinement.id} ${narrowed}`, () => ({
      kind: "outside",
      id: this.count++,
      type,
      refinement,
      source,
      narrowed,
    }));
  }

  anything(source: Source): Outside {
    return cached(this.anythings, source, () => this.of(this.types.any, source));
  }

  introduce(type: TypeRef | undefined, source: Source, origin: Step, to: ValueSet): void {
    // Only a cast makes a value of the type `never`, so that says nothing of what it is.
    const add = (read: Type): void =>
      this.world.graph.add(
        to,
        originate(this.of(read.alternatives.length > 0 ? read : this.types.any, source), origin),
      );
    if (type === undefined) add(this.types.any);
    else this.withType(type, add);
  }

  /** Gives an outside value that has no type the one that is declared for it. */
  declare(fact: Fact, { type, path, binding }: Declaration, to: ValueSet): void {
    const { value } = fact;
    if (value.kind !== "outside" || !(value.type.opaque || binding)) return this.world.graph.add(to, fact);
    this.withType(type, (root) => {
      const read = path.reduce((owner, field) => this.fieldType(owner, field), root);
      const isTyped = !read.opaque && read.alternatives.length > 0 && !this.mayHave(value, read);
      const typed = isTyped ? this.narrow(this.of(read, value.source), value.refinement) : undefined;
      this.world.graph.add(to, advance(fact, typed ?? value));
    });
  }

  /** Whether the value's own type is worth keeping where `declared` is expected. */
  private mayHave({ type, source }: Outside, declared: Type): boolean {
    if (type.opaque) return false;
    const shared = type.alternatives.filter((each) => declared.alternatives.includes(each)).length;
    // An outside value that fits only in part may really have come through a wrong cast.
    if (shared > 0) return shared === type.alternatives.length || source !== LIMIT;
    return type.alternatives.every((own) => declared.alternatives.some((other) => this.isSubtype(own, other)));
  }

  /** By sort, class and required fields alone. */
  private isSubtype(own: Alternative, other: Alternative): boolean {
    const [a, b] = [own.constructor, other.constructor];
    if (a.sort !== "object" || b.sort !== "object") return (a.sort === "literal" ? typeof a.value : a.sort) === b.sort;
    if (b.class) return a.class !== undefined && extendsClass(a.class, b.class) !== false;
    const fields = this.types.requiredFields(own);
    return this.types.requiredFields(other).every((field) => fields.includes(field));
  }

  private withType(type: TypeRef, then: (type: Type) => void): void {
    const known = this.answered.get(type);
    if (known) then(known);
    else this.requests.push({ type, then });
  }

  private fieldType(owner: Type, field: string): Type {
    const each = owner.opaque ? [owner] : this.types.fields(owner, field);
    return each.find(({ opaque }) => opaque) ?? this.types.union(each.flatMap(({ alternatives }) => alternatives));
  }

  /** Answers the requests for types. False if there were none. */
  flush(): boolean {
    const { requests, reads } = this;
    [this.requests, this.reads] = [[], []];
    this.types.prefetch(requests.map(({ type }) => type));
    this.types.prefetchFields(reads.map(({ type, field }) => [type, field]));
    for (const { type, then } of requests) then(cached(this.answered, type, () => this.types.of(type)));
    for (const { retry } of reads) retry();
    return requests.length + reads.length > 0;
  }

  /** The part of the value that its declared type lets be in the refinement. */
  narrow(value: Outside, by: Refinement): Outside | undefined {
    const known = cached(this.narrowings, value, () => new Map<Refinement, Outside | undefined>());
    return cached(known, by, () => {
      const { type, source, refinement } = value;
      const isExempt =
        by.anyFunction && (type.opaque || type.alternatives.some(({ constructor }) => constructor.sort === "function"));
      const meet = refinement.meet(isExempt ? by.with({ fields: new Map() }) : by);
      if (meet === refinement || meet.empty) return meet.empty ? undefined : value;
      if (type.opaque) return this.of(type, source, meet, value.narrowed || by.fields.size > 0);
      const answers = this.fit(type, meet);
      const kept = type.alternatives.filter((_, index) => answers[index] !== false);
      if (kept.length === 0) return undefined;
      const rest = answers.includes(undefined) ? meet : Refinement.top;
      const narrowed = value.narrowed || (by.fields.size > 0 && answers.some((answer) => answer !== true));
      return this.of(kept.length === answers.length ? type : this.types.union(kept), source, rest, narrowed);
    });
  }

  /** Once the program writes to a field that the refinement tests, any alternative may pass: `then` gets them all. */
  whenRewritten(value: Outside, by: Refinement, then: (value: Outside) => void): void {
    const tested = this.of(value.type, value.source, value.refinement.meet(by), true);
    if (tested.refinement.empty || value.type.opaque) return;
    for (const field of by.fields.keys()) {
      const rewritten = this.rewritten(this.of(value.type, value.source, Refinement.top, true), field);
      if (rewritten) this.world.graph.whenInhabited(rewritten, () => then(tested));
    }
  }

  load(fact: Fact<Outside>, field: string, to: ValueSet, trail?: Trail): void {
    const { value } = fact;
    const known = cached(this.fields, value, () => new Map<string, Outside | undefined>());
    if (!known.has(field) && !this.types.knowsFields(value.type, field)) {
      return void this.reads.push({ type: value.type, field, retry: () => this.load(fact, field, to, trail) });
    }
    const held = cached(known, field, () => this.declaredField(value, field));
    if (held) this.world.graph.add(to, advance(fact, held, trail));
    const rewritten = this.rewritten(value, field);
    if (rewritten) connect(this.world, rewritten, to, trail);
  }

  store(owner: Outside, name: string, from: ValueSet): void {
    const field = isIndex(name) || name === ANY_INDEX ? ANY_FIELD : name;
    const pools = cached(this.pools, field, () => new Map<Outside, Pool>());
    const key = this.of(owner.type, owner.source);
    let pool = pools.get(key);
    if (pool === undefined) {
      pools.set(key, (pool = { field, owner: key, values: newSet(), visible: newSet() }));
      const { values, visible } = pool;
      this.world.graph.listen(values, (fact) => {
        this.world.escape(fact, owner.source);
        this.world.graph.add(
          visible,
          this.isKeptExact(fact, owner) ? fact : advance(fact, this.of(this.types.any, owner.source)),
        );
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

  private isKeptExact({ value }: Fact, owner: Outside): boolean {
    return (
      !owner.type.opaque &&
      (value.kind === "scalar" ||
        (value.kind === "outside" && value.type.alternatives.every(({ constructor }) => constructor.sort !== "object")))
    );
  }

  private copied(pool: Pool, field: string): ValueSet {
    const known = cached(this.copies, pool, () => new Map<string, ValueSet>());
    if (known.has(field)) return known.get(field)!;
    const values = newSet();
    known.set(field, values);
    this.world.narrow(fieldOf(this.world, pool.values, field), present, (fact) =>
      this.world.graph.add(
        values,
        this.isKeptExact(fact, pool.owner) ? fact : advance(fact, this.of(this.types.any, pool.owner.source)),
      ),
    );
    return values;
  }

  /**
   * What the program may write to the field of this value, beyond what `declaredField` gives. For a value that tests
   * have narrowed, that is anything written through a type that it may also have. Otherwise it is only a literal
   * written through the very same alternative, which TypeScript allows by way of a wider type.
   */
  private rewritten(value: Outside, field: string): ValueSet | undefined {
    const { precision, focus } = this.world;
    if (!this.mayBeWritten(field) || (!value.narrowed && (isHidden(field) || value.type.opaque))) return undefined;
    if (!value.narrowed && !precision.thorough && !focus.tags.has(field)) return undefined;
    return cached(
      cached(this.rewrites, value, () => new Map<string, ValueSet>()),
      field,
      () => {
        const { graph } = this.world;
        const set = newSet();
        graph.defer(() =>
          this.watch(field, (pool, values) => {
            const { owner } = pool;
            if (value.narrowed)
              return this.mayAlias(pool, value, field) ? connect(this.world, values(), set) : undefined;
            if (
              owner.type.opaque ||
              !owner.type.alternatives.some(
                (each) => each.constructor.sort === "object" && value.type.alternatives.includes(each),
              )
            )
              return;
            graph.listen(values(), (fact) => {
              const declared = this.fields.get(value)?.get(field);
              if (fact.value.kind === "scalar" && declared && !this.narrow(declared, fact.value.refinement))
                graph.add(set, fact);
            });
          }),
        );
        return set;
      },
    );
  }

  private mayAlias(pool: Pool, reader: Outside, field: string): boolean {
    const writer = pool.owner;
    // A copy of all fields, to an object whose type does not declare this one, is no write to it.
    if (pool.field === EACH_FIELD && this.fieldType(writer.type, field).opaque) return false;
    if (writer.type.opaque) return reader.type.opaque || writer.source === LIMIT;
    if (reader.type.opaque)
      return reader.refinement.fields.has(field) && this.narrow(writer, reader.refinement) !== undefined;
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
          a.alternative === b.alternative || (intersect(a.held, b.held) && this.overlap(a.alternative, b.alternative)),
      ),
    );
  }

  /** Whether one of two object types has all the fields that the other requires. */
  private overlap(a: Alternative, b: Alternative): boolean {
    const [first, second] = [a, b].map(({ constructor }) =>
      constructor.sort === "object" ? constructor.class : undefined,
    );
    if (first && second) return extendsClass(first, second) !== false || extendsClass(second, first) !== false;
    const [fewer, more] = [a, b].map((each) => this.types.requiredFields(each)).sort((x, y) => x.length - y.length);
    return fewer!.every((field) => more!.includes(field));
  }

  private declaredField(value: Outside, field: string): Outside | undefined {
    const { type, refinement } = value;
    const isElement = field === ITERATED || isIndex(field);
    const by =
      refinement.fields.get(field) ?? (isElement ? refinement.fields.get(ANY_FIELD) : undefined) ?? Refinement.top;
    if (type.opaque && field === AWAITED && !(refinement.sorts & OBJECTS)) return value;
    if (type.opaque)
      return refinement.meet(notNullish).empty ? undefined : this.narrow(this.of(type, value.source), by);
    const isFirstOfMany = field === "0" && refinement.fields.get(LENGTH)?.has(0) === false;
    const each = this.types.fields(type, field).map((own, index) => {
      const mayMiss = own.alternatives.some(({ constructor }) => constructor.sort === "absent");
      return isFirstOfMany && mayMiss ? this.types.fields(type, ANY_FIELD)[index]! : own;
    });
    const held =
      each.find(({ opaque }) => opaque) ?? this.types.union(each.flatMap(({ alternatives }) => alternatives));
    if (field === AWAITED && held === type) return value;
    if (held.alternatives.length === 0) return undefined;
    return this.narrow(this.of(held, value.source), by);
  }

  /** For each alternative, whether all of its values are in the refinement, or none; undefined if some may be. */
  private fit(type: Type, refinement: Refinement): (boolean | undefined)[] {
    const answers = type.alternatives.map(({ constructor }) => refinement.admits(constructor));
    for (const [field, inner] of refinement.fields) {
      if (answers.every((answer) => answer === false)) break;
      const held = field === ANY_FIELD ? undefined : this.types.fields(type, field);
      type.alternatives.forEach(({ constructor }, index) => {
        if (answers[index] === false || (constructor.sort !== "object" && constructor.sort !== "function")) return;
        if (refinement.anyFunction && constructor.sort === "function") return;
        const own = held?.[index];
        const parts = own === undefined || own.opaque ? [undefined] : this.fit(own, inner);
        if (parts.every((answer) => answer === false)) answers[index] = false;
        else if (parts.some((answer) => answer !== true)) answers[index] = undefined;
      });
    }
    return answers;
  }
}

/** Whether two types may have a value in common, other than a missing one. */
export function intersect(a: Type, b: Type): boolean {
  const sortOf = (each: Constructor): string => (each.sort === "literal" ? typeof each.value : each.sort);
  return a.alternatives.some(({ constructor: x }) =>
    b.alternatives.some(({ constructor: y }) =>
      x.sort === "literal" && y.sort === "literal"
        ? x.value === y.value && x.value !== undefined
        : x.sort !== "absent" && sortOf(x) === sortOf(y),
    ),
  );
}
