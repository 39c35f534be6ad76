// What code that is not in the program can do with a value that it gets hold of.
//
// It reads every field that it can see, calls every function that it finds, and assigns the public fields of classes.
// A library also writes to plain data and to collections. And the value may come back in as an outside value.

import { cached } from "../../../core/cached.ts";
import {
  ANY_FIELD,
  ANY_INDEX,
  CONTENT,
  EACH_FIELD,
  getterOf,
  isHidden,
  KEY,
  LENGTH,
  plainField,
  PROPS,
  RESULT,
  SENT,
  setterOf,
  staticName,
} from "../../../core/fields.ts";
import type { Program } from "../../../core/program.ts";
import type { Member as Declared } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { type HeapObject, isTopLevel, type Item, type Member, type Sets, type Values } from "../facts.ts";
import { CLIENT, LIBRARY, type Outside } from "../unknowns.ts";
import type { Heap } from "./heap.ts";
import { classOf, hasUnknownAncestor, isCollection, isPrototype } from "./objects.ts";
import { isElement } from "./slots.ts";

/** Lets outside code call a function: as a method, if there is a receiver. */
export type Invoke = (callee: HeapObject, receiver: Member | undefined, by: Outside) => void;

/** The hidden fields that stand for what a built-in hands to whoever holds it. */
const CONTENTS: ReadonlySet<string> = new Set([ANY_FIELD, ANY_INDEX, EACH_FIELD, KEY, CONTENT, RESULT]);

export class Escapes {
  private readonly escaped = new Map([CLIENT, LIBRARY].map((by) => [by, new Set<Member | Values>()]));
  /** The instances that outside code has made, perhaps of a subclass of its own. */
  private readonly extensible = new Set<HeapObject>();
  private readonly copied = new Map([CLIENT, LIBRARY].map((by) => [by, new Set<HeapObject>()]));
  private readonly exposed: HeapObject[] = [];
  private readonly written = new Map<string, Values>();
  private readonly listeners = new Map<Outside, (item: Item) => void>();

  constructor(
    private readonly program: Program,
    private readonly sets: Sets,
    private readonly heap: Heap,
    private readonly invoke: Invoke,
  ) {
    heap.slots.watchContents(heap.outside, ({ field, from }) => {
      this.escapeAll(from, CLIENT);
      sets.listen(from, this.writtenOutside(isElement(field) ? ANY_FIELD : field));
      if (field === LENGTH) sets.listen(from, this.writtenOutside(ANY_FIELD));
    });
  }

  escapeAll(values: Values, by: Outside): void {
    const escaped = this.escaped.get(by)!;
    if (escaped.has(values)) return;
    escaped.add(values);
    this.sets.listen(
      values,
      cached(this.listeners, by, () => (item) => this.escape(item, by)),
    );
  }

  escape(item: Item, by: Outside): void {
    const escaped = this.escaped.get(by)!;
    if (item.kind === "refinement" || escaped.has(item)) return;
    const isFirst = !this.hasEscaped(item);
    escaped.add(item);
    if (item.kind === "object") this.sets.defer(() => this.expose(item, by, isFirst));
    else if (item.is === "cover") this.heap.poolOf(item).members.watch((member) => this.escape(member, by));
  }

  /** An instance that outside code constructs. */
  adopt(instance: HeapObject, by: Outside): void {
    this.extensible.add(instance);
    this.escape(instance, by);
  }

  objects(): readonly HeapObject[] {
    return this.exposed;
  }

  hasEscaped(member: Member): boolean {
    return this.escaped.get(CLIENT)!.has(member) || this.escaped.get(LIBRARY)!.has(member);
  }

  /** Whether outside code may write to the field of the object. */
  isWritable(object: HeapObject, field: string): boolean {
    return [CLIENT, LIBRARY].some((by) => this.escaped.get(by)!.has(object) && this.mayWrite(object, field, by));
  }

  /** Whether the program's writes through outside values may be to the field of this object. */
  isAliased(object: HeapObject, field: string): boolean {
    if (!this.hasEscaped(object) || this.declared(object, field)?.kind === "readonly") return false;
    return isContent(object, field) ? isCollection(object) : this.program.writtenFields.has(field) && !isHidden(field);
  }

  private expose(object: HeapObject, by: Outside, isFirst: boolean): void {
    const { sets, heap } = this;
    const { closure, prototype } = object;
    if (this.isPlatforms(object)) return;
    if (isFirst) this.exposed.push(object);
    if (closure) this.invoke(object, undefined, by);
    if (closure?.class?.base !== undefined) this.escapeAll(prototype!, by);
    this.reveal(object, by);
    this.revealInherited(object, by);
    heap.slots.watchSlots(object, (field, slot) => {
      if (this.mayWrite(object, field, by)) sets.add(slot, by);
      if (!isFirst || !this.isAliased(object, field)) return;
      // All collections share what is written to outside ones. It has escaped, so an outside value stands for it.
      if (!isContent(object, field)) return sets.listen(this.writtenOutside(field), slot);
      const isSize = field === LENGTH || field === "size";
      const written = this.writtenOutside(
        field === KEY || field === CONTENT ? field : isSize && object.model !== "Array" ? CONTENT : ANY_FIELD,
      );
      sets.when(
        written,
        () => true,
        () => sets.add(slot, isSize ? Refinement.numbers : by),
      );
    });
  }

