// Objects that stand for several of one shape, and so keep their constructor.

import { cached } from "../../core/cached.ts";
import type { Heap } from "./heap.ts";
import { Family, HeapObject, type ValueSet } from "./objects.ts";
import { newSet } from "./sets.ts";
import type { World } from "./world.ts";

/** The most objects that one family takes in. Further ones go to the family that the whole program shares. */
const MAX_FAMILY = 256;
/** The most merged objects of one shape, and the most that merge others again. Beyond these, too, the family is shared. */
const MAX_MERGED = 160;
const MAX_MERGED_AGAIN = 16;

export class Merging {
  private readonly made = new Map<string, number>();
  private readonly shared = new Family();

  constructor(
    private readonly world: World,
    private readonly heap: Heap,
  ) {}

  /** The object that stands for this one in the set. `own` has those that the set has made, by shape. */
  merge(set: ValueSet, own: Map<string, HeapObject>, object: HeapObject): HeapObject {
    const merged = this.mergedFor(set, own, object);
    const isNew = object.base !== merged && !merged.members!.has(object);
    if (isNew) this.world.graph.defer(() => this.heap.absorb(merged, object));
    return merged;
  }

  /** A set has its own merged object for the root. All that is below shares one for each shape, and so comes to an end. */
  private mergedFor(set: ValueSet, own: Map<string, HeapObject>, object: HeapObject): HeapObject {
    const { shape } = object.allocation;
    const owner = set.owner instanceof Family ? set.owner : undefined;
    const existing = owner ? (++owner.size > MAX_FAMILY ? null : owner.merged.get(shape)) : own.get(shape);
    if (existing) return existing;
    const made = this.made.get(shape) ?? 0;
    // Merged objects flow on and crowd other sets in turn, so each shape can afford only so many.
    const most = this.world.precision.thorough || !object.base.members ? MAX_MERGED : MAX_MERGED_AGAIN;
    const isAffordable = existing !== null && made < most;
    const family = isAffordable ? (owner ?? new Family()) : this.shared;
    if (isAffordable) this.made.set(shape, made + 1);
    const make = (): HeapObject => standIn(object, family);
    const merged = owner || !isAffordable ? cached(family.merged, shape, make) : make();
    if (!owner) own.set(shape, merged);
    return merged;
  }
}

function standIn({ allocation, operands, sort }: HeapObject, family: Family): HeapObject {
  const captures = allocation.closure ? operands.map(() => newSet(family)) : [];
  const merged = new HeapObject(allocation, captures, sort, undefined);
  merged.members = new Set();
  merged.family = family;
  return merged;
}
