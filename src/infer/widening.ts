// Keeps every set small, which keeps the whole solution linear in the program.

import { cached } from "../core/cached.ts";
import type { ClassInfo, Literal } from "../core/constructors.ts";
import { Refinement } from "../solve/refinement.ts";
import type { Heap } from "./heap.ts";
import { type AbstractValue, advance, type Fact, Family, HeapObject, type ValueSet } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import { newSet, REGISTER } from "./sets.ts";
import { LIMIT, type Outside, type Scalar, type Source } from "./values.ts";
import type { World } from "./world.ts";

/** The most objects of one shape in a set. Further ones are merged into one object, which keeps their constructor. */
const MAX_ALIKE = 6;
/** The most shapes in a set, of constructors that some obligation tracks, and in a large program of all else. */
const MAX_CONSTRUCTORS = 1024;
const MAX_OTHER_SHAPES = 24;
const MAX_ALIKE_IF_LARGE = 2;
/** The most sets of primitives, and the most outside types, in a set. */
const MAX_SCALARS = 1024;
const MAX_SCALARS_IF_LARGE = 10;
const MAX_UNIONS = 3;
const MAX_OUTSIDES = 6;
/** The most objects that one family takes in. Further ones go to the family that the whole program shares. */
const MAX_FAMILY = 256;
/** The most merged objects of one shape, and the most that merge others again. Beyond these, too, the family is shared. */
const MAX_MERGED = 160;
const MAX_MERGED_AGAIN = 16;

interface Census {
  readonly shapes: Map<string, { count: number; merged?: HeapObject }>;
  readonly unions: Set<number>;
  constructors: number;
  others: number;
  scalars: number;
  outsides: number;
  /** The sources of which the set has every value. */
  readonly everything: Set<Source>;
}

export class Widening {
  private readonly censuses = new Map<ValueSet, Census>();
  private readonly unions = new Map<string, number | undefined>();
  private readonly made = new Map<string, number>();
  private readonly shared = new Family();

  constructor(
    private readonly world: World,
    private readonly heap: Heap,
    private readonly outsides: Outsides,
    private readonly thorough: boolean,
  ) {}

  admit(set: ValueSet, fact: Fact): Fact | undefined {
    const census = cached(this.censuses, set, () => {
      const everything = new Set(set.facts.flatMap(({ value }) => (isAnything(value) ? [value.source] : [])));
      return {
        shapes: new Map(),
        unions: new Set<number>(),
        constructors: 0,
        others: 0,
        scalars: 0,
        outsides: 0,
        everything,
      };
    });
    const { value } = fact;
    if (value.kind === "outside") return isCovered(set, value) ? undefined : this.admitOutside(census, fact, value);
    // Where any value at all may be, more of the program's own would change no proof, and only cost time.
    if (!this.thorough && set.owner !== REGISTER && census.everything.has(LIMIT))
      return void this.world.escape(fact, LIMIT);
    if (value.kind === "scalar") return this.admitScalar(census, fact, value);
    return value.view && isCovered(set, value) ? undefined : this.admitObject(set, census, fact, value);
  }

  private admitScalar(census: Census, fact: Fact, { refinement }: Scalar): Fact | undefined {
    const [literal] = refinement.sorts === 0 ? refinement.exceptions : [];
    const fits =
      this.isOfKnownFamily(census, this.world.mentioned.tracked.get(literal)) ||
      ++census.scalars <= (this.thorough ? MAX_SCALARS : MAX_SCALARS_IF_LARGE);
    return fits ? fact : this.anything(census, fact, LIMIT);
  }

  /** A set has room for all the constructors of a few unions, and one that mixes more is of no use to any match. */
  private isOfKnownFamily({ unions }: Census, union: number | undefined): boolean {
    if (union !== undefined && unions.size < MAX_UNIONS) unions.add(union);
    return union !== undefined && unions.has(union);
  }

  private admitOutside(census: Census, fact: Fact, { source }: Outside): Fact | undefined {
    if (census.everything.has(source)) return undefined;
    if (++census.outsides <= MAX_OUTSIDES && !isAnything(fact.value)) return fact;
    return this.anything(census, fact, source);
  }

  private admitObject(set: ValueSet, census: Census, fact: Fact, object: HeapObject): Fact | undefined {
    const { shape } = object.allocation;
    const isRegister = set.owner === REGISTER;
    const isConstructor = this.thorough || isRegister || this.isOfKnownFamily(census, this.unionOf(object));
    let alike = census.shapes.get(shape);
    if (
      alike === undefined &&
      (isConstructor ? ++census.constructors > MAX_CONSTRUCTORS && !isRegister : ++census.others > MAX_OTHER_SHAPES)
    ) {
      this.world.escape(fact, LIMIT);
      return census.everything.has(LIMIT) ? undefined : this.anything(census, fact, LIMIT);
    }
    if (alike === undefined) census.shapes.set(shape, (alike = { count: 0 }));
    if (++alike.count <= (this.thorough ? MAX_ALIKE : MAX_ALIKE_IF_LARGE)) return fact;
    const merged = this.mergedFor(set, alike, object);
    if (object.base !== merged) this.world.graph.defer(() => this.heap.absorb(merged, object));
    return advance(fact, merged);
  }

  /** A set has its own merged object for the root. All that is below shares one for each shape, and so comes to an end. */
  private mergedFor(set: ValueSet, alike: { merged?: HeapObject }, object: HeapObject): HeapObject {
    const { shape } = object.allocation;
    const owner = set.owner instanceof Family ? set.owner : undefined;
    const existing = owner ? (++owner.size > MAX_FAMILY ? null : owner.merged.get(shape)) : alike.merged;
    if (existing) return existing;
    const made = this.made.get(shape) ?? 0;
    // Merged objects flow on and crowd other sets in turn, so each shape can afford only so many.
    const isAffordable =
      existing !== null && made < (this.thorough || !object.base.members ? MAX_MERGED : MAX_MERGED_AGAIN);
    const family = isAffordable ? (owner ?? new Family()) : this.shared;
    if (isAffordable) this.made.set(shape, made + 1);
    const merged =
      owner || !isAffordable ? cached(family.merged, shape, () => merge(object, family)) : merge(object, family);
    return owner ? merged : (alike.merged = merged);
  }

  private unionOf({ class: info, allocation }: HeapObject): number | undefined {
    const { tracked } = this.world.mentioned;
    return cached(this.unions, allocation.shape, () => {
      const keys: (Literal | ClassInfo)[] = [...allocation.tags.values()].map(({ value }) => value);
      for (
        let link: ClassInfo["parent"] = allocation.model ? undefined : info;
        typeof link === "object";
        link = link.parent
      ) {
        if (link.name !== "Error") keys.push(link);
      }
      return tracked.get(keys.find((key) => tracked.has(key)));
    });
  }

  private anything(census: Census, fact: Fact, source: Source): Fact {
    census.everything.add(source);
    return advance(fact, this.outsides.of(this.world.program.types.any, source));
  }
}

const isAnything = (value: AbstractValue): value is Outside =>
  value.kind === "outside" && value.type.opaque && value.refinement === Refinement.top;

const isCovered = ({ facts }: ValueSet, value: AbstractValue): boolean =>
  facts.some((held) => covers(held.value, value));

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
  const merged = new HeapObject(
    allocation,
    allocation.closure ? operands.map(() => newSet(family)) : [],
    sort,
    undefined,
  );
  merged.members = new Set();
  merged.family = family;
  return merged;
}