  /** What the program writes to outside values under just this name. */
  private writtenOutside(field: string): Values {
    return cached(this.written, field, () => this.sets.setOf());
  }

  /** The outside reads what the object has or gets. */
  private reveal(object: HeapObject, by: Outside): void {
    this.heap.slots.watchContents(object, ({ field, from }) => {
      if (field === PROPS && by.writes) this.escapeAll(from, by);
      if (!this.isVisible(object, field)) return;
      if (field === EACH_FIELD) this.revealCopied(from, by, object);
      else if (object.model !== undefined && isContent(object, field)) this.escapeAll(from, by);
      else this.offer(from, object, by);
    });
    this.heap.poolOf(object.cover).whenAdmitted(object, () => this.revealShadow(object, by));
  }

  /** What is written through a cover may be written to any of its members. */
  private revealShadow({ cover }: HeapObject, by: Outside): void {
    const { shadow } = this.heap.poolOf(cover);
    const copied = this.copied.get(by)!;
    if (copied.has(shadow)) return;
    copied.add(shadow);
    this.heap.slots.watchContents(shadow, ({ field, from }) => {
      if (!isHidden(field) || CONTENTS.has(field)) this.offer(from, cover, by);
    });
  }

  /** The sources of a spread keep to themselves. What was copied from them does not. */
  private revealCopied(sources: Values, by: Outside, receiver: HeapObject): void {
    const seen = new Set<HeapObject>();
    const visit = (values: Values): void =>
      this.sets.listen(values, (source) => {
        if (source.kind !== "object") return this.escape(source, by);
        if (seen.has(source) || this.isPlatforms(source)) return;
        seen.add(source);
        this.heap.slots.watchContents(source, ({ field, from }) => {
          if (field === EACH_FIELD) this.sets.defer(() => visit(from));
          else if (this.isVisible(isPrototype(source) ? receiver : source, field) && field !== "constructor")
            this.offer(from, receiver, by);
        });
        this.heap.poolOf(source.cover).whenAdmitted(source, () => this.revealShadow(source, by));
      });
    visit(sources);
  }

  private revealInherited(object: HeapObject, by: Outside): void {
    const { slots, objects } = this.heap;
    const info = classOf(object);
    if (object.closure || object.prototype === undefined || (info && objects.isModelled(info))) return;
    for (const [name, member] of info ? objects.membersOf(info) : []) {
      if (member.visibility !== "public") this.heap.concealing(name)?.add(object);
      if (isHidden(name) || member.kind !== "method" || !this.isVisible(object, name)) continue;
      const fields = this.program.accessors.has(name) ? [name, getterOf(name), setterOf(name)] : [name];
      for (const field of fields) this.offer(slots.of(object, field), object, by);
    }
    // No class is known to declare the methods of a mixin, or of a constructor function.
    if (info === undefined || hasUnknownAncestor(info)) this.revealCopied(object.prototype, by, object);
  }

  /** The values escape, and the outside calls the functions among them as methods. */
  private offer(values: Values, receiver: Member, by: Outside): void {
    this.sets.listen(values, (held) => {
      if (held.kind !== "object" || !held.closure || held.closure.class || this.isPlatforms(held))
        return this.escape(held, by);
      this.invoke(held, receiver, by);
      if (this.copied.get(by)!.has(held)) return;
      this.copied.get(by)!.add(held);
      this.reveal(held, by);
    });
  }

  /** Whether it is a function or a class of the platform, which the outside has anyway. What a model makes when called is not. */
  private isPlatforms({ origin }: HeapObject): boolean {
    return (
      origin !== undefined &&
      origin.copy.fn.span.source.model &&
      isTopLevel(origin.copy) &&
      origin.copy.fn.id !== this.program.namespaces
    );
  }

  private mayWrite(object: HeapObject, field: string, by: Outside): boolean {
    if (field === SENT) return object.model === "Generator";
    const member = this.declared(object, field);
    if (member) {
      const isReplaceable = member.kind === "field" || (member.kind === "method" && this.extensible.has(object));
      return isReplaceable && this.isVisible(object, field);
    }
    if (!by.writes || object.closure || isPrototype(object)) return false;
    if (object.model === "Promise" || object.model === "Generator") return false;
    return object.sort.sort === "object" && object.sort.class
      ? isContent(object, field)
      : !isHidden(field) || isElement(field);
  }

  private isVisible(object: HeapObject, field: string): boolean {
    const name = plainField(field);
    if (isHidden(name)) return CONTENTS.has(name);
    if (name === "prototype") return !object.closure?.class;
    const info = classOf(object);
    const { visibility = "public" } = this.declared(object, name) ?? {};
    if (visibility !== "protected") return visibility === "public";
    return this.extensible.has(object) || info === undefined || hasUnknownAncestor(info);
  }

  private declared(object: HeapObject, field: string): Declared | undefined {
    const made = object.closure?.class?.info;
    const info = made ?? classOf(object);
    return info && this.heap.objects.membersOf(info).get(made ? staticName(field) : field);
  }
}

/** Whether the field is part of what a collection holds. */
function isContent({ model }: HeapObject, field: string): boolean {
  if (field === LENGTH || field === "size") return model !== undefined;
  return isElement(field) || field === KEY || field === CONTENT;
}
