// Keeps every set small, which keeps the whole solution linear in the program.

import { cached } from "../core/cached.ts";
import { Refinement, sortOf } from "../solve/refinement.ts";
import type { Heap } from "./heap.ts";
import { advance, type Fact, Family, HeapObject, type ValueSet } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import { newSet } from "./sets.ts";
import { LIMIT, type Outside, Scalar, type Source } from "./values.ts";
import type { World } from "./world.ts";

/** The most objects of one shape in a set. Further ones are merged into one object, which keeps their constructor. */
const MAX_ALIKE = 6;
/** The most shapes in a set, of tagged objects and class instances, and of other objects and functions. */
const MAX_CONSTRUCTORS = 1024;
const MAX_OTHER_SHAPES = 48;
/** The most sets of primitives, and the most outside types, in a set. */
const MAX_SCALARS = 1024;
const MAX_OUTSIDES = 12;
/** The most objects that one family takes in. Further ones go to the family that the whole program shares. */
const MAX_FAMILY = 256;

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
  private readonly shared = new Family();

  constructor(
    private readonly world: World,
    private readonly heap: Heap,
    private readonly outsides: Outsides,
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
        return this.admitOutside(census, fact, value);
      case "object":
        return value.view && set.facts.some((each) => each.value === value.base)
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
    const { shape, tags } = object.allocation;
    let alike = census.shapes.get(shape);
    if (alike === undefined) {
      const isConstructor =
        object.class !== undefined || [...tags.values()].some(({ value }) => value !== undefined && value !== null);
      const fits = isConstructor ? ++census.constructors <= MAX_CONSTRUCTORS : ++census.others <= MAX_OTHER_SHAPES;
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
    const owner = set.owner as Family | undefined;
    if (owner === undefined) return (alike.merged ??= merge(object, new Family()));
    const family = ++owner.size > MAX_FAMILY ? this.shared : owner;
    return cached(family.merged, object.allocation.shape, () => merge(object, family));
  }

  private anything(census: Census, fact: Fact, source: Source): Fact {
    census.everything.add(source);
    return advance(fact, this.outsides.of(this.world.program.types.any, source));
  }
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
