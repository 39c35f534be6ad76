// Splits the constructors of one value into cells that are fine enough for its tests.

import { isInstance, type Constructor, type Literal, NO_VALUE, type Primitive } from "../../core/constructors.ts";
import type { Order, Probe } from "../guards.ts";
import { cell, positions, type Cells } from "../logic/constraint.ts";
import { answerFor, answerForAll, mayFit } from "./questions.ts";
import { samplesBetween } from "./samples.ts";

export interface Cell {
  /** The index of the constructor that it is a part of. */
  readonly origin: number;
  /** A literal for one value, and a primitive for a range. An exact class is the nearest one that some test names. */
  readonly constructor: Constructor;
  /** A value of the cell, if it is primitive. All of them pass the same tests. */
  readonly sample?: Literal;
}

/** What a value may be, and what is asked of it. */
export interface Scrutinee {
  readonly constructors: readonly Constructor[];
  /** Its numbers are lengths, so whole and not negative. */
  readonly natural: boolean;
}

const falsy: readonly Literal[] = ["", 0, NaN, 0n];

export class Partition {
  /** The cell at index i has position i + 1, after ⊥. Those of one constructor do not depend on the others. */
  readonly cells: readonly Cell[];
  /** Every cell but ⊥. */
  readonly evaluated: Cells;
  /** The values that no range holds, since some test singles them out. */
  readonly points: ReadonlySet<Literal>;
  /** Each range lies between two neighbouring points. Otherwise one range has all that is no point. */
  readonly hasIntervals: boolean;
  readonly byTypeof: boolean;
  private readonly byValue = new Map<Literal, Cells>();

  /** `compared`: it is also compared with another value, so NaN stands apart. */
  constructor(
    private readonly scrutinee: Scrutinee,
    private readonly tests: readonly Probe[],
    compared: boolean,
  ) {
    const named = tests.flatMap((test) => ("value" in test ? [test.value] : test.is === "truthy" ? falsy : []));
    this.hasIntervals = tests.some(({ is }) => is === "bounded");
    this.points = new Set(compared || this.hasIntervals ? [...named, NaN] : named);
    this.cells = scrutinee.constructors.flatMap((constructor, origin) => this.split(constructor, origin));
    this.byTypeof = asksOnlyTypeof(tests);
    this.evaluated = cell(this.cells.length + 1) - 2n;
    for (const [index, { constructor, sample }] of this.cells.entries()) {
      if (isPoint(constructor)) this.byValue.set(sample, this.equalTo(sample) | cell(index + 1));
    }
  }

  at(position: number): Cell {
    return this.cells[position - 1]!;
  }

  /** The cells in a set, ⊥ aside. */
  within(cells: Cells): Cell[] {
    return positions(cells & this.evaluated).map((position) => this.at(position));
  }

  where(holds: (cell: Cell) => boolean): Cells {
    return BigInt(`0b${this.cells.reduce((digits, one) => (holds(one) ? "1" : "0") + digits, "0")}`);
  }

  /** Whether `value` lies in the same range as the sample of a cell. */
  admits({ constructor, sample }: Cell, value: Literal): boolean {
    if (isPoint(constructor) || typeof value !== typeof sample) return [value].includes(sample);
    if (this.points.has(value) || ("except" in constructor && constructor.except?.includes(value))) return false;
    if (this.scrutinee.natural && !isNatural(value)) return false;
    return this.tests.every(
      (test) => passes({ constructor, sample }, test) === passes({ constructor, sample: value }, test),
    );
  }

  equalTo(value: Literal): Cells {
    return this.byValue.get(value) ?? 0n;
  }

  /** The cells that pass a test, and those for which it may go either way. */
  sift(test: Probe): { readonly passing: Cells; readonly undecided: Cells } {
    if (test.is === "literal") return { passing: this.equalTo(test.value), undecided: 0n };
    return {
      passing: this.where((one) => passes(one, test) === true),
      undecided: this.where((one) => passes(one, test) === undefined),
    };
  }

