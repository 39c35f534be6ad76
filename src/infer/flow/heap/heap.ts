// Reads and writes of a field, on every kind of value. The calls that they may stand for are not made here.

import { cached } from "../../../core/cached.ts";
import {
  ANY_FIELD,
  ANY_INDEX,
  ANY_INHERITED,
  AWAITED,
  CONTENT,
  isIndex,
  ITERATED,
  LENGTH,
} from "../../../core/fields.ts";
import type { Program } from "../../../core/program.ts";
import { SetVariable, type Tokens } from "../../../solve/propagation.ts";
import { Refinement } from "../../../solve/refinement.ts";
import {
  globalField,
  type HeapObject,
  type Item,
  type Listener,
  type Member,
  type Sets,
  type Values,
  type Write,
} from "../facts.ts";
import { BLURRED, type Cover, INSTANCES, LIBRARY, type Outside, RECORDS, type Unknown } from "../unknowns.ts";
import { Construction, type Reading } from "./construction.ts";
import { Objects } from "./objects.ts";
import { coarseSet, Pool } from "./pool.ts";
import { Roll } from "./roll.ts";
import { Slots } from "./slots.ts";

/** The field in which a read of `field` finds its value, on a value of that built-in class. */
export function fieldOn(model: string | undefined, field: string): string {
  if (field === AWAITED) return CONTENT;
  if (model === "Array") return field === ITERATED || field === ANY_INDEX ? ANY_FIELD : field;
  return iteratesContent(model) && (field === ITERATED || isIndex(field)) ? CONTENT : field;
}

const iteratesContent = (model: string | undefined): boolean => model === "Set" || model === "Generator";

export class Heap implements Reading {
  readonly slots: Slots;
  readonly objects: Objects;
  readonly construction: Construction;
  /** Its fields are the variables of the modules. */
  readonly globals: HeapObject;
  /** It takes the writes through outside values, any of which may be an object that has escaped. */
  readonly outside: HeapObject;

  private readonly pools = new Map<Cover, Pool>();
  private readonly unknownFields = new Map<string, Map<Tokens, Values>>();
  private readonly prototypes = new Map<string, Values>();
  /** The instances that have escaped, by the names of the members that only the program can reach on them. */
  private readonly concealed = new Map<string, Roll<HeapObject>>();
  private readonly concealedFields = new Map<string, Values>();

  constructor(
    private readonly program: Program,
    private readonly sets: Sets,
  ) {
    this.objects = new Objects(program, sets, (model) => this.prototypeOf(model));
    this.construction = new Construction(sets, this.objects, this);
    const isShadow = (object: HeapObject): boolean =>
      object === this.globals || object === this.outside || object === this.pools.get(object.cover)?.shadow;
    const isPooled = (object: HeapObject): boolean =>
      object.origin === undefined && object !== this.globals && isShadow(object);
    this.slots = new Slots(sets, {
      newSet: (object, field) =>
        isPooled(object) && object !== this.outside ? coarseSet(sets, field) : new SetVariable(),
      initialise: (object, field, to) =>
        isShadow(object) ? undefined : this.construction.initialise(object, field, to),
      read: (values, field, listener) => this.read(values, field, listener),
    });
    this.globals = this.objects.shadow(RECORDS);
    this.outside = this.objects.shadow(RECORDS);
    for (const { members } of program.classes.values())
      for (const [name, { visibility }] of members) if (visibility !== "public") this.concealed.set(name, new Roll());
  }

  /** Tells the listener what the field holds, in any of the values. */
  read(values: Values, field: string, listener: Listener): void {
    this.sets.listen(values, {
      value: (item) => this.load(item, field, listener),
      tokens: (tokens) => this.loadUnknown(tokens, field, listener),
    });
  }

  /** All reads of one field from the same unknown values share one set. */
  loadUnknown(tokens: Tokens, field: string, listener: Listener): void {
    if ((tokens & ~BLURRED.bit) === 0) return;
    const known = cached(this.unknownFields, field, () => new Map<Tokens, Values>());
    let values = known.get(tokens);
    if (values === undefined) {
      known.set(tokens, (values = this.sets.setOf()));
      for (const token of this.sets.tokensIn(tokens)) this.load(token, field, values);
    }
    this.sets.listen(values, listener);
  }

