// A function's branches as a guard tree: for each block, the guard under which it is reached.
//
// What reaches a failure is its uncovered set, in the sense of Lower Your Guards. It is kept as a formula that follows
// the dominator tree, so all blocks share their common past, and a join of all paths adds nothing.

import { cached } from "../../core/cached.ts";
import type { Literal } from "../../core/constructors.ts";
import type { BlockId, ConditionId, Exit, Fn, Phi, Value } from "../../core/program.ts";
import { literalPasses } from "../cells/partition.ts";
import { outcomeKey, outcomeOf, type Guard, type Outcome } from "../guards.ts";
import { and, atom, or, substitution } from "../logic/formula.ts";

/** How many dominators above a match are asked what they know. To leave one out is sound. */
const MAX_CONTEXT = 256;

/** A phi with more inputs than this is not traced to them, unless it is a condition. */
const MAX_INPUTS = 16;

/** How many phis in a row a value is traced through. */
const MAX_PHIS = 6;

const NONE = -1;

export function successors(exit: Exit): BlockId[] {
  return exit.to === "jump" ? [exit.target] : exit.to === "branch" || exit.to === "either" ? [exit.yes, exit.no] : [];
}

export class GuardTree {
  private readonly dominator: Int32Array;
  private readonly postDominator: Int32Array;
  private readonly branches = new Map<ConditionId, BlockId[]>();
  private readonly steps = new Map<BlockId, Guard>();
  private readonly paths = new Map<BlockId, Map<BlockId, Guard>>();
  private readonly conditions = new Map<Value, boolean>();
  private readonly traces = new Map<string, Guard>();

  /** An equivalent guard, in which the test of a phi also says the same of the input that it came from. */
  readonly withInputs: (guard: Guard) => Guard = substitution((outcome: Outcome) => this.trace(outcome, MAX_PHIS));

  constructor(readonly fn: Fn) {
    const { blocks } = fn;
    this.dominator = new Int32Array(blocks.length).fill(NONE);
    for (const [block, { predecessors, exit }] of blocks.entries()) {
      const live = predecessors.filter((predecessor) => this.isLive(predecessor));
      if (live.length > 0) this.dominator[block] = live.reduceRight((a, b) => meet(this.dominator, a, b, 1));
      if (exit.to === "branch") cached(this.branches, exit.condition, () => []).push(block);
    }
    this.postDominator = new Int32Array(blocks.length).fill(blocks.length);
    for (let block = blocks.length - 1; block >= 0; block--) {
      const next = successors(blocks[block]!.exit);
      if (next.length > 0) this.postDominator[block] = next.reduce((a, b) => meet(this.postDominator, a, b, -1));
    }
  }

  /** Whether some path leads to the block, whatever its tests say. */
  isLive(block: BlockId): boolean {
    return block === 0 || this.dominator[block] !== NONE;
  }

  /** The blocks that end in a branch of one of the conditions. */
  branchesOf(conditions: readonly ConditionId[]): BlockId[] {
    return conditions.flatMap((condition) => this.branches.get(condition) ?? []);
  }

  /** The guard under which a block that ends in a branch takes its `yes` edge, or its `no` edge. */
  edge(block: BlockId, expect: boolean): Guard {
    const { exit } = this.fn.blocks[block]!;
    if (exit.to !== "branch") return true;
    return this.test(outcomeOf(exit.subject, exit.test, expect, block, this.fn.values));
  }

  /** The guard under which a value is truthy, or is not, by the tests that it was made of. */
  truth(value: Value, expect: boolean): Guard {
    const outcome = outcomeOf(value, { is: "truthy" }, expect, NONE, this.fn.values);
    const literal = this.constant(value);
    if (literal) return Boolean(literal.value) === expect;
    if (!this.exactPhi(value)) return atom(outcome);
    return cached(this.traces, `${outcomeKey(outcome)} in full`, () =>
      this.overInputs(outcome, ({ subject }) => this.truth(subject, expect)),
    );
  }

  /** The nearest dominator of `block` that is not after `limit`. */
  dominatorUpTo(block: BlockId, limit: BlockId): BlockId {
    let above = block;
    while (above > limit && this.dominator[above] !== NONE) above = this.dominator[above]!;
    return above;
  }

