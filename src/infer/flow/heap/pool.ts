// The objects that one cover stands for. A read or a write through the cover goes by the name of the field alone, so
// it costs no more than the objects that have such a field.

import { cached } from "../../../core/cached.ts";
import { ANY_FIELD, ANY_INDEX, ANY_INHERITED, EACH_FIELD, isHidden, LENGTH, plainField } from "../../../core/fields.ts";
import { Refinement, Sort } from "../../../solve/refinement.ts";
import type { HeapObject, Listener, Member, Sets, Values } from "../facts.ts";
import { BLURRED, type Cover, COVERS, DICTIONARIES, FUNCTIONS, OBJECT_COVERS, RECORDS } from "../unknowns.ts";
import type { Reading } from "./construction.ts";
import { classOf, isPrototype, type Objects } from "./objects.ts";
import { Roll } from "./roll.ts";
import { isElement, type Slots } from "./slots.ts";

const TAG_LIKE = Refinement.of({ sorts: Sort.string | Sort.number | Sort.bigint | Sort.true | Sort.false });

const isComputed = (field: string): boolean =>
  field === ANY_FIELD || field === ANY_INDEX || field === ANY_INHERITED || field === EACH_FIELD;

/**
 * A set for what goes through a cover under this name. It holds covers in turn, so that the work on widened values stays
 * small. Only the functions under a fixed name are kept apart, for the sake of the call graph.
 */
export function coarseSet(sets: Sets, field: string): Values {
  return sets.coarse(isComputed(field) ? COVERS : OBJECT_COVERS);
}

export class Pool {
  readonly members = new Roll<HeapObject>();
  /** It takes the writes through the cover, and each member holds what it holds. */
  readonly shadow: HeapObject;
  /** The unknown values whose fields some member has copied or inherits. */
  readonly links = new Roll<Member>();

  /** The members, and the objects whose fields they have copied. */
  private readonly indexed = new Roll<HeapObject>();
  /** Those of them that have or inherit a field of each name. */
  private readonly holders = new Map<string, Roll<HeapObject>>();
  /** What they hold under computed keys. */
  private readonly keyed: Values;
  /** What is written through the cover under each name. */
  private readonly named = new Map<string, Values>();
  private readonly fields = new Map<string, Values>();
  private readonly flags = new Map<string, Values>();
  private readonly waiting = new Map<HeapObject, (() => void)[]>();

  constructor(
    readonly cover: Cover,
    private readonly sets: Sets,
    private readonly slots: Slots,
    private readonly objects: Objects,
    private readonly heap: Reading,
  ) {
    this.shadow = objects.shadow(cover);
    this.keyed = coarseSet(sets, ANY_FIELD);
    slots.watchContents(this.shadow, ({ field, from }) => sets.listen(from, this.writtenAs(field)));
  }

  admit(object: HeapObject): void {
    if (this.members.items.has(object)) return;
    this.members.add(object);
    this.slots.watchSlots(object, (field, slot) => {
      const written = this.isNamedOnly(object, field) ? this.writtenAs(field) : this.slots.of(this.shadow, field);
      this.sets.listen(written, slot);
    });
    this.index(object);
    const info = classOf(object);
    const inherits = object.closure
      ? object.closure.class?.base !== undefined
      : !(info && this.cover.model && this.objects.isModelled(info));
    if (inherits && object.prototype) this.fileInherited(object, object.prototype, new Set());
    for (const task of this.waiting.get(object) ?? []) task();
    this.waiting.delete(object);
  }

  whenAdmitted(object: HeapObject, task: () => void): void {
    if (this.members.items.has(object)) task();
    else cached(this.waiting, object, () => []).push(task);
  }

  /** Runs `task` if some member has a field of that name, or is given one by name. */
  whenFiled(name: string, task: () => void): void {
    const { sets } = this;
    const flag = cached(this.flags, name, () => {
      const raised = sets.setOf();
      this.filed(name).watch(() => sets.add(raised, Refinement.undefined));
      sets.when(
        this.writtenAs(name),
        () => true,
        () => sets.add(raised, Refinement.undefined),
      );
      return raised;
    });
    sets.when(flag, () => true, task);
  }

