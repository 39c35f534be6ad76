// Makes objects, and knows what their classes declare.

import { cached } from "../../../core/cached.ts";
import type { ClassInfo, Constructor } from "../../../core/constructors.ts";
import { ANY_FIELD, LENGTH } from "../../../core/fields.ts";
import type { ArrayLiteral, Closure, ObjectLiteral, Program } from "../../../core/program.ts";
import type { Member as Declared } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { partsOf } from "../../schemes/generate.ts";
import { captureField, type Entry, type HeapObject, type Point, type Sets, type Values } from "../facts.ts";
import { COLLECTIONS, type Cover, DICTIONARIES, FUNCTIONS, INSTANCES, RECORDS } from "../unknowns.ts";

const FUNCTION: Constructor = { sort: "function" };
const PLAIN: Constructor = { sort: "object", exact: true };
/** An object whose prototype was chosen at run time may be an instance of any class. */
const ANY_OBJECT: Constructor = { sort: "object", exact: false };

type Layout = Pick<HeapObject, "origin" | "sort" | "entries" | "cover"> &
  Partial<Pick<HeapObject, "closure" | "model" | "prototype">>;

export class Objects {
  private count = 0;
  private readonly members = new Map<ClassInfo, ReadonlyMap<string, Declared>>();
  private readonly tags = new Map<ClassInfo, readonly Entry[]>();

  constructor(
    private readonly program: Program,
    private readonly sets: Sets,
    private readonly prototypeOf: (model: string) => Values,
  ) {}

  /** What an instruction builds from the sets of its parts. */
  allocate(origin: Point, instruction: ObjectLiteral | ArrayLiteral | Closure, parts: readonly Values[]): HeapObject {
    const values = partsOf(origin.copy.fn.values[origin.value]!);
    const entries = fieldsOf(instruction).map((field, index) => ({
      field,
      values: parts[index]!,
      value: values[index],
    }));
    if (instruction.op === "array") return this.builtin(origin, "Array", entries);
    if (instruction.op === "closure") {
      const prototype = instruction.class?.base === undefined ? this.prototypeOf("Function") : parts.at(-1);
      return this.make({ origin, sort: FUNCTION, entries, closure: instruction, prototype, cover: FUNCTIONS });
    }
    if (instruction.model === "Object") return this.make({ origin, sort: ANY_OBJECT, entries, cover: INSTANCES });
    return instruction.model ? this.builtin(origin, instruction.model, entries) : this.plain(origin, entries);
  }

  plain(origin: Point | undefined, entries: readonly Entry[]): HeapObject {
    const isDictionary = entries.every(({ field }) => field === ANY_FIELD);
    return this.make({ origin, sort: PLAIN, entries, cover: isDictionary ? DICTIONARIES : RECORDS });
  }

  builtin(origin: Point | undefined, model: string, entries: readonly Entry[]): HeapObject {
    const sort: Constructor = { sort: "object", class: this.program.builtinClass(model), exact: true };
    return this.make({
      origin,
      sort,
      entries,
      model,
      prototype: this.prototypeOf(model),
      cover: COLLECTIONS.get(model) ?? INSTANCES,
    });
  }

  /** What `new` makes, before the constructor runs. */
  instance(origin: Point | undefined, { class: made }: Closure, prototype: Values): HeapObject {
    if (made === undefined) return this.make({ origin, sort: ANY_OBJECT, entries: [], prototype, cover: INSTANCES });
    const { info } = made;
    const model = this.modelOf(info);
    if (model !== undefined && this.isModelled(info)) return this.builtin(origin, model, []);
    const sort: Constructor = { sort: "object", class: info, exact: true };
    // A subclass of Array is indexed as an array, which only that family knows.
    const cover = model === "Array" ? COLLECTIONS.get(model)! : INSTANCES;
    return this.make({ origin, sort, entries: this.tagsOf(info), model, prototype, cover });
  }

  /** An object that only gathers what is written through values that are not told apart. */
  shadow(cover: Cover): HeapObject {
    return this.make({ origin: undefined, sort: cover.sort, entries: [], model: cover.model, cover });
  }

  /** The members that a class declares or inherits. */
  membersOf(info: ClassInfo): ReadonlyMap<string, Declared> {
    return cached(this.members, info, () => {
      const inherited = typeof info.parent === "object" ? this.membersOf(info.parent) : [];
      return new Map([...inherited, ...(this.program.classes.get(info)?.members ?? [])]);
    });
  }

  /** Whether the class is one of the platform's, with a model. */
  isModelled(info: ClassInfo): boolean {
    return this.program.models.has(info.name) && this.program.builtinClass(info.name) === info;
  }

  private modelOf(info: ClassInfo): string | undefined {
    return this.isModelled(info) ? info.name : typeof info.parent === "object" ? this.modelOf(info.parent) : undefined;
  }

  /** The fields that start with the same literal in every instance. */
  private tagsOf(info: ClassInfo): readonly Entry[] {
    return cached(this.tags, info, () => {
      const own = this.program.classes.get(info)?.tags ?? new Map<string, null>();
      const inherited = typeof info.parent === "object" ? this.tagsOf(info.parent) : [];
      const added = [...own].flatMap(([field, tag]) =>
        tag ? [{ field, values: this.sets.setOf(Refinement.literal(tag.value)), span: tag.span }] : [],
      );
      return [...inherited.filter(({ field }) => !own.has(field)), ...added];
    });
  }

  private make({ origin, sort, entries, closure, model, prototype, cover }: Layout): HeapObject {
    return { kind: "object", id: this.count++, origin, sort, entries, closure, model, prototype, cover };
  }
}

export const classOf = ({ sort }: HeapObject): ClassInfo | undefined =>
  sort.sort === "object" ? sort.class : undefined;

/** A class's prototype holds its methods, but they run on its instances. */
export const isPrototype = ({ entries, origin }: HeapObject): boolean =>
  entries.some(({ field, value }) => field === "constructor" && origin?.copy.fn.values[value!]?.op === "closure");

/** Whether its contents are under keys that the run chooses. */
export const isCollection = ({ cover, model }: HeapObject): boolean => cover === DICTIONARIES || model !== undefined;

export function hasUnknownAncestor({ parent }: ClassInfo): boolean {
  return parent === "unknown" || (parent !== undefined && hasUnknownAncestor(parent));
}

/** The field that each of an instruction's parts goes to. */
function fieldsOf(instruction: ObjectLiteral | ArrayLiteral | Closure): string[] {
  if (instruction.op === "object") return instruction.entries.map(({ field }) => field);
  if (instruction.op === "closure") return instruction.captures.map((_, index) => captureField(instruction.fn, index));
  const { others, elements } = instruction;
  return [...others.map(() => ANY_FIELD), ...elements.map((_, index) => String(index)), LENGTH];
}