  /** The guard under which a run that is at `from` gets to `to`. Exact if `from` dominates `to`, and weaker if not. */
  between(from: BlockId, to: BlockId): Guard {
    if (!this.isLive(to)) return false;
    const known = cached(this.paths, from, () => new Map<BlockId, Guard>());
    const pending: BlockId[] = [];
    let block = to;
    for (; block > from && !known.has(block); block = this.dominator[block]!) pending.push(block);
    let guard = known.get(block) ?? true;
    for (const next of pending.toReversed()) known.set(next, (guard = and([guard, this.step(next)])));
    return guard;
  }

  /** What is known on the way into a block, as conjuncts, nearest first. */
  context(block: BlockId): Guard[] {
    const known: Guard[] = [];
    for (let above = block, count = 0; above > 0 && count < MAX_CONTEXT; above = this.dominator[above]!, count++) {
      const step = this.step(above);
      if (step !== true) known.push(step);
    }
    return known;
  }

  /** The guard under which a run gets to `block` from its immediate dominator. */
  private step(block: BlockId): Guard {
    return cached(this.steps, block, () => {
      const above = this.dominator[block]!;
      if (above === NONE) return false;
      if (this.postDominator[above] === block) return true;
      return or(this.fn.blocks[block]!.predecessors.map((predecessor) => this.entering(block, predecessor)));
    });
  }

  /** The guard under which a run gets to `block` from its immediate dominator, by way of `predecessor`. */
  private entering(block: BlockId, predecessor: BlockId): Guard {
    const { exit } = this.fn.blocks[predecessor]!;
    const edge = exit.to === "branch" ? this.edge(predecessor, exit.yes === block) : true;
    return and([this.between(this.dominator[block]!, predecessor), edge]);
  }

  /** A test of a stored condition, as in `const ok = a && b; if (ok)`, is the tests that it was made of. */
  private test(outcome: Outcome): Guard {
    if (outcome.test.is === "compared" || !this.isCondition(outcome.subject)) return atom(outcome);
    return cached(this.traces, outcomeKey(outcome), () => this.overInputs(outcome, (input) => this.test(input)));
  }

  private trace(outcome: Outcome, depth: number): Guard {
    const phi = this.exactPhi(outcome.subject);
    if (!phi || depth === 0 || phi.inputs.length > MAX_INPUTS || outcome.test.is === "compared") return atom(outcome);
    return cached(this.traces, `${outcomeKey(outcome)} traced`, () =>
      and([atom(outcome), this.overInputs(outcome, (input) => this.trace(input, depth - 1))]),
    );
  }

  private overInputs(outcome: Outcome, guardOf: (input: Outcome) => Guard): Guard {
    const { subject, test, expect } = outcome;
    const { block } = this.fn.values[subject]!;
    return or(
      this.exactPhi(subject)!.inputs.map(({ from, value }) => {
        const literal = this.constant(value);
        const holds =
          literal && test.is !== "compared"
            ? literalPasses(literal.value, test) === expect
            : guardOf({ ...outcome, subject: value });
        return holds && and([this.entering(block, from), holds]);
      }),
    );
  }

  private isCondition(value: Value): boolean {
    const phi = this.exactPhi(value);
    const isTruth = (input: Value): boolean =>
      typeof this.constant(input)?.value === "boolean" || this.isCondition(input);
    return phi !== undefined && cached(this.conditions, value, () => phi.inputs.some((input) => isTruth(input.value)));
  }

  private exactPhi(value: Value): Phi | undefined {
    const instruction = this.fn.values[value]!;
    return instruction.op === "phi" && instruction.exact ? instruction : undefined;
  }

  private constant(value: Value): { readonly value: Literal } | undefined {
    const instruction = this.fn.values[value]!;
    return instruction.op === "literal" ? instruction : undefined;
  }
}

/** The nearest common ancestor in a tree whose children are higher than their parents (1), or lower (-1). */
function meet(parent: Int32Array, one: number, other: number, direction: 1 | -1): number {
  let [a, b] = [one, other];
  while (a !== b) {
    if ((a - b) * direction > 0) a = parent[a]!;
    else b = parent[b]!;
  }
  return a;
}
