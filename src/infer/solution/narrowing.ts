// Intersecting a set of values with a refinement. An object whose fields pass only in part goes on as a view of itself.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD } from "../../core/fields.ts";
import { OBJECTS, Refinement } from "../../solve/refinement.ts";
import type { Heap } from "./heap.ts";
import { advance, type Fact, HeapObject, type ValueSet } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import { newSet, once } from "./sets.ts";
import type { World } from "./world.ts";

/** The most views of one object. Past it, a test still stops the object, but no longer narrows its fields. */
const MAX_VIEWS = 64;

/** One standing test of the values of a set. */
class Test {
  private done = false;

  constructor(
    private readonly narrowing: Narrowing,
    readonly from: ValueSet,
    readonly refinement: Refinement,
    private readonly onPass: (fact: Fact) => boolean | void,
  ) {}

  receive(fact: Fact): void {
    if (!this.done) this.narrowing.apply(this, fact);
  }

  pass(fact: Fact): void {
    this.done ||= this.onPass(fact) === true;
  }
}

export class Narrowing {
  /** For each object and refinement, a set that gets the narrowed object once all of its fields may pass. */
  private readonly gates = new Map<HeapObject, Map<Refinement, ValueSet>>();
  /** The objects that a tag has stopped somewhere; those of them retagged since; and where they may have been stopped. */
  private readonly stopped = new Set<HeapObject>();
  private stale = new Set<HeapObject>();
  private readonly tests: Test[] = [];

  constructor(
    private readonly world: World,
    private readonly heap: Heap,
    private readonly outsides: Outsides,
  ) {}

  narrow(from: ValueSet, refinement: Refinement, then: (fact: Fact) => boolean | void): void {
    const test = new Test(this, from, refinement, then);
    if (refinement.fields.size > 0) this.tests.push(test);
    this.world.graph.listen(from, test);
  }

  retagged(object: HeapObject): void {
    if (this.stopped.has(object)) this.stale.add(object);
  }

  /** Tests again the objects whose tags have turned out to be overwritten. False if there were none. */
  retest(): boolean {
    const { stale } = this;
    if (stale.size === 0) return false;
    this.stale = new Set();
    for (const test of this.tests.slice()) {
      for (const fact of test.from.facts)
        if (fact.value.kind === "object" && stale.has(fact.value.base)) test.receive(fact);
    }
    return true;
  }

  apply(test: Test, fact: Fact): void {
    const { value } = fact;
    const { refinement } = test;
    if (refinement === Refinement.top) return test.pass(fact);
    if (value.kind === "object") return this.testObject(fact as Fact<HeapObject>, test);
    const narrowed = value.kind === "scalar" ? value.narrow(refinement) : this.outsides.narrow(value, refinement);
    if (narrowed) test.pass(advance(fact, narrowed));
    if (value.kind === "outside" && narrowed !== value && refinement.fields.size > 0) {
      this.outsides.whenRewritten(value, refinement, (all) => test.pass(advance(fact, all)));
    }
  }

  private testObject(fact: Fact<HeapObject>, test: Test): void {
    const { refinement } = test;
    const object = fact.value;
    const { base } = object;
    if (refinement.admits(object.sort) === false) return;
    if (refinement.anyFunction && object.sort.sort === "function") return test.pass(fact);
    let settled = true;
    for (const [field, inner] of refinement.fields) {
      const tag = base.allocation.tags.get(field);
      if (tag === undefined || base.retagged) settled = false;
      else if (!inner.has(tag.value)) return void this.stopped.add(base);
    }
    if (settled) return test.pass(fact);
    const gates = cached(this.gates, object, () => new Map<Refinement, ValueSet>());
    const gate = cached(gates, refinement, () => this.open(fact, refinement));
    this.world.graph.whenInhabited(gate, () => test.pass(advance(fact, gate.facts[0]!.value)));
  }

  private open(fact: Fact<HeapObject>, refinement: Refinement): ValueSet {
    const { world, heap } = this;
    const object = fact.value;
    const gate = newSet();
    const fields = [...refinement.fields].filter(([field, inner]) => {
      const tag = object.allocation.tags.get(field);
      return field === ANY_FIELD ? heap.isA(object, "Array") : tag === undefined || !inner.has(tag.value);
    });
    let missing = 1;
    const passed = (): void => {
      if (--missing === 0) world.graph.add(gate, advance(fact, this.view(object, new Map(fields))));
    };
    for (const [field, inner] of fields) {
      // What is known of all elements is true of an empty array too.
      if (field === ANY_FIELD) continue;
      missing++;
      // The refinement may be the meet of tests before and after a write, so any write lets the object pass.
      const passes = once(passed);
      const held = newSet(object.base.family);
      world.load(fact, field, held);
      this.narrow(held, inner, () => (passes(), true));
      world.graph.whenInhabited(heap.written(object.base, field), passes);
    }
    passed();
    return gate;
  }

  private view(object: HeapObject, fields: ReadonlyMap<string, Refinement>): HeapObject {
    const { base } = object;
    if (fields.size === 0) return object;
    const refinement = Refinement.of({ sorts: OBJECTS, fields }).meet(object.view?.refinement ?? Refinement.top);
    base.views ??= new Map();
    if (base.views.size >= MAX_VIEWS && !base.views.has(refinement)) return object;
    return cached(
      base.views,
      refinement,
      () => new HeapObject(base.allocation, base.operands, base.sort, base.prototype, { of: base, refinement }),
    );
  }
}
