// Refinements: sets of values, described by their constructors.
//
// Equal refinements are one object. Only where classes are involved may `meet` and `join` over-approximate.

import { cached } from "../core/cached.ts";
import {
  type ClassInfo,
  type Constructor,
  extendsClass,
  isInstance,
  type Literal,
  type Primitive,
} from "../core/constructors.ts";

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

export const MISSING: number = Sort.undefined | Sort.absent;
export const NULLISH: number = MISSING | Sort.null;
export const OBJECTS: number = Sort.function | Sort.object;
export const ALL: number = 2 * Sort.object - 1;

interface Parts {
  /** A set of `Sort` bits. */
  readonly sorts: number;
  /** Strings, numbers and bigints that are in the set just if their sort is not. */
  readonly exceptions: ReadonlySet<Literal>;
  /** An object is an instance of one of these, if there are any, and of none of `excluded`. */
  readonly classes: readonly ClassInfo[];
  readonly excluded: readonly ClassInfo[];
}

const NO_EXCEPTIONS: Parts["exceptions"] = new Set();

// A class's own id is unique only within its program, and the table of refinements outlives that.
const classIds = new WeakMap<ClassInfo, number>();
let classCount = 0;
const literalIds = new Map<Literal, number>();

function sortOf(value: Literal): number {
  if (typeof value === "string") return Sort.string;
  if (value === null) return Sort.null;
  return typeof value === "boolean" ? (value ? Sort.true : Sort.false) : Sort[typeof value as "undefined" | Primitive];
}

export class Refinement {
  private static readonly table = new Map<string | number, Refinement>();
  private static readonly literals = new Map<Literal, Refinement>();
  static readonly top: Refinement = Refinement.of({ sorts: ALL });
  static readonly bottom: Refinement = Refinement.of({});
  static readonly absent: Refinement = Refinement.of({ sorts: Sort.absent });
  static readonly undefined: Refinement = Refinement.of({ sorts: Sort.undefined });
  static readonly nullish: Refinement = Refinement.of({ sorts: NULLISH });
  static readonly notNullish: Refinement = Refinement.of({ sorts: ALL & ~NULLISH });
  static readonly present: Refinement = Refinement.of({ sorts: ALL & ~Sort.absent });
  static readonly strings: Refinement = Refinement.of({ sorts: Sort.string });
  static readonly numbers: Refinement = Refinement.of({ sorts: Sort.number });
  static readonly objects: Refinement = Refinement.of({ sorts: OBJECTS });
  static readonly primitives: Refinement = Refinement.of({ sorts: ALL & ~OBJECTS });

  readonly kind = "refinement";
  private meets: Map<Refinement, Refinement> | undefined = undefined;
  private joins: Map<Refinement, Refinement> | undefined = undefined;

  private constructor(
    readonly id: number,
    readonly sorts: number,
    readonly exceptions: ReadonlySet<Literal>,
    readonly classes: readonly ClassInfo[],
    readonly excluded: readonly ClassInfo[],
  ) {}

  static of(given: Partial<Parts>): Refinement {
    const { sorts = 0, exceptions = NO_EXCEPTIONS } = given;
    const { classes = [], excluded = [] } = sorts & Sort.object ? given : {};
    const { table } = Refinement;
    return cached(
      table,
      keyOf({ sorts, exceptions, classes, excluded }),
      () => new Refinement(table.size, sorts, exceptions, classes, excluded),
    );
  }

  static literal(value: Literal): Refinement {
    return cached(Refinement.literals, value, () =>
      Refinement.of(sortOf(value) < Sort.string ? { sorts: sortOf(value) } : { exceptions: new Set([value]) }),
    );
  }

  /** The least refinement that has every value of the constructor. */
  static covering(this: void, constructor: Constructor): Refinement {
    if (constructor.sort === "literal") return Refinement.literal(constructor.value);
    const exceptions = "except" in constructor ? new Set(constructor.except) : undefined;
    const classes = constructor.sort === "object" && constructor.class ? [constructor.class] : [];
    return Refinement.of({ sorts: Sort[constructor.sort], exceptions, classes });
  }

  /** The join of many, by halves, so that few large refinements are made on the way. */
  static union(parts: readonly Refinement[]): Refinement {
    if (parts.length <= 1) return parts[0] ?? Refinement.bottom;
    const half = parts.length >> 1;
    return Refinement.union(parts.slice(0, half)).join(Refinement.union(parts.slice(half)));
  }

  get empty(): boolean {
    return this === Refinement.bottom;
  }

  has(value: Literal): boolean {
    return ((this.sorts & sortOf(value)) !== 0) !== this.exceptions.has(value);
  }

  /** The values that it names one by one, as opposed to those that it has with all of their sort. */
  literals(): Literal[] {
    return [undefined, null, true, false, ...this.exceptions].filter((value) => this.has(value));
  }

  /** Whether it has no value but its `literals`, and perhaps `absent`. */
  get isFinite(): boolean {
    return this.sorts < Sort.string;
  }

  /** Whether it is one value and no more. */
  get isSingle(): boolean {
    return this === Refinement.absent || (this.isFinite && this.literals().length === 1);
  }

