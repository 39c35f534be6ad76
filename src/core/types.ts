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
  /** The names of the fields that every value of the alternative has. */
  requiredFields(alternative: Alternative): readonly string[];
  /** How the program's own source declares the field. A library's word does not count: it may describe a getter. */
  mutability(alternative: Alternative, field: string): Mutability | undefined;
  /** False if a required field has the type `never`. */
  inhabited(alternative: Alternative): boolean;

  // Any of the above may wait for the compiler. Many questions at once are much cheaper than one by one.

  /** Whether `of` has its answer. If not, the question is noted. */
  want(ref: TypeRef): boolean;
  /** The same for `fields`. */
  wantFields(type: Type, field: string): boolean;
  /**
   * Whether all that `asking` asks has its answer. Any other question is noted, and gets a made-up answer, so nothing
   * that `asking` finds may be kept unless this gives true.
   */
  rehearse(asking: () => unknown): boolean;
  /** Asks the compiler the questions that have been noted. */
  fetch(): void;
}

/** Each rehearsal gets one answer deeper. What is still missing after these is asked for when it is needed. */
const MAX_REHEARSALS = 5;

/** Fetches, in a few batches, most of what these are going to ask. */
export function prefetch(types: Types, askings: readonly (() => unknown)[]): void {
  for (let round = 0, pending = askings; round < MAX_REHEARSALS && pending.length > 0; round++) {
    pending = pending.filter((asking) => !types.rehearse(asking));
    types.fetch();
  }
}

/** The type of `field` in any alternative of `owner`. */
export function fieldType(types: Types, owner: Type, field: string): Type {
  const each = owner.opaque ? [owner] : types.fields(owner, field);
  return each.find(({ opaque }) => opaque) ?? types.union(each.flatMap(({ alternatives }) => alternatives));
}

/** The type that reading the fields, one from the other, leads to from that of `root`. */
export function pathType(types: Types, root: TypeRef, fields: readonly string[]): Type {
  return fields.reduce((owner, field) => fieldType(types, owner, field), types.of(root));
}
