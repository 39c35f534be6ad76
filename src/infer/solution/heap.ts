// The fields of the program's objects. A field's set is made when it is first read, and holds all that it ever held.

import type { ClassInfo } from "../../core/constructors.ts";
import {
  ANY_FIELD,
  ANY_INDEX,
  AWAITED,
  CONTENT,
  EACH_FIELD,
  isIndex,
  ITERATED,
  LENGTH,
  setterOf,
} from "../../core/fields.ts";
import { lastStep } from "../../solve/constraints.ts";
import { Edge } from "../../solve/graph.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Trail } from "../constraints/operations.ts";
import { OUTSIDE, Scalar } from "../values.ts";
import { Accessors } from "./accessors.ts";
import { Construction } from "./construction.ts";
import type { Models } from "./models.ts";
import { type Fact, type HeapObject, originate, type Slot, type ValueSet, type Write } from "./objects.ts";
import { connect, fieldOf, fieldOfOne, newSet, once, setOf } from "./sets.ts";
import { type Slots, touches } from "./slots.ts";
import type { World } from "./world.ts";

export interface HeapObserver {
  /** A tag of the object may now be overwritten. */
  retagged(object: HeapObject): void;
  /** An object that has escaped has a new slot, or a new write. */
  read(object: HeapObject, field: string): void;
  written(object: HeapObject, write: Write): void;
}

const zero = Refinement.literal(0);

export class Heap implements Slots {
  private readonly accessors: Accessors;
  private readonly construction: Construction;

  constructor(
    private readonly world: World,
    models: Models,
    private readonly observer: HeapObserver,
  ) {
    this.accessors = new Accessors(world, this, models);
    this.construction = new Construction(world, this, models, this.accessors);
  }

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
    graph.listen(this.slot(object, field).all, new Edge(to, trail, fact));
    if (isArray && isIndex(field)) this.loadHole(fact, field, to, trail);
  }

  store({ base: object }: HeapObject, field: string, from: ValueSet, initial: boolean): void {
    const { world } = this;
    if ((field === ANY_FIELD || field === EACH_FIELD) && !initial && !object.members)
      this.accessors.runSetters(object, field, from);
    if (!world.program.accessors.has(field) || object.members) return this.write(object, { field, from, initial });
    this.storeOrSet(object, { field, from, initial });
  }

  private storeOrSet(object: HeapObject, write: Write): void {
    const { world } = this;
    const plain = once(() => this.write(object, write));
    const setters = this.slot(object, setterOf(write.field)).all;
    world.graph.listen(setters, ({ value }) => (value.kind === "object" ? undefined : plain()));
    connect(world, write.from, this.accessors.setterArgument(object, write.field));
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
    const { slots } = object;
    if (slots && (field === ANY_FIELD || field === EACH_FIELD || field === ANY_INDEX)) {
      for (const name of [...slots.keys()]) this.apply(object, write, name);
    } else if (slots) {
      for (const name of [field, ANY_FIELD, ANY_INDEX]) if (slots.has(name)) this.apply(object, write, name);
    }
    if (isElement && !object.grown) {
      object.grown = !initial;
      const from = setOf(originate(Scalar.computed("count"), origin));
      this.write(object, { field: LENGTH, from, initial });
    }
    if (tags.size > 0 && (tags.has(field) || field === ANY_FIELD || field === EACH_FIELD))
      this.world.graph.whenInhabited(write.from, this.retag.bind(this, object));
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
    for (const [field, slot] of [...(merged.slots ?? [])]) this.gather(field, slot, member);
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
      this.world.narrow(this.slot(view.of, field).all, refinement!, all);
      slot.written = this.written(view.of, field);
      connect(this.world, slot.written, all);
    } else if (object.members) {
      this.forMembers(object, this.gather.bind(this, field, slot));
    } else {
      this.construction.initialise(object, field, all);
      const { writes } = object;
      for (let index = 0, count = writes?.length ?? 0; index < count; index++)
        this.apply(object, writes![index]!, field);
      if (object.escaped) this.observer.read(object, field);
    }
    return slot;
  }

  written(object: HeapObject, field: string): ValueSet {
    const slot = this.slot(object, field);
    if (slot.written === undefined) {
      connect(this.world, (slot.written = newSet(object.base.family)), slot.all);
      if (object.members) this.forMembers(object, this.gatherWritten.bind(this, field, slot));
    }
    return slot.written;
  }

  isA(object: HeapObject, builtin: string): boolean {
    for (let link: ClassInfo["parent"] = object.class; typeof link === "object"; link = link.parent)
      if (link.name === builtin && link === this.world.program.builtinClass(builtin)) return true;
    return false;
  }

  self(object: HeapObject): Fact<HeapObject> {
    return originate(object, object.allocation.origin);
  }

  /** A read of an element gives `undefined` if the array may be too short. */
  private loadHole({ value: array, origin }: Fact<HeapObject>, index: string, to: ValueSet, trail?: Trail): void {
    const miss = (): void => this.world.graph.add(to, originate(Scalar.undefined, trail ? lastStep(trail) : origin));
    if (index !== "0" && !array.allocation.entries.some(({ field }) => field === index)) miss();
    else this.world.whenMeets(this.slot(array, LENGTH).all, zero, miss);
  }

  /** For the members that it has now. A chain of merged objects may be as long as the program, so this is put off. */
  private forMembers(merged: HeapObject, action: (member: HeapObject) => void): void {
    const members = [...merged.members!];
    if (members.length > 0) this.world.graph.defer(() => members.forEach((member) => action(member)));
  }

  private gather(field: string, slot: Slot, member: HeapObject): void {
    connect(this.world, this.slot(member, field).all, slot.all);
    this.gatherWritten(field, slot, member);
  }

  private gatherWritten(field: string, { written }: Slot, member: HeapObject): void {
    if (written) connect(this.world, this.written(member, field), written);
  }

  private writeToMembers(merged: HeapObject, { field, from, initial }: Write): void {
    let relay = merged.writes?.find((write) => write.field === field && write.initial === initial);
    if (relay === undefined) {
      const inbox = newSet(merged.family);
      (merged.writes ??= []).push((relay = { field, from: inbox, initial }));
      this.forMembers(merged, (member) => this.store(member, field, inbox, initial));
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
  private apply(object: HeapObject, { field, from, initial }: Write, name: string): void {
    if (!touches(field, name, this.isA(object, "Array"))) return;
    const to = initial ? this.slot(object, name).all : this.written(object, name);
    if (field === EACH_FIELD) this.world.narrow(fieldOf(this.world, from, name), Refinement.present, to);
    else connect(this.world, from, to);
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
