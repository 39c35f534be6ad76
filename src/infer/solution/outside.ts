// Values that are known only by their declared type: making them, narrowing them, and reading their fields.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, AWAITED, isIndex, ITERATED, LENGTH } from "../../core/fields.ts";
import type { Type, TypeRef, Types } from "../../core/types.ts";
import { OBJECTS, Refinement } from "../../solve/refinement.ts";
import type { Declaration, Step, Trail } from "../constraints/operations.ts";
import type { Outside, Source } from "../values.ts";
import { advance, type Fact, originate, type ValueSet } from "./objects.ts";
import { type Owners, Pools } from "./pools.ts";
import { connect } from "./sets.ts";
import { fieldType, mayHave } from "./subtyping.ts";
import type { World } from "./world.ts";

export class Outsides implements Owners {
  readonly pools: Pools;
  private readonly types: Types;
  private readonly table = new Map<Source, Map<string, Outside>>();
  private readonly anythings = new Map<Source, Outside>();
  private readonly narrowings = new Map<Outside, Map<Refinement, Outside | undefined>>();
  private readonly fields = new Map<Outside, Map<string, Outside | undefined>>();
  /** What waits for types that have not been asked for, so that the compiler can be asked for many at once. */
  private requests: { readonly type: TypeRef; readonly then: (type: Type) => void }[] = [];
  private readonly answered = new Map<TypeRef, Type>();
  private reads: { readonly type: Type; readonly field: string; readonly retry: () => void }[] = [];
  private count = 0;

  constructor(private readonly world: World) {
    this.types = world.program.types;
    this.pools = new Pools(world, this);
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
      const read = path.reduce((owner, field) => fieldType(this.types, owner, field), root);
      const isTyped = !read.opaque && read.alternatives.length > 0 && !mayHave(this.types, value, read);
      const typed = isTyped ? this.narrow(this.of(read, value.source), value.refinement) : undefined;
      this.world.graph.add(to, advance(fact, typed ?? value));
    });
  }

  private withType(type: TypeRef, then: (type: Type) => void): void {
    const known = this.answered.get(type);
    if (known) then(known);
    else this.requests.push({ type, then });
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
      const rewritten = this.pools.rewritten(this.of(value.type, value.source, Refinement.top, true), field);
      if (rewritten) this.world.graph.whenInhabited(rewritten, () => then(tested));
    }
  }

  load(fact: Fact<Outside>, field: string, to: ValueSet, trail?: Trail): void {
    const { value } = fact;
    if (!this.fields.get(value)?.has(field) && !this.types.knowsFields(value.type, field)) {
      return void this.reads.push({ type: value.type, field, retry: () => this.load(fact, field, to, trail) });
    }
    const held = this.declaredField(value, field);
    if (held) this.world.graph.add(to, advance(fact, held, trail));
    const rewritten = this.pools.rewritten(value, field);
    if (rewritten) connect(this.world, rewritten, to, trail);
  }

  /** What the declared type says that the field holds. */
  declaredField(value: Outside, field: string): Outside | undefined {
    const known = cached(this.fields, value, () => new Map<string, Outside | undefined>());
    return cached(known, field, () => this.readField(value, field));
  }

  private readField(value: Outside, field: string): Outside | undefined {
    const { type, refinement } = value;
    const isElement = field === ITERATED || isIndex(field);
    const by =
      refinement.fields.get(field) ?? (isElement ? refinement.fields.get(ANY_FIELD) : undefined) ?? Refinement.top;
    if (type.opaque && field === AWAITED && !(refinement.sorts & OBJECTS)) return value;
    if (type.opaque)
      return refinement.meet(Refinement.notNullish).empty ? undefined : this.narrow(this.of(type, value.source), by);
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
