// Rough relations between declared types, by which outside values are taken to be alike or apart.

import { type Constructor, extendsClass } from "../../core/constructors.ts";
import { ANY_FIELD } from "../../core/fields.ts";
import type { Alternative, Type, Types } from "../../core/types.ts";
import type { Refinement } from "../../solve/refinement.ts";
import { LIMIT, type Outside } from "../values.ts";

/** For each alternative, whether all of its values are in the refinement, or none; undefined if some may be. */
export function fit(types: Types, type: Type, refinement: Refinement): (boolean | undefined)[] {
  const answers = type.alternatives.map(({ constructor }) => refinement.admits(constructor));
  for (const { field, inner } of refinement.entries) {
    if (answers.every((answer) => answer === false)) break;
    const held = field === ANY_FIELD ? undefined : types.fields(type, field);
    type.alternatives.forEach(({ constructor }, index) => {
      if (answers[index] === false || (constructor.sort !== "object" && constructor.sort !== "function")) return;
      if (refinement.anyFunction && constructor.sort === "function") return;
      const own = held?.[index];
      const parts = own === undefined || own.opaque ? [undefined] : fit(types, own, inner);
      if (parts.every((answer) => answer === false)) answers[index] = false;
      else if (parts.some((answer) => answer !== true)) answers[index] = undefined;
    });
  }
  return answers;
}

export function mayPass(types: Types, type: Type, refinement: Refinement): boolean {
  return fit(types, type, refinement).some((answer) => answer !== false);
}

/** Whether the value's own type is worth keeping where `declared` is expected. */
export function mayHave(types: Types, { type, source }: Outside, declared: Type): boolean {
  if (type.opaque) return false;
  const shared = type.alternatives.filter((each) => declared.alternatives.includes(each)).length;
  // An outside value that fits only in part may really have come through a wrong cast.
  if (shared > 0) return shared === type.alternatives.length || source !== LIMIT;
  return type.alternatives.every((own) => declared.alternatives.some((other) => isSubtype(types, own, other)));
}

/** By sort, class and required fields alone. */
function isSubtype(types: Types, own: Alternative, other: Alternative): boolean {
  const [a, b] = [own.constructor, other.constructor];
  if (a.sort !== "object" || b.sort !== "object") return sortOf(a) === b.sort;
  if (b.class) return a.class !== undefined && extendsClass(a.class, b.class) !== false;
  const fields = types.requiredFields(own);
  return types.requiredFields(other).every((field) => fields.includes(field));
}

/** Whether one of two object types has all the fields that the other requires. */
export function overlap(types: Types, a: Alternative, b: Alternative): boolean {
  const [first, second] = [a, b].map(({ constructor }) =>
    constructor.sort === "object" ? constructor.class : undefined,
  );
  if (first && second) return extendsClass(first, second) !== false || extendsClass(second, first) !== false;
  const [fewer, more] = [a, b].map((each) => types.requiredFields(each)).sort((x, y) => x.length - y.length);
  return fewer!.every((field) => more!.includes(field));
}

/** Whether two types may have a value in common, other than a missing one. */
export function intersect(a: Type, b: Type): boolean {
  return a.alternatives.some(({ constructor: x }) =>
    b.alternatives.some(({ constructor: y }) =>
      x.sort === "literal" && y.sort === "literal"
        ? x.value === y.value && x.value !== undefined
        : x.sort !== "absent" && sortOf(x) === sortOf(y),
    ),
  );
}

const sortOf = (each: Constructor): string => (each.sort === "literal" ? typeof each.value : each.sort);
