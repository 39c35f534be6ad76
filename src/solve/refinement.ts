// Refinements: sets of values, described by their constructors at the root and along a few fields.
//
// Equal refinements are one object. `meet` and `join` may over-approximate, and never under-approximate.

import { cached } from "../core/cached.ts";
import { type ClassInfo, type Constructor, isInstance, type Literal, type Primitive } from "../core/constructors.ts";

export const Sort = {
  undefined: 1,
  absent: 2,
  null: 4,
  true: 8,
  false: 16,
  string: 32,
  number: 64,
  bigint: 128,
  symbol: 256,
  function: 512,
  object: 1024,
} as const;

export const NULLISH: number = Sort.undefined | Sort.absent | Sort.null;
export const OBJECTS: number = Sort.function | Sort.object;
export const ALL: number = 2 * Sort.object - 1;

/** How deep a refinement looks into fields, and at how many of one object. The rest is forgotten. */
const MAX_DEPTH = 4;
const MAX_FIELDS = 8;

interface Parts {
  /** A set of `Sort` bits. */
  readonly sorts: number;
  /** Strings, numbers and bigints that are in the set just if their sort is not. */
  readonly exceptions: ReadonlySet<Literal>;
  /** An object is an instance of one of these, if there are any, and of none of `excluded`. */
  readonly classes: readonly ClassInfo[];
  readonly excluded: readonly ClassInfo[];
  /**
   * What an object's field held when it was tested. An empty refinement here does not make the whole empty, since the
   * field may have been written between two tests.
   */
  readonly fields: ReadonlyMap<string, Refinement>;
  /** `fields` says nothing of functions, as where `typeof x === "object" && x.kind === "B"` has failed. */
  readonly anyFunction: boolean;
}

// A class's own id is unique only within its program, and the table of refinements outlives that.
const classIds = new WeakMap<ClassInfo, number>();
let classCount = 0;
const identify = (info: ClassInfo): number => cached(classIds, info, () => classCount++);

const literalIds = new Map<Literal, number>();
const numberOf = (value: Literal): number => cached(literalIds, value, () => literalIds.size);

const none: Parts = {
  sorts: 0,
  exceptions: new Set(),
  classes: [],
  excluded: [],
  fields: new Map(),
  anyFunction: false,
};

export function sortOf(value: Literal): number {
  if (typeof value === "string") return Sort.string;
  if (value === null) return Sort.null;
  return typeof value === "boolean" ? (value ? Sort.true : Sort.false) : Sort[typeof value as "undefined" | Primitive];
}

export class Refinement {
  private static readonly table = new Map<string | number, Refinement>();
  static readonly top: Refinement = Refinement.of({ sorts: ALL });
  static readonly bottom: Refinement = Refinement.of({});
  static readonly notNullish: Refinement = Refinement.of({ sorts: ALL & ~NULLISH });
  static readonly present: Refinement = Refinement.of({ sorts: ALL & ~Sort.absent });

  readonly sorts: number;
  readonly exceptions: ReadonlySet<Literal>;
  readonly classes: readonly ClassInfo[];
  readonly excluded: readonly ClassInfo[];
  readonly fields: ReadonlyMap<string, Refinement>;
  readonly anyFunction: boolean;
  /** `fields`, as a list. */
  readonly entries: readonly { readonly field: string; readonly inner: Refinement }[];
  readonly depth: number;
  private omissions: Map<string, Refinement> | undefined;
  private meets: Map<Refinement, Refinement> | undefined;
  private joins: Map<Refinement, Refinement> | undefined;

  private constructor(
    readonly id: number,
    parts: Parts,
  ) {
    ({
      sorts: this.sorts,
      exceptions: this.exceptions,
      classes: this.classes,
      excluded: this.excluded,
      fields: this.fields,
      anyFunction: this.anyFunction,
    } = parts);
    this.entries = Array.from(parts.fields, ([field, inner]) => ({ field, inner }));
    this.depth = 1 + this.entries.reduce((most, { inner }) => Math.max(most, inner.depth), 0);
  }

