// The constructors that arrive at a subject of an obligation, each with the fact that brings it.

import type { Constructor } from "../../core/constructors.ts";
import type { Subject } from "../../coverage/index.ts";
import type { Fact, ValueSet } from "../solution/objects.ts";
import { LIMIT, type Outside, type Scalar } from "../values.ts";

export type Provenance = "program" | "outside" | "limit";

export interface Arrived {
  readonly constructor: Constructor;
  readonly fact: Fact;
  readonly provenance: Provenance;
}

/**
 * A set holds objects of many shapes once calls have been merged, and most lack any given field. So a missing field
 * counts only where the declared type allows for one. With `onlyDeclared`, the same goes for any `undefined`.
 */
export function arrivalsAt({ declared }: Subject, set: ValueSet, onlyDeclared: boolean): Arrived[] {
  const counts = (each: Constructor): boolean =>
    !(each.sort === "absent" || (onlyDeclared && isUndefined(each))) || declared.some(isUndefined);
  return set.facts.flatMap((fact): Arrived[] => {
    const { value } = fact;
    const provenance = value.kind !== "outside" ? "program" : value.source === LIMIT ? "limit" : "outside";
    const constructors =
      value.kind === "object"
        ? [value.sort]
        : value.kind === "scalar"
          ? ofScalar(value, declared)
          : ofOutside(value, declared);
    return constructors.filter(counts).map((constructor) => ({ constructor, fact, provenance }));
  });
}

/**
 * Where calls are merged, a value that the declared type rules out is far more often their doing than a wrong cast's.
 * It still forbids a proof, but is no evidence. Nor is a computed string evidence of any one literal, nor is anything
 * that a field of no declared type holds.
 */
export function doubted(arrived: Arrived, { declared }: Subject, isField: boolean): Arrived {
  const { constructor: own, fact, provenance } = arrived;
  if (provenance !== "program") return arrived;
  const isGuessed =
    own.sort === "literal" &&
    typeof own.value === "string" &&
    fact.value.kind === "scalar" &&
    fact.value.only === undefined;
  const isDeclared = declared.some((each) =>
    isUndefined(own)
      ? isUndefined(each)
      : own.sort !== "literal"
        ? each.sort === own.sort
        : each.sort === "literal"
          ? Object.is(each.value, own.value)
          : each.sort === typeof own.value,
  );
  const isUntyped =
    isField && ["string", "symbol", "function"].every((sort) => declared.some((each) => each.sort === sort));
  return isDeclared && !isGuessed && !isUntyped ? arrived : { ...arrived, provenance: "limit" };
}

const isUndefined = (each: Constructor): boolean =>
  each.sort === "absent" || (each.sort === "literal" && each.value === undefined);

/** A computed string or number stands for the literals that the subject is declared to be. */
function ofScalar(value: Scalar, declared: readonly Constructor[]): Constructor[] {
  return value.constructors().flatMap((own): Constructor[] => {
    if (own.sort === "literal" || own.sort === "absent" || value.unmentioned) return [own];
    const literals = declared.filter(
      (each) => each.sort === "literal" && typeof each.value === own.sort && value.refinement.has(each.value),
    );
    return declared.some(({ sort }) => sort === own.sort) ? [...literals, own] : literals;
  });
}

function ofOutside({ type, refinement }: Outside, declared: readonly Constructor[]): Constructor[] {
  const own = type.opaque ? declared : type.alternatives.map(({ constructor }) => constructor);
  return own.flatMap((each): Constructor[] => {
    if (refinement.admits(each) === false) return [];
    if (each.sort === "literal" || each.sort === "absent" || each.sort === "function") return [each];
    if (each.sort === "object") {
      const classes =
        each.exact || each.class
          ? []
          : declared.filter((other) => other.sort === "object" && other.class && refinement.admits(other) !== false);
      return classes.length > 0 && !declared.some((other) => other.sort === "object" && !other.class)
        ? classes
        : [each];
    }
    const excepted = [...refinement.exceptions].filter((value) => typeof value === each.sort);
    if (!refinement.admits({ ...each, unmentioned: true }))
      return excepted.map((value) => ({ sort: "literal", value }));
    const literals = declared.filter(
      (other) =>
        other.sort === "literal" &&
        typeof other.value === each.sort &&
        refinement.has(other.value) &&
        !each.except?.includes(other.value),
    );
    const rest = { ...each, except: [...(each.except ?? []), ...excepted] };
    return declared.some(({ sort }) => sort === each.sort) || literals.length === 0 ? [...literals, rest] : literals;
  });
}