  private split(constructor: Constructor, origin: number): Cell[] {
    switch (constructor.sort) {
      case "literal":
        return [{ origin, constructor, sample: constructor.value }];
      case "absent":
      case "function":
        return [{ origin, constructor }];
      case "symbol": {
        const { except = [], unmentioned } = constructor;
        const points = [...this.points].filter(
          (value) => typeof value === "symbol" && value !== NO_VALUE && !except.includes(value),
        );
        return [{ origin, constructor }, ...(unmentioned ? [] : points.map((value) => pointOf(origin, value)))];
      }
      case "object": {
        if (constructor.exact) return [{ origin, constructor }];
        const classes = new Set(this.tests.flatMap((test) => (test.is === "instance" ? [test.class] : [])));
        const below = [...classes].filter((info) => isInstance(constructor, info) === undefined);
        return [constructor.class, ...below].map((info) => ({
          origin,
          constructor: { sort: "object", class: info, exact: true },
        }));
      }
      default:
        return this.splitPrimitive(constructor, origin);
    }
  }

  private splitPrimitive(constructor: Constructor & { sort: Primitive }, origin: number): Cell[] {
    const { sort, except = [], unmentioned, template } = constructor;
    const natural = this.scrutinee.natural && sort === "number";
    const cuts = [...new Set([...this.points, ...except])].filter((value) => typeof value === sort);
    const mentioned = unmentioned ? [NaN, ...this.tests.map((test) => (test.is === "literal" ? test.value : NaN))] : [];
    const excluded = new Set([...except, ...mentioned]);
    const points = cuts.filter(
      (value) => !excluded.has(value) && mayFit(value, template) && (!natural || isNatural(value)),
    );
    const samples = samplesBetween(natural ? "natural" : sort, cuts);
    const ranges = this.hasIntervals ? samples : samples.slice(-1);
    return [
      ...ranges.map((sample): Cell => ({ origin, constructor, sample })),
      ...points.map((value) => pointOf(origin, value)),
    ];
  }
}

const pointOf = (origin: number, value: Literal): Cell => ({
  origin,
  constructor: { sort: "literal", value },
  sample: value,
});

/** Whether the tests tell primitives apart by `typeof`, and by nothing finer. */
function asksOnlyTypeof(tests: readonly Probe[]): boolean {
  const isFiner = (test: Probe): boolean =>
    test.is === "truthy" || test.is === "asked" || ("value" in test && test.value != null);
  return tests.some((test) => test.is === "typeof" && test.name !== "undefined") && !tests.some(isFiner);
}

const isNatural = (value: Literal): boolean => Number.isInteger(value) && Number(value) >= 0;

export const isPoint = ({ sort }: Constructor): boolean => sort === "literal" || sort === "absent";

export const isReference = ({ sort }: Constructor): boolean => sort === "object" || sort === "function";

export function isNullish(constructor: Constructor): boolean {
  return constructor.sort === "absent" || (constructor.sort === "literal" && constructor.value == null);
}

/** What `typeof` gives. */
export function typeName(constructor: Constructor): string {
  if (constructor.sort === "absent") return "undefined";
  return constructor.sort === "literal" ? typeof constructor.value : constructor.sort;
}

/** Whether the values of a cell pass a test; undefined if that cannot be told. */
export function passes({ constructor, sample }: Omit<Cell, "origin">, test: Probe): boolean | undefined {
  switch (test.is) {
    case "literal":
      return isPoint(constructor) && [sample].includes(test.value);
    case "nullish":
      return isNullish(constructor);
    case "present":
      return constructor.sort !== "absent";
    case "truthy":
      return isReference(constructor) || constructor.sort === "symbol" || Boolean(sample);
    case "typeof":
      return typeName(constructor) === test.name;
    case "instance":
      return constructor.sort === "object" && isInstance(constructor, test.class);
    case "asked":
      return isPoint(constructor) ? answerFor(sample, test) : answerForAll(constructor, test);
    case "bounded":
      return isPoint(constructor) || constructor.sort === typeof test.value
        ? ordered(sample, test.operator, test.value)
        : undefined;
  }
}

export function literalPasses(value: Literal, test: Probe): boolean {
  return passes({ constructor: { sort: "literal", value }, sample: value }, test) === true;
}

/** `left operator right`, with JavaScript's coercions. */
export function ordered(left: Literal, operator: Order, right: Literal): boolean {
  if (typeof left === "symbol" || typeof right === "symbol") return false;
  const [a, b] = [left ?? Number(left), right ?? Number(right)];
  return operator === "<" ? a < b : operator === "<=" ? a <= b : operator === ">" ? a > b : a >= b;
}