  /** What the field holds in any member. */
  field(name: string): Values {
    const { sets } = this;
    const field = this.cover.model === "Array" && isElement(name) ? ANY_FIELD : name;
    return cached(this.fields, field, () => {
      const values = coarseSet(sets, field);
      if (!isHidden(field)) sets.add(values, Refinement.absent);
      sets.when(
        values,
        (item) => item.kind === "refinement" && item.overlaps(TAG_LIKE),
        () => sets.add(values, BLURRED),
      );
      sets.defer(() => {
        this.holdersOf(field).watch((holder) => sets.listen(this.slots.of(holder, field), values));
        this.unfiled(field, values, true);
        this.builtIn(field, values);
      });
      return values;
    });
  }

  /** Hands on each member's own or inherited method of that name, with what it is to be called on. */
  methods(name: string, listenerFor: (receiver: Member) => Listener): void {
    const receiverOf = (holder: HeapObject): Member => (this.members.items.has(holder) ? holder : this.cover);
    this.holdersOf(name).watch((holder) =>
      this.sets.listen(this.slots.of(holder, name), listenerFor(receiverOf(holder))),
    );
    this.unfiled(name, listenerFor(this.cover), this.cover === RECORDS || this.cover === DICTIONARIES);
  }

  /** Hands on the member of that name that the platform gives the whole family. */
  builtIn(field: string, listener: Listener): void {
    const model = this.cover === FUNCTIONS ? "Function" : (this.cover.model ?? "Object");
    if (isHidden(field) || (model === "Object" && !(field in Object.prototype))) return;
    this.sets.listen(this.heap.prototypeOf(model), (prototype) => this.heap.load(prototype, field, listener));
  }

  /** The objects in whose entries and writes a read of the field may find its value. */
  sourcesOf(field: string): HeapObject[] {
    const keyed = isHidden(field) ? [] : (this.holders.get(ANY_FIELD)?.items ?? []);
    return [...new Set([...this.holdersOf(field).items, ...keyed])];
  }

  /** Whether only a write that names the field can change it: a widened object is used as its class declares. */
  isNamedOnly(object: HeapObject, field: string): boolean {
    const info = classOf(object);
    const kind = info && this.objects.membersOf(info).get(field)?.kind;
    if (kind !== undefined) return kind !== "field";
    return isPrototype(object) || (object.model !== undefined && !isElement(field) && field !== LENGTH);
  }

  /** Hands on what may be in the field of an object that is not filed under its name. */
  private unfiled(field: string, listener: Listener, byAnyKey: boolean): void {
    const { sets } = this;
    sets.listen(byAnyKey ? this.slots.of(this.shadow, field) : this.writtenAs(field), listener);
    if (byAnyKey && !isHidden(field) && this.cover.model !== "Array") sets.listen(this.keyed, listener);
    this.links.watch((link) => this.heap.load(link, field, listener));
  }

  private writtenAs(field: string): Values {
    return cached(this.named, field, () => coarseSet(this.sets, field));
  }

  private holdersOf(field: string): Roll<HeapObject> {
    const isAny = isComputed(field) || (this.cover.model === "Array" && isElement(field));
    return isAny ? this.indexed : this.filed(plainField(field));
  }

  private filed(name: string): Roll<HeapObject> {
    return cached(this.holders, name, () => new Roll());
  }

  /** Files the object under the name of each field that it has or gets. */
  private index(object: HeapObject): void {
    if (this.indexed.items.has(object)) return;
    this.indexed.add(object);
    this.slots.watchContents(object, ({ field, from }) => {
      if (field === EACH_FIELD) this.eachSource(from, (source) => this.index(source));
      else this.file(object, field, from);
    });
  }

  private fileInherited(heir: HeapObject, prototypes: Values, seen: Set<HeapObject>): void {
    this.eachSource(prototypes, (prototype) => {
      if (seen.has(prototype)) return;
      seen.add(prototype);
      this.slots.watchContents(prototype, ({ field, from }) => {
        if (field === EACH_FIELD) this.fileInherited(heir, from, seen);
        else this.file(heir, field, from);
      });
      if (prototype.closure?.class?.base !== undefined) this.fileInherited(heir, prototype.prototype!, seen);
    });
  }

  private file(holder: HeapObject, field: string, from: Values): void {
    if (isComputed(field) && this.cover.model !== "Array") this.sets.listen(from, this.keyed);
    this.filed(isComputed(field) ? ANY_FIELD : plainField(field)).add(holder);
  }

  private eachSource(sources: Values, visit: (source: HeapObject) => void): void {
    this.sets.listen(sources, (source) => {
      if (source.kind === "object") this.sets.defer(() => visit(source));
      else if (source.kind === "unknown" && source !== BLURRED && source !== this.cover) this.links.add(source);
    });
  }
}
