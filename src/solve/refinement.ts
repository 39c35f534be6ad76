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

const none: Parts = {
  sorts: 0,
  exceptions: new Set(),
  classes: [],
  excluded: [],
  fields: new Map(),
  anyFunction: false,
};

export function sortOf(value: Literal): number {
  if (value === null) return Sort.null;
  return typeof value === "boolean" ? (value ? Sort.true : Sort.false) : Sort[typeof value as "undefined" | Primitive];
}

export class Refinement {
  private static readonly table = new Map<string, Refinement>();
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
  readonly depth: number;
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
    this.depth = 1 + Math.max(0, ...[...parts.fields.values()].map((field) => field.depth));
  }

  static of(given: Partial<Parts>): Refinement {
    const { sorts, exceptions, ...rest } = { ...none, ...given };
    const { classes, excluded } = sorts & Sort.object ? rest : none;
    const kept =
      sorts & (rest.anyFunction ? Sort.object : OBJECTS)
        ? [...rest.fields].filter(([, field]) => field !== Refinement.top)
        : [];
    const fields = kept.filter(([, field]) => field.depth < MAX_DEPTH).slice(0, MAX_FIELDS);
    const anyFunction = rest.anyFunction && fields.length > 0 && (sorts & Sort.function) !== 0;
    const key = JSON.stringify([
      anyFunction ? -sorts : sorts,
      [...exceptions].map((value) => `${typeof value} ${String(value)}`).sort(),
      ...[classes, excluded].map((list) => list.map(identify).sort((a, b) => a - b)),
      fields.map(([name, field]) => `${field.id} ${name}`).sort(),
    ]);
    const parts = { sorts, exceptions, classes, excluded, fields: new Map(fields), anyFunction };
    return cached(Refinement.table, key, () => new Refinement(Refinement.table.size, parts));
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
        const wanted = this.classes.map((info) => isInstance(constructor, info));
        const unwanted = this.excluded.map((info) => isInstance(constructor, info));
        if (!(this.sorts & Sort.object) || unwanted.includes(true)) return false;
        if (wanted.length > 0 && wanted.every((answer) => answer === false)) return false;
        return (wanted.length === 0 || wanted.includes(true)) && !unwanted.includes(undefined) ? true : undefined;
      }
      default: {
        const { sort, except, unmentioned } = constructor;
        const split =
          !unmentioned && [...this.exceptions].some((value) => typeof value === sort && !except?.includes(value));
        return split ? undefined : (this.sorts & Sort[sort]) !== 0;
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

  meet(other: Refinement): Refinement {
    if (this === other || other === Refinement.top) return this;
    if (this === Refinement.top) return other;
    return cached((this.meets ??= new Map<Refinement, Refinement>()), other, () => {
      const fields = new Map(other.fields);
      for (const [name, field] of this.fields) fields.set(name, field.meet(other.fields.get(name) ?? field));
      const excluded = [...new Set([...this.excluded, ...other.excluded])];
      const listed = other.classes.length > 0 ? other.classes : this.classes;
      const classes = listed.filter((info) => !excluded.includes(info));
      const sorts = this.sorts & other.sorts & (listed.length > 0 && classes.length === 0 ? ~Sort.object : ALL);
      const exceptions = this.exceptionsWith(other, sorts, (value) => this.has(value) && other.has(value));
      const anyFunction = this.anyFunction || other.anyFunction;
      return Refinement.of({ sorts, exceptions, classes, excluded, fields, anyFunction });
    });
  }

  join(other: Refinement): Refinement {
    if (this === other) return this;
    return cached((this.joins ??= new Map<Refinement, Refinement>()), other, () => {
      const sorts = this.sorts | other.sorts;
      const exceptions = this.exceptionsWith(other, sorts, (value) => this.has(value) || other.has(value));
      // A side with no objects has no say in what objects are like.
      const [a, b] = [this.sorts & Sort.object ? this : other, other.sorts & Sort.object ? other : this];
      const classes = a.classes.length > 0 && b.classes.length > 0 ? [...new Set([...a.classes, ...b.classes])] : [];
      const excluded = a.excluded
        .filter((info) => b.excluded.includes(info) || isApart(b.classes, info))
        .concat(b.excluded.filter((info) => !a.excluded.includes(info) && isApart(a.classes, info)));
      const [c, d] = [hasSay(this) ? this : other, hasSay(other) ? other : this];
      const fields = new Map(
        [...c.fields].map(([name, field]) => [name, field.join(d.fields.get(name) ?? Refinement.top)]),
      );
      const anyFunction = [this, other].some(
        (side) => side.anyFunction || (side.sorts & Sort.function && !hasSay(side)),
      );
      return Refinement.of({ sorts, exceptions, classes, excluded, fields, anyFunction });
    });
  }

  private exceptionsWith(other: Refinement, sorts: number, has: (value: Literal) => boolean): Set<Literal> {
    return new Set(
      [...this.exceptions, ...other.exceptions].filter((value) => has(value) !== ((sorts & sortOf(value)) !== 0)),
    );
  }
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
