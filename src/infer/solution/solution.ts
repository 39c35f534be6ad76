// The least solution of the whole program's constraints: gives each kind of constraint its meaning.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, ANY_INDEX, ANY_INHERITED, AWAITED, isIndex, ITERATED, LENGTH } from "../../core/fields.ts";
import type { MatchClause, Program } from "../../core/program.ts";
import type { TypeRef } from "../../core/types.ts";
import type { Obligation } from "../../coverage/index.ts";
import { Graph } from "../../solve/graph.ts";
import { Refinement, Sort } from "../../solve/refinement.ts";
import { withElements } from "../constraints/knowledge.ts";
import {
  type Allocation,
  type Constraint,
  operandsOf,
  type Operation,
  type Scheme,
  type Step,
  type Trail,
} from "../constraints/operations.ts";
import { Summaries } from "../constraints/summaries.ts";
import type { Focus } from "../focus.ts";
import { type Precision, stepsFor } from "../precision.ts";
import { type Outside, OUTSIDE, Scalar, type Source } from "../values.ts";
import { Callbacks } from "./callbacks.ts";
import { Calls } from "./calls.ts";
import { Contexts } from "./contexts.ts";
import { Escapes } from "./escapes.ts";
import { Heap } from "./heap.ts";
import { Models } from "./models.ts";
import { Narrowing } from "./narrowing.ts";
import {
  type AbstractValue,
  advance,
  type Fact,
  type Frame,
  type HeapObject,
  originate,
  type ValueSet,
} from "./objects.ts";
import { Outsides } from "./outside.ts";
import { connect, fieldOf, newSet, setOf } from "./sets.ts";
import { Widening } from "./widening.ts";
import type { World } from "./world.ts";

/** An obligation in one copy of its function, whose failure the guards have not ruled out. */
export interface Probe {
  readonly obligation: Obligation;
  readonly subjects: readonly ValueSet[];
  /** The set from whose values several subjects are read, and the path to each. */
  readonly root: ValueSet | undefined;
  readonly paths: readonly (readonly string[] | undefined)[];
}

const strings = Refinement.of({ sorts: Sort.string });

export class Solution implements World {
  readonly graph: Graph<AbstractValue, Step>;
  readonly probes: Probe[] = [];
  readonly selected = new Set<MatchClause>();
  readonly summaries: Summaries;
  readonly contexts: Contexts;
  readonly callbacks: Callbacks;
  readonly outsides: Outsides;
  readonly heap: Heap;

  private readonly globals: ValueSet[] = [];
  private readonly models = new Models(this, (global) => this.global(global));
  private readonly narrowing: Narrowing;
  private readonly widening: Widening;
  private readonly escapes: Escapes;
  private readonly calls: Calls;
  private readonly concealed = new Map<ValueSet, Map<string, ValueSet>>();

  constructor(
    readonly program: Program,
    readonly focus: Focus,
    readonly precision: Precision,
  ) {
    this.summaries = new Summaries(program, focus, precision);
    this.graph = new Graph((set, fact) => this.widening.admit(set, fact), stepsFor(program));
    this.outsides = new Outsides(this);
    this.heap = new Heap(this, this.models, {
      retagged: (object) => this.narrowing.retagged(object),
      read: (object, field) => this.escapes.read(object, field),
      written: (object, write) => this.escapes.written(object, write),
    });
    this.narrowing = new Narrowing(this, this.heap, this.outsides);
    this.widening = new Widening(this, this.heap, this.outsides);
    this.escapes = new Escapes(this, this.heap, this.models, this.outsides);
    this.contexts = new Contexts(this, this.summaries, (scheme, sets, frame) => this.install(scheme, sets, frame));
    this.callbacks = new Callbacks(this, this.contexts, this.escapes);
    this.calls = new Calls(this, this.contexts, this.heap, this.models, this.outsides, this.escapes);
    for (const module of program.modules) this.contexts.named(module, "");
  }

  /** Lets the outside use what the entry modules export. */
  publish(): void {
    for (const global of this.program.exported) this.escapes.escapeAll(this.global(global), OUTSIDE);
  }

