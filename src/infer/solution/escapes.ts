// What code that is not analysed can do with a value that it gets hold of.

import { cached } from "../../core/cached.ts";
import { type ClassInfo, type Constructor, extendsClass } from "../../core/constructors.ts";
import {
  ANY_FIELD,
  CONTENT,
  EACH_FIELD,
  IMPLICIT_METHODS,
  isHidden,
  isIndex,
  KEY,
  LENGTH,
  plainField,
  RESULT,
  SENT,
  setterOf,
  staticName,
} from "../../core/fields.ts";
import type { Member } from "../../core/program.ts";
import type { Type } from "../../core/types.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Step } from "../constraints/operations.ts";
import { LIMIT, type Outside, OUTSIDE, type Source } from "../values.ts";
import type { Heap } from "./heap.ts";
import type { Models } from "./models.ts";
import type { Fact, HeapObject, ValueSet, Write } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import type { Pool } from "./pools.ts";
import { connect, Mark, newRegister, newSet, NO_SETS } from "./sets.ts";
import type { World } from "./world.ts";

/** The classes that conceal a member of one name, and the instances of those that a value of each type may be. */
interface Concealers {
  readonly classes: ClassInfo[];
  readonly byType: Map<Type, readonly ValueSet[]>;
}

export class Escapes {
  /** The escaped instances of each class. */
  private readonly instances = new Map<ClassInfo, ValueSet>();
  /** What the program writes through outside values, by field and by the shape of the objects that it may reach. */
  private readonly relays = new Map<string, ValueSet>();
  private readonly concealers = new Map<string, Concealers>();

  constructor(
    private readonly world: World,
    private readonly heap: Heap,
    private readonly models: Models,
    private readonly outsides: Outsides,
  ) {
    for (const [info, { members }] of world.program.classes) {
      for (const [name, { visibility }] of members)
        if (visibility !== "public")
          cached(this.concealers, name, () => ({ classes: [], byType: new Map() })).classes.push(info);
    }
  }

  escape(fact: Fact, by: Source): void {
    if (fact.value.kind !== "object") return;
    const source = by === LIMIT || by === LIMIT_AND_OUTSIDE ? LIMIT : OUTSIDE;
    if (by === LIMIT_AND_OUTSIDE) this.escape(fact, OUTSIDE);
    const object = fact.value.base;
    const { escaped } = object;
    if (escaped === source || escaped === LIMIT_AND_OUTSIDE) return;
    object.escaped = escaped === undefined ? source : LIMIT_AND_OUTSIDE;
    this.world.graph.defer(this.expose.bind(this, this.heap.self(object), source, escaped === undefined));
  }

  escapeAll(values: ValueSet, source: Source): void {
    const mark = source === LIMIT ? Mark.escapesLimit : Mark.escapesOutside;
    if (values.marks & mark) return;
    values.marks |= mark;
    this.world.graph.listen(values, source === LIMIT ? this.toLimit : this.toOutside);
  }

  private readonly toLimit = (fact: Fact): void => this.escape(fact, LIMIT);
  private readonly toOutside = (fact: Fact): void => this.escape(fact, OUTSIDE);

  /** A private member is out of the outside's reach, but the program reads it on instances that come back in. */
  concealedIn({ type }: Outside, field: string): readonly ValueSet[] {
    const concealers = this.concealers.get(field);
    return concealers ? this.instancesAmong(type, concealers) : NO_SETS;
  }

  private instancesAmong(type: Type, { classes, byType }: Concealers): readonly ValueSet[] {
    const mayBe = (info: ClassInfo): boolean =>
      type.opaque ||
      type.alternatives.some(({ constructor }) => {
        const declared = constructor.sort === "object" ? constructor.class : undefined;
        return (
          declared !== undefined && (extendsClass(declared, info) !== false || extendsClass(info, declared) !== false)
        );
      });
    return cached(byType, type, () => classes.filter(mayBe).map((info) => cached(this.instances, info, newRegister)));
  }

