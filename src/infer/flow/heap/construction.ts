// What each field of an object holds once the object is built: by its entries, its spreads and its prototypes.

import { ANY_FIELD, ANY_INDEX, ANY_INHERITED, EACH_FIELD, isHidden, isIndex, LENGTH } from "../../../core/fields.ts";
import type { Tokens } from "../../../solve/propagation.ts";
import { Refinement } from "../../../solve/refinement.ts";
import type { HeapObject, Item, Listener, Sets, Values } from "../facts.ts";
import { OUTSIDES } from "../unknowns.ts";
import { classOf, isPrototype, type Objects } from "./objects.ts";
import { presentIn, touches } from "./slots.ts";

/** What construction needs of the rest of the heap. */
export interface Reading {
  /** Tells the listener what the field of the item holds. */
  load(item: Item, field: string, listener: Listener): void;
  loadUnknown(tokens: Tokens, field: string, listener: Listener): void;
  prototypeOf(model: string): Values;
}

export class Construction {
  constructor(
    private readonly sets: Sets,
    private readonly objects: Objects,
    private readonly heap: Reading,
  ) {}

  initialise(object: HeapObject, field: string, to: Values): void {
    if (field === ANY_FIELD || field === ANY_INDEX) this.initialiseAll(object, field, to);
    else if (field === ANY_INHERITED) this.initialiseInherited(object, to);
    else this.lookUp(object, field, object.entries.length - 1, to);
  }

  /** Whether a spread of the object may leave out a field that a read of it finds. */
  mayInherit(object: HeapObject, field: string): boolean {
    if (object.prototype === undefined) return object.sort.sort === "object" && !object.sort.exact;
    const info = classOf(object);
    return ((info && this.objects.membersOf(info).get(field)?.kind) ?? "method") === "method";
  }

  /** Looks for the field from the entry at `last` back, and then in the prototype. */
  private lookUp(object: HeapObject, field: string, last: number, to: Values): void {
    const isArray = object.model === "Array";
    for (let index = last; index >= 0; index--) {
      const { field: name, values } = object.entries[index]!;
      if (name === field) return isArray && field === LENGTH ? this.asLength(values, to) : this.sets.listen(values, to);
      if (name === ANY_FIELD && touches(name, field, isArray)) this.sets.listen(values, to);
      if (name === EACH_FIELD)
        return this.inherit(values, field, to, () => this.lookUp(object, field, index - 1, to), isSpread(object));
    }
    this.lookAbove(object, field, to);
  }

  /** What the object's prototypes have in the field. */
  lookAbove(object: HeapObject, field: string, to: Values): void {
    const { sets, heap } = this;
    const { closure, prototype, origin } = object;
    const lacks = (): void => sets.add(to, Refinement.absent);
    // Whether an element is missing depends on the length, which its reader looks at.
    if (object.model === "Array" && isIndex(field)) return;
    if (closure && field === "prototype") {
      if (!closure.class) sets.add(to, this.objects.plain(undefined, []));
    } else if (closure?.class?.base !== undefined) {
      this.inherit(prototype!, field, to, () => this.inherit(heap.prototypeOf("Function"), field, to, lacks));
    } else if (prototype) this.inherit(prototype, field, to, lacks);
    else if (field in Object.prototype && !origin?.copy.fn.span.source.model) {
      this.inherit(heap.prototypeOf("Object"), field, to, lacks);
      // `__proto__: null` is an entry like a spread.
      if (object.entries.some((entry) => entry.field === EACH_FIELD)) lacks();
    } else lacks();
  }

  /** Takes the field from each of `sources`, and runs `otherwise` once if one may lack it. */
  private inherit(sources: Values, field: string, to: Values, otherwise?: () => void, onlyOwn = false): void {
    const { sets } = this;
    let pending = otherwise;
    const lacks = (): void => {
      if (pending) sets.defer(pending);
      pending = undefined;
    };
    const receive = presentIn(sets, to, pending && lacks);
    const isOwnToProgram = isHidden(field) && field !== ANY_FIELD && field !== ANY_INDEX;
    sets.listen(sources, {
      tokens: (tokens) => {
        lacks();
        this.heap.loadUnknown(isOwnToProgram ? tokens & ~OUTSIDES : tokens, field, receive);
      },
      value: (source) => {
        if (source.kind === "refinement") return lacks();
        if (onlyOwn && (isOwnToProgram || this.mayInherit(source, field))) lacks();
        this.heap.load(source, field, receive);
      },
    });
  }

  private initialiseAll({ entries, model }: HeapObject, any: string, to: Values): void {
    for (const { field, values } of entries) {
      if (field === EACH_FIELD) this.inherit(values, any, to);
      else if (field !== "constructor" && touches(field, any, model === "Array")) this.sets.listen(values, to);
    }
  }

  private initialiseInherited(object: HeapObject, to: Values): void {
    const { entries, closure, prototype } = object;
    const info = classOf(object);
    if ((info && this.objects.isModelled(info)) || (closure && !closure.class)) return;
    const sources = prototype ? [prototype] : isSpread(object) ? [] : entries.map(({ values }) => values);
    for (const source of sources) for (const any of [ANY_FIELD, ANY_INHERITED]) this.inherit(source, any, to);
  }

  /** The length of a spread of what is no array is any number. */
  private asLength(from: Values, to: Values): void {
    this.sets.listen(from, (item) => {
      const isNumber = item.kind === "refinement" && item.meet(Refinement.numbers) === item;
      this.sets.add(to, isNumber ? item : Refinement.numbers);
    });
  }
}

/** Whether its EACH_FIELD entries copy own fields, as opposed to standing for a prototype. */
export const isSpread = (object: HeapObject): boolean =>
  object.sort.sort === "object" && object.sort.exact && object.model === undefined && !isPrototype(object);
