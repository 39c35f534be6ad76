// The declared types of fields, the hidden ones of core/fields.ts included.

import { ObjectFlags, SymbolFlags, TypeFlags } from "typescript/sync";
import type { Checker, Symbol, Type as CompilerType } from "typescript/sync";
import { cached } from "../../core/cached.ts";
import {
  ANY_FIELD,
  AWAITED,
  CONTENT,
  isHidden,
  isIndex,
  isPrivateName,
  isSymbolKey,
  ITERATED,
  KEY,
  LENGTH,
  symbolKey,
} from "../../core/fields.ts";
import type { Alternative, Mutability, Type } from "../../core/types.ts";
import { type ClassLookup, iterators } from "./classes.ts";
import { isDeclarationFile } from "./declarations.ts";
import { isBuilt } from "./phantoms.ts";
import type { Reading, TypeReader } from "./reader.ts";
import type { Asking, Requests } from "./requests.ts";
import type { TypeStore } from "./store.ts";

/** A computed read of an object with more properties than this has the type `any`. */
const MAX_PROPERTIES = 256;

/** Interfaces of the standard library whose first type arguments are those of hidden fields. */
const maps = new Set(["Map", "ReadonlyMap", "WeakMap"]);
const iterables = new Set([
  ...iterators,
  "Set",
  "ReadonlySet",
  "Iterable",
  "AsyncIterable",
  "Iterator",
  "AsyncIterator",
  "AsyncIteratorObject",
]);
const holders = new Set(["WeakSet", "WeakRef", "Promise", "PromiseLike"]);

/** Those that say nothing of their length. */
const arrays = new Set(["Array", "ReadonlyArray"]);

export class FieldReader {
  private readonly cache = new Map<string, Map<Alternative, Type>>();
  private readonly libraryNames = new Map<string, readonly string[]>();
  private readonly undeclared: Reading;
  private readonly anything: Reading;
  private readonly missing: readonly Alternative[];
  private readonly lengths: Reading;

  constructor(
    private readonly checker: Checker,
    private readonly requests: Requests,
    private readonly store: TypeStore,
    private readonly reader: TypeReader,
    private readonly classes: ClassLookup,
  ) {
    this.undeclared = { known: store.anyOrAbsent.alternatives };
    this.anything = { known: store.any.alternatives };
    this.missing = [store.absent, store.undefined];
    this.lengths = { known: [store.literal(0), store.positive] };
  }

  /** The type of `field` in each alternative. */
  read(alternatives: readonly Alternative[], field: string): Type[] {
    const known = this.known(field);
    for (const alternative of alternatives)
      if (!known.has(alternative) && !this.store.shapeOf(alternative))
        known.set(alternative, this.store.union(this.ofShapeless(alternative, field).known ?? []));
    if (!alternatives.every((alternative) => known.has(alternative))) {
      const { readings, record } = this.ask([[field, [{ alternatives }]]]);
      record(this.reader.finish(readings));
    }
    return alternatives.map((alternative) => known.get(alternative)!);
  }

  knows(alternatives: readonly Alternative[], field: string): boolean {
    const known = this.known(field);
    return alternatives.every((alternative) => known.has(alternative) || !this.store.shapeOf(alternative));
  }

  /** The first step of those reads that are new. `record` takes the finished types, in the order of `readings`. */
  ask(reads: Iterable<readonly [field: string, owners: Iterable<Pick<Type, "alternatives">>]>): {
    readings: Reading[];
    record: (types: readonly Type[]) => void;
  } {
    const items = [...reads].flatMap(([field, owners]) => {
      const known = this.known(field);
      const unread = [...owners].flatMap(({ alternatives }) => alternatives.filter((each) => !known.has(each)));
      return Array.from(new Set(unread), (alternative) => ({ alternative, field }));
    });
    return {
      readings: this.requests.each(items, ({ alternative, field }) => this.field(alternative, field), this.undeclared),
      record: (types) =>
        items.forEach(({ alternative, field }, index) => this.known(field).set(alternative, types[index]!)),
    };
  }

