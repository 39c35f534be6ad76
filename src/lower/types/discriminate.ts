// The tests that tell a part of a union from the rest: what `x as T` and `asserts x is T` claim of x.

import { type ClassInfo, type Constructor, extendsClass, isInstance, type Literal } from "../../core/constructors.ts";
import { isSymbolKey } from "../../core/fields.ts";
import type { Test } from "../../core/program.ts";
import type { Alternative, Type, Types } from "../../core/types.ts";

/** The test of a value, or of one of its fields, has the expected outcome. */
export interface Criterion {
  readonly field?: string;
  readonly test: Test;
  readonly expect: boolean;
}

/** Holds if all the checks of one of its lists do. A list checks the value itself before it reads a field. */
export type Discrimination = readonly (readonly Criterion[])[];

/** A part that takes more lists than this to describe is not recognised. */
const MAX_LISTS = 512;

/**
 * Checks that every value of `part` passes and some other value of `whole` fails. Undefined unless `part` is a proper,
 * recognisable part of `whole`, which must be a base class or a closed union unless `allowOpaque`.
 */
export function discriminate(
  types: Types,
  whole: Type,
  part: Type,
  allowOpaque: boolean = false,
): Discrimination | undefined {
  if (part.opaque || part.alternatives.length === 0) return undefined;
  if (descends(whole, part)) return part.alternatives.map(({ constructor }) => [sortCheck(constructor)]);
  if (whole.alternatives.length < 2) return undefined;
  const isOpen = admitsAnyFunction(types, whole);
  if (isOpen && !allowOpaque) return undefined;
  const homes = part.alternatives.map((alternative) => (isOpen ? [] : homesOf(types, whole, alternative)));
  if (!isOpen && homes.some((members) => members.length === 0)) return undefined;
  const inside = new Set(homes.flat());
  const rest = whole.alternatives.filter((member) => !inside.has(member));
  if (rest.length === 0) return undefined;
  const isNullishSplit = rest.every(isNullish) && !part.alternatives.some(isNullish);
  if (isNullishSplit) return [[{ test: { is: "nullish" }, expect: false }]];

  const lists = new Map<string, readonly Criterion[]>();
  for (const alternative of part.alternatives) {
    const own = isOpen ? recognise(types, alternative) : separate(types, alternative, rest);
    if (!own) return undefined;
    for (const list of own) lists.set(list.map(keyOf).join(), list);
  }
  return lists.size <= MAX_LISTS ? [...lists.values()] : undefined;
}

/** Whether `part` has a subclass in the place of a class of `whole`, and no object that its class does not tell. */
export function descends(whole: Type, part: Type): boolean {
  const classesOf = ({ alternatives }: Type) =>
    alternatives.flatMap(({ constructor }) => (constructor.sort === "object" ? [constructor.class] : []));
  const [bases, own] = [classesOf(whole), classesOf(part)];
  const isBelow = (info: ClassInfo | undefined): boolean =>
    info !== undefined && !bases.includes(info) && bases.some((base) => base && extendsClass(info, base));
  return !own.includes(undefined) && own.some(isBelow);
}

/** True of `any` and `unknown`, and of `object` and `{}`, which tests narrow them to: none of those is a closed union. */
function admitsAnyFunction(types: Types, { alternatives }: Type): boolean {
  return alternatives.includes(types.only({ sort: "function" }).alternatives[0]!);
}

/** The members of `whole` that `alternative` is, or is a subtype or supertype of. */
function homesOf(types: Types, whole: Type, alternative: Alternative): readonly Alternative[] {
  const own = alternative.constructor;
  if (whole.alternatives.includes(alternative) && own.sort === "object") return [alternative];
  return whole.alternatives.filter((member) => {
    const other = member.constructor;
    if (own.sort === "literal") return other.sort === "literal" && Object.is(own.value, other.value);
    if (own.sort !== "object") return sortOf(own) === sortOf(other);
    if (other.sort !== "object" || (own.class && other.class && isInstance(other, own.class) === false)) return false;
    const [fields, otherFields] = [types.requiredFields(alternative), types.requiredFields(member)];
    const related = includesAll(fields, otherFields) || includesAll(otherFields, fields);
    return related && !fields.some((field) => otherFields.includes(field) && differ(types, alternative, member, field));
  });
}