  settle(): void {
    do this.graph.settle();
    while (this.outsides.flush() || this.narrowing.retest());
  }

  narrow(from: ValueSet, refinement: Refinement, then: (fact: Fact) => boolean | void): void {
    this.narrowing.narrow(from, refinement, then);
  }

  load(fact: Fact, field: string, to: ValueSet, trail?: Trail): void {
    const { value } = fact;
    if (value.kind === "object") return this.heap.load(fact as Fact<HeapObject>, field, to, trail);
    if (field === ANY_INHERITED) return;
    if (value.kind === "scalar") return this.loadPrimitive(fact, value, field === ANY_INDEX ? ANY_FIELD : field, to);
    this.outsides.load(fact as Fact<Outside>, field === ANY_INDEX ? ANY_FIELD : field, to, trail);
    for (const instances of this.escapes.concealedIn(value, field)) {
      const fields = cached(this.concealed, instances, () => new Map<string, ValueSet>());
      connect(
        this,
        cached(fields, field, () => fieldOf(this, instances, field)),
        to,
        trail,
      );
    }
  }

  store({ value }: Fact, field: string, from: ValueSet, initial: boolean): void {
    if (value.kind === "object") this.heap.store(value, field, from, initial);
    else if (value.kind === "outside") this.outsides.pools.store(value, field, from);
  }

  allocate(allocation: Allocation, operands: readonly ValueSet[]): Fact<HeapObject> {
    const fact = this.models.allocate(allocation, operands);
    if (!allocation.closure && !allocation.model && !allocation.origin.span.source.model)
      this.escapes.callImplicitMethods(fact);
    return fact;
  }

  invoke(
    callees: ValueSet,
    receiver: Fact | undefined,
    args: readonly ValueSet[],
    to: ValueSet | undefined,
    { span }: Step,
  ): void {
    const site = { id: -1, span, type: undefined, places: [], isMatched: false };
    const owner = (receiver ?? args[0]?.facts[0])?.value;
    const frame = (owner?.kind === "object" ? owner.base.frame : undefined) ?? {
      fn: this.program.modules[0]!,
      calls: [],
    };
    this.calls.callValues(
      { site, frame, construct: false, receiver: receiver && setOf(this, receiver), args, spread: undefined, to },
      callees,
    );
  }

  invokeFromOutside(callee: Fact<HeapObject>, receiver: Fact | undefined, source: Source): void {
    this.callbacks.invokeFromOutside(callee, receiver, source);
  }

  escape(value: Fact, source: Source): void {
    this.escapes.escape(value, source);
  }

  fromOutside(type: TypeRef | undefined, source: Source, origin: Step, to: ValueSet): void {
    this.outsides.introduce(type, source, origin, to);
  }

  global(global: number): ValueSet {
    return (this.globals[global] ??= newSet());
  }

  /** Makes a fresh copy of a scheme. `sets` has its inputs and its result, and gets the rest. */
  private install(scheme: Scheme, sets: ValueSet[], frame: Frame): void {
    const setAt = (variable: number): ValueSet =>
      variable < 0 ? this.global(-1 - variable) : (sets[variable] ??= newSet());
    const { constraints } = scheme;
    // The constraints of one block stand together, and wait together.
    for (let start = 0, end = 0; start < constraints.length; start = end) {
      const { guard } = constraints[start]!;
      while (end < constraints.length && constraints[end]!.guard === guard) end++;
      if (guard === undefined) this.applyAll(constraints, start, end, setAt, frame);
      else this.graph.whenInhabited(setAt(guard), this.applyAll.bind(this, constraints, start, end, setAt, frame));
    }
  }

  private applyAll(
    constraints: readonly Constraint[],
    start: number,
    end: number,
    setAt: (variable: number) => ValueSet,
    frame: Frame,
  ): void {
    for (let index = start; index < end; index++) this.apply(constraints[index]!, setAt, frame);
  }

