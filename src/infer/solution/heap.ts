// The fields of the program's objects. A field's set is made when it is first read, and holds all that it ever held.

import { extendsClass } from "../../core/constructors.ts";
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
import { Refinement } from "../../solve/refinement.ts";
import type { Trail } from "../constraints/operations.ts";
import { OUTSIDE, Scalar } from "../values.ts";
import { Accessors } from "./accessors.ts";
import { Construction } from "./construction.ts";
import type { Models } from "./models.ts";
import { advance, type Fact, type HeapObject, originate, type Slot, type ValueSet, type Write } from "./objects.ts";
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
      this.accessors.runSetters(object, field, from);
    if (!world.program.accessors.has(field) || object.members) return this.write(object, { field, from, initial });
    const setters = this.slot(object, setterOf(field)).all;
    const plain = once(() => this.write(object, { field, from, initial }));
    world.graph.listen(setters, ({ value }) => (value.kind === "object" ? undefined : plain()));
    connect(world, from, this.accessors.setterArgument(object, field));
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
      this.construction.initialise(object, field, all);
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
      this.world.narrow(fieldOf(this.world, from, name), Refinement.present, (fact) => this.world.graph.add(to, fact));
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
