// Intersecting a set of values with a refinement. An object whose fields pass only in part goes on as a view of itself.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD } from "../../core/fields.ts";
import { itemAt } from "../../solve/few.ts";
import { OBJECTS, Refinement } from "../../solve/refinement.ts";
import type { Trail } from "../constraints/operations.ts";
import { type Outside, Scalar } from "../values.ts";
import type { Heap } from "./heap.ts";
import { type AbstractValue, advance, type Fact, HeapObject, originate, type ValueSet } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import { connect, newSet, once } from "./sets.ts";
import type { World } from "./world.ts";

/** The most views of one object. Past it, a test still stops the object, but no longer narrows its fields. */
const MAX_VIEWS = 64;

/** One standing test of the values of a set. */
class Test {
  constructor(
    private readonly narrowing: Narrowing,
    readonly from: ValueSet,
    readonly refinement: Refinement,
    readonly to: ValueSet,
    readonly trail: Trail | undefined,
    /** It asks only whether some value passes. */
    readonly isGuard: boolean,
  ) {}

  receive(fact: Fact): void {
    if (!this.isGuard || this.to.size === 0) this.narrowing.apply(this, fact);
  }
}

export class Narrowing {
  /** The objects that a tag has stopped, and that have been retagged since; and where they may have been stopped. */
  private stale = new Set<HeapObject>();
  private readonly tests: Test[] = [];
  /** What a guard that holds has in it. */
  private token: Fact | undefined;

  constructor(
    private readonly world: World,
    private readonly heap: Heap,
    private readonly outsides: Outsides,
  ) {}

  narrow(from: ValueSet, refinement: Refinement, to: ValueSet, trail: Trail | undefined): void {
    if (refinement === Refinement.top) connect(this.world, from, to, trail);
    else this.add(new Test(this, from, refinement, to, trail, false));
  }

  /** Puts something in `guard` once some value of `from` may be in the refinement. */
  meets(from: ValueSet, refinement: Refinement, guard: ValueSet): void {
    this.add(new Test(this, from, refinement, guard, undefined, true));
  }

  retagged(object: HeapObject): void {
    if (object.stopped) this.stale.add(object);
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
    if (refinement === Refinement.top) return this.pass(test, fact, value);
    if (value.kind === "object") return this.testObject(fact as Fact<HeapObject>, test);
    if (value.kind === "outside") return this.testOutside(fact as Fact<Outside>, test);
    const narrowed = value.narrow(refinement);
    if (narrowed) this.pass(test, fact, narrowed);
  }

  private add(test: Test): void {
    if (test.refinement.fields.size > 0) this.tests.push(test);
    this.world.graph.listen(test.from, test);
  }

  private pass({ to, trail, isGuard }: Test, fact: Fact, narrowed: AbstractValue): void {
    if (!isGuard) this.world.graph.add(to, advance(fact, narrowed, trail));
    else if (to.size === 0) this.world.graph.add(to, (this.token ??= originate(Scalar.undefined, fact.origin)));
  }

  /** Passes the value on once `gate` is not empty; without one, the value that the gate has. */
  private passLater(test: Test, fact: Fact, gate: ValueSet, value?: AbstractValue): void {
    this.world.graph.whenInhabited(gate, () => this.pass(test, fact, value ?? gate.facts[0]!.value));
  }

  private testOutside(fact: Fact<Outside>, test: Test): void {
    const { value } = fact;
    const { refinement } = test;
    if (refinement.fields.size > 0 && !this.outsides.canNarrow(value, refinement)) return this.retry(fact, test);
    const narrowed = this.outsides.narrow(value, refinement);
    if (narrowed) this.pass(test, fact, narrowed);
    if (narrowed === value || refinement.fields.size === 0) return;
    for (const { written, tested } of this.outsides.rewritings(value, refinement))
      this.passLater(test, fact, written, tested);
  }

  private retry(fact: Fact, test: Test): void {
    this.outsides.afterFlush(() => test.receive(fact));
  }

  private testObject(fact: Fact<HeapObject>, test: Test): void {
    const { refinement } = test;
    const object = fact.value;
    const { base } = object;
    if (refinement.admits(object.sort) === false) return;
    if (refinement.fields.size === 0 || (refinement.anyFunction && object.sort.sort === "function"))
      return this.pass(test, fact, object);
    let settled = true;
    for (const { field, inner } of refinement.entries) {
      const tag = base.allocation.tags.get(field);
      if (tag === undefined || base.retagged) settled = false;
      else if (!inner.has(tag.value)) return void (base.stopped = true);
    }
    if (settled) return this.pass(test, fact, object);
    let gate = object.gates?.get(refinement);
    if (gate === undefined) {
      (object.gates ??= new Map()).set(refinement, (gate = newSet()));
      this.open(fact, refinement, gate);
    }
    if (gate.size > 0) this.pass(test, fact, itemAt(gate.held, 0).value);
    else this.passLater(test, fact, gate);
  }

  private open(fact: Fact<HeapObject>, refinement: Refinement, gate: ValueSet): void {
    const { world, heap } = this;
    const object = fact.value;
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
      world.whenMeets(held, inner, passes);
      world.graph.whenInhabited(heap.written(object.base, field), passes);
    }
    passed();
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
