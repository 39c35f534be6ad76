// The fields of the program's objects. A field's set is made when it is first read, and holds all that it ever held.

import { extendsClass } from "../core/constructors.ts";
import {
  ANY_FIELD,
  ANY_INDEX,
  ANY_INHERITED,
  AWAITED,
  CONTENT,
  EACH_FIELD,
  getterOf,
  isHidden,
  isIndex,
  ITERATED,
  KEY,
  LENGTH,
  setterOf,
} from "../core/fields.ts";
import { ALL, NULLISH, Refinement, Sort } from "../solve/refinement.ts";
import type { Models } from "./models.ts";
import { advance, type Fact, type HeapObject, originate, type Slot, type ValueSet, type Write } from "./objects.ts";
import type { Part, Trail } from "./operations.ts";
import { connect, fieldOf, fieldOfOne, newSet, once, setOf } from "./sets.ts";
import { OUTSIDE, Scalar } from "./values.ts";
import type { World } from "./world.ts";

export interface HeapObserver {
  /** A tag of the object may now be overwritten. */
  retagged(object: HeapObject): void;
  /** An object that has escaped has a new slot, or a new write. */
  read(object: HeapObject, field: string): void;
  written(object: HeapObject, write: Write): void;
}

const zero = Refinement.literal(0);

export class Heap {
  private readonly setterArguments = new Map<ValueSet, ValueSet>();

  constructor(
    private readonly world: World,
    private readonly models: Models,
    private readonly observer: HeapObserver,
  ) {}

  load(fact: Fact<HeapObject>, name: string, to: ValueSet, trail?: Trail): void {
    const { graph } = this.world;
    const object = fact.value;
    const isArray = this.isA(object, "Array");
    if (name === AWAITED && !this.isA(object, "Promise")) return this.awaitPlain(fact, to);
    const field =
      name === AWAITED || (name === ITERATED && object.allocation.model === "Generator")
        ? CONTENT
        : (name === ITERATED || name === ANY_INDEX) && isArray
          ? ANY_FIELD
          : name;
    graph.listen(this.slot(object, field).all, (held) => graph.add(to, advance(held, held.value, trail, fact)));
    if (!isIndex(field) || !isArray) return;
    const miss = (): true => (
      graph.add(to, originate(Scalar.undefined, trail && "step" in trail ? trail.step : fact.origin)),
      true
    );
    if (field !== "0" && !object.allocation.entries.some((entry) => entry.field === field)) miss();
    else this.world.narrow(this.slot(object, LENGTH).all, zero, miss);
  }

  store({ base: object }: HeapObject, field: string, from: ValueSet, initial: boolean): void {
    const { world } = this;
    if ((field === ANY_FIELD || field === EACH_FIELD) && !initial && !object.members)
      this.runSetters(object, field, from);
    if (!world.program.accessors.has(field) || object.members) return this.write(object, { field, from, initial });
    const setters = this.slot(object, setterOf(field)).all;
    const plain = once(() => this.write(object, { field, from, initial }));
    world.graph.listen(setters, ({ value }) => (value.kind === "object" ? undefined : plain()));
    connect(world, from, this.setterArgument(object, field));
  }

  write(object: HeapObject, given: Write): void {
    const isElement =
      this.isA(object, "Array") && (given.field === ANY_FIELD || given.field === ANY_INDEX || isIndex(given.field));
    const write = isElement ? { ...given, field: ANY_FIELD } : given;
    const { field, initial } = write;
    const { tags, origin } = object.allocation;
    if (object.members) return this.writeToMembers(object, given);
    if (initial && tags.has(field)) return;
    (object.writes ??= []).push(write);
    if (field === ANY_FIELD || field === EACH_FIELD || field === ANY_INDEX) {
      for (const [name, slot] of [...(object.slots ?? [])]) this.apply(object, write, name, slot);
    } else {
      for (const name of [field, ANY_FIELD, ANY_INDEX]) {
        const slot = object.slots?.get(name);
        if (slot) this.apply(object, write, name, slot);
      }
    }
    if (isElement)
      this.write(object, {
        field: LENGTH,
        from: setOf(this.world, originate(Scalar.computed("count"), origin)),
        initial,
      });
    if (tags.has(field) || (tags.size > 0 && (field === ANY_FIELD || field === EACH_FIELD))) {
      this.world.graph.whenInhabited(write.from, () => this.retag(object));
    }
    if (object.escaped) this.observer.written(object, write);
  }

