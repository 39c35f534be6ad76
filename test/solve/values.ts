// Concrete values, what it means for one to be in a refinement, and random refinements.

import fc from "fast-check";
import type { ClassInfo, Literal } from "../../src/core/constructors.ts";
import { ALL, Refinement, Sort } from "../../src/solve/refinement.ts";

export type Value =
  | { readonly sort: keyof typeof Sort; readonly literal: Literal }
  | { readonly sort: "absent" | "symbol" }
  | { readonly sort: "object" | "function"; readonly classes: readonly ClassInfo[]; readonly fields: Fields };

type Fields = Readonly<Record<string, Value>>;

const animal: ClassInfo = { id: 0, name: "Animal", parent: undefined };
const cat: ClassInfo = { id: 1, name: "Cat", parent: animal };
const dog: ClassInfo = { id: 2, name: "Dog", parent: animal };
const plant: ClassInfo = { id: 3, name: "Plant", parent: undefined };
/** The analysis cannot see what it extends, so its instances come both with and without Animal. */
const mixin: ClassInfo = { id: 4, name: "Mixin", parent: "unknown" };

/** All that an object may be an instance of. */
const lineages = [[], [animal], [cat, animal], [dog, animal], [plant], [mixin], [mixin, animal]];

export function literal(value: Literal): Value {
  const sort = value === null || typeof value === "boolean" ? String(value) : typeof value;
  return { sort: sort as keyof typeof Sort, literal: value };
}

const absent: Value = { sort: "absent" };
const object = (fields: Fields, classes: readonly ClassInfo[] = []): Value => ({ sort: "object", classes, fields });
const [a, b] = [literal("a"), literal("b")];

/** The literals that a refinement may name. */
const named: readonly Literal[] = ["a", "b", 0, NaN, 0n];

const shapes: readonly Fields[] = [{}, { kind: a }, { kind: b, arg: a }, { kind: a, arg: object({ kind: b }) }];

export const universe: readonly Value[] = [
  ...[...named, "c", 1, 1n, undefined, null, true, false].map(literal),
  absent,
  { sort: "symbol" },
  ...shapes.map((fields): Value => ({ sort: "function", classes: [], fields })),
  ...lineages.flatMap((classes) => shapes.map((fields) => object(fields, classes))),
];

export const fieldOf = (value: Value, field: string): Value => ("fields" in value && value.fields[field]) || absent;

/** Reads a refinement's parts as their comments define them, and calls none of its methods. */
export function isIn(value: Value, { sorts, exceptions, classes, excluded, fields, anyFunction }: Refinement): boolean {
  const hasSort = (sorts & Sort[value.sort]) !== 0;
  if ("literal" in value) return hasSort !== exceptions.has(value.literal);
  if (!hasSort || !("fields" in value)) return hasSort;
  const isInstance = (info: ClassInfo): boolean => value.classes.includes(info);
  if (value.sort === "object" && (excluded.some(isInstance) || (classes.length > 0 && !classes.some(isInstance))))
    return false;
  if (anyFunction && value.sort === "function") return true;
  return [...fields].every(([field, inner]) => isIn(fieldOf(value, field), inner));
}

export const membersOf = (refinement: Refinement): Value[] => universe.filter((value) => isIn(value, refinement));

// An integer leans to small values, which would leave out the sorts with high bits: objects and functions.
const sorts = fc.oneof(fc.noBias(fc.nat(ALL)), fc.constant(ALL), fc.constant(Sort.object));
const exceptions = fc.subarray([...named], { maxLength: 2 }).map((values) => new Set(values));
const someClasses = fc.oneof(fc.constant([]), fc.subarray([animal, cat, dog, plant, mixin], { maxLength: 2 }));

/** With neither classes nor fields. */
export const flatRefinements: fc.Arbitrary<Refinement> = fc
  .record({ sorts, exceptions })
  .map((parts) => Refinement.of(parts));

function nested(depth: number): fc.Arbitrary<Refinement> {
  if (depth === 0) return flatRefinements;
  const fields = fc
    .array(fc.tuple(fc.constantFrom("kind", "arg"), nested(depth - 1)), { maxLength: 2 })
    .map((entries) => new Map(entries));
  const parts = fc.record({
    sorts,
    exceptions,
    classes: someClasses,
    excluded: someClasses,
    fields,
    anyFunction: fc.boolean(),
  });
  return fc.oneof(flatRefinements, { arbitrary: parts.map((each) => Refinement.of(each)), weight: 2 });
}

export const refinements: fc.Arbitrary<Refinement> = nested(2);
