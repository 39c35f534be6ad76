// The places inside a function's arguments. Each is a source of outside values, and so tells whose fault a failure is.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, ANY_INDEX, AWAITED, ITERATED } from "../../core/fields.ts";
import type { Span } from "../../core/source.ts";
import type { Type, Types } from "../../core/types.ts";
import type { Source } from "../values.ts";
import { extend } from "./wording.ts";

/** The longest path, and the most places in one argument. One place stands for all that lie beyond. */
const MAX_DEPTH = 6;
const MAX_PLACES = 300;
/** With no type, nothing shows where a recursion comes round. */
const MAX_UNTYPED_DEPTH = 2;

/** What the places in one argument share. */
interface Argument {
  readonly types: Types;
  /** The span of the origin that its values have. */
  readonly span: Span;
  count: number;
  beyond?: Place;
}

export class Place implements Source {
  private readonly children = new Map<string, Place>();
  /** Stands for all the places below this one that have its type again. */
  private deep: Place | undefined;
  /** For such a place: the fields that lead to it. */
  private readonly entrances: { readonly from: Place; readonly field: string }[] = [];

  private constructor(
    readonly argument: Argument,
    readonly name: string,
    readonly type: Type,
    /** From the argument down. */
    readonly ancestors: readonly Place[],
    /** Undefined for the argument itself, and for a place that stands for many. */
    readonly field?: string,
  ) {
    argument.count++;
  }

  static ofArgument(types: Types, name: string, type: Type, span: Span): Place {
    return new Place({ types, span, count: 0 }, name, type, []);
  }

  get parent(): Place | undefined {
    return this.ancestors.at(-1);
  }

  /** Whether it stands for its parent's type at any depth, rather than for one field of that type. */
  get isDeep(): boolean {
    return this.parent?.deep === this && this.entrances.length > 1;
  }

  /** Such as `options.rows[]`. In `tree.**.op`, the stars stand for any number of fields. */
  get path(): string {
    const { parent, field, entrances } = this;
    if (parent === undefined) return this.name;
    if (field !== undefined) return extend(parent.path, field);
    return entrances.length === 1 ? extend(entrances[0]!.from.path, entrances[0]!.field) : `${parent.path}.**`;
  }

  child(read: string): Place {
    const field = read === ITERATED || read === ANY_INDEX ? ANY_FIELD : read;
    return cached(this.children, field, () => {
      const { argument } = this;
      const line = [...this.ancestors, this];
      const type = this.typeOf(read === ITERATED ? read : field);
      if (field === AWAITED && type === this.type) return this;
      const first = line.find((place) => shareRecords(place.type, type));
      if (first) return first.recur(this, field);
      const fits = line.length <= (this.type.opaque ? MAX_UNTYPED_DEPTH : MAX_DEPTH) && argument.count < MAX_PLACES;
      if (fits && this !== argument.beyond) return this.inner(field, type, field);
      return (argument.beyond ??= line[0]!.inner("...", argument.types.any));
    });
  }

  /** Gives the place for this type at any depth, to which a field of `from` leads. */
  recur(from: Place, field: string): Place {
    this.deep ??= this.inner("**", this.type);
    this.deep.entrances.push({ from, field });
    return this.deep;
  }

  private inner(step: string, type: Type, field?: string): Place {
    return new Place(this.argument, `${this.name}.${step}`, type, [...this.ancestors, this], field);
  }

  /** By the alternatives that declare the field. */
  private typeOf(field: string): Type {
    const { types } = this.argument;
    const declared = this.type.opaque ? [] : types.fields(this.type, field).filter(({ opaque }) => !opaque);
    return declared.length > 0 ? types.union(declared.flatMap(({ alternatives }) => alternatives)) : types.any;
  }
}

/** Arrays do not count: a recursive type comes round to its elements too, and they say more. */
function shareRecords(a: Type, b: Type): boolean {
  return (
    !a.opaque &&
    !b.opaque &&
    a.alternatives.some(
      (each) =>
        each.constructor.sort === "object" && each.constructor.class?.name !== "Array" && b.alternatives.includes(each),
    )
  );
}
