// Keeps every set small, which keeps the whole solution linear in the program.

import { cached } from "../core/cached.ts";
import type { ClassInfo } from "../core/constructors.ts";
import { Refinement, sortOf } from "../solve/refinement.ts";
import type { Heap } from "./heap.ts";
import { type AbstractValue, advance, type Fact, Family, HeapObject, type ValueSet } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import { newSet } from "./sets.ts";
import { LIMIT, type Outside, Scalar, type Source } from "./values.ts";
import type { World } from "./world.ts";

/** The most objects of one shape in a set. Further ones are merged into one object, which keeps their constructor. */
const MAX_ALIKE = 6;
/** The most shapes in a set, of constructors that some obligation tracks, and in a large program of all else. */
const MAX_CONSTRUCTORS = 1024;
const MAX_OTHER_SHAPES = 40;
/** The most sets of primitives, and the most outside types, in a set. */
const MAX_SCALARS = 1024;
const MAX_OUTSIDES = 6;
/** The most objects that one family takes in. Further ones go to the family that the whole program shares. */
const MAX_FAMILY = 256;
/** The most merged objects of one shape, and the most that merge others again. Beyond these, too, the family is shared. */
const MAX_MERGED = 160;
const MAX_MERGED_AGAIN = 16;

interface Census {
  readonly shapes: Map<string, { count: number; merged?: HeapObject }>;
  constructors: number;
  others: number;
  scalars: number;
  outsides: number;
  /** The sources of which the set has every value. */
  readonly everything: Set<Source>;
}

export class Widening {
  private readonly censuses = new Map<ValueSet, Census>();
  private readonly constructors = new Map<string, boolean>();
  private readonly made = new Map<string, number>();
  private readonly shared = new Family();

  constructor(
    private readonly world: World,
    private readonly heap: Heap,
    private readonly outsides: Outsides,
    private readonly thorough: boolean,
  ) {}

  admit(set: ValueSet, fact: Fact): Fact | undefined {
    const census = cached(this.censuses, set, () => ({
      shapes: new Map(),
      constructors: 0,
      others: 0,
      scalars: 0,
      outsides: 0,
      everything: new Set<Source>(),
    }));
    const { value } = fact;
    switch (value.kind) {
      case "scalar":
        return ++census.scalars <= MAX_SCALARS ? fact : advance(fact, wholeSorts(value));
      case "outside":
        return isCovered(set, value) ? undefined : this.admitOutside(census, fact, value);
      case "object":
        return value.view && isCovered(set, value)
          ? undefined
          : this.admitObject(set, census, fact, value);
    }
  }

  private admitOutside(census: Census, fact: Fact, { source }: Outside): Fact | undefined {
    if (census.everything.has(source)) return undefined;
    if (++census.outsides <= MAX_OUTSIDES) return fact;
    return this.anything(census, fact, source);
  }

  private admitObject(set: ValueSet, census: Census, fact: Fact, object: HeapObject): Fact | undefined {
    const { shape } = object.allocation;
    let alike = census.shapes.get(shape);
    if (alike === undefined) {
      const isConstructor = this.isConstructor(object);
      const fits = isConstructor ? ++census.constructors <= MAX_CONSTRUCTORS : ++census.others <= (this.thorough ? MAX_CONSTRUCTORS : MAX_OTHER_SHAPES);
      if (!fits || census.everything.has(LIMIT)) {
        this.world.graph.defer(() => this.world.escape(fact, LIMIT));
        return census.everything.has(LIMIT) ? undefined : this.anything(census, fact, LIMIT);
      }
      census.shapes.set(shape, (alike = { count: 0 }));
    }
    if (++alike.count <= MAX_ALIKE) return fact;
    const merged = this.mergedFor(set, alike, object);
    if (object.base !== merged) this.world.graph.defer(() => this.heap.absorb(merged, object));
    return advance(fact, merged);
  }

  /** A set has its own merged object for the root. All that is below shares one for each shape, and so comes to an end. */
  private mergedFor(set: ValueSet, alike: { merged?: HeapObject }, object: HeapObject): HeapObject {
    const { shape } = object.allocation;
    const owner = set.owner as Family | undefined;
    const existing = owner ? (++owner.size > MAX_FAMILY ? null : owner.merged.get(shape)) : alike.merged;
    if (existing) return existing;
    const made = this.made.get(shape) ?? 0;
    // Merged objects flow on and crowd other sets in turn, so each shape can afford only so many.
    const isAffordable = existing !== null && made < (this.thorough || !object.base.members ? MAX_MERGED : MAX_MERGED_AGAIN);
    const family = isAffordable ? (owner ?? new Family()) : this.shared;
    if (isAffordable) this.made.set(shape, made + 1);
    const merged = owner || !isAffordable ? cached(family.merged, shape, () => merge(object, family)) : merge(object, family);
    return owner ? merged : (alike.merged = merged);
  }

  private isConstructor({ class: info, allocation }: HeapObject): boolean {
    const { mentioned } = this.world;
    return cached(this.constructors, allocation.shape, () => {
      for (let link: ClassInfo["parent"] = allocation.model ? undefined : info; typeof link === "object"; link = link.parent) {
        if (mentioned.isTracked(link) && link.name !== "Error") return true;
      }
      return [...allocation.tags.values()].some(({ value }) => mentioned.isTracked(value));
    });
  }

  private anything(census: Census, fact: Fact, source: Source): Fact {
    census.everything.add(source);
    return advance(fact, this.outsides.of(this.world.program.types.any, source));
  }
}

const isCovered = ({ facts }: ValueSet, value: AbstractValue): boolean => facts.some((held) => covers(held.value, value));

/** An object covers its views, and an outside value that no test has narrowed covers the parts of its type. */
export function covers(held: AbstractValue, offered: AbstractValue): boolean {
  if (offered.kind === "object") return held === offered.base;
  if (offered.kind === "scalar" || held.kind !== "outside") return false;
  if (held.source !== offered.source || held.refinement !== Refinement.top) return false;
  if (held.type === offered.type || held.type.opaque) return true;
  const [whole, part] = [held.type.alternatives, offered.type.alternatives];
  return part.length < whole.length && part.every((alternative) => whole.includes(alternative));
}

function merge({ allocation, operands, sort }: HeapObject, family: Family): HeapObject {
  const merged = new HeapObject(allocation, allocation.closure ? operands.map(() => newSet(family)) : [], sort, undefined);
  merged.members = new Set();
  merged.family = family;
  return merged;
}

function wholeSorts({ refinement }: Scalar): Scalar {
  return Scalar.of(
    Refinement.of({
      sorts: [...refinement.exceptions].reduce<number>((sorts, value) => sorts | sortOf(value), refinement.sorts),
    }),
  );
}
