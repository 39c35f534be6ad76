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
  type Declaration,
  type Operation,
  type Step,
  type Trail,
} from "../constraints/operations.ts";
import { Summaries } from "../constraints/summaries.ts";
import type { Focus } from "../focus.ts";
import { type Precision, stepsFor } from "../precision.ts";
import { type Outside, OUTSIDE, Scalar, type Source } from "../values.ts";
import { Callbacks } from "./callbacks.ts";
import { Invocation } from "./arguments.ts";
import { Calls } from "./calls.ts";
import { Contexts } from "./contexts.ts";
import type { Copy, Interpreter } from "./copies.ts";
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
import { connect, fieldOf, Load, newSet, setOf, Store } from "./sets.ts";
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

export class Solution implements World, Interpreter {
  readonly graph: Graph<AbstractValue, Step>;
  readonly probes: Probe[] = [];
  readonly selected = new Set<MatchClause>();
  readonly summaries: Summaries;
  readonly contexts: Contexts;
  readonly callbacks: Callbacks;
  readonly outsides: Outsides;
  readonly heap: Heap;

  private readonly globals: readonly ValueSet[];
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
    this.globals = Array.from({ length: program.globals }, () => newSet());
    this.summaries = new Summaries(program, focus, precision);

    this.outsides = new Outsides(this, this.models);
    this.heap = new Heap(this, this.models, {
      retagged: (object) => this.narrowing.retagged(object),
      read: (object, field) => this.escapes.read(object, field),
      written: (object, write) => this.escapes.written(object, write),
    });
    this.narrowing = new Narrowing(this, this.heap, this.outsides);
    this.widening = new Widening(this, this.heap, this.outsides);
    this.graph = new Graph(this.widening, stepsFor(program));
    this.escapes = new Escapes(this, this.heap, this.models, this.outsides);
    this.contexts = new Contexts(this, this.summaries, this);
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

  narrow(from: ValueSet, refinement: Refinement, to: ValueSet, trail?: Trail): void {
    this.narrowing.narrow(from, refinement, to, trail);
  }

  whenMeets(from: ValueSet, refinement: Refinement, task: () => void): void {
    const guard = newSet();
    this.narrowing.meets(from, refinement, guard);
    this.graph.whenInhabited(guard, task);
  }

  load(fact: Fact, field: string, to: ValueSet, trail?: Trail): void {
    const { value } = fact;
    if (value.kind === "object") return this.heap.load(fact as Fact<HeapObject>, field, to, trail);
    if (field === ANY_INHERITED) return;
    if (value.kind === "scalar") return this.loadPrimitive(fact, value, field === ANY_INDEX ? ANY_FIELD : field, to);
    this.outsides.load(fact as Fact<Outside>, field === ANY_INDEX ? ANY_FIELD : field, to, trail);
    for (const instances of this.escapes.concealedIn(value, field))
      connect(this, this.concealedField(instances, field), to, trail);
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
    const site = { id: -1, span, type: undefined, isMatched: false };
    const owner = (receiver ?? args[0]?.facts[0])?.value;
    const frame = (owner?.kind === "object" ? owner.base.frame : undefined) ?? {
      fn: this.program.modules[0]!,
      calls: [],
    };
    this.calls.callValues(
      new Invocation(site, frame, false, receiver && setOf(receiver), args, undefined, to),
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
    return this.globals[global]!;
  }

  private concealedField(instances: ValueSet, field: string): ValueSet {
    const fields = cached(this.concealed, instances, () => new Map<string, ValueSet>());
    return cached(fields, field, () => fieldOf(this, instances, field));
  }

  apply({ relation, reads, to: target }: Constraint, copy: Copy): void {
    if (relation.is === "opaque" && relation.does === "introduce")
      return copy.put(target!, originate(relation.scalar, relation.origin));
    if (relation.is === "opaque" && relation.does === "allocate") {
      const fact = this.allocate(relation.allocation, copy.setsAt(reads));
      fact.value.frame = copy.frame;
      return target === undefined ? undefined : copy.put(target, fact);
    }
    const to = target === undefined ? undefined : copy.setAt(target);
    if (relation.is === "opaque" && relation.does !== "load")
      return this.perform(relation, copy.setsAt(reads), to, copy.frame);
    const variable = reads[0]!;
    const from = copy.sourceAt(variable);
    if (relation.is === "meets") this.narrowing.meets(from, relation.refinement, to!);
    else if (relation.is === "inclusion")
      this.narrow(from, relation.refinement, to!, copy.trailFrom(variable, relation.trail));
    else this.graph.listen(from, new Load(this, relation.field, to ?? newSet(), copy.trailFrom(variable, relation)));
  }

  private perform(
    operation: Exclude<Operation, { does: "introduce" | "allocate" | "load" }>,
    reads: readonly ValueSet[],
    target: ValueSet | undefined,
    frame: Frame,
  ): void {
    const { graph } = this;
    const first = reads[0]!;
    const to = target!;
    switch (operation.does) {
      case "outside":
        return this.fromOutside(operation.type, OUTSIDE, operation.origin, to);
      case "declare":
        return this.declare(first, operation, to);
      case "store": {
        const from = operation.step.span.source.model ? reads[1]! : newSet();
        if (from !== reads[1]) connect(this, reads[1]!, from, operation);
        return graph.listen(first, new Store(this, operation.field, from, operation.initial));
      }
      case "call":
        return this.calls.call(operation.site, reads, target, frame);
      case "sift":
        return this.sift(operation, first, reads[1]!, to);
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

  private declare(from: ValueSet, declaration: Declaration, to: ValueSet): void {
    this.graph.listen(from, (fact) => this.outsides.declare(fact, declaration, to));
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
      const passing = (closure && this.summaries.predicates(closure.fn)[parameter]?.[truthy ? 1 : 0]) ?? Refinement.top;
      const refinement = elements ? withElements(passing) : passing;
      if (!applied.has(refinement)) this.narrow(from, refinement, to);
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
