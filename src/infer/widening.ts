// Keeps every set small, which keeps the whole solution linear in the program.

import { cached } from "../core/cached.ts";
import type { ClassInfo, Literal } from "../core/constructors.ts";
import { Refinement } from "../solve/refinement.ts";
import type { Heap } from "./heap.ts";
import { advance, type Fact, Family, HeapObject, type ValueSet } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import { newSet, REGISTER } from "./sets.ts";
import { LIMIT, type Outside, OUTSIDE, type Scalar, type Source } from "./values.ts";
import type { World } from "./world.ts";

/** A set up to this size takes whatever it is offered. */
const SMALL = 6;
/** The most objects of one shape in a set. Further ones are merged into one object, which keeps their constructor. */
const MAX_ALIKE = 6;
/** The most shapes in a set, of constructors that some obligation tracks, and in a large program of all else. */
const MAX_CONSTRUCTORS = 1024;
/** The most sets of primitives, and the most outside types, in a set. */
const MAX_SCALARS = 1024;
const MAX_UNIONS = 3;
const MAX_OUTSIDES = 6;
/** The most objects that one family takes in. Further ones go to the family that the whole program shares. */
const MAX_FAMILY = 256;
/** The most merged objects of one shape, and the most that merge others again. Beyond these, too, the family is shared. */
const MAX_MERGED = 160;
const MAX_MERGED_AGAIN = 16;

/** The marks of a set that has every value of a source, and of one that has some outside value. */
const ALL_OUTSIDE = 1;
const ALL_LIMIT = 2;
const SOME = 4;
const OBJECT = 8;

class Census {
  readonly shapes = new Map<string, { count: number; merged?: HeapObject }>();
  readonly unions = new Set<number>();
  constructors = 0;
  others = 0;
  scalars = 0;
}

const censusOf = (set: ValueSet): Census => (set.accounts ??= new Census()) as Census;

export class Widening {
  private readonly unions = new Map<string, number | undefined>();
  private readonly crowds = new Map<object, number>();
private readonly made = new Map<string, number>();
  private readonly shared = new Family();

  constructor(
    private readonly world: World,
    private readonly heap: Heap,
    private readonly outsides: Outsides,
    private readonly thorough: boolean,
  ) {}

  admit(set: ValueSet, fact: Fact): Fact | undefined {
    const { value } = fact;
    if (value.kind === "outside") return this.admitOutside(set, fact, value);
    return value.kind === "scalar" ? this.admitScalar(set, fact, value) : this.admitObject(set, fact, value);
  }

  private admitScalar(set: ValueSet, fact: Fact, value: Scalar): Fact | undefined {
    const isVague = !this.thorough && (set.marks & (ALL_OUTSIDE | ALL_LIMIT)) !== 0;
    if (!isVague && set.facts.length < SMALL) return fact;
    const union = value.only === undefined ? undefined : this.world.mentioned.tracked.get(value.only);
    if (isVague && union === undefined) return undefined;
    if (isVague && fact.previous?.previous) {
      const crowds = this.crowds.get(fact.origin) ?? 0;
      if (crowds > K.f) return this.anything(set, fact, LIMIT);
      this.crowds.set(fact.origin, crowds + 1);
    }
    if (set.facts.length < SMALL) return fact;
    const census = censusOf(set);
    const fits = this.isOfKnownFamily(census, union) || ++census.scalars <= (this.thorough ? MAX_SCALARS : K.scalars);
    return fits ? fact : this.anything(set, fact, LIMIT);
  }

  /** A set has room for all the constructors of a few unions, and one that mixes more is of no use to any match. */
  private isOfKnownFamily({ unions }: Census, union: number | undefined): boolean {
    if (union !== undefined && unions.size < MAX_UNIONS) unions.add(union);
    return union !== undefined && unions.has(union);
  }

  private admitOutside(set: ValueSet, fact: Fact, value: Outside): Fact | undefined {
    const { source } = value;
    if (set.marks & markOf(source)) return undefined;
    if (isAnything(value)) return this.anything(set, fact, source);
    let count = 0;
    if (set.marks & SOME) {
      for (const { value: held } of set.facts) {
        if (held.kind !== "outside") continue;
        if (covers(held, value)) return undefined;
        count++;
      }
    }
    set.marks |= SOME;
    return count < (this.thorough ? 2 * MAX_OUTSIDES : K.outsides) ? fact : this.anything(set, fact, source);
  }

  private admitObject(set: ValueSet, fact: Fact, object: HeapObject): Fact | undefined {
    const { base } = object;
    if (object !== base && set.has(base)) return undefined;
    const isRegister = set.owner === REGISTER;
    const union = (base.union ??= this.unionOf(base) ?? null) ?? undefined;
    if (!this.thorough && !isRegister) {
      const isLost = (set.marks & ALL_LIMIT) !== 0;
      if (isLost && union === undefined) return this.dissolve(set, fact);
      const isCrowded = union === undefined ? set.marks >= K.a * OBJECT : isLost;
      const budget = union !== undefined ? K.d : base.class && !base.allocation.model ? K.c : K.b;
      if (isCrowded && ++base.crowds > budget) return this.dissolve(set, fact);
    }
    if (set.facts.length < SMALL) return (set.marks += OBJECT), fact;
    const { shape } = object.allocation;
    const census = censusOf(set);
    let alike = census.shapes.get(shape);
    if (alike === undefined) {
      const isConstructor = this.thorough || isRegister || this.isOfKnownFamily(census, union);
      if (isConstructor ? ++census.constructors > MAX_CONSTRUCTORS && !isRegister : ++census.others > K.others) return this.dissolve(set, fact);
      census.shapes.set(shape, (alike = { count: 0 }));
    }
    set.marks += OBJECT;
    if (++alike.count <= (this.thorough ? MAX_ALIKE : K.alike)) return fact;
    const merged = this.mergedFor(set, alike, object);
    if (base !== merged && !merged.members!.has(object)) this.world.graph.defer(() => this.heap.absorb(merged, object));
    return advance(fact, merged);
  }

  /** Lets go of an object: from here on it is any value at all, and anything may be done to it. */
  private dissolve(set: ValueSet, fact: Fact): Fact | undefined {
    this.world.escape(fact, LIMIT);
    return this.anything(set, fact, LIMIT);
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
      const union = tracked.get(keys.find((key) => tracked.has(key)));
      if (union !== undefined || !info || allocation.model) return union;
      for (let link: ClassInfo["parent"] = info; typeof link === "object"; link = link.parent) {
        const members = this.world.program.classes.get(link)?.members;
        for (const field of this.world.mentioned.tags) if (members?.has(field)) return -1 - link.id;
      }
      return undefined;
    });
  }

  private anything(set: ValueSet, fact: Fact, source: Source): Fact | undefined {
    if (set.marks & markOf(source)) return undefined;
    set.marks |= markOf(source) | SOME;
    return advance(fact, this.outsides.anything(source));
  }
}

const markOf = (source: Source): number => (source === LIMIT ? ALL_LIMIT : source === OUTSIDE ? ALL_OUTSIDE : 0);

const isAnything = (value: Outside): boolean => value.type.opaque && value.refinement === Refinement.top;

/** An outside value that no test has narrowed covers the parts of its type. */
function covers(held: Outside, offered: Outside): boolean {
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
