// The inhabitation test of Lower Your Guards: is there a value of the declared types that satisfies a constraint?

import type { Types } from "../../core/types.ts";
import type { Domains } from "../cells/domain.ts";
import { Space } from "../cells/space.ts";
import { LinearTheory, testsForNaN } from "../linear/theory.ts";
import { all, BOTTOM, cellsIn, member, positions, type Box, type Constraint } from "../logic/constraint.ts";
import { glance, search, type Search } from "../logic/search.ts";
import type { Problem, Slot } from "../trees/slice.ts";
import { boundOf, ties } from "./ties.ts";

export class Inhabitation {
  readonly space: Space;
  /** The problem's guards, in order. */
  readonly constraints: readonly Constraint[];
  readonly slots: readonly Slot[];
  private readonly types: Types;
  private readonly theory: LinearTheory;
  /** What the types and comparisons say of the slots together. */
  readonly axioms: Constraint;
  /** Rules out the cells that have turned out to have no value, and the orders that no values can be in. */
  private lemmas: Constraint = true;

  /** With `everySlot`, a solution also says which alternative each object has, tested or not. */
  constructor(problem: Problem, domains: Domains, everySlot: boolean = false) {
    this.slots = problem.slots;
    this.types = domains.types;
    this.space = new Space(
      problem.slots.map(({ domain }) => domain),
      [...problem.guards, ...problem.slots.map(boundOf), ...problem.slots.flatMap(testsForNaN)],
    );
    this.constraints = problem.guards.map(this.space.interpret);
    this.theory = new LinearTheory(problem.slots, this.space);
    this.axioms = all([this.space.axioms, this.theory.axioms, ties(problem, this.space, domains, everySlot)]);
  }

  /** Solutions that the types spell out, whether or not any value has them. */
  readonly findSpelled: Search = (constraint) => search(all([constraint, this.axioms]));

  readonly find: Search = (constraint) => this.inhabit(constraint, search);

  /** Quick, but may miss a solution. */
  readonly glance: Search = (constraint) => this.inhabit(constraint, glance);

  /** The compiler is asked about an alternative only once a solution rests on it. */
  private inhabit(constraint: Constraint, solve: Search): Box | undefined {
    for (;;) {
      const box = solve(all([this.lemmas, constraint, this.axioms]));
      if (!box) return undefined;
      const empty = this.slots.findIndex((_, slot) => !this.isInhabited(slot, box));
      const lemma = empty < 0 ? this.theory.lemmaAgainst(box) : member(empty, ~cellsIn(box, empty));
      if (lemma === undefined) return box;
      this.lemmas = all([this.lemmas, lemma]);
    }
  }

  private isInhabited(variable: number, box: Box): boolean {
    const [partition, cells] = [this.space.partitions[variable]!, cellsIn(box, variable)];
    if (cells & BOTTOM) return true;
    return positions(cells & partition.evaluated).some((position) =>
      this.hasValue(this.slots[variable]!, partition.at(position).origin),
    );
  }

  /** Whether an alternative of a slot has a value, and some object that has it in this field has one too. */
  private hasValue({ domain, load }: Slot, origin: number): boolean {
    const alternative = domain.alternatives[origin]!;
    if (domain.objects > 1 && alternative.constructor.sort === "object" && !this.types.inhabited(alternative))
      return false;
    if (!load?.projection.isTag) return true;
    return this.slots[load.object]!.domain.alternatives.some(
      (owner, index) => load.projection.types[index]?.alternatives.includes(alternative) && this.types.inhabited(owner),
    );
  }
}
