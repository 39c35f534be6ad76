// Concrete values, what it means for one to be in a refinement, and random refinements.

import fc from "fast-check";
import type { ClassInfo, Literal } from "../../src/core/constructors.ts";
import { ALL, Refinement, Sort } from "../../src/solve/refinement.ts";

export type Value =
  | { readonly sort: keyof typeof Sort; readonly literal: Literal }
  | { readonly sort: "absent" | "symbol" | "function" }
  | { readonly sort: "object"; readonly classes: readonly ClassInfo[] };

const animal: ClassInfo = { id: 0, name: "Animal", parent: undefined };
const cat: ClassInfo = { id: 1, name: "Cat", parent: animal };
const dog: ClassInfo = { id: 2, name: "Dog", parent: animal };
const plant: ClassInfo = { id: 3, name: "Plant", parent: undefined };
/** The analysis cannot see what it extends, so its instances come both with and without Animal. */
const mixin: ClassInfo = { id: 4, name: "Mixin", parent: "unknown" };

/** All that an object may be an instance of. */
const lineages = [[], [animal], [cat, animal], [dog, animal], [plant], [mixin], [mixin, animal]];

function literal(value: Literal): Value {
  const sort = value === null || typeof value === "boolean" ? String(value) : typeof value;
  return { sort: sort as keyof typeof Sort, literal: value };
}

/** The literals that a refinement may name. */
const named: readonly Literal[] = ["a", "b", 0, NaN, 0n];

export const universe: readonly Value[] = [
  ...[...named, "c", 1, 1n, undefined, null, true, false].map(literal),
  { sort: "absent" },
  { sort: "symbol" },
  { sort: "function" },
  ...lineages.map((classes): Value => ({ sort: "object", classes })),
];

/** Reads a refinement's parts as their comments define them, and calls none of its methods. */
export function isIn(value: Value, { sorts, exceptions, classes, excluded }: Refinement): boolean {
  const hasSort = (sorts & Sort[value.sort]) !== 0;
  if ("literal" in value) return hasSort !== exceptions.has(value.literal);
  if (!hasSort || !("classes" in value)) return hasSort;
  const isInstance = (info: ClassInfo): boolean => value.classes.includes(info);
  return !excluded.some(isInstance) && (classes.length === 0 || classes.some(isInstance));
}

export const membersOf = (refinement: Refinement): Value[] => universe.filter((value) => isIn(value, refinement));

// An integer leans to small values, which would leave out the sorts with high bits: objects and functions.
const sorts = fc.oneof(fc.noBias(fc.nat(ALL)), fc.constant(ALL), fc.constant(Sort.object));
const exceptions = fc.subarray([...named], { maxLength: 2 }).map((values) => new Set(values));
const someClasses = fc.oneof(fc.constant([]), fc.subarray([animal, cat, dog, plant, mixin], { maxLength: 2 }));

/** With no classes. */
export const flatRefinements: fc.Arbitrary<Refinement> = fc
  .record({ sorts, exceptions })
  .map((parts) => Refinement.of(parts));

export const refinements: fc.Arbitrary<Refinement> = fc
  .record({ sorts, exceptions, classes: someClasses, excluded: someClasses })
  .map((parts) => Refinement.of(parts));