  private apply(
    { relation, reads, to: target }: Constraint,
    setAt: (variable: number) => ValueSet,
    frame: Frame,
  ): void {
    const { graph } = this;
    const to = target === undefined ? undefined : setAt(target);
    if (relation.is === "opaque") return this.perform(relation, reads.map(setAt), to, frame);
    const [from, { refinement }] = [setAt(reads[0]!), relation];
    if (relation.is === "meets")
      return this.narrow(from, refinement, (fact) => (graph.add(to!, advance(fact, Scalar.undefined)), true));
    if (refinement === Refinement.top) return connect(this, from, to!, relation.trail);
    this.narrow(from, refinement, (fact) => graph.add(to!, advance(fact, fact.value, relation.trail)));
  }

  private perform(operation: Operation, reads: readonly ValueSet[], target: ValueSet | undefined, frame: Frame): void {
    const { graph } = this;
    const [first, second] = reads as [ValueSet, ValueSet];
    const to = target!;
    switch (operation.does) {
      case "introduce":
        return graph.add(to, originate(operation.scalar, operation.origin));
      case "outside":
        return this.fromOutside(operation.type, OUTSIDE, operation.origin, to);
      case "declare":
        return graph.listen(first, (fact) => this.outsides.declare(fact, operation, to));
      case "allocate": {
        const fact = this.allocate(operation.allocation, reads);
        fact.value.frame = frame;
        return graph.add(target ?? newSet(), fact);
      }
      case "load": {
        const [into, trail] = [target ?? newSet(), { step: operation.step }];
        return graph.listen(first, (fact) => this.load(fact, operation.field, into, trail));
      }
      case "store": {
        const { field, initial, step } = operation;
        const from = step.span.source.model ? second : newSet();
        connect(this, second, from, from === second ? undefined : { step });
        return graph.listen(first, (fact) => this.store(fact, field, from, initial));
      }
      case "call": {
        const { site } = operation;
        const { callee, receiver, spread, args } = operandsOf(site, reads);
        const { construct, target: fn, callee: name } = site.call;
        const call = { site, frame, construct, receiver: callee && receiver, args, spread, to: target };
        if (fn !== undefined) return graph.defer(() => this.calls.callStatic(call, fn));
        return callee ? this.calls.callValues(call, callee) : this.calls.callMethod(call, name as string, receiver!);
      }
      case "sift":
        return this.sift(operation, first, second, to);
      case "escape":
        return this.escapes.escapeAll(first, OUTSIDE);
      case "oblige": {
        const { obligation, paths } = operation;
        const count = obligation.subjects.length;
        return void this.probes.push({ obligation, paths, subjects: reads.slice(0, count), root: reads[count] });
      }
      case "select":
        return void this.selected.add(operation.clause);
    }
  }

  private sift(
    { parameter, truthy, elements }: Operation & { does: "sift" },
    predicates: ValueSet,
    from: ValueSet,
    to: ValueSet,
  ): void {
    const applied = new Set<Refinement>();
    this.graph.listen(predicates, ({ value }) => {
      // A method of a primitive, or one that no model has, is absent here, and says nothing.
      const closure = value.kind === "object" ? value.allocation.closure : undefined;
      const passing =
        (closure && this.contexts.body(closure.fn).predicates[parameter]?.[truthy ? 1 : 0]) ?? Refinement.top;
      const refinement = elements ? withElements(passing) : passing;
      if (!applied.has(refinement)) this.narrow(from, refinement, (fact) => this.graph.add(to, fact));
      applied.add(refinement);
    });
  }

  private loadPrimitive(fact: Fact, value: Scalar, field: string, to: ValueSet): void {
    const add = (scalar: Scalar): void => this.graph.add(to, advance(fact, scalar));
    if (field === AWAITED) return add(value);
    if (!value.narrow(Refinement.notNullish)) return;
    const isText = value.narrow(strings) !== undefined;
    if (isText && (field === ITERATED || field === ANY_FIELD || isIndex(field))) add(Scalar.computed("string"));
    else if (isText && field === LENGTH) add(Scalar.computed("number"));
    else if (
      field in (isText ? String.prototype : Number.prototype) ||
      field === "description" ||
      (isText && field === "@@iterator")
    ) {
      this.fromOutside(undefined, OUTSIDE, fact.origin, to);
    }
    if (field !== ITERATED && field !== ANY_FIELD && !(isText && field === LENGTH)) add(Scalar.absent);
  }
}