  static of(given: Partial<Parts>): Refinement {
    const { sorts = 0, exceptions = none.exceptions } = given;
    const { classes = none.classes, excluded = none.excluded } = sorts & Sort.object ? given : none;
    const fields =
      given.fields && sorts & (given.anyFunction ? Sort.object : OBJECTS) ? kept(given.fields) : none.fields;
    const anyFunction = given.anyFunction === true && fields.size > 0 && (sorts & Sort.function) !== 0;
    const parts = { sorts, exceptions, classes, excluded, fields, anyFunction };
    const key = keyOf(parts);
    let refinement = Refinement.table.get(key);
    if (refinement === undefined)
      Refinement.table.set(key, (refinement = new Refinement(Refinement.table.size, parts)));
    return refinement;
  }

  static literal(value: Literal): Refinement {
    const sort = sortOf(value);
    return Refinement.of(sort < Sort.string ? { sorts: sort } : { exceptions: new Set([value]) });
  }

  get empty(): boolean {
    return this === Refinement.bottom;
  }

  has(value: Literal): boolean {
    return ((this.sorts & sortOf(value)) !== 0) !== this.exceptions.has(value);
  }

  /** Whether all values of the constructor are in the set, or none; undefined if some may be. Fields are not looked at. */
  admits(constructor: Constructor): boolean | undefined {
    switch (constructor.sort) {
      case "literal":
        return this.has(constructor.value);
      case "absent":
      case "function":
        return (this.sorts & Sort[constructor.sort]) !== 0;
      case "object": {
        if (!(this.sorts & Sort.object)) return false;
        if (this.classes.length === 0 && this.excluded.length === 0) return true;
        const wanted = this.classes.map((info) => isInstance(constructor, info));
        const unwanted = this.excluded.map((info) => isInstance(constructor, info));
        if (unwanted.includes(true)) return false;
        if (wanted.length > 0 && wanted.every((answer) => answer === false)) return false;
        return (wanted.length === 0 || wanted.includes(true)) && !unwanted.includes(undefined) ? true : undefined;
      }
      default: {
        const { sort, except, unmentioned } = constructor;
        if (!unmentioned && this.exceptions.size > 0)
          for (const value of this.exceptions) if (typeof value === sort && !except?.includes(value)) return undefined;
        return (this.sorts & Sort[sort]) !== 0;
      }
    }
  }

  /** The other values. Exact only for a refinement with no classes and no fields. */
  complement(): Refinement {
    return Refinement.of({ sorts: ALL & ~this.sorts, exceptions: this.exceptions });
  }

  with(parts: Partial<Parts>): Refinement {
    const { sorts, exceptions, classes, excluded, fields, anyFunction } = this;
    return Refinement.of({ sorts, exceptions, classes, excluded, fields, anyFunction, ...parts });
  }

  /** As it is, but for saying nothing of the field. */
  without(field: string): Refinement {
    return cached((this.omissions ??= new Map<string, Refinement>()), field, () =>
      this.with({ fields: new Map([...this.fields].filter(([name]) => name !== field)) }),
    );
  }

  meet(other: Refinement): Refinement {
    if (this === other || other === Refinement.top) return this;
    if (this === Refinement.top) return other;
    let meet = this.meets?.get(other);
    if (meet === undefined) (this.meets ??= new Map()).set(other, (meet = this.intersection(other)));
    return meet;
  }

  join(other: Refinement): Refinement {
    if (this === other) return this;
    if (this === Refinement.top || other === Refinement.top) return Refinement.top;
    let join = this.joins?.get(other);
    if (join === undefined) (this.joins ??= new Map()).set(other, (join = this.union(other)));
    return join;
  }

