// The least solution of a growing set of constraints, by propagation: each value crosses each edge once.

import type { Trail } from "./constraints.ts";

/** A value in a set, with how it got there. Facts share their past, so that all derivations together form one graph. */
export interface Fact<Value, Step> {
  readonly value: Value;
  readonly previous: Fact<Value, Step> | undefined;
  readonly trail: Trail<Step> | undefined;
  /** The object out of which the value was read. The value went wherever that did. */
  readonly carrier: Fact<Value, Step> | undefined;
  /** Where the value was built, or came in. */
  readonly origin: Step;
}

type Listener<Value, Step> = ((fact: Fact<Value, Step>) => void) | SetVariable<Value, Step>;

export class SetVariable<Value, Step> {
  readonly facts: Fact<Value, Step>[] = [];
  /** Every listener has seen the facts below this index. */
  settled = 0;
  queued = false;
  listeners: Listener<Value, Step>[] | undefined = undefined;
  /** What is to happen once it is not empty. */
  waiting: (() => void)[] | undefined = undefined;
  /** The values that have been offered to it, once there are too many to search. */
  offered: Set<Value> | undefined = undefined;

  /** `owner` is for the graph's `admit` to read. */
  constructor(readonly owner?: object) {}
}

/** A set up to this size takes whatever it is offered. */
const SMALL = 6;

export class Graph<Value, Step> {
  private variables: SetVariable<Value, Step>[] = [];
  private tasks: (() => void)[] = [];

  constructor(
    /** What a set that is no longer small takes in place of a new fact: itself, one that covers it, or nothing. */
    private readonly admit: (
      variable: SetVariable<Value, Step>,
      fact: Fact<Value, Step>,
    ) => Fact<Value, Step> | undefined,
    /** Whether a set that has the first value gains nothing from the second. */
    private readonly covers: (held: Value, offered: Value) => boolean,
  ) {}

  add(variable: SetVariable<Value, Step>, offered: Fact<Value, Step>): void {
    const { facts } = variable;
    let fact: Fact<Value, Step> | undefined = offered;
    if (facts.length < SMALL) {
      for (const { value } of facts) if (value === offered.value || this.covers(value, offered.value)) return;
    } else {
      const seen = (variable.offered ??= new Set(facts.map(({ value }) => value)));
      if (seen.has(offered.value)) return;
      seen.add(offered.value);
      fact = this.admit(variable, offered);
      if (fact === undefined || (fact !== offered && seen.has(fact.value))) return;
      seen.add(fact.value);
    }
    facts.push(fact);
    if (variable.queued) return;
    variable.queued = true;
    this.variables.push(variable);
  }

  /** Hands each fact of `variable`, now and later, to a function or to another variable. */
  listen(variable: SetVariable<Value, Step>, listener: Listener<Value, Step>): void {
    if (variable === listener) return;
    (variable.listeners ??= []).push(listener);
    for (let index = 0, { settled } = variable; index < settled; index++) this.tell(listener, variable.facts[index]!);
  }

  whenInhabited(variable: SetVariable<Value, Step>, task: () => void): void {
    if (variable.facts.length > 0) task();
    else (variable.waiting ??= []).push(task);
  }

  /** Runs `task` before the graph settles, but not on the current stack. */
  defer(task: () => void): void {
    this.tasks.push(task);
  }

  settle(): void {
    while (this.tasks.length > 0 || this.variables.length > 0) {
      // Constraints first, so that values then travel together.
      for (const task of this.tasks) task();
      this.tasks = [];
      const { variables } = this;
      this.variables = [];
      for (const variable of variables) this.flush(variable);
    }
  }

  private flush(variable: SetVariable<Value, Step>): void {
    const { facts, waiting, listeners, settled: from } = variable;
    const to = facts.length;
    variable.queued = false;
    variable.settled = to;
    variable.waiting = undefined;
    // A listener that joins during this loop has been told all that is settled.
    for (let which = 0, count = listeners?.length ?? 0; which < count; which++) {
      for (let index = from; index < to; index++) this.tell(listeners![which]!, facts[index]!);
    }
    for (const task of waiting ?? []) task();
  }

  private tell(listener: Listener<Value, Step>, fact: Fact<Value, Step>): void {
    if (typeof listener === "function") listener(fact);
    else this.add(listener, fact);
  }
}