  /** Makes `merged` stand for `member` too: it holds what the member holds, and hands on what is written to it. */
  absorb(merged: HeapObject, member: HeapObject): void {
    if (merged.members!.has(member)) return;
    merged.members!.add(member);
    (member.base.mergedInto ??= []).push(merged);
    member.operands.forEach(
      (operand, index) => member.allocation.closure && connect(this.world, operand, merged.operands[index]!),
    );
    for (const [field, slot] of [...(merged.slots ?? [])]) this.gather(member, field, slot);
    for (const { field, from, initial } of [...(merged.writes ?? [])]) this.store(member, field, from, initial);
    if (member.base.retagged) this.retag(merged);
    if (merged.escaped) this.world.escape(this.self(member), merged.escaped);
  }

  slot(object: HeapObject, field: string): Slot {
    const { view } = object;
    const refinement = view?.refinement.fields.get(
      isIndex(field) && view.refinement.fields.has(ANY_FIELD) ? ANY_FIELD : field,
    );
    if (view && !refinement) return this.slot(view.of, field);
    let slot = object.slots?.get(field);
    if (slot !== undefined) return slot;
    (object.slots ??= new Map()).set(field, (slot = { all: newSet(object.base.family), written: undefined }));
    const { all } = slot;
    if (view) {
      this.world.narrow(this.slot(view.of, field).all, refinement!, (fact) => this.world.graph.add(all, fact));
      slot.written = this.written(view.of, field);
      connect(this.world, slot.written, all);
    } else if (object.members) {
      // A chain of merged objects may be as long as the program, so it is not followed on the stack.
      const members = [...object.members];
      this.world.graph.defer(() => members.forEach((member) => this.gather(member, field, slot)));
    } else {
      this.initialise(object, field, all);
      for (const write of [...(object.writes ?? [])]) this.apply(object, write, field, slot);
      if (object.escaped) this.observer.read(object, field);
    }
    return slot;
  }

  written(object: HeapObject, field: string): ValueSet {
    const slot = this.slot(object, field);
    if (slot.written === undefined) {
      const written = (slot.written = newSet(object.base.family));
      connect(this.world, written, slot.all);
      const members = [...(object.members ?? [])];
      if (members.length > 0)
        this.world.graph.defer(() =>
          members.forEach((member) => connect(this.world, this.written(member, field), written)),
        );
    }
    return slot.written;
  }

  isA(object: HeapObject, builtin: string): boolean {
    return object.class !== undefined && extendsClass(object.class, this.world.program.builtinClass(builtin)) === true;
  }

  self(object: HeapObject): Fact<HeapObject> {
    return originate(object, object.allocation.origin);
  }

  private gather(member: HeapObject, field: string, slot: Slot): void {
    connect(this.world, this.slot(member, field).all, slot.all);
    if (slot.written) connect(this.world, this.written(member, field), slot.written);
  }

  private writeToMembers(merged: HeapObject, { field, from, initial }: Write): void {
    let relay = merged.writes?.find((write) => write.field === field && write.initial === initial);
    if (relay === undefined) {
      const [members, inbox] = [[...merged.members!], newSet(merged.family)];
      (merged.writes ??= []).push((relay = { field, from: inbox, initial }));
      this.world.graph.defer(() => members.forEach((member) => this.store(member, field, inbox, initial)));
    }
    connect(this.world, from, relay.from);
  }

