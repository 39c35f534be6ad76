// The class whose instances an object type stands for.

import type { Node } from "typescript/ast";
import { ObjectFlags, SymbolFlags, type Symbol, type Type as CompilerType } from "typescript/sync";
import type { ClassInfo } from "../../core/constructors.ts";
import { isStandardFile, ownDeclaration } from "./declarations.ts";
import type { Asking } from "./requests.ts";

export interface ClassLookup {
  /** The class of the program that a declaration makes. */
  declaredBy(declaration: Node): ClassInfo | undefined;
  /** A class that only a declaration shows. */
  ambient(symbol: Symbol, name: string): ClassInfo;
  /** An interface of the standard library that has a constructor, by name. */
  builtin(name: string): ClassInfo;
  /** The declarations of the concrete subclasses of an abstract class that the outside cannot extend. */
  closedSubclasses(info: ClassInfo): readonly Node[] | undefined;
}

export interface Nominal {
  readonly class?: ClassInfo;
  /** The name of the type, if it is an interface of the standard library. */
  readonly library?: string;
}

export const iterators: readonly string[] = [
  "Generator",
  "AsyncGenerator",
  "IterableIterator",
  "AsyncIterableIterator",
  "IteratorObject",
  "ArrayIterator",
  "MapIterator",
  "SetIterator",
  "StringIterator",
  "RegExpStringIterator",
];

/** Interfaces that go by the class of another name. */
const aliases = new Map([
  ["ReadonlyArray", "Array"],
  ["ReadonlyMap", "Map"],
  ["ReadonlySet", "Set"],
  ...iterators.map((name) => [name, "Generator"] as const),
]);

/** Interfaces that have a constructor, although most of their values are no instances of it. */
const structural = new Set(["Object", "Function", "String", "Number", "Boolean", "BigInt", "Symbol", "Iterator"]);

export function* nominalOf(type: CompilerType, classes: ClassLookup): Asking<Nominal> {
  if (type.isTupleType()) return { class: classes.builtin("Array") };
  if (!type.isObjectType() || !(type.objectFlags & (ObjectFlags.ClassOrInterface | ObjectFlags.Reference))) return {};
  const symbol = yield* type.getSymbol.gen();
  if (!symbol) return {};
  if (symbol.flags & SymbolFlags.Class)
    return { class: declaredClass(symbol, classes) ?? classes.ambient(symbol, symbol.name) };

  const library = symbol.declarations.some(({ path }) => isStandardFile(path)) ? symbol.name : undefined;
  if (library !== undefined) {
    const constructed = symbol.flags & SymbolFlags.Variable && !structural.has(library);
    const name = aliases.get(library) ?? (constructed ? library : undefined);
    if (name !== undefined) return { class: classes.builtin(name), library };
  }
  // Any object may implement an interface that extends a class, but in practice only an array is ever an array.
  const target = type.isTypeReference() ? yield* type.getTarget.gen() : type;
  for (const base of (yield* target.getBaseTypes.gen()) ?? []) {
    const inherited = yield* nominalOf(base, classes);
    if (inherited.class === classes.builtin("Array")) return { class: inherited.class, library };
  }
  return { library };
}

function declaredClass(symbol: Symbol, classes: ClassLookup): ClassInfo | undefined {
  const declaration = ownDeclaration(symbol);
  return declaration && classes.declaredBy(declaration);
}