/** Checks that `alternative` passes and that a value of each of `rest` may fail. */
function separate(types: Types, alternative: Alternative, rest: readonly Alternative[]): Discrimination | undefined {
  const { constructor } = alternative;
  if (constructor.sort !== "object") return [[sortCheck(constructor)]];
  const tags: string[] = [];
  const keys: string[] = [];
  let byClass = false;
  for (const rival of rest.filter((member) => member.constructor.sort === "object")) {
    if (tags.some((tag) => differ(types, alternative, rival, tag))) continue;
    const [fields, rivalFields] = [types.requiredFields(alternative), types.requiredFields(rival)];
    const isBuiltin = fields.includes("@@iterator") || fields.includes("@@toStringTag");
    const tag = isBuiltin
      ? undefined
      : fields.find((field) => rivalFields.includes(field) && differ(types, alternative, rival, field));
    if (tag !== undefined) tags.push(tag);
    else if (constructor.class) byClass = true;
    else {
      const key = [...keys, ...fields].find((field) => !rivalFields.includes(field) && !isSymbolKey(field));
      if (key === undefined) return undefined;
      if (!keys.includes(key)) keys.push(key);
    }
  }
  const others = rest.filter((member) => member.constructor.sort !== "object");
  const root = byClass ? [sortCheck(constructor)] : objectChecks(others);
  const presence = keys.map((field): Criterion => ({ field, test: { is: "present" }, expect: true }));
  return withTags(types, alternative, [...root, ...presence], tags);
}

/** Checks that single `alternative` out from all values. An object takes a class or a tag for that. */
function recognise(types: Types, alternative: Alternative): Discrimination | undefined {
  const { constructor } = alternative;
  if (constructor.sort !== "object" || constructor.class) return [[sortCheck(constructor)]];
  const tag = types.requiredFields(alternative).find((field) => {
    const values = literalsOf(types, alternative, field);
    return values?.length === 1;
  });
  return tag === undefined ? undefined : withTags(types, alternative, objectChecks(types.any.alternatives), [tag]);
}

function withTags(
  types: Types,
  alternative: Alternative,
  root: readonly Criterion[],
  tags: readonly string[],
): Discrimination {
  return tags.reduce<Discrimination>(
    (lists, field) =>
      literalsOf(types, alternative, field)!.flatMap((value) =>
        lists.map((list): Criterion[] => [...list, { field, test: { is: "literal", value }, expect: true }]),
      ),
    [root],
  );
}

function sortCheck(constructor: Constructor): Criterion {
  if (constructor.sort === "literal") return { test: { is: "literal", value: constructor.value }, expect: true };
  if (constructor.sort === "object" && constructor.class)
    return { test: { is: "instance", class: constructor.class }, expect: true };
  return { test: { is: "typeof", name: sortOf(constructor) }, expect: true };
}

/** Checks that every object passes, and none of `others`. */
function objectChecks(others: readonly Alternative[]): Criterion[] {
  const checks: Criterion[] = others.some(isNullish) ? [{ test: { is: "nullish" }, expect: false }] : [];
  return others.every(isNullish) ? checks : [...checks, { test: { is: "typeof", name: "object" }, expect: true }];
}

/** Whether `field` is a tag that has no value in both alternatives. */
function differ(types: Types, left: Alternative, right: Alternative, field: string): boolean {
  const own = literalsOf(types, left, field);
  const other = own && literalsOf(types, right, field);
  return other !== undefined && !other.some((value) => own!.includes(value));
}

function literalsOf(types: Types, alternative: Alternative, field: string): Literal[] | undefined {
  // Lowering names a symbol by where it is made, which its type does not tell.
  if (isSymbolKey(field)) return undefined;
  const { alternatives } = types.fields(types.union([alternative]), field)[0]!;
  const values = alternatives.flatMap(({ constructor }) => (constructor.sort === "literal" ? [constructor.value] : []));
  return values.length > 0 && values.length === alternatives.length ? values : undefined;
}

function sortOf(constructor: Constructor): string {
  if (constructor.sort === "absent") return "undefined";
  return constructor.sort === "literal" ? typeof constructor.value : constructor.sort;
}

function isNullish({ constructor }: Alternative): boolean {
  return constructor.sort === "absent" || (constructor.sort === "literal" && constructor.value == null);
}

function includesAll(fields: readonly string[], others: readonly string[]): boolean {
  return others.every((field) => fields.includes(field));
}

function keyOf({ field, test, expect }: Criterion): string {
  const detail =
    test.is === "literal"
      ? `${typeof test.value} ${String(test.value)}`
      : test.is === "instance"
        ? test.class.id
        : test.is === "typeof"
          ? test.name
          : "";
  return `${field ?? ""} ${test.is} ${detail} ${expect}`;
}
