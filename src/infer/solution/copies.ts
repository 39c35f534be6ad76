// Copies of a scheme: each has its own sets for the scheme's variables.

import { joinTrails, type Var } from "../../solve/constraints.ts";
import type { Constraint, Trail } from "../constraints/operations.ts";
import type { Fact, Frame, ValueSet } from "./objects.ts";
import { connect, newPart, newSet, NO_SETS, setOf } from "./sets.ts";
import { filled, type Template, Writers } from "./templates.ts";
import type { World } from "./world.ts";

/** What gives constraints their meaning. */
export interface Interpreter extends Pick<World, "graph"> {
  apply(constraint: Constraint, copy: Copy): void;
  global(global: number): ValueSet;
}

export class Copy {
  private readonly sets: (ValueSet | undefined)[];
  private passed: ({ readonly set: ValueSet; readonly trail: Trail } | undefined)[] | undefined = undefined;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly template: Template,
    readonly frame: Frame,
  ) {
    this.sets = filled<ValueSet | undefined>(template.scheme.variables, undefined);
  }

  /** Lets an input, or the result, be a set that exists already. `trail` is the way from there to here. */
  bind(variable: Var, set: ValueSet, trail?: Trail): void {
    if (trail) (this.passed ??= [])[variable] = { set, trail };
    else this.sets[variable] = set;
  }

  setAt(variable: Var): ValueSet {
    if (variable < 0) return this.interpreter.global(-1 - variable);
    let set = this.sets[variable];
    if (set === undefined) {
      const passed = this.passed?.[variable];
      this.sets[variable] = set =
        passed || this.template.writers[variable] === Writers.inclusion ? newPart() : newSet();
      if (passed) connect(this.interpreter, passed.set, set, passed.trail);
    }
    return set;
  }

  /** Adds the one fact that a constraint has for the variable. */
  put(variable: Var, fact: Fact): void {
    if (variable >= 0 && this.template.writers[variable] === Writers.one && !this.sets[variable])
      this.sets[variable] = setOf(fact);
    else this.interpreter.graph.add(this.setAt(variable), fact);
  }

  /** A set with the variable's values. A reader that can add their trail by itself spares an input a set of its own. */
  sourceAt(variable: Var): ValueSet {
    return (variable >= 0 && this.passed?.[variable]?.set) || this.setAt(variable);
  }

  /** The way from `sourceAt` to the variable, and then along `next`. */
  trailFrom(variable: Var, next: Trail | undefined): Trail | undefined {
    return variable >= 0 && this.passed ? joinTrails(this.passed[variable]?.trail, next) : next;
  }

  setsAt(variables: readonly Var[]): readonly ValueSet[] {
    if (variables.length === 0) return NO_SETS;
    return variables.length === 1 ? [this.setAt(variables[0]!)] : variables.map((each) => this.setAt(each));
  }

  /** Puts the constraints in force, each once its guard holds. */
  run(): void {
    const { constraints } = this.template.scheme;
    // The constraints of one block stand together, and wait together.
    for (let start = 0, end = 0; start < constraints.length; start = end) {
      const { guard } = constraints[start]!;
      while (end < constraints.length && constraints[end]!.guard === guard) end++;
      if (guard === undefined) this.apply(start, end);
      else this.interpreter.graph.whenInhabited(this.setAt(guard), new Guarded(this, start, end));
    }
  }

  apply(start: number, end: number): void {
    for (let index = start; index < end; index++)
      this.interpreter.apply(this.template.scheme.constraints[index]!, this);
  }
}

/** Constraints of a copy that wait for their guard. */
class Guarded {
  constructor(
    private readonly copy: Copy,
    private readonly start: number,
    private readonly end: number,
  ) {}

  run(): void {
    this.copy.apply(this.start, this.end);
  }
}