  /** Whether all values of the constructor are in the set, or none; undefined if some may be. */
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
        const { sort, except } = constructor;
        for (const value of this.exceptions) if (typeof value === sort && !except?.includes(value)) return undefined;
        return (this.sorts & Sort[sort]) !== 0;
      }
    }
  }

  /** The other values. It must name no class. */
  complement(): Refinement {
    return Refinement.of({ sorts: ALL & ~this.sorts, exceptions: this.exceptions });
  }

  /** The other values, and perhaps some more where it names classes. */
  others(): Refinement {
    const { classes, excluded } = this;
    if (classes.length + excluded.length === 0) return this.complement();
    const objects = excluded.length === 0 ? { excluded: classes } : classes.length === 0 ? { classes: excluded } : {};
    return Refinement.of({ sorts: (ALL & ~this.sorts) | Sort.object, exceptions: this.exceptions, ...objects });
  }

  /** With every value of each sort of which it has some. */
  loosened(): Refinement {
    const sorts = [...this.exceptions].reduce<number>((sum, value) => sum | sortOf(value), this.sorts);
    return Refinement.of({ sorts });
  }

  includes(other: Refinement): boolean {
    // A meet may keep a class whose kinship is unknown, so it takes the same classes to be sure.
    const isSure =
      this.classes.length === 0 || other.classes.every((own) => this.classes.some((base) => extendsClass(own, base)));
    return isSure && this.meet(other) === other;
  }

  overlaps(other: Refinement): boolean {
    if (this.sorts & other.sorts & ~Sort.object) return true;
    const [few, many] = this.exceptions.size < other.exceptions.size ? [this, other] : [other, this];
    if (few.sorts !== 0) return !this.meet(other).empty;
    for (const value of few.exceptions) if (many.has(value)) return true;
    return false;
  }

  meet(other: Refinement): Refinement {
    if (this === other || other === Refinement.top) return this;
    if (this === Refinement.top) return other;
    let meet = this.meets?.get(other);
    if (meet === undefined) (this.meets ??= new Map()).set(other, (meet = this.intersection(other)));
    return meet;
  }

  join(other: Refinement): Refinement {
    if (this === other || other === Refinement.bottom) return this;
    if (this === Refinement.bottom) return other;
    let join = this.joins?.get(other);
    if (join === undefined) (this.joins ??= new Map()).set(other, (join = this.sum(other)));
    return join;
  }

  private intersection(other: Refinement): Refinement {
    const excluded = [...new Set([...this.excluded, ...other.excluded])];
    const isListed = this.classes.length + other.classes.length > 0;
    const classes = [...new Set(commonClasses(this.classes, other.classes))].filter(
      (info) => !excluded.some((base) => extendsClass(info, base)),
    );
    const sorts = this.sorts & other.sorts & (isListed && classes.length === 0 ? ~Sort.object : ALL);
    const exceptions = this.exceptionsWith(other, sorts, (value) => this.has(value) && other.has(value));
    return Refinement.of({ sorts, exceptions, classes, excluded: excluded.filter((info) => !isApart(classes, info)) });
  }

  private sum(other: Refinement): Refinement {
    const sorts = this.sorts | other.sorts;
    const exceptions = this.exceptionsWith(other, sorts, (value) => this.has(value) || other.has(value));
    // A side with no objects has no say in what objects are like.
    const [a, b] = [this.sorts & Sort.object ? this : other, other.sorts & Sort.object ? other : this];
    const classes = a.classes.length > 0 && b.classes.length > 0 ? [...new Set([...a.classes, ...b.classes])] : [];
    const excluded = a.excluded
      .filter((info) => b.excluded.includes(info) || isApart(b.classes, info))
      .concat(b.excluded.filter((info) => !a.excluded.includes(info) && isApart(a.classes, info)));
    return Refinement.of({ sorts, exceptions, classes, excluded });
  }

  private exceptionsWith(other: Refinement, sorts: number, has: (value: Literal) => boolean): ReadonlySet<Literal> {
    if (this.exceptions.size + other.exceptions.size === 0) return NO_EXCEPTIONS;
    const exceptions = new Set<Literal>();
    for (const side of [this, other])
      for (const value of side.exceptions) if (has(value) !== ((sorts & sortOf(value)) !== 0)) exceptions.add(value);
    return exceptions;
  }
}

/** Equal just for equal parts. */
function keyOf({ sorts, exceptions, classes, excluded }: Parts): string | number {
  if (exceptions.size + classes.length + excluded.length === 0) return sorts;
  const identify = (info: ClassInfo): number => cached(classIds, info, () => classCount++);
  const numbers = Int32Array.from([
    ...Array.from(exceptions, (value) => 3 * cached(literalIds, value, () => literalIds.size)),
    ...classes.map((info) => 3 * identify(info) + 1),
    ...excluded.map((info) => 3 * identify(info) + 2),
  ]);
  return `${sorts} ${numbers.sort().join()}`;
}

/** Classes that cover the objects which are instances of one of `some` and of one of `others`. No list is no demand. */
function commonClasses(some: readonly ClassInfo[], others: readonly ClassInfo[]): readonly ClassInfo[] {
  if (some.length === 0 || others.length === 0) return [...some, ...others];
  return some.flatMap((one) =>
    others.flatMap((other) => (extendsClass(other, one) ? [other] : isApart([one], other) ? [] : [one])),
  );
}

/** Whether no instance of any of `classes`, of which there are some, is an instance of `info`. */
function isApart(classes: readonly ClassInfo[], info: ClassInfo): boolean {
  return (
    classes.length > 0 &&
    classes.every((each) => isInstance({ sort: "object", class: each, exact: false }, info) === false)
  );
}
