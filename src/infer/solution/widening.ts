// Keeps every set small, which keeps the whole solution linear in the program.
//
// A set that has no room for a value takes one that covers it: a merged object for objects of one shape, and else
// "any value at all". An object that is let go in that way escapes, as if to code that is not analysed.

import { cached } from "../../core/cached.ts";
import type { ClassInfo, Literal } from "../../core/constructors.ts";
import { CELL } from "../../core/fields.ts";
import { itemAt } from "../../solve/few.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Step } from "../constraints/operations.ts";
import { LIMIT, type Outside, OUTSIDE, type Scalar, type Source } from "../values.ts";
import type { Heap } from "./heap.ts";
import { Merging } from "./merging.ts";
import { advance, type Fact, type HeapObject, type ValueSet } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import { Mark, PART, REGISTER } from "./sets.ts";
import type { World } from "./world.ts";

/** A set up to this size takes values without counting them. */
const SMALL = 6;

/** A set has room for the constructors of this many unions. One that mixes more is of no use to any match. */
const MAX_UNIONS = 3;
const MAX_CONSTRUCTORS = 1024;

/** What a set that is no longer small has taken since. */
class Census {
  /** How many objects of each shape it has been offered. */
  readonly shapes = new Map<string, number>();
  merged: Map<string, HeapObject> | undefined = undefined;
  private readonly unions: number[] = [];
  constructors = 0;
  others = 0;
  scalars = 0;

  hasRoomFor(union: number | undefined): boolean {
    if (union === undefined) return false;
    return this.unions.includes(union) || (this.unions.length < MAX_UNIONS && this.unions.push(union) > 0);
  }
}

const censusOf = (set: ValueSet): Census => (set.accounts ??= new Census()) as Census;

export class Widening {
  private readonly merging: Merging;
  private readonly unions = new Map<string, number | null>();
  /** How many sets that have every value the literal from each origin has entered. */
  private readonly crowds = new Map<Step | Fact, number>();

  constructor(
    private readonly world: World,
    heap: Heap,
    private readonly outsides: Outsides,
  ) {
    this.merging = new Merging(world, heap);
  }

  admit(set: ValueSet, fact: Fact): Fact | undefined {
    const { value } = fact;
    if (set.owner === PART) return fact;
    if (value.kind === "outside") return this.admitOutside(set, fact, value);
    return value.kind === "scalar" ? this.admitScalar(set, fact, value) : this.admitObject(set, fact, value);
  }

  private admitScalar(set: ValueSet, fact: Fact, { only }: Scalar): Fact | undefined {
    const { precision, focus } = this.world;
    const isCovered = !precision.thorough && (set.marks & (Mark.allOutside | Mark.allLimit)) !== 0;
    if (!isCovered && set.size < SMALL) return fact;
    const union = only === undefined ? undefined : focus.unionOf(only);
    // It can change no proof now. A tracked literal still goes on for a while, since it may explain a failure.
    if (isCovered && union === undefined) return undefined;
    if (isCovered) {
      // Each read of a tag has a budget of its own, or the matches on a much-used object would lose their evidence.
      const account = fact.previous?.previous ? fact.origin : fact;
      const crowds = this.crowds.get(account) ?? 0;
      if (crowds > precision.crowds.plain) return undefined;
      this.crowds.set(account, crowds + 1);
    }
    if (set.size < SMALL) return fact;
    const census = censusOf(set);
    return census.hasRoomFor(union) || ++census.scalars <= precision.scalars ? fact : this.anything(set, fact, LIMIT);
  }

  private admitOutside(set: ValueSet, fact: Fact, value: Outside): Fact | undefined {
    const { source, type, refinement } = value;
    if (set.marks & markOf(source)) return undefined;
    if (type.opaque && refinement === Refinement.top) return this.anything(set, fact, source);
    let count = 0;
    if (set.marks & Mark.someOutside) {
      for (let index = 0; index < set.size; index++) {
        const held = itemAt(set.held, index).value;
        if (held.kind !== "outside") continue;
        if (covers(held, value)) return undefined;
        count++;
      }
    }
    set.marks |= Mark.someOutside;
    return count < this.world.precision.outsides ? fact : this.anything(set, fact, source);
  }

