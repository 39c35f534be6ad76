// Building objects, and what they inherit: from the program's classes, and from the models of built-ins in lib/.

import { cached } from "../../core/cached.ts";
import type { ClassInfo, Constructor } from "../../core/constructors.ts";
import { EACH_FIELD, LENGTH } from "../../core/fields.ts";
import type { Member } from "../../core/program.ts";
import { NULLISH, Refinement } from "../../solve/refinement.ts";
import { NO_TAGS } from "../constraints/allocations.ts";
import type { Allocation, Step } from "../constraints/operations.ts";
import type { Outside } from "../values.ts";
import { type Fact, HeapObject, originate, type ValueSet } from "./objects.ts";
import { fieldOf, newSet } from "./sets.ts";
import type { World } from "./world.ts";

const FUNCTION: Constructor = { sort: "function" };
const PLAIN: Constructor = { sort: "object", exact: true };
/** An object whose prototype was chosen at run time may be an instance of any class. */
const ANY_OBJECT: Constructor = { sort: "object", exact: false };
const nullish = Refinement.of({ sorts: NULLISH });

export class Models {
  private readonly prototypes = new Map<string, ValueSet>();
  private readonly methods = new Map<string, Map<string, ValueSet>>();
  private readonly instancePrototypes = new Map<HeapObject, ValueSet>();
  private readonly members = new Map<ClassInfo, ReadonlyMap<string, Member>>();
  private readonly tags = new Map<ClassInfo, Allocation["tags"]>();
  private readonly sorts = new Map<ClassInfo, Constructor>();

  constructor(
    private readonly world: World,
    private readonly globals: (global: number) => ValueSet,
  ) {}

  global(name: string): ValueSet {
    const global = this.world.program.models.get(name);
    return global === undefined ? newSet() : this.globals(global);
  }

  prototype(model: string): ValueSet {
    return cached(this.prototypes, model, () =>
      fieldOf(this.world, this.global(model === "String" ? "$String" : model), "prototype"),
    );
  }

  method(model: string, name: string): ValueSet {
    const methods = cached(this.methods, model, () => new Map<string, ValueSet>());
    return cached(methods, name, () => fieldOf(this.world, this.prototype(model), name));
  }

  /** Whether the class is one of the platform's, with a model. */
  isModelled(info: ClassInfo | undefined): boolean {
    const { program } = this.world;
    return info !== undefined && program.models.has(info.name) && program.builtinClass(info.name) === info;
  }

  /** Whether some of what the object inherits is from a model, which may lack a method that the platform has. */
  inheritsFromModel({ class: info, allocation }: HeapObject): boolean {
    for (let link: ClassInfo["parent"] = info; typeof link === "object"; link = link.parent)
      if (this.isModelled(link)) return true;
    return allocation.closure?.class !== undefined && this.isModelled(allocation.closure.class.info);
  }

  allocate(allocation: Allocation, operands: readonly ValueSet[]): Fact<HeapObject> {
    const { closure, model, origin } = allocation;
    const base = closure?.class?.base === undefined ? undefined : operands.at(-1);
    const object = closure
      ? new HeapObject(allocation, operands, FUNCTION, base ?? this.prototype("Function"))
      : model === undefined || model === "Object"
        ? new HeapObject(allocation, operands, model ? ANY_OBJECT : PLAIN, undefined)
        : new HeapObject(
            allocation,
            operands,
            this.sortOf(this.world.program.builtinClass(model)),
            this.prototype(model),
          );
    return originate(object, origin);
  }

  /** What `new` makes, before the constructor runs. */
  instantiate(constructor: Fact<HeapObject>, origin: Step): Fact<HeapObject> {
    const { fn, class: made } = constructor.value.allocation.closure!;
    const tags = made ? this.tagsOf(made.info) : NO_TAGS;
    const allocation = {
      shape: `new ${made?.info.name ?? ""} ${fn}`,
      entries: [],
      tags,
      model: undefined,
      closure: undefined,
      origin,
    };
    let prototype = this.instancePrototypes.get(constructor.value);
    if (prototype === undefined) {
      this.instancePrototypes.set(constructor.value, (prototype = newSet()));
      this.world.load(constructor, "prototype", prototype);
    }
    return originate(new HeapObject(allocation, [], made ? this.sortOf(made.info) : ANY_OBJECT, prototype), origin);
  }

  emptyObject(origin: Step): Fact<HeapObject> {
    return this.allocate(
      { shape: `object ${EACH_FIELD}`, entries: [], tags: NO_TAGS, model: undefined, closure: undefined, origin },
      [],
    );
  }

  /** An entry of a Map. */
  pair(key: ValueSet, value: ValueSet, origin: Step): Fact<HeapObject> {
    const length = { field: LENGTH, part: { scalar: this.world.focus.scalar(2), origin } };
    const entries = [{ field: "0", part: 0 }, { field: "1", part: 1 }, length];
    return this.allocate({ shape: "Array ", entries, tags: NO_TAGS, model: "Array", closure: undefined, origin }, [
      key,
      value,
    ]);
  }

  /** The members that a class declares or inherits. */
  membersOf(info: ClassInfo): ReadonlyMap<string, Member> {
    return cached(this.members, info, () => {
      const inherited = typeof info.parent === "object" ? this.membersOf(info.parent) : [];
      return new Map([...inherited, ...(this.world.program.classes.get(info)?.members ?? [])]);
    });
  }

  isReadonly(sort: Constructor, field: string): boolean {
    const info = sort.sort === "object" ? sort.class : undefined;
    return info !== undefined && this.membersOf(info).get(field)?.kind === "readonly";
  }

  /** Whether its instances have a field whose literals some obligation tells apart. */
  hasTagField(info: ClassInfo): boolean {
    const members = this.membersOf(info);
    return !this.isModelled(info) && [...this.world.focus.tags].some((field) => members.has(field));
  }

  mayBeNullish({ type, refinement }: Outside): boolean {
    const possible = refinement.meet(nullish);
    return type.alternatives.some(({ constructor }) => possible.admits(constructor) !== false);
  }

  private sortOf(info: ClassInfo): Constructor {
    return cached(this.sorts, info, () => ({ sort: "object", class: info, exact: true }));
  }

  private tagsOf(info: ClassInfo): Allocation["tags"] {
    return cached(this.tags, info, () => {
      const tags = new Map(typeof info.parent === "object" ? this.tagsOf(info.parent) : []);
      for (const [field, tag] of this.world.program.classes.get(info)?.tags ?? []) {
        const scalar = tag && this.world.focus.scalar(tag.value);
        if (!tag || scalar!.unmentioned) tags.delete(field);
        else tags.set(field, { value: tag.value, scalar: scalar!, origin: { span: tag.span, note: "built" } });
      }
      return tags;
    });
  }
}
