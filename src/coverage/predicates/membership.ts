// Whether a member of a union is inside the type that a predicate claims. Types are structural, so it may be neither.

import { constructorName, extendsClass } from "../../core/constructors.ts";
import { isSymbolKey } from "../../core/fields.ts";
import type { Alternative, Type, Types } from "../../core/types.ts";
import { isNullish, isPoint, typeName } from "../cells/partition.ts";

/** One constructor of a union: an alternative, with one of the literals that its tag may have. */
export interface Member {
  readonly alternative: Alternative;
  readonly tag?: { readonly field: string; readonly literal: Alternative };
}

/** How many fields name an object that has neither a tag nor a class. */
const MAX_NAMED_FIELDS = 3;

export class Membership {
  constructor(
    private readonly types: Types,
    private readonly declared: Type,
    private readonly claimed: Type,
  ) {}

  /** Whether every value of the member has the claimed type. */
  isInside(member: Member): boolean {
    return this.claimed.alternatives.some((part) => this.includes(part, member));
  }

  /** Whether no value that has just the member's fields has the claimed type. */
  isOutside(member: Member): boolean {
    return !this.isInside(member) && this.claimed.alternatives.every((part) => this.excludes(part, member));
  }

  nameOf({ alternative, tag }: Member): string {
    const { constructor } = tag?.literal ?? alternative;
    if (constructor.sort !== "object" || constructor.class) return constructorName(constructor);
    const fields = this.required(alternative);
    return `{ ${[...fields.slice(0, MAX_NAMED_FIELDS), ...(fields.length > MAX_NAMED_FIELDS ? ["..."] : [])].join(", ")} }`;
  }

  private includes(part: Alternative, member: Member): boolean {
    const [own, other] = [member.alternative.constructor, part.constructor];
    if (part === member.alternative) return true;
    // A union that lists a type and its subtype means to tell the two apart.
    if (own.sort === "object" && this.declared.alternatives.includes(part)) return false;
    if (isNullish(own)) return isSameValue(member.alternative, part);
    if (own.sort !== "object" || other.sort !== "object")
      return (
        isPoint(own) &&
        (isSameValue(member.alternative, part) || (other.sort === typeName(own) && !("template" in other)))
      );
    // Two instances of one generic class are told apart by nothing that is known here.
    if (other.class)
      return own.class !== undefined && own.class !== other.class && extendsClass(own.class, other.class) === true;
    if (member.tag && !this.fits(member, part, member.tag.field)) return false;
    const fields = this.required(part);
    return fields.length > 0 && fields.every((field) => this.fits(member, part, field));
  }

  private excludes(part: Alternative, member: Member): boolean {
    const [own, other] = [member.alternative.constructor, part.constructor];
    if (isPoint(own) && isPoint(other)) return !isSameValue(member.alternative, part);
    if (isNullish(own) || isNullish(other)) return true;
    // A function may have the fields of an object type.
    if (own.sort === "function" && other.sort === "object") return false;
    if (own.sort !== "object" || other.sort !== "object") return typeName(own) !== typeName(other);
    const [ours, theirs] = [this.required(member.alternative), this.required(part)];
    if (theirs.some((field) => ours.includes(field) && this.differs(member, part, field))) return true;
    // If `part` has all fields of the member it may be a subtype, which the tests of a body may well single out.
    const isUndeclared = (field: string): boolean =>
      !ours.includes(field) && this.typeOf(member.alternative, field).opaque;
    return ours.some((field) => !theirs.includes(field)) && theirs.some(isUndeclared);
  }

  private fits(member: Member, part: Alternative, field: string): boolean {
    const allowed = this.typeOf(part, field).alternatives;
    return this.valuesOf(member, field).every((one) => allowed.includes(one));
  }

  private differs(member: Member, part: Alternative, field: string): boolean {
    const [ours, theirs] = [this.valuesOf(member, field), this.typeOf(part, field).alternatives];
    const areTags = [ours, theirs].every(
      (all) => all.length > 0 && all.every(({ constructor }) => isPoint(constructor)),
    );
    return areTags && !ours.some((one) => theirs.some((other) => isSameValue(one, other)));
  }

  private valuesOf({ alternative, tag }: Member, field: string): readonly Alternative[] {
    return tag?.field === field ? [tag.literal] : this.typeOf(alternative, field).alternatives;
  }

  private typeOf(alternative: Alternative, field: string): Type {
    return this.types.fields(this.types.union([alternative]), field)[0]!;
  }

  private required(alternative: Alternative): string[] {
    return this.types.requiredFields(alternative).filter((field) => !isSymbolKey(field));
  }
}

/** An enum's member and the literal that it stands for are one value under two names. */
function isSameValue(...pair: [Alternative, Alternative]): boolean {
  const [one, other] = pair.map(({ constructor }) => (constructor.sort === "literal" ? constructor.value : undefined));
  return pair.every(({ constructor }) => isPoint(constructor)) && one === other;
}
