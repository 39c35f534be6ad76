// Values that are known only by their declared type: making them, narrowing them, and reading their fields.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, AWAITED, isIndex, ITERATED, LENGTH } from "../../core/fields.ts";
import { pathType, type Type, type TypeRef, type Types } from "../../core/types.ts";
import { OBJECTS, Refinement } from "../../solve/refinement.ts";
import type { Declaration, Step, Trail } from "../constraints/operations.ts";
import { Outside, type Source } from "../values.ts";
import type { Models } from "./models.ts";
import { advance, type Fact, originate, type ValueSet } from "./objects.ts";
import { type Owners, Pools } from "./pools.ts";
import { connect } from "./sets.ts";
import { fit, mayHave } from "./subtyping.ts";
import type { World } from "./world.ts";

/** `tested` passes a test once `written` is not empty. */
interface Rewriting {
  readonly written: ValueSet;
  readonly tested: Outside;
}

/** How often a question waits for a batch of types, before it asks for what it still lacks by itself. */
const MAX_WAITS = 3;

export class Outsides implements Owners {
  readonly pools: Pools;
  private readonly types: Types;
  private readonly table = new Map<Source, Map<Type, Map<number, Outside>>>();
  private readonly anythings = new Map<Source, Outside>();
  private readonly rewrites = new Map<Outside, Map<Refinement, readonly Rewriting[]>>();
  /** What waits for types that have not been asked for, so that the compiler can be asked for many at once. */
  private retries: (() => void)[] = [];

  constructor(
    private readonly world: World,
    models: Models,
  ) {
    this.types = world.program.types;
    this.pools = new Pools(world, models, this);
  }