  /** The key and the content of a Map, as the entry that iteration gives. */
  entry(map: Alternative): Type | undefined {
    const shape = this.store.shapeOf(map);
    if (!shape || !("type" in shape) || !maps.has(shape.library ?? "")) return undefined;
    const elements = [...this.read([map], KEY), ...this.read([map], CONTENT)];
    const array = { sort: "object", class: this.classes.builtin("Array"), exact: false } as const;
    return this.store.union([this.store.shaped(array, { elements })]);
  }

  *requiredNames(alternative: Alternative): Asking<readonly string[]> {
    const shape = this.store.shapeOf(alternative);
    // All instances of a library's interface have the same names, and those of `Array` alone are 10 KB.
    const library = shape && "type" in shape ? shape.library : undefined;
    let names = library === undefined ? undefined : this.libraryNames.get(library);
    names ??= (yield* this.required(alternative)).map(fieldName);
    if (library !== undefined) this.libraryNames.set(library, names);
    return names;
  }

  private *required(alternative: Alternative): Asking<readonly Symbol[]> {
    const shape = this.store.shapeOf(alternative);
    if (!shape || !("type" in shape)) return [];
    return (yield* shape.type.getProperties.gen()).filter(({ flags }) => !(flags & SymbolFlags.Optional));
  }

  *mutability(alternative: Alternative, field: string): Asking<Mutability | undefined> {
    const shape = this.store.shapeOf(alternative);
    const property = shape && "type" in shape ? yield* shape.type.getProperty.gen(field) : undefined;
    if (!property || property.declarations.some(({ path }) => isDeclarationFile(path))) return undefined;
    return (yield* this.checker.isReadonlySymbol.gen(property)) ? "readonly" : "writable";
  }

  /** The required fields of type `never` that a value would have to hold. */
  *emptyFields(alternative: Alternative): Asking<string[]> {
    const data = this.isArray(alternative) ? [] : (yield* this.required(alternative)).filter(isBuilt);
    const types = data.length > 0 ? yield* this.checker.getTypeOfSymbol.gen(data) : [];
    return data.filter((_, index) => types[index]!.flags & TypeFlags.Never).map(({ name }) => name);
  }

  private known(field: string): Map<Alternative, Type> {
    return cached(this.cache, field, () => new Map<Alternative, Type>());
  }

  private isArray({ constructor }: Alternative): boolean {
    return constructor.sort === "object" && constructor.class === this.classes.builtin("Array");
  }

  private *field(alternative: Alternative, field: string): Asking<Reading> {
    const shape = this.store.shapeOf(alternative);
    if (!shape) return this.ofShapeless(alternative, field);
    if ("elements" in shape) return this.ofEntry(alternative, shape.elements, field);
    const { type, library = "" } = shape;
    if (field === AWAITED) return this.orAnything(yield* this.checker.getAwaitedType.gen(type));
    if (this.isArray(alternative)) {
      if (field === LENGTH)
        return arrays.has(library) && type.isTypeReference() ? this.lengths : yield* this.length(type);
      if (field === ITERATED || field === ANY_FIELD) return this.orAnything(yield* type.getNumberIndexType.gen());
    }
    if (field === ANY_FIELD) return yield* this.computed(type);
    if (isHidden(field)) return yield* this.held(type, library, field);
    return yield* this.named(type, field);
  }

  private orAnything(type: CompilerType | undefined): Reading {
    return type ? { parts: [type] } : this.anything;
  }