  private retag(object: HeapObject): void {
    const pending = [object];
    for (const each of pending) {
      if (each.retagged) continue;
      each.retagged = true;
      this.observer.retagged(each);
      for (const merged of each.mergedInto ?? []) pending.push(merged);
    }
  }

  /** Lets a write reach one slot, if it may touch that field. */
  private apply(object: HeapObject, { field, from, initial }: Write, name: string, slot: Slot): void {
    if (!touches(field, name, this.isA(object, "Array"))) return;
    const to = initial ? slot.all : this.written(object, name);
    if (field === EACH_FIELD)
      this.world.narrow(fieldOf(this.world, from, name), present, (fact) => this.world.graph.add(to, fact));
    else connect(this.world, from, to);
  }

  /** What the field holds when the object has been built. */
  private initialise(object: HeapObject, field: string, to: ValueSet): void {
    const { world } = this;
    const { entries, tags } = object.allocation;
    const tag = tags.get(field);
    const isIterable = object.class !== undefined || entries.some((entry) => entry.field === "@@iterator");
    const iterates = field === ITERATED || (isIndex(field) && isIterable && !this.isA(object, "Array"));
    if (tag) return world.graph.add(to, originate(tag.scalar, tag.origin));
    if (iterates) this.iterate(object, field, to);
    if (field === ANY_FIELD || field === ANY_INDEX) return this.initialiseAll(object, field, to);
    if (field === ANY_INHERITED) return this.initialiseInherited(object, to);
    if (field !== ITERATED) this.lookUp(object, field, entries.length - 1, to);
    if (world.program.accessors.has(field) && !isPrototype(object)) this.runGetters(object, field, to);
  }

  /** An object is iterated once, if it turns out to have an iterator. A destructuring reads the result by index. */
  private iterate(object: HeapObject, field: string, to: ValueSet): void {
    const { world } = this;
    if (field !== ITERATED) return connect(world, this.slot(object, ITERATED).all, to);
    const run = once(() =>
      world.invoke(
        this.models.global("$iterate"),
        undefined,
        [setOf(world, this.self(object))],
        to,
        object.allocation.origin,
      ),
    );
    for (const name of ["@@iterator", "@@asyncIterator"]) {
      world.graph.listen(this.slot(object, name).all, ({ value }) => {
        const fn = value.kind === "object" ? value.allocation.closure?.fn : undefined;
        const model = fn !== undefined && world.program.functions[fn]!.span.source.model;
        if (model && this.isA(object, "Set")) connect(world, this.slot(object, CONTENT).all, to);
        else if (model && this.isA(object, "Map"))
          world.graph.add(
            to,
            this.models.pair(this.slot(object, KEY).all, this.slot(object, CONTENT).all, object.allocation.origin),
          );
        else if (value.kind === "object") run();
        else if (value.kind === "outside") {
          world.escape(this.self(object), value.source);
          world.fromOutside(undefined, value.source, object.allocation.origin, to);
        }
      });
    }
  }

  /** Looks for the field from the entry at `index` back, and then in the prototype. */
  private lookUp(object: HeapObject, field: string, index: number, to: ValueSet): void {
    const { world } = this;
    const { entries, closure, model, origin } = object.allocation;
    const isArray = model === "Array";
    for (; index >= 0; index--) {
      const { field: name, part } = entries[index]!;
      if (name === field && isArray && field === LENGTH && typeof part === "number")
        return this.asLength(object.operands[part]!, to);
      if (name === field) return this.supply(object, part, to);
      if (name === ANY_FIELD && touches(name, field, isArray)) this.supply(object, part, to);
      if (name !== EACH_FIELD) continue;
      const before = index - 1;
      // A spread copies own fields only, and makes plain fields of accessors.
      const isSpread = model === undefined && !isPrototype(object);
      if (isSpread && field.startsWith(setterOf(""))) world.graph.add(to, originate(Scalar.absent, origin));
      return this.inherit(
        object.operands[part as number]!,
        field,
        to,
        once(() => this.lookUp(object, field, before, to)),
        isSpread,
      );
    }
    if (isIndex(field) && this.isA(object, "Array")) return;
    const absent = (): void => world.graph.add(to, originate(Scalar.absent, origin));
    if (closure && field === "prototype") {
      if (!closure.class) world.graph.add(to, this.models.emptyObject(origin));
    } else if (object.prototype) {
      const fallback = closure
        ? once(() => this.inherit(this.models.prototype("Function"), field, to, absent))
        : absent;
      this.inherit(object.prototype, field, to, fallback);
    } else if (field in Object.prototype && !origin.span.source.model)
      this.inherit(this.models.prototype("Object"), field, to, absent);
    else absent();
  }

