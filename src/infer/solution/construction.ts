// What each field of an object holds once the object is built: by its entries, its spreads and its prototypes.

import { cached } from "../../core/cached.ts";
import {
  ANY_FIELD,
  ANY_INDEX,
  ANY_INHERITED,
  CONTENT,
  EACH_FIELD,
  isHidden,
  isIndex,
  ITERATED,
  KEY,
  LENGTH,
  setterOf,
} from "../../core/fields.ts";
import { NULLISH } from "../../solve/refinement.ts";
import type { Part, Step } from "../constraints/operations.ts";
import { Scalar } from "../values.ts";
import type { Accessors } from "./accessors.ts";
import type { Models } from "./models.ts";
import { advance, type Fact, type HeapObject, originate, type ValueSet } from "./objects.ts";
import { connect, newSet, once, setOf } from "./sets.ts";
import { type Slots, touches } from "./slots.ts";
import type { World } from "./world.ts";

/** What prototypes have under one name. `lacking` is empty unless one may have nothing. */
interface Search {
  readonly found: ValueSet;
  readonly lacking: ValueSet;
}

const newSearches = (): Map<string, Search> => new Map();

/** Takes in what other objects hold in one field. */
class Heir {
  private loaded: ValueSet | undefined = undefined;

  constructor(
    private readonly world: World,
    private readonly models: Models,
    private readonly to: ValueSet,
    private otherwise: (() => void) | undefined,
  ) {}

  receive(fact: Fact): void {
    const { value } = fact;
    if (this.otherwise && (value === Scalar.absent || (value.kind === "outside" && this.models.mayBeNullish(value))))
      this.lacks();
    if (value !== Scalar.absent) this.world.graph.add(this.to, fact);
  }

  lacks(): void {
    const { otherwise } = this;
    this.otherwise = undefined;
    otherwise?.();
  }

  /** A set whose values it receives. */
  inbox(): ValueSet {
    if (this.loaded === undefined) this.world.graph.listen((this.loaded = newSet()), this);
    return this.loaded;
  }
}

export class Construction {
  private readonly inherited = new Map<ValueSet, Map<string, Search>>();

  constructor(
    private readonly world: World,
    private readonly heap: Slots,
    private readonly models: Models,
    private readonly accessors: Accessors,
  ) {}

  /** What the field holds when the object has been built. */
  initialise(object: HeapObject, field: string, to: ValueSet): void {
    const { world } = this;
    const { entries, tags } = object.allocation;
    const tag = tags.get(field);
    if (tag) return world.graph.add(to, originate(tag.scalar, tag.origin));
    if (field === ITERATED || (isIndex(field) && this.isIterable(object))) this.iterate(object, field, to);
    if (field === ANY_FIELD || field === ANY_INDEX) return this.initialiseAll(object, field, to);
    if (field === ANY_INHERITED) return this.initialiseInherited(object, to);
    if (field !== ITERATED) this.lookUp(object, field, entries.length - 1, to);
    if (world.program.accessors.has(field) && !isPrototype(object)) this.accessors.runGetters(object, field, to);
  }

  /** Whether it may have an iterator, and is no array. */
  private isIterable(object: HeapObject): boolean {
    if (object.class) return !this.heap.isA(object, "Array");
    return object.allocation.entries.some(({ field }) => field === "@@iterator");
  }

