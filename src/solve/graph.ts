// The least solution of a growing set of constraints, by propagation: each value crosses each edge once.

import type { Trail } from "./constraints.ts";
import { append, count, type Few, itemAt, itemsOf } from "./few.ts";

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

/** A listener with state of its own. It takes less than half the memory of the closure that would do the same. */
export interface Receiver<Value, Step> {
  receive(fact: Fact<Value, Step>): void;
}

/** As a `Receiver` is to a listener. */
export type Task = (() => void) | { run(): void };

/** An inclusion that a trace shows. */
export class Edge<Value, Step> {
  constructor(
    readonly to: SetVariable<Value, Step>,
    readonly trail: Trail<Step> | undefined,
    readonly carrier: Fact<Value, Step> | undefined,
  ) {}
}

type Listener<Value, Step> =
  SetVariable<Value, Step> | Edge<Value, Step> | Receiver<Value, Step> | ((fact: Fact<Value, Step>) => void);

/** A set up to this size is searched. */
const MAX_SEARCHED = 16;

const CONSTANT = {};

export class SetVariable<Value, Step> {
  held: Few<Fact<Value, Step>> = undefined;
  size = 0;
  /** Every listener has seen the facts below this index. The set is in the graph's queue just if there are more. */
  settled = 0;
  listeners: Few<Listener<Value, Step>> = undefined;
  /** What is to happen once it is not empty. */
  waiting: Few<Task> = undefined;
  /** Its values, once there are too many to search. */
  index: Set<Value> | undefined = undefined;
  /** For the graph's client to keep its accounts in. */
  marks = 0;
  accounts: object | undefined = undefined;

  /** `owner` is for the graph's client to read. */
  constructor(readonly owner?: object) {}

  /** A set of one fact, to which nothing may be added. It need not remember its listeners. */
  static constant<Value, Step>(fact: Fact<Value, Step>): SetVariable<Value, Step> {
    const variable = new SetVariable<Value, Step>(CONSTANT);
    variable.held = fact;
    variable.size = variable.settled = 1;
    return variable;
  }

  get facts(): readonly Fact<Value, Step>[] {
    return itemsOf(this.held);
  }

  has(value: Value): boolean {
    const { held } = this;
    if (held === undefined) return false;
    if (!Array.isArray(held)) return held.value === value;
    if (this.index) return this.index.has(value);
    for (let at = 0; at < held.length; at++) if (held[at]!.value === value) return true;
    return false;
  }
}

export interface Gate<Value, Step> {
  /** What a set takes in place of a fact whose value it lacks: that fact, one that covers it, or nothing. */
  admit(variable: SetVariable<Value, Step>, fact: Fact<Value, Step>): Fact<Value, Step> | undefined;
}

/** Thrown when a graph has used up its steps. Its sets are then incomplete, and prove nothing. */
export class OutOfSteps extends Error {}

export class Graph<Value, Step> {
  private variables: SetVariable<Value, Step>[] = [];
  private tasks: Task[] = [];

  constructor(
    private readonly gate: Gate<Value, Step>,
    /** How many more values may be offered to sets, and listeners be added. */
    private steps: number,
  ) {}

  add(variable: SetVariable<Value, Step>, offered: Fact<Value, Step>): void {
    if (--this.steps < 0) throw new OutOfSteps();
    if (variable.has(offered.value)) return;
    const fact = this.gate.admit(variable, offered);
    if (fact === undefined || (fact !== offered && variable.has(fact.value))) return;
    variable.held = append(variable.held, fact);
    if (variable.size++ === variable.settled) this.variables.push(variable);
    if (variable.size > MAX_SEARCHED)
      (variable.index ??= new Set(variable.facts.map(({ value }) => value))).add(fact.value);
  }

  /** Hands each fact of `variable`, now and later, to the listener. */
  listen(variable: SetVariable<Value, Step>, listener: Listener<Value, Step>): void {
    if (variable === listener) return;
    this.steps--;
    if (variable.owner !== CONSTANT) variable.listeners = append(variable.listeners, listener);
    if (variable.settled > 0) this.tell(listener, variable.held, 0, variable.settled);
  }

  whenInhabited(variable: SetVariable<Value, Step>, task: Task): void {
    if (variable.size > 0) run(task);
    else variable.waiting = append(variable.waiting, task);
  }

  /** Runs `task` before the graph settles, but not on the current stack. */
  defer(task: Task): void {
    this.tasks.push(task);
  }

  settle(): void {
    while (this.tasks.length > 0 || this.variables.length > 0) {
      // Constraints first, so that values then travel together.
      for (let index = 0; index < this.tasks.length; index++) run(this.tasks[index]!);
      this.tasks = [];
      const { variables } = this;
      this.variables = [];
      for (let index = 0; index < variables.length; index++) this.flush(variables[index]!);
    }
  }

  private flush(variable: SetVariable<Value, Step>): void {
    const { held, waiting, listeners, settled, size } = variable;
    variable.settled = size;
    variable.waiting = undefined;
    // A listener that joins during this loop has been told all that is settled.
    if (Array.isArray(listeners)) {
      for (let index = 0, { length } = listeners; index < length; index++)
        this.tell(listeners[index]!, held, settled, size);
    } else if (listeners) this.tell(listeners, held, settled, size);
    if (waiting) for (let index = 0; index < count(waiting); index++) run(itemAt(waiting, index));
  }

  private tell(listener: Listener<Value, Step>, facts: Few<Fact<Value, Step>>, from: number, to: number): void {
    for (let index = from; index < to; index++) {
      const fact = Array.isArray(facts) ? facts[index]! : facts!;
      if (typeof listener === "function") listener(fact);
      else if (listener instanceof SetVariable) this.add(listener, fact);
      else if (listener instanceof Edge) {
        const { trail, carrier } = listener;
        this.add(listener.to, { value: fact.value, previous: fact, trail, carrier, origin: fact.origin });
      } else listener.receive(fact);
    }
  }
}

function run(task: Task): void {
  if (typeof task === "function") task();
  else task.run();
}