  /** What `new` makes, with the methods that the language may call on it by itself. */
  instantiate(constructor: Fact<HeapObject>, origin: Step): Fact<HeapObject> {
    const instance = this.models.instantiate(constructor, origin);
    this.callImplicitMethods(instance);
    return instance;
  }

  callImplicitMethods(fact: Fact<HeapObject>): void {
    const { class: info, allocation, prototype } = fact.value;
    for (const name of IMPLICIT_METHODS) {
      const isDeclared = info
        ? this.models.membersOf(info).has(name)
        : allocation.entries.some(({ field }) => field === name);
      const isAssigned =
        prototype !== undefined &&
        !allocation.model &&
        !allocation.closure &&
        this.world.program.writtenFields.has(name);
      if (isDeclared || isAssigned) this.callAll(this.heap.slot(fact.value, name).all, fact, OUTSIDE);
    }
  }

  /** An object that has escaped may come back in as an outside value, and the program may write to it then. */
  read(object: HeapObject, field: string): void {
    if (isHidden(field) || isIndex(field) || !this.outsides.pools.mayBeWritten(field)) return;
    this.relay(object, field, `${field} ${object.allocation.shape}`, (pool) => this.mayBe(object, pool, field));
  }

  /** Writes to the object what goes to the pools that may reach it. Objects with one `key` are reached alike. */
  private relay(object: HeapObject, field: string, key: string, reaches: (pool: Pool) => boolean): void {
    const { world } = this;
    const from = cached(this.relays, key, () => {
      const values = newSet();
      this.outsides.pools.watch(field, (pool, written) =>
        this.outsides.whenAnswered(
          () => reaches(pool),
          (may) => may && connect(world, written(), values),
        ),
      );
      return values;
    });
    world.graph.whenInhabited(from, () => this.heap.write(object, { field, from, initial: false, relayed: true }));
  }

  written(object: HeapObject, write: Write): void {
    for (const source of write.relayed ? [] : sourcesOf(object)) this.reveal(this.heap.self(object), write, source);
  }

  private expose(fact: Fact<HeapObject>, source: Source, isFirst: boolean): void {
    const { world, heap } = this;
    const object = fact.value;
    const { allocation, class: info } = object;
    if (object.members) return [...object.members].forEach((member) => world.escape(heap.self(member), source));
    if (allocation.closure) world.invokeFromOutside(fact, undefined, source);
    if (isFirst) for (const field of [...(object.slots?.keys() ?? [])]) this.read(object, field);
    for (const write of [...(object.writes ?? [])]) if (!write.relayed) this.reveal(fact, write, source);
    for (const { field, part } of allocation.entries) {
      if (typeof part === "number" && field !== "constructor")
        this.reveal(fact, { field, from: object.operands[part]!, initial: true }, source);
    }
    if (allocation.closure?.class?.base !== undefined) this.escapeAll(object.operands.at(-1)!, source);
    if (allocation.model === "Generator")
      world.fromOutside(undefined, source, allocation.origin, heap.written(object, SENT));
    if (source === LIMIT) this.scramble(object);
    else if (isFirst) this.relayContents(object);
    if (info && !this.models.isModelled(info)) this.exposeMembers(fact, info, source);
    const inheritsBlindly = info ? hasUnknownAncestor(info) : !allocation.closure && !allocation.model;
    if (inheritsBlindly && object.prototype) this.exposeInherited(fact, object.prototype, source, new Set());
  }