  of(type: Type, source: Source, refinement: Refinement = Refinement.top, narrowed = false): Outside {
    let types = this.table.get(source);
    if (types === undefined) this.table.set(source, (types = new Map<Type, Map<number, Outside>>()));
    let known = types.get(type);
    if (known === undefined) types.set(type, (known = new Map<number, Outside>()));
    const key = 2 * refinement.id + Number(narrowed);
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = new Outside(type, refinement, source, narrowed)));
    return value;
  }

  anything(source: Source): Outside {
    let value = this.anythings.get(source);
    if (value === undefined) this.anythings.set(source, (value = this.of(this.types.any, source)));
    return value;
  }

  introduce(type: TypeRef | undefined, source: Source, origin: Step, to: ValueSet): void {
    if (type !== undefined && !this.types.want(type))
      return this.afterFlush(this.introduce.bind(this, type, source, origin, to));
    const read = type === undefined ? this.types.any : this.types.of(type);
    // Only a cast makes a value of the type `never`, so that says nothing of what it is.
    this.world.graph.add(to, originate(this.of(read.alternatives.length > 0 ? read : this.types.any, source), origin));
  }

  /** Gives an outside value that has no type the one that is declared for it. */
  declare(fact: Fact, declaration: Declaration, to: ValueSet): void {
    const { value } = fact;
    const { type, binding } = declaration;
    if (value.kind !== "outside" || !(value.type.opaque || binding)) return this.world.graph.add(to, fact);
    if (!this.types.want(type)) return this.afterFlush(this.declare.bind(this, fact, declaration, to));
    const isPlain = value.type.opaque && declaration.path.length === 0;
    if (isPlain) this.retype(fact as Fact<Outside>, this.types.of(type), to);
    else this.retypeIfUnfit(fact as Fact<Outside>, declaration, to);
  }

  whenAnswered<Answer>(asking: () => Answer, then: (answer: Answer) => void, rehearsals = MAX_WAITS): void {
    let answer!: Answer;
    if (rehearsals === 0) then(asking());
    else if (this.types.rehearse(() => (answer = asking()))) then(answer);
    else this.afterFlush(() => this.whenAnswered(asking, then, rehearsals - 1));
  }

  /** Runs `retry` once the types that have been found missing are there. */
  afterFlush(retry: () => void): void {
    this.retries.push(retry);
  }

  /** Asks the compiler for the types that are missing. False if nothing waits for any. */
  flush(): boolean {
    const { retries } = this;
    this.retries = [];
    this.types.fetch();
    for (const retry of retries) retry();
    return retries.length > 0;
  }

  /** Whether `narrow` has the types that it needs. If not, the next `flush` brings some more of them. */
  canNarrow(value: Outside, by: Refinement): boolean {
    return value.type.opaque || value.narrowings?.has(by) || this.knowsAll(value.type, by);
  }

  /** The part of the value that its declared type lets be in the refinement. */
  narrow(value: Outside, by: Refinement): Outside | undefined {
    let part = value.narrowings?.get(by);
    if (part === undefined) (value.narrowings ??= new Map()).set(by, (part = this.partOf(value, by) ?? null));
    return part ?? undefined;
  }

  /** Once the program writes to a field that the refinement tests, any alternative may pass. */
  rewritings(value: Outside, by: Refinement): readonly Rewriting[] {
    if (value.type.opaque) return [];
    const known = cached(this.rewrites, value, () => new Map<Refinement, readonly Rewriting[]>());
    return cached(known, by, () => {
      const tested = this.of(value.type, value.source, value.refinement.meet(by), true);
      const whole = this.of(value.type, value.source, Refinement.top, true);
      return (tested.refinement.empty ? [] : by.entries).flatMap(({ field }) => {
        const written = this.pools.rewritten(whole, field);
        return written ? [{ written, tested }] : [];
      });
    });
  }

  load(fact: Fact<Outside>, field: string, to: ValueSet, trail?: Trail): void {
    const { value } = fact;
    if (!value.fields?.has(field) && !this.types.wantFields(value.type, field))
      return this.afterFlush(this.load.bind(this, fact, field, to, trail));
    const held = this.declaredField(value, field);
    if (held) this.world.graph.add(to, advance(fact, held, trail));
    const rewritten = this.pools.rewritten(value, field);
    if (rewritten) connect(this.world, rewritten, to, trail);
  }

  /** What the declared type says that the field holds. */
  declaredField(value: Outside, field: string): Outside | undefined {
    let held = value.fields?.get(field);
    if (held === undefined) (value.fields ??= new Map()).set(field, (held = this.readField(value, field) ?? null));
    return held ?? undefined;
  }

  private retypeIfUnfit(fact: Fact<Outside>, { type, path }: Declaration, to: ValueSet): void {
    const { types } = this;
    const replacement = (): Type => {
      const declared = pathType(types, type, path);
      return declared.opaque || mayHave(types, fact.value, declared) ? types.any : declared;
    };
    this.whenAnswered(replacement, (declared) => this.retype(fact, declared, to));
  }

  /** A type that says nothing leaves the value as it is. */
  private retype(fact: Fact<Outside>, type: Type, to: ValueSet): void {
    const { source, refinement } = fact.value;
    if (type.opaque || type.alternatives.length === 0) return this.world.graph.add(to, fact);
    const whole = this.of(type, source);
    if (!this.canNarrow(whole, refinement)) return this.afterFlush(this.retype.bind(this, fact, type, to));
    this.world.graph.add(to, advance(fact, this.narrow(whole, refinement) ?? fact.value));
  }

  /** Whether the types of all the fields that the refinement tests are there. Those that are not are noted. */
  private knowsAll(type: Type, { entries }: Refinement): boolean {
    let all = true;
    for (const { field, inner } of entries) {
      if (field === ANY_FIELD) continue;
      if (!this.types.wantFields(type, field)) all = false;
      else if (inner.entries.length > 0)
        for (const held of this.types.fields(type, field)) if (!this.knowsAll(held, inner)) all = false;
    }
    return all;
  }

  private partOf(value: Outside, by: Refinement): Outside | undefined {
    const { type, source, refinement } = value;
    const isExempt =
      by.anyFunction && (type.opaque || type.alternatives.some(({ constructor }) => constructor.sort === "function"));
    const meet = refinement.meet(isExempt ? by.with({ fields: new Map() }) : by);
    if (meet === refinement || meet.empty) return meet.empty ? undefined : value;
    if (type.opaque) return this.of(type, source, meet, value.narrowed || by.fields.size > 0);
    const answers = fit(this.types, type, meet);
    const kept = type.alternatives.filter((_, index) => answers[index] !== false);
    if (kept.length === 0) return undefined;
    const rest = answers.includes(undefined) ? meet : Refinement.top;
    const narrowed = value.narrowed || (by.fields.size > 0 && answers.some((answer) => answer !== true));
    return this.of(kept.length === answers.length ? type : this.types.union(kept), source, rest, narrowed);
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
}
