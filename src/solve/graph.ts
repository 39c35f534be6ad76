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

/** A listener with state of its own. It takes less memory than the closures that would do the same. */
export interface Receiver<Value, Step> {
  receive(fact: Fact<Value, Step>): void;
}

type Listener<Value, Step> = ((fact: Fact<Value, Step>) => void) | Receiver<Value, Step> | SetVariable<Value, Step>;

const NONE: readonly never[] = [];

/** `push` reserves room for 17 items, and most of these lists, of which there are millions, never hold four. */
function append<Item>(list: readonly Item[], item: Item): readonly Item[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0]!, item];
  if (list.length === 2) return [list[0]!, list[1]!, item];
  if (list.length === 3) return [list[0]!, list[1]!, list[2]!, item];
  (list as Item[]).push(item);
  return list;
}

export class SetVariable<Value, Step> {
  facts: readonly Fact<Value, Step>[] = NONE;
  /** Every listener has seen the facts below this index. */
  settled = 0;
  queued = false;
  listeners: readonly Listener<Value, Step>[] = NONE;
  /** What is to happen once it is not empty. */
  waiting: readonly (() => void)[] = NONE;
  /** Its values, once there are too many to search. */
  index: Set<Value> | undefined = undefined;
  /** For the graph's `admit` to keep its accounts in. */
  marks = 0;
  accounts: object | undefined = undefined;
  /** For the graph's client: a bit for each standing listener that the set has already. */
  roles = 0;

  /** `owner` is for the graph's `admit` to read. */
  constructor(readonly owner?: object) {}

  has(value: Value): boolean {
    if (this.index) return this.index.has(value);
    const { facts } = this;
    for (let at = 0; at < facts.length; at++) if (facts[at]!.value === value) return true;
    return false;
  }
}

/** A set up to this size is searched. */
const MAX_SEARCHED = 16;

/** Thrown when a graph has used up its steps. Its sets are then incomplete, and prove nothing. */
export class OutOfSteps extends Error {}

export class Graph<Value, Step> {
  private variables: SetVariable<Value, Step>[] = [];
  private tasks: (() => void)[] = [];

  constructor(
    /** What a set takes in place of a fact whose value it lacks: that fact, one that covers it, or nothing. */
    private readonly admit: (
      variable: SetVariable<Value, Step>,
      fact: Fact<Value, Step>,
    ) => Fact<Value, Step> | undefined,
    /** How many more values may be offered to sets, and listeners be added. */
    private steps: number,
  ) {}

  add(variable: SetVariable<Value, Step>, offered: Fact<Value, Step>): void {
    if (--this.steps < 0) throw new OutOfSteps();
    if (variable.has(offered.value)) return;
    const fact = this.admit(variable, offered);
    if (fact === undefined || (fact !== offered && variable.has(fact.value))) return;
    variable.facts = append(variable.facts, fact);
    if (variable.facts.length > MAX_SEARCHED) {
      (variable.index ??= new Set(variable.facts.map(({ value }) => value))).add(fact.value);
    }
    if (variable.queued) return;
    variable.queued = true;
    this.variables.push(variable);
  }

  /** Hands each fact of `variable`, now and later, to a function or to another variable. */
  listen(variable: SetVariable<Value, Step>, listener: Listener<Value, Step>): void {
    if (variable === listener) return;
    this.steps--;
    variable.listeners = append(variable.listeners, listener);
    for (let index = 0, { settled } = variable; index < settled; index++) this.tell(listener, variable.facts[index]!);
  }

  whenInhabited(variable: SetVariable<Value, Step>, task: () => void): void {
    if (variable.facts.length > 0) task();
    else variable.waiting = append(variable.waiting, task);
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
    variable.waiting = NONE;
    // A listener that joins during this loop has been told all that is settled.
    for (let which = 0, count = listeners.length; which < count; which++) {
      for (let index = from; index < to; index++) this.tell(listeners[which]!, facts[index]!);
    }
    for (const task of waiting) task();
  }

  private tell(listener: Listener<Value, Step>, fact: Fact<Value, Step>): void {
    if (typeof listener === "function") listener(fact);
    else if (listener instanceof SetVariable) this.add(listener, fact);
    else listener.receive(fact);
  }
}
