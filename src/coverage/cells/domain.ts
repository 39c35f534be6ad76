// Domains: the constructors that declared types allow a value to have.

import { cached } from "../../core/cached.ts";
import type { Constructor } from "../../core/constructors.ts";
import { LENGTH } from "../../core/fields.ts";
import type { Alternative, Type, Types } from "../../core/types.ts";
import { isNullish, isPoint, type Scrutinee } from "./partition.ts";

/** A union of types that keeps them apart, so that `any` for one of an object's alternatives hides no other's. */
export interface Domain extends Scrutinee {
  readonly id: number;
  readonly parts: readonly Type[];
  /** In step with `constructors`. Never empty, since no proof may rest on a type with no values. */
  readonly alternatives: readonly Alternative[];
  /** The first of `constructors`: those of the parts that are not opaque. */
  readonly typed: readonly Constructor[];
  /** How many of those are objects. */
  readonly objects: number;
}

/** One field of the values of a domain. */
export interface Projection {
  readonly domain: Domain;
  /** Its type in each alternative of the object; undefined where the read throws. */
  readonly types: readonly (Type | undefined)[];
  /** Its type is not the same in all alternatives. */
  readonly varies: boolean;
  /** It tells alternatives apart by their literals. */
  readonly isTag: boolean;
}

/** Makes domains, so that equal ones are one object. */
export class Domains {
  private readonly domains = new Map<string, Domain>();
  private readonly projections = new Map<string, Projection>();
  /** What a read gives when it misses. */
  readonly missing: Type;

  constructor(readonly types: Types) {
    const constructors: Constructor[] = [{ sort: "absent" }, { sort: "literal", value: undefined }];
    this.missing = types.union(constructors.flatMap((constructor) => types.only(constructor).alternatives));
  }

  of(types: readonly Type[], natural: boolean = false): Domain {
    const parts = [...new Set(types.map((type) => this.inhabit(type)))];
    if (parts.length === 0) parts.push(this.types.any);
    return cached(this.domains, `${natural} ${parts.map(({ id }) => id).join()}`, () => {
      const members = (some: readonly Type[]) => [...new Set(some.flatMap(({ alternatives }) => alternatives))];
      const declared = parts.filter(({ opaque }) => !opaque);
      const alternatives = members([...declared, ...parts]);
      const typed = members(declared).map(({ constructor }) => constructor);
      const constructors = alternatives.map(({ constructor }) => constructor);
      const objects = typed.filter(({ sort }) => sort === "object").length;
      return { id: this.domains.size, parts, alternatives, constructors, typed, objects, natural };
    });
  }

  project(object: Domain, field: string, mayMiss: boolean): Projection {
    return cached(this.projections, `${object.id} ${mayMiss} ${field}`, () => {
      const fieldTypes = new Map<Alternative, Type>();
      for (const part of object.parts) {
        const types = this.types.fields(part, field);
        // `any` has strings among its values, but that gives its `length` no type.
        const unknown = part.opaque ? types.find(({ opaque }) => opaque) : undefined;
        for (const [index, alternative] of part.alternatives.entries()) {
          const type = unknown ?? types[index]!;
          if (fieldTypes.get(alternative)?.opaque) continue;
          if (!isNullish(alternative.constructor))
            fieldTypes.set(alternative, mayMiss ? this.orMissing(type) : this.inhabit(type));
        }
      }
      const parts = [...new Set(fieldTypes.values())];
      const isSingle = ({ alternatives }: Type): boolean =>
        alternatives.length === 1 && isPoint(alternatives[0]!.constructor);
      const isFinite = ({ alternatives }: Type): boolean =>
        alternatives.every(({ constructor }) => isPoint(constructor));
      return {
        domain: this.of(parts, field === LENGTH && parts.length > 0 && parts.every(isLength)),
        types: object.alternatives.map((alternative) => fieldTypes.get(alternative)),
        varies: parts.length > 1,
        isTag: parts.length > 1 && (parts.some(isSingle) || parts.every(isFinite)),
      };
    });
  }

  private orMissing(type: Type): Type {
    return this.types.union([...this.inhabit(type).alternatives, ...this.missing.alternatives]);
  }

  private inhabit(type: Type): Type {
    return type.alternatives.length > 0 ? type : this.types.any;
  }
}

/** Only the length of an array or a string has a number that leaves out 0. */
function isLength({ alternatives }: Type): boolean {
  return alternatives.every(({ constructor }) =>
    constructor.sort === "literal"
      ? Number.isInteger(constructor.value) && Number(constructor.value) >= 0
      : constructor.sort === "number" && constructor.except?.includes(0),
  );
}