  private ofShapeless(alternative: Alternative, field: string): Reading {
    const { constructor } = alternative;
    if (field === AWAITED) return constructor.sort === "object" ? this.anything : { known: [alternative] };
    if (constructor.sort === "absent" || (constructor.sort === "literal" && constructor.value == null)) return {};
    if (constructor.sort === "string" || (constructor.sort === "literal" && typeof constructor.value === "string")) {
      const string = this.store.primitive("string");
      if (field === LENGTH) return this.lengths;
      if (field === ITERATED || field === ANY_FIELD) return { known: [string] };
      if (isIndex(field)) return { known: [string, ...this.missing] };
    }
    if (field === LENGTH && this.isArray(alternative)) return this.lengths;
    return isHidden(field) ? this.anything : this.undeclared;
  }

  private ofEntry(entry: Alternative, elements: readonly Type[], field: string): Reading {
    if (field === AWAITED) return { known: [entry] };
    if (field === LENGTH) return { known: [this.store.literal(elements.length)] };
    if (field === ITERATED || field === ANY_FIELD) return { known: this.store.join(elements).alternatives };
    return isIndex(field) ? { known: elements[Number(field)]?.alternatives ?? this.missing } : this.undeclared;
  }

  /** The length of a tuple, or of another kind of array that may promise a first element. */
  private *length(type: CompilerType): Asking<Reading> {
    const declared = yield* this.checker.getTypeOfPropertyOfType.gen(type, LENGTH);
    if (declared && !(declared.flags & TypeFlags.Number)) return { parts: [declared] };
    const first = yield* type.getProperty.gen("0");
    return first && !(first.flags & SymbolFlags.Optional) ? { known: [this.store.positive] } : this.lengths;
  }

  private *held(type: CompilerType, library: string, field: string): Asking<Reading> {
    const isContent =
      field === CONTENT ? iterables.has(library) || holders.has(library) : field === ITERATED && iterables.has(library);
    const position = maps.has(library) ? [KEY, CONTENT].indexOf(field) : isContent ? 0 : -1;
    if (position < 0 || !type.isTypeReference()) return this.anything;
    return this.orAnything((yield* this.checker.getTypeArguments.gen(type))[position]);
  }

  /** Only a table says what all of its fields are: a subtype of any other object may have more. */
  private *computed(type: CompilerType): Asking<Reading> {
    const indexed = (yield* type.getIndexInfos.gen()).map(({ valueType }) => valueType);
    const isTable = type.isObjectType() && type.objectFlags & (ObjectFlags.Mapped | ObjectFlags.ObjectLiteral);
    if (indexed.length === 0 && !isTable) return this.anything;
    const properties = yield* type.getProperties.gen();
    if (properties.length > MAX_PROPERTIES) return this.anything;
    const parts = [...indexed, ...(properties.length > 0 ? yield* this.checker.getTypeOfSymbol.gen(properties) : [])];
    return parts.length > 0 ? { parts } : this.anything;
  }

  private *named(type: CompilerType, field: string): Asking<Reading> {
    const property =
      isSymbolKey(field) || isPrivateName(field)
        ? (yield* type.getProperties.gen()).find((symbol) => fieldName(symbol) === field)
        : yield* this.checker.getPropertyOfType.gen(type, field);
    if (property) {
      const missing = property.flags & SymbolFlags.Optional ? this.missing : [];
      if (property.flags & SymbolFlags.Method) return { known: [this.store.function, ...missing] };
      return { parts: [yield* this.checker.getTypeOfSymbol.gen(property)], known: missing };
    }
    if (isSymbolKey(field)) return this.undeclared;
    const indexed =
      (isIndex(field) ? yield* type.getNumberIndexType.gen() : undefined) ?? (yield* type.getStringIndexType.gen());
    return indexed ? { parts: [indexed], known: this.missing } : this.undeclared;
  }
}

/** A property's name as core spells it: "@@iterator" for a symbol, "#x" for a private name. */
function fieldName({ escapedName, name }: Symbol): string {
  const symbol = /^__@([^@]+)/.exec(escapedName);
  return symbol ? symbolKey(symbol[1]!) : name.replace(/^__#\d+@/, "");
}
