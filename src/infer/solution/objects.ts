// The program's own objects, one for each copy of a constraint that builds one.

import type { ClassInfo, Constructor } from "../../core/constructors.ts";
import type { FnId } from "../../core/program.ts";
import type * as graph from "../../solve/graph.ts";
import type { Refinement } from "../../solve/refinement.ts";
import type { Allocation, Step, Trail } from "../constraints/operations.ts";
import type { Outside, Scalar, Source } from "../values.ts";

export type AbstractValue = Scalar | Outside | HeapObject;
export type Fact<Value extends AbstractValue = AbstractValue> = graph.Fact<AbstractValue, Step> & {
  readonly value: Value;
};
export type ValueSet = graph.SetVariable<AbstractValue, Step>;

export const originate = <Value extends AbstractValue>(value: Value, origin: Step): Fact<Value> => ({
  value,
  previous: undefined,
  trail: undefined,
  carrier: undefined,
  origin,
});

/** The fact one step on, perhaps with a narrower value. */
export function advance<Value extends AbstractValue>(
  previous: Fact,
  value: Value,
  trail?: Trail,
  carrier?: Fact,
): Fact<Value> {
  if (value === previous.value && trail === undefined && carrier === undefined) return previous as Fact<Value>;
  return { value, previous, trail, carrier, origin: previous.origin };
}

/** Where a constraint stands: in a copy of a body, or in a summary unfolded within one. */
export interface Frame {
  readonly fn: FnId;
  /** The calls that led here, nearest first. */
  readonly calls: readonly number[];
  /** In a model or an unfolded summary: the call in a body of the program's own that led to it. */
  readonly anchor?: number | undefined;
  /** In the constructor of a base class: that of the subclass which is being built. */
  readonly heir?: FnId | undefined;
  /** For an unfolded summary. */
  readonly unfolded?: { readonly within: Frame | undefined; readonly depth: number; readonly fuel: { left: number } };
}

/** One field of one object. */
export interface Slot {
  readonly all: ValueSet;
  /** What is put there after construction. A test of the field says nothing of these, as they may come later. */
  written: ValueSet | undefined;
}

export interface Write {
  readonly field: string;
  readonly from: ValueSet;
  readonly initial: boolean;
  /** It comes by way of the outside, which therefore has its values already. */
  readonly relayed?: boolean;
}

/** A merged object, and those that stand for what is below it. */
export class Family {
  readonly merged = new Map<string, HeapObject>();
  /** How many objects have been merged below the root. */
  size = 0;
}

export class HeapObject {
  readonly kind = "object";
  /** The object itself, or the one that it is a view of. */
  readonly base: HeapObject;
  readonly class: ClassInfo | undefined;
  slots: Map<string, Slot> | undefined = undefined;
  writes: Write[] | undefined = undefined;
  views: Map<Refinement, HeapObject> | undefined = undefined;

  /** For each refinement, a set that gets the narrowed object once all of its fields may pass. */
  gates: Map<Refinement, ValueSet> | undefined = undefined;
  /** For an object that stands for several of one shape. */
  members: Set<HeapObject> | undefined = undefined;
  mergedInto: HeapObject[] | undefined = undefined;
  family: Family | undefined = undefined;

  /** Where it was built. The getters and iterators that run on it are unfolded from there, and so come to an end. */
  frame: Frame | undefined = undefined;

  /** The union that it is a constructor of, if some obligation tracks that; null if none; undefined until asked. */
  union: number | null | undefined = undefined;
  /** How many crowded sets it has entered. */
  crowds = 0;

  /** A tag of it may be overwritten, so that `allocation.tags` no longer settles a test. */
  retagged = false;
  /** For an array: an element has been written since it was built. */
  grown = false;
  /** A tag has kept it from passing some test. */
  stopped = false;
  /** Set once code that is not analysed has hold of it. */
  escaped: Source | undefined = undefined;
  /** It is an instance of a class that the outside has made, or may have extended. */
  extensible = false;

  constructor(
    readonly allocation: Allocation,
    readonly operands: readonly ValueSet[],
    readonly sort: Constructor,
    /** Where a field that it lacks is looked up. */
    readonly prototype: ValueSet | undefined,
    /** For a view: the object, as it is where tests have found its fields to be in the refinement. */
    readonly view?: { readonly of: HeapObject; readonly refinement: Refinement },
  ) {
    this.base = view?.of ?? this;
    this.class = sort.sort === "object" ? sort.class : undefined;
  }
}