  private intersection(other: Refinement): Refinement {
    const fields = new Map(other.fields);
    for (const { field, inner } of this.entries) fields.set(field, inner.meet(other.fields.get(field) ?? inner));
    const excluded = distinct(this.excluded, other.excluded);
    const listed = other.classes.length > 0 ? other.classes : this.classes;
    const classes = listed.filter((info) => !excluded.includes(info));
    const sorts = this.sorts & other.sorts & (listed.length > 0 && classes.length === 0 ? ~Sort.object : ALL);
    const exceptions = this.exceptionsWith(other, sorts, (value) => this.has(value) && other.has(value));
    const anyFunction = this.anyFunction || other.anyFunction;
    return Refinement.of({ sorts, exceptions, classes, excluded, fields, anyFunction });
  }

  private union(other: Refinement): Refinement {
    const sorts = this.sorts | other.sorts;
    const exceptions = this.exceptionsWith(other, sorts, (value) => this.has(value) || other.has(value));
    // A side with no objects has no say in what objects are like.
    const [a, b] = [this.sorts & Sort.object ? this : other, other.sorts & Sort.object ? other : this];
    const classes = a.classes.length > 0 && b.classes.length > 0 ? distinct(a.classes, b.classes) : [];
    const excluded = a.excluded
      .filter((info) => b.excluded.includes(info) || isApart(b.classes, info))
      .concat(b.excluded.filter((info) => !a.excluded.includes(info) && isApart(a.classes, info)));
    const [c, d] = [hasSay(this) ? this : other, hasSay(other) ? other : this];
    const fields = new Map<string, Refinement>();
    for (const { field, inner } of c.entries) fields.set(field, inner.join(d.fields.get(field) ?? Refinement.top));
    const anyFunction = [this, other].some((side) => side.anyFunction || (side.sorts & Sort.function && !hasSay(side)));
    return Refinement.of({ sorts, exceptions, classes, excluded, fields, anyFunction });
  }

  private exceptionsWith(other: Refinement, sorts: number, has: (value: Literal) => boolean): ReadonlySet<Literal> {
    if (this.exceptions.size + other.exceptions.size === 0) return none.exceptions;
    const exceptions = new Set<Literal>();
    for (const side of [this, other])
      for (const value of side.exceptions) if (has(value) !== ((sorts & sortOf(value)) !== 0)) exceptions.add(value);
    return exceptions;
  }
}

/** The fields that say something, within the caps. */
function kept(fields: Parts["fields"]): Parts["fields"] {
  if (fields.size === 0) return none.fields;
  const within = new Map<string, Refinement>();
  fields.forEach((inner, field) => {
    if (inner !== Refinement.top && inner.depth < MAX_DEPTH && within.size < MAX_FIELDS) within.set(field, inner);
  });
  return within;
}

/** Equal just for equal parts. */
function keyOf({ sorts, exceptions, classes, excluded, fields, anyFunction }: Parts): string | number {
  if (exceptions.size + classes.length + excluded.length + fields.size === 0) return sorts;
  const numbers: number[] = [];
  for (const value of exceptions) numbers.push(4 * numberOf(value));
  for (const info of classes) numbers.push(4 * identify(info) + 1);
  for (const info of excluded) numbers.push(4 * identify(info) + 2);
  const named: string[] = [];
  fields.forEach((inner, field) => named.push(`${numberOf(field)}:${inner.id}`));
  return `${anyFunction ? -sorts : sorts} ${numbers.sort((a, b) => a - b).join()} ${named.sort().join()}`;
}

function distinct(some: readonly ClassInfo[], others: readonly ClassInfo[]): readonly ClassInfo[] {
  return others.length === 0 ? some : [...new Set([...some, ...others])];
}

/** Whether one side of a join bears on its fields. */
const hasSay = ({ sorts, fields }: Refinement): boolean => (sorts & Sort.object) !== 0 || fields.size > 0;

/** Whether no instance of any of `classes`, of which there are some, is an instance of `info`. */
function isApart(classes: readonly ClassInfo[], info: ClassInfo): boolean {
  return (
    classes.length > 0 &&
    classes.every((each) => isInstance({ sort: "object", class: each, exact: false }, info) === false)
  );
}