  /** The methods that no class is known to declare: those of a mixin, or of a constructor function. */
  private exposeInherited(fact: Fact<HeapObject>, prototypes: ValueSet, source: Source, seen: Set<HeapObject>): void {
    const declared = fact.value.class && this.models.membersOf(fact.value.class);
    this.world.graph.listen(prototypes, ({ value }) => {
      if (value.kind !== "object" || seen.has(value) || value.allocation.origin.span.source.model) return;
      seen.add(value);
      const { entries } = value.allocation;
      if (value.members || !entries.some(({ field }) => field === "constructor"))
        return this.callAll(this.heap.slot(value, ANY_FIELD).all, fact, source, true);
      for (const { field, part } of entries) {
        if (field === EACH_FIELD) this.exposeInherited(fact, value.operands[part as number]!, source, seen);
        else if (field !== "constructor" && !declared?.has(plainField(field)))
          this.callAll(value.operands[part as number]!, fact, source, true);
      }
    });
  }

  /** The outside reads what a write or an entry puts in the object, if it may see the field. */
  private reveal(fact: Fact<HeapObject>, { field, from }: Write, source: Source): void {
    const { class: info, allocation } = fact.value;
    const name = plainField(field);
    const owner = allocation.closure?.class?.info ?? info;
    const member = owner && this.models.membersOf(owner).get(allocation.closure ? staticName(name) : name);
    if (
      (member && !isVisible(member, fact.value)) ||
      (field === "prototype" && allocation.closure?.class) ||
      field === SENT
    )
      return;
    if (field === EACH_FIELD) {
      // The sources of a spread keep to themselves. What was copied from them does not.
      return this.callAll(this.heap.slot(fact.value, ANY_FIELD).all, fact, source, true);
    }
    const isMethod = allocation.model === undefined && field !== KEY && field !== CONTENT && field !== RESULT;
    if (isMethod && (this.world.precision.thorough || info)) this.callAll(from, fact, source, true);
    else this.escapeAll(from, source);
  }

  private exposeMembers(fact: Fact<HeapObject>, info: ClassInfo, source: Source): void {
    const { world, heap } = this;
    const object = fact.value;
    for (let link: ClassInfo["parent"] = info; typeof link === "object"; link = link.parent) {
      world.graph.add(cached(this.instances, link, newRegister), fact);
    }
    for (const [name, member] of this.models.membersOf(info)) {
      if (isHidden(name) || !isVisible(member, object)) continue;
      const isAccessor = world.program.accessors.has(name);
      if (member.kind === "method") this.callAll(heap.slot(object, name).all, fact, source, isAccessor);
      if (isAccessor) this.callAll(heap.slot(object, setterOf(name)).all, fact, source);
      const isReplaceable = member.kind === "field" ? source !== LIMIT : member.kind === "method" && object.extensible;
      if (isReplaceable) this.replace(object, name, member, source);
    }
  }

  /** The outside may assign a public field, and may override a method in a subclass. */
  private replace(object: HeapObject, field: string, { type, span, kind }: Member, source: Source): void {
    const { world } = this;
    const [given, from] = [newSet(), newSet()];
    const tag = object.allocation.tags.get(field);
    world.fromOutside(
      type,
      source,
      { span, note: `${kind === "method" ? "overridden" : "assigned"} from outside: ${field}` },
      given,
    );
    world.narrow(given, tag ? Refinement.literal(tag.value).complement() : Refinement.top, from);
    this.heap.write(object, { field, from, initial: false, relayed: true });
  }

  /** A collection that a set had no room for is still in the program's hands, which may put anything in it. */
  private scramble(object: HeapObject): void {
    const isModel = this.models.inheritsFromModel(object) && !this.heap.isA(object, "Array");
    for (const field of isModel ? [KEY, CONTENT, RESULT] : this.contentsOf(object)) {
      const from = newSet();
      this.world.fromOutside(undefined, LIMIT, object.allocation.origin, from);
      this.heap.write(object, { field, from, initial: false, relayed: true });
    }
  }

  /** A collection that has escaped may come back in, and the program may add to it as to any outside one. */
  private relayContents(object: HeapObject): void {
    const mayBe = ({ type }: Outside): boolean =>
      type.opaque || type.alternatives.some(({ constructor }) => isOfKind(constructor, object.class));
    for (const field of this.contentsOf(object)) {
      this.relay(
        object,
        field,
        `${field} of ${object.class?.name}`,
        (pool) => pool.field === field && mayBe(pool.owner),
      );
    }
  }

