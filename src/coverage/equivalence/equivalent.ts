// Decides whether two functions do the same for every input, by looking for two leaves that differ and can both be met.

import type { Equivalence } from "../../core/findings.ts";
import { InputError } from "../../core/input-error.ts";
import type { Fn, Program } from "../../core/program.ts";
import { Domains } from "../cells/domain.ts";
import type { Guard } from "../guards.ts";
import { all, some, type Constraint } from "../logic/constraint.ts";
import { and, or } from "../logic/formula.ts";
import { TOO_LARGE, withinLimits } from "../logic/search.ts";
import { pose } from "../trees/slice.ts";
import { Inhabitation } from "../uncovered/inhabitation.ts";
import { valuate } from "./valuation.ts";
import { Counterexample } from "./counterexample.ts";
import { decisionTree, testOf, type DecisionTree, type Leaf } from "./execution.ts";
import { Narrator } from "./narration.ts";
import { Terms } from "./terms.ts";

/** Throws an InputError, with the reason, where it can say neither yes nor no. */
export function equivalent(program: Program, left: Fn, right: Fn): Equivalence {
  const answer = withinLimits(() => new EquivalenceCheck(program, left, right).run());
  if (typeof answer === "object") return answer;
  const reason =
    answer === "unknown"
      ? TOO_LARGE
      : "they differ only where values are ordered in a way for which no example was found";
  throw new InputError(`cannot compare ${left.name} and ${right.name}: ${reason}`);
}

class EquivalenceCheck {
  private readonly domains: Domains;
  private readonly terms: Terms;
  private readonly trees: readonly [DecisionTree, DecisionTree];

  constructor(
    private readonly program: Program,
    left: Fn,
    right: Fn,
  ) {
    this.domains = new Domains(program.types);
    this.terms = new Terms(program, this.domains, [left, right]);
    this.trees = [decisionTree(program, this.terms, left), decisionTree(program, this.terms, right)];
  }

  run(): Equivalence | "unwitnessed" {
    let unwitnessed = false;
    for (const leaves of this.clashes()) {
      const difference = this.witness(leaves);
      if (typeof difference === "object") return difference;
      unwitnessed ||= difference === "unwitnessed";
    }
    return unwitnessed ? "unwitnessed" : { version: 1, equivalent: true };
  }

  /** The pairs of unlike leaves that one input leads to. */
  private *clashes(): Generator<[Leaf, Leaf]> {
    const [lefts, rights] = [[...this.trees[0].leaves], [...this.trees[1].leaves]];
    const { problem } = pose(
      this.terms.paths,
      [...lefts, ...rights].map(([, { guard }]) => guard),
    );
    const { constraints, find } = new Inhabitation(problem, this.domains);
    const theirs = constraints.slice(lefts.length);

    function* meeting(own: Constraint, candidates: readonly number[]): Generator<number, void, void> {
      if (!find(all([own, some(candidates.map((index) => theirs[index]!))]))) return;
      if (candidates.length === 1) return yield candidates[0]!;
      yield* meeting(own, candidates.slice(0, candidates.length >> 1));
      yield* meeting(own, candidates.slice(candidates.length >> 1));
    }

    for (const [index, [key, leaf]] of lefts.entries()) {
      const unlike = rights.flatMap(([other], position) => (other === key ? [] : [position]));
      for (const position of meeting(constraints[index]!, unlike)) yield [leaf, rights[position]![1]];
    }
  }

  /** Arguments that lead to both leaves, and for which their results are not equal after all. */
  private witness([left, right]: [Leaf, Leaf]): Equivalence | "unwitnessed" | undefined {
    const { terms, program } = this;
    const { problem, slotOf } = pose(terms.paths, [left.guard, right.guard, this.unequal(left, right)]);
    const { constraints, find, space, axioms } = new Inhabitation(problem, this.domains, true);
    const box = find(all(constraints));
    if (!box) return undefined;
    const valuation = valuate(problem.slots, space, all([...constraints, axioms]), box, program.types);
    if (!valuation) return "unwitnessed";

    const writer = new Counterexample(problem.slots, valuation, program);
    const counterexample = terms.parameters.map((term) =>
      writer.write(slotOf.get(term), terms.paths.domain(term).alternatives),
    );
    const narrate = (explicit: boolean): [string, string] => {
      const tell = (tree: DecisionTree, leaf: Leaf): string =>
        new Narrator(terms, tree, (term) => valuation.get(slotOf.get(term) ?? -1)).tell(leaf, explicit);
      return [tell(this.trees[0], left), tell(this.trees[1], right)];
    };
    const outcomes = narrate(false);
    return {
      version: 1,
      equivalent: false,
      counterexample,
      outcomes: outcomes[0] === outcomes[1] ? narrate(true) : outcomes,
    };
  }

  /** `return kind` and `return "leaf"` are the same where `kind` is "leaf". So are two NaNs. */
  private unequal(left: Leaf, right: Leaf): Guard {
    if (left.trace !== right.trace || left.result === undefined || right.result === undefined) return true;
    const { terms } = this;
    const results = [left.result, right.result];
    const differ = testOf(
      terms,
      left.result,
      { is: "compared", operator: "===", other: right.result },
      false,
      left.trace,
    );
    return and([
      differ,
      or(results.map((term) => testOf(terms, term, { is: "literal", value: NaN }, false, left.trace))),
    ]);
  }
}
