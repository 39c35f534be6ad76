// The values that flow does not tell apart: those from outside, and those for which a set has had no room.

import type { Constructor } from "../../core/constructors.ts";
import type { Token, Tokens } from "../../solve/propagation.ts";

export type Unknown = Outside | Cover | Blurred;

/** Any value at all, from code that is not in the program. That includes the objects which such code has got hold of. */
export interface Outside extends Token {
  readonly is: "outside";
  /** Whether that code may write to the plain data that it gets hold of. */
  readonly writes: boolean;
}

/** Any of the objects of one family for which some set has had no room. */
export interface Cover extends Token {
  readonly is: "cover";
  /** The built-in class of the family, if it is one. */
  readonly model: string | undefined;
  /** What its members are, the class aside. */
  readonly sort: Constructor;
}

/** No value, but a mark on a set: its primitives were read through a cover, and so come from all objects of a family. */
export interface Blurred extends Token {
  readonly is: "blurred";
}

const all: Unknown[] = [];

/** By the position of its bit. */
export const UNKNOWNS: readonly Unknown[] = all;

function token<const Own extends object>(own: Own): Own & Token {
  const made = { kind: "unknown", bit: 1 << all.length, ...own } as const;
  all.push(made as Token as Unknown);
  return made;
}

const cover = (sort: Constructor, model?: string): Cover => token({ is: "cover", sort, model });

/** The code that uses the program's public exports. */
export const CLIENT: Outside = token({ is: "outside", writes: false });
/** The code that the program uses: packages, and the platform. */
export const LIBRARY: Outside = token({ is: "outside", writes: true });
export const BLURRED: Blurred = token({ is: "blurred" });

export const FUNCTIONS: Cover = cover({ sort: "function" });
export const RECORDS: Cover = cover({ sort: "object", exact: true });
/** Plain objects that are built with no named field. A computed key is their usual use, and is kept from the records. */
export const DICTIONARIES: Cover = cover({ sort: "object", exact: true });
/** Instances of the program's classes, and of the built-in ones that have no family of their own. */
export const INSTANCES: Cover = cover({ sort: "object", exact: false });

/** The families of the built-in classes that hold values. */
export const COLLECTIONS: ReadonlyMap<string, Cover> = new Map(
  ["Array", "Map", "Set", "WeakMap", "Promise", "Generator"].map((model) => [model, cover(INSTANCES.sort, model)]),
);

const bitsOf = (tokens: readonly Unknown[]): Tokens => tokens.reduce((sum, { bit }) => sum | bit, 0);

export const OUTSIDES: Tokens = bitsOf([CLIENT, LIBRARY]);
export const OBJECT_COVERS: Tokens = bitsOf([RECORDS, DICTIONARIES, INSTANCES, ...COLLECTIONS.values()]);
export const COVERS: Tokens = OBJECT_COVERS | FUNCTIONS.bit;