  /** Takes the field from each of `sources`, and runs `otherwise` if one may lack it. */
  private inherit(sources: ValueSet, field: string, to: ValueSet, otherwise: () => void, own = false): void {
    const { world } = this;
    const found = newSet();
    world.graph.listen(sources, (source) => {
      const { value } = source;
      if (own && value.kind === "object" && this.mayInherit(value, field)) otherwise();
      if (value.kind === "object") return connect(world, this.slot(value, field).all, found);
      const isOwnToProgram = isHidden(field) && field !== ANY_FIELD && field !== ANY_INDEX;
      if (value.kind === "scalar" || isOwnToProgram || this.models.mayBeNullish(value)) otherwise();
      if (value.kind === "outside" && !isOwnToProgram) world.load(source, field, found);
    });
    world.graph.listen(found, (fact) => {
      const { value } = fact;
      if (value === Scalar.absent || (value.kind === "outside" && this.models.mayBeNullish(value))) otherwise();
      if (value !== Scalar.absent) world.graph.add(to, fact);
    });
  }

  /** Whether the object may have the field without its being an enumerable one of its own. */
  private mayInherit({ class: info, prototype, allocation }: HeapObject, field: string): boolean {
    if (prototype === undefined) return allocation.model !== undefined;
    return ((info && this.models.membersOf(info).get(field)?.kind) ?? "method") === "method";
  }

  private initialiseAll(object: HeapObject, any: string, to: ValueSet): void {
    const { world } = this;
    const { entries, tags, model, closure, positional } = object.allocation;
    for (const { field, part } of entries) {
      if (field === EACH_FIELD) this.inherit(object.operands[part as number]!, any, to, () => {});
      else if (
        touches(field, any, model === "Array") &&
        !(positional && field !== ANY_FIELD) &&
        field !== "constructor"
      ) {
        this.supply(object, part, to);
        if (world.program.accessors.has(field) && !isPrototype(object))
          connect(world, this.slot(object, field).all, to);
      }
    }
    if (model === undefined && !closure && any === ANY_FIELD)
      for (const field of tags.keys()) connect(world, this.slot(object, field).all, to);
  }

  private initialiseInherited(object: HeapObject, to: ValueSet): void {
    const { world } = this;
    const { entries, model, closure } = object.allocation;
    for (const [field] of object.class ? this.models.membersOf(object.class) : []) {
      if (world.program.accessors.has(field)) connect(world, this.slot(object, field).all, to);
    }
    const isPlatform = this.models.isModelled(object.class) || (closure && !closure.class);
    const sources =
      model === "Object" ? entries.map(({ part }) => object.operands[part as number]) : [object.prototype];
    for (const source of isPlatform ? [] : sources)
      if (source) for (const any of [ANY_FIELD, ANY_INHERITED]) this.inherit(source, any, to, () => {});
  }

  private supply(object: HeapObject, part: Part, to: ValueSet): void {
    if (typeof part === "number") connect(this.world, object.operands[part]!, to);
    else this.world.graph.add(to, originate(part.scalar, part.origin));
  }

  /** The length of a spread of what is no array is any number. */
  private asLength(from: ValueSet, to: ValueSet): void {
    const { graph } = this.world;
    graph.listen(from, (fact) => {
      const isNumber =
        fact.value.kind === "outside"
          ? !fact.value.type.opaque
          : fact.value.kind === "scalar" && !(fact.value.refinement.sorts & NULLISH);
      graph.add(to, isNumber ? fact : advance(fact, Scalar.computed("number")));
    });
  }