  private admitObject(set: ValueSet, fact: Fact, object: HeapObject): Fact | undefined {
    const { precision } = this.world;
    const { base } = object;
    if (object !== base && set.has(base)) return undefined;
    if (base.union === undefined) base.union = this.unionOf(base);
    const union = base.union ?? undefined;
    // A variable's cell is written by a name that no outside value has, so it must never be let go.
    const isKept = set.owner === REGISTER || base.allocation.entries[0]?.field === CELL;
    if (!precision.thorough && !isKept && this.isSpent(set, base)) return this.letGo(set, fact);
    set.marks += Mark.oneObject;
    if (set.size < SMALL) return fact;

    const census = censusOf(set);
    const alike = census.shapes.get(base.allocation.shape) ?? 0;
    if (alike === 0) {
      const fits = census.hasRoomFor(union)
        ? ++census.constructors <= MAX_CONSTRUCTORS
        : ++census.others <= precision.shapes;
      if (!fits && !isKept) return this.letGo(set, fact);
    }
    if (alike >= precision.alike)
      return advance(fact, this.merging.merge(set, (census.merged ??= new Map<string, HeapObject>()), object));
    census.shapes.set(base.allocation.shape, alike + 1);
    return fact;
  }

  /** An object that travels alone costs little however far it goes. In company it has a budget. */
  private isSpent({ marks }: ValueSet, object: HeapObject): boolean {
    const { crowds } = this.world.precision;
    if (object.union !== null) return (marks & Mark.allLimit) !== 0 && ++object.crowds > crowds.tracked;
    const budget = object.class && !object.allocation.model ? crowds.instance : crowds.plain;
    return (marks & Mark.allLimit) !== 0 || (marks >= crowds.size * Mark.oneObject && ++object.crowds > budget);
  }

  private letGo(set: ValueSet, fact: Fact): Fact | undefined {
    this.world.escape(fact, LIMIT);
    return this.anything(set, fact, LIMIT);
  }

  private anything(set: ValueSet, fact: Fact, source: Source): Fact | undefined {
    if (set.marks & markOf(source)) return undefined;
    set.marks |= markOf(source) | Mark.someOutside;
    return advance(fact, this.outsides.anything(source));
  }

  /** The tracked union that the object is a constructor of. A class that declares a tag's field is a union too. */
  private unionOf({ class: info, allocation }: HeapObject): number | null {
    if (allocation.tags.size === 0 && (info === undefined || allocation.model)) return null;
    const { focus, program } = this.world;
    return cached(this.unions, allocation.shape, () => {
      const chain: ClassInfo[] = [];
      for (let link: ClassInfo["parent"] = info; typeof link === "object"; link = link.parent) {
        if (program.classes.has(link) && !allocation.model && link !== program.builtinClass(link.name))
          chain.push(link);
      }
      const keys: (Literal | ClassInfo)[] = [...[...allocation.tags.values()].map(({ value }) => value), ...chain];
      const union = keys.map((key) => focus.unionOf(key)).find((each) => each !== undefined);
      const tagged = chain.findLast((link) =>
        [...focus.tags].some((tag) => program.classes.get(link)!.members.has(tag)),
      );
      return union ?? (tagged ? -1 - tagged.id : null);
    });
  }
}

const markOf = (source: Source): number =>
  source === LIMIT ? Mark.allLimit : source === OUTSIDE ? Mark.allOutside : 0;

/** An outside value that no test has narrowed covers the parts of its type. */
function covers(held: Outside, offered: Outside): boolean {
  if (held.source !== offered.source || held.refinement !== Refinement.top) return false;
  if (held.type === offered.type || held.type.opaque) return true;
  const whole = held.type.alternatives;
  const part = offered.type.alternatives;
  if (part.length >= whole.length) return false;
  for (const alternative of part) if (!whole.includes(alternative)) return false;
  return true;
}