  load(item: Item, field: string, listener: Listener): void {
    const { sets } = this;
    if (item.kind === "refinement") {
      for (const held of fieldOfPrimitives(item, field)) sets.tell(listener, held);
    } else if (item.kind === "object" || item.is === "cover") {
      if (field === AWAITED && item.model !== "Promise") sets.tell(listener, item);
      if (field === AWAITED && item.model !== "Promise" && !mayBePromise(item)) return;
      const name = fieldOn(item.model, field);
      sets.listen(item.kind === "object" ? this.slots.of(item, name) : this.poolOf(item).field(name), listener);
    } else if (item.is === "outside" && field !== ANY_INHERITED) {
      sets.tell(listener, item);
      if (this.concealed.has(field)) sets.listen(this.concealedField(field), listener);
    }
  }

  /**
   * Runs `task` if the value has a method of this name that the language calls by itself: one that a class or an object
   * literal defines, that is written by name, or that is inherited from outside.
   */
  whenDefined(owner: HeapObject | Cover, name: string, task: () => void): void {
    const isDefined = (method: Item): boolean =>
      method.kind === "object" || (method === LIBRARY && inheritsOutside(owner));
    if (owner.kind === "object") this.sets.when(this.slots.of(owner, name), isDefined, task);
    else this.poolOf(owner).whenFiled(name, task);
  }

  /** The object that takes a write to the member. */
  targetOf(member: Member): HeapObject | undefined {
    if (member.kind === "object") return member;
    return member.is === "cover" ? this.poolOf(member).shadow : member.is === "outside" ? this.outside : undefined;
  }

  store(member: Member, write: Write): void {
    const target = this.targetOf(member);
    // The constructors of a class and of its bases may each set a tag, and the last of them is among the entries.
    const isSettled = write.initial && target?.entries.some(({ field, span }) => span && field === write.field);
    if (target && !isSettled) this.slots.write(target, write);
  }

  poolOf(cover: Cover): Pool {
    return cached(this.pools, cover, () => new Pool(cover, this.sets, this.slots, this.objects, this));
  }

  /** The pool that the object is in, if some set has had no room for it. */
  poolWith(object: HeapObject): Pool | undefined {
    const pool = this.pools.get(object.cover);
    return pool?.members.items.has(object) ? pool : undefined;
  }

  /** The escaped instances that have a private or protected member of this name; undefined if no class has one. */
  concealing(field: string): Roll<HeapObject> | undefined {
    return this.concealed.get(field);
  }

  global(global: number): Values {
    return this.slots.of(this.globals, globalField(global));
  }

  /** The export of lib/ with this name. */
  model(name: string): Values {
    const global = this.program.models.get(name);
    return global === undefined ? new SetVariable() : this.global(global);
  }

  prototypeOf(model: string): Values {
    return cached(this.prototypes, model, () => {
      const prototypes = new SetVariable<HeapObject, Unknown>();
      this.read(this.model(model === "String" ? "$String" : model), "prototype", prototypes);
      return prototypes;
    });
  }

  private concealedField(field: string): Values {
    return cached(this.concealedFields, field, () => {
      const values = new SetVariable<HeapObject, Unknown>();
      this.concealed.get(field)!.watch((instance) => this.sets.listen(this.slots.of(instance, field), values));
      return values;
    });
  }
}

const inheritsOutside = (owner: HeapObject | Cover): boolean =>
  owner.kind === "object" && owner.prototype !== undefined;

/** A subclass of Promise is in the family of all instances. */
const mayBePromise = (item: HeapObject | Cover): boolean => item === INSTANCES;

/** A read throws on what is nullish, and so gives nothing. */
export function fieldOfPrimitives(primitives: Refinement, field: string): (Refinement | Outside)[] {
  if (field === AWAITED) return [primitives];
  if (field === ANY_INHERITED || !primitives.overlaps(Refinement.notNullish)) return [];
  const isText = primitives.overlaps(Refinement.strings);
  const isOther = primitives.meet(Refinement.notNullish).meet(Refinement.strings.complement()) !== Refinement.bottom;
  if (field === ITERATED || field === ANY_FIELD || field === ANY_INDEX) return isText ? [Refinement.strings] : [];
  if (isText && field === LENGTH) return isOther ? [Refinement.numbers, Refinement.absent] : [Refinement.numbers];
  if (isText && isIndex(field)) return [Refinement.strings, Refinement.absent];
  const isBuiltIn =
    (isText && (field in String.prototype || field === "@@iterator")) ||
    (isOther && (field in Number.prototype || field === "description"));
  return isBuiltIn ? [LIBRARY, Refinement.absent] : [Refinement.absent];
}