  /** An object is iterated once, if it turns out to have an iterator. A destructuring reads the result by index. */
  private iterate(object: HeapObject, field: string, to: ValueSet): void {
    const { world } = this;
    if (field !== ITERATED) return connect(world, this.heap.slot(object, ITERATED).all, to);
    const run = once(() =>
      world.invoke(
        this.models.global("$iterate"),
        undefined,
        [setOf(this.heap.self(object))],
        to,
        object.allocation.origin,
      ),
    );
    for (const name of ["@@iterator", "@@asyncIterator"]) {
      world.graph.listen(this.heap.slot(object, name).all, ({ value }) => {
        const fn = value.kind === "object" ? value.allocation.closure?.fn : undefined;
        const model = fn !== undefined && world.program.functions[fn]!.span.source.model;
        if (model && this.heap.isA(object, "Set")) connect(world, this.heap.slot(object, CONTENT).all, to);
        else if (model && this.heap.isA(object, "Map"))
          world.graph.add(
            to,
            this.models.pair(
              this.heap.slot(object, KEY).all,
              this.heap.slot(object, CONTENT).all,
              object.allocation.origin,
            ),
          );
        else if (value.kind === "object") run();
        else if (value.kind === "outside") {
          world.escape(this.heap.self(object), value.source);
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
      return this.lookThrough(object, field, index, to);
    }
    if (isIndex(field) && this.heap.isA(object, "Array")) return;
    if (closure && field === "prototype") {
      if (!closure.class) world.graph.add(to, this.models.emptyObject(origin));
    } else if (object.prototype) this.lookAbove(object.prototype, field, to, origin, closure !== undefined);
    else if (field in Object.prototype && !origin.span.source.model)
      this.lookAbove(this.models.prototype("Object"), field, to, origin, false);
    else world.graph.add(to, originate(Scalar.absent, origin));
  }

  /** Looks for the field in the source of the spread at `index`, and then before it. */
  private lookThrough(object: HeapObject, field: string, index: number, to: ValueSet): void {
    const { entries, model, origin } = object.allocation;
    // A spread copies own fields only, and makes plain fields of accessors.
    const isSpread = model === undefined && !isPrototype(object);
    if (isSpread && field.startsWith(setterOf(""))) this.world.graph.add(to, originate(Scalar.absent, origin));
    const sources = object.operands[entries[index]!.part as number]!;
    this.inherit(sources, field, to, this.lookUp.bind(this, object, field, index - 1, to), isSpread);
  }

  /** Looks for the field in prototypes. All objects that have the same ones share the search. */
  private lookAbove(prototypes: ValueSet, field: string, to: ValueSet, origin: Step, isFunction: boolean): void {
    const { world } = this;
    const known = cached(this.inherited, prototypes, newSearches);
    let search = known.get(field);
    if (search === undefined) {
      known.set(field, (search = { found: newSet(), lacking: newSet() }));
      const lacks = world.graph.add.bind(world.graph, search.lacking, originate(Scalar.absent, origin));
      this.inherit(prototypes, field, search.found, lacks);
    }
    connect(world, search.found, to);
    world.graph.whenInhabited(
      search.lacking,
      isFunction
        ? this.lookAbove.bind(this, this.models.prototype("Function"), field, to, origin, false)
        : world.graph.add.bind(world.graph, to, originate(Scalar.absent, origin)),
    );
  }

  /** Takes the field from each of `sources`, and runs `otherwise` once if one may lack it. */
  private inherit(sources: ValueSet, field: string, to: ValueSet, otherwise?: () => void, own = false): void {
    const { world } = this;
    const heir = new Heir(world, this.models, to, otherwise);
    world.graph.listen(sources, (source) => {
      const { value } = source;
      if (own && value.kind === "object" && this.mayInherit(value, field)) heir.lacks();
      if (value.kind === "object") return world.graph.listen(this.heap.slot(value, field).all, heir);
      const isOwnToProgram = isHidden(field) && field !== ANY_FIELD && field !== ANY_INDEX;
      if (value.kind === "scalar" || isOwnToProgram || this.models.mayBeNullish(value)) heir.lacks();
      if (value.kind === "outside" && !isOwnToProgram) world.load(source, field, heir.inbox());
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
      if (field === EACH_FIELD) this.inherit(object.operands[part as number]!, any, to);
      else if (
        touches(field, any, model === "Array") &&
        !(positional && field !== ANY_FIELD) &&
        field !== "constructor"
      ) {
        this.supply(object, part, to);
        if (world.program.accessors.has(field) && !isPrototype(object))
          connect(world, this.heap.slot(object, field).all, to);
      }
    }
    if (model === undefined && !closure && any === ANY_FIELD)
      for (const field of tags.keys()) connect(world, this.heap.slot(object, field).all, to);
  }

  private initialiseInherited(object: HeapObject, to: ValueSet): void {
    const { world } = this;
    const { entries, model, closure } = object.allocation;
    for (const [field] of object.class ? this.models.membersOf(object.class) : []) {
      if (world.program.accessors.has(field)) connect(world, this.heap.slot(object, field).all, to);
    }
    const isPlatform = this.models.isModelled(object.class) || (closure && !closure.class);
    const sources =
      model === "Object" ? entries.map(({ part }) => object.operands[part as number]) : [object.prototype];
    for (const source of isPlatform ? [] : sources)
      if (source) for (const any of [ANY_FIELD, ANY_INHERITED]) this.inherit(source, any, to);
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
}

/** A class's prototype holds its getters, but they run on its instances. */
const isPrototype = (object: HeapObject): boolean =>
  object.allocation.entries.some(({ field }) => field === "constructor");
