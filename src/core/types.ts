// Declared types, as sets of constructors. The compiler is asked on demand, since few types are ever needed.

import type { Constructor } from "./constructors.ts";

/** Names a piece of syntax whose type can be asked for. */
export type TypeRef = number;

/** Equal types are one object. */
export interface Type {
  readonly id: number;
  /** `any`, `unknown`, or a type parameter with no constraint. Its alternatives are one of every sort. */
  readonly opaque: boolean;
  /** `never` has none, and `boolean` has two. */
  readonly alternatives: readonly Alternative[];
}

/** Equal alternatives are one object. */
export interface Alternative {
  readonly id: number;
  readonly constructor: Constructor;
}

export type Mutability = "readonly" | "writable";

export interface Types {
  readonly any: Type;
  of(ref: TypeRef): Type;
  /** Asks for many at once, which is much cheaper than one by one. */
  prefetch(refs: readonly TypeRef[]): void;
  union(alternatives: readonly Alternative[]): Type;
  /** The type of the values of one constructor. It declares no fields, but for the length of an array or a string. */
  only(constructor: Constructor): Type;
  /**
   * The type of `field` in each of `type`'s alternatives, in their order. It includes `absent` if the field is
   * optional, and `undefined` for an index that may miss. It is `any` where the alternative does not declare the
   * field, since a subtype may; and `never` on `null` and `undefined`, where the read throws.
   * Understands ANY_FIELD, ITERATED, AWAITED, KEY and CONTENT.
   */
  fields(type: Type, field: string): readonly Type[];
  /** Whether `fields` has its answer without asking the compiler. */
  knowsFields(type: Type, field: string): boolean;
  prefetchFields(reads: readonly (readonly [Type, field: string])[]): void;
  /** The names of the fields that every value of the alternative has. */
  requiredFields(alternative: Alternative): readonly string[];
  /** How the program's own source declares the field. A library's word does not count: it may describe a getter. */
  mutability(alternative: Alternative, field: string): Mutability | undefined;
  /** False if a required field has the type `never`. */
  inhabited(alternative: Alternative): boolean;
}