  /** A write that names no field may be to any that has a setter. */
  private runSetters(object: HeapObject, field: string, from: ValueSet): void {
    const { world } = this;
    const { entries, closure, model } = object.allocation;
    const hasClass = closure ? closure.class : object.class && !this.models.isModelled(object.class);
    const mayInherit = hasClass || model === "Object";
    for (const name of mayInherit ? world.program.setters : entries.map((entry) => entry.field)) {
      if (!world.program.setters.has(name)) continue;
      const setters = this.slot(object, setterOf(name)).all;
      const run = once(() => {
        const [given, to] = [
          field === EACH_FIELD ? fieldOf(world, from, name) : from,
          this.setterArgument(object, name),
        ];
        world.narrow(given, present, (fact) => world.graph.add(to, fact));
      });
      world.graph.listen(setters, ({ value }) => (value.kind === "object" ? run() : undefined));
    }
  }

  /** All writes to one field of one object share one call of its setter, which may itself be among the writers. */
  private setterArgument(object: HeapObject, field: string): ValueSet {
    const { world } = this;
    const setters = this.slot(object, setterOf(field)).all;
    let given = this.setterArguments.get(setters);
    if (given === undefined) {
      const args = [(given = newSet())];
      this.setterArguments.set(setters, given);
      world.graph.whenInhabited(given, () =>
        world.invoke(setters, this.self(object), args, undefined, object.allocation.origin),
      );
    }
    return given;
  }

  private runGetters(object: HeapObject, field: string, initial: ValueSet): void {
    const { world } = this;
    world.graph.listen(this.slot(object, getterOf(field)).all, (getter) => {
      const id = getter.value.kind === "object" ? getter.value.allocation.closure?.fn : undefined;
      if (id === undefined) return;
      // A getter may answer differently each time, as if the field had been written, unless it only gives a literal.
      const isConstant = world.program.functions[id]!.values.every(({ op }) => op === "literal" || op === "this");
      world.invoke(
        setOf(world, getter),
        this.self(object),
        [],
        isConstant ? initial : this.written(object, field),
        getter.origin,
      );
    });
  }

  /** Awaiting what is no promise gives it back, unless it has a `then` of its own. */
  private awaitPlain(fact: Fact<HeapObject>, to: ValueSet): void {
    const { world } = this;
    world.graph.add(to, fact);
    if (fact.value.allocation.model !== undefined) return;
    world.graph.listen(fieldOfOne(world, fact, "then"), (then) => {
      if (then.value.kind !== "object" || !then.value.allocation.closure) return;
      world.invokeFromOutside(then as Fact<HeapObject>, fact, OUTSIDE);
      world.fromOutside(undefined, OUTSIDE, then.origin, to);
    });
  }
}

/** Whether a write to `written` may be seen by a read of `read`. */
function touches(written: string, read: string, isArray: boolean): boolean {
  if (written === read) return true;
  const isElement = (field: string): boolean =>
    field === ANY_INDEX || field === ANY_FIELD || field === EACH_FIELD || isIndex(field);
  const isWide = (field: string): boolean => field === ANY_FIELD || field === EACH_FIELD;
  if (isArray && written === EACH_FIELD && !isHidden(read)) return true;
  if (isArray || written === ANY_INDEX || read === ANY_INDEX)
    return isElement(written) && isElement(read) && !(isIndex(written) && isIndex(read));
  return isWide(written)
    ? read === ANY_FIELD || (!isHidden(read) && read !== "prototype")
    : read === ANY_FIELD && !isHidden(written) && written !== "prototype";
}

const present = Refinement.of({ sorts: ALL & ~Sort.absent });

/** A class's prototype holds its getters, but they run on its instances. */
const isPrototype = (object: HeapObject): boolean =>
  object.allocation.entries.some(({ field }) => field === "constructor");