  /** The fields that hold what is in a collection. A plain object that is built with no named field is a dictionary. */
  private contentsOf(object: HeapObject): readonly string[] {
    const { entries, closure } = object.allocation;
    if (closure) return [];
    if (object.class === undefined) return entries.every(({ field }) => isHidden(field)) ? [ANY_FIELD] : [];
    if (this.heap.isA(object, "Array")) return [ANY_FIELD, LENGTH];
    return ["Map", "Set", "WeakMap"].some((name) => this.heap.isA(object, name)) ? [KEY, CONTENT] : [];
  }

  /** Lets the outside call each function in the set as a method. With `all`, the other values escape too. */
  private callAll(values: ValueSet, receiver: Fact, source: Source, all = false): void {
    const { world } = this;
    world.graph.listen(values, (held) => {
      const closure = held.value.kind === "object" ? held.value.allocation.closure : undefined;
      if (closure && !closure.class && !world.program.functions[closure.fn]!.span.source.model) {
        world.invokeFromOutside(held as Fact<HeapObject>, receiver, source);
        if ((held.value as HeapObject).base.writes) world.escape(held, source);
      } else if (all) world.escape(held, source);
    });
  }

  /** Whether the object may be among the values of an outside type through which `field` is written. */
  private mayBe(object: HeapObject, pool: Pool, field: string): boolean {
    const { type, source } = pool.owner;
    const { types } = this.world.program;
    const { entries, tags } = object.allocation;
    const tag = tags.get(field);
    if (this.models.isReadonly(object.sort, field)) return false;
    if (type.opaque) return tag === undefined || (source === LIMIT && pool.field === field);
    const has = (name: string): boolean =>
      object.class && !hasUnknownAncestor(object.class) && !this.models.inheritsFromModel(object)
        ? this.models.membersOf(object.class).has(name)
        : object.prototype !== undefined ||
          entries.length === 0 ||
          entries.some((each) => each.field === name || isHidden(each.field));
    return type.alternatives.some((alternative, index) => {
      const { constructor } = alternative;
      if (constructor.sort !== object.sort.sort) return false;
      if (constructor.sort === "object" && constructor.class)
        return object.class !== undefined && extendsClass(object.class, constructor.class) !== false;
      // A type that does not declare the field says as little of the object as `any` does.
      const held = tag && types.fields(type, field)[index]!;
      const admitted =
        held &&
        !held.opaque &&
        held.alternatives.some((each) => Refinement.literal(tag.value).admits(each.constructor) !== false);
      return admitted !== false && types.requiredFields(alternative).every(has);
    });
  }
}

/** The mark of an object that has escaped both ways. */
const LIMIT_AND_OUTSIDE: Source = { name: "both" };

const sourcesOf = ({ escaped }: HeapObject): Source[] =>
  escaped === LIMIT_AND_OUTSIDE ? [OUTSIDE, LIMIT] : [escaped === LIMIT ? LIMIT : OUTSIDE];

function isVisible({ visibility }: Member, { extensible, class: info }: HeapObject): boolean {
  return (
    visibility === "public" ||
    (visibility === "protected" && (extensible || info === undefined || hasUnknownAncestor(info)))
  );
}

function hasUnknownAncestor(info: ClassInfo): boolean {
  return info.parent === "unknown" || (info.parent !== undefined && hasUnknownAncestor(info.parent));
}

/** Whether a value of the constructor may be an instance of the class, or a plain object if there is none. */
function isOfKind(constructor: Constructor, info: ClassInfo | undefined): boolean {
  if (constructor.sort !== "object") return false;
  return info && constructor.class ? extendsClass(info, constructor.class) !== false : info === constructor.class;
}
