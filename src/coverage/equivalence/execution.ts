// Runs a function on symbolic arguments, and so finds its decision tree: each thing that it can do, and when.

import { InputError } from "../../core/input-error.ts";
import {
  hasEffect,
  type BlockId,
  type Branch,
  type Fn,
  type Instruction,
  type Program,
  type Test,
  type Value,
} from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import { isNullish, literalPasses } from "../cells/partition.ts";
import { outcomeOf, type Guard } from "../guards.ts";
import { and, atom, or } from "../logic/formula.ts";
import { successors } from "../trees/guard-tree.ts";
import { isAllocation, mapOperands, NO_EFFECTS, operandsOf, type Term, type Terms, type Trace } from "./terms.ts";

/** How many distinct states a function may come to, over all of its blocks. */
const MAX_STATES = 100_000;

/** The function has these effects and then gives this result, or fails if there is none. */
export interface Leaf {
  readonly trace: Trace;
  readonly result: Term | undefined;
  readonly guard: Guard;
}

export interface DecisionTree {
  readonly fn: Fn;
  /** By what is done. Their guards exclude each other. */
  readonly leaves: ReadonlyMap<string, Leaf>;
  /** Where this function first writes each term. */
  readonly spans: ReadonlyMap<Term, Span>;
}

interface Run {
  /** The terms of the values so far, but for reads. */
  terms: Map<Value, Term>;
  guard: Guard;
  /** The instructions that have had an effect, each with the trace that it ends. */
  history: readonly (readonly [Value, Trace])[];
  /** The effects that count if the run fails. What only prepares a message does not. */
  committed: Trace;
  allocated: readonly Term[];
}

/** The effects that came before `value`. Values are numbered in an order that every path keeps. */
function traceOf({ history }: Run, value: Value = Infinity): Trace {
  return history.findLast(([effect]) => effect < value)?.[1] ?? NO_EFFECTS;
}

/** Like reads are one value even where only one of them is run, so a read is worked out wherever it is used. */
function isRead({ op }: Instruction): boolean {
  return op === "load" || op === "global" || op === "declared" || op === "outside";
}

/** Throws an InputError if the function has no finite tree, or too large a one. */
export function decisionTree(program: Program, terms: Terms, fn: Fn): DecisionTree {
  return new Execution(program, terms, fn).run();
}

class Execution {
  private readonly leaves = new Map<string, Leaf>();
  private readonly spans = new Map<Term, Span>();
  /** For each block. Paths that agree on all that is still to be used are one state. */
  private readonly waiting: Map<string, Run>[];
  private readonly lastUse: Int32Array;
  /** Whether every path from a block fails. */
  private readonly doomed: boolean[] = [];
  private states = 0;

  constructor(
    private readonly program: Program,
    private readonly terms: Terms,
    private readonly fn: Fn,
  ) {
    this.waiting = fn.blocks.map(() => new Map<string, Run>());
    this.lastUse = lastUses(fn);
    for (const [block, { exit }] of [...fn.blocks.entries()].toReversed()) {
      const next = successors(exit);
      this.doomed[block] = exit.to === "throw" || (next.length > 0 && next.every((one) => this.doomed[one]));
    }
  }

  run(): DecisionTree {
    const { fn, leaves, spans } = this;
    if (fn.irregular) this.refuse("it has a loop, a try, an await or a yield");
    this.waiting[0]!.set("", { terms: new Map(), guard: true, history: [], committed: NO_EFFECTS, allocated: [] });
    for (const [block, states] of this.waiting.entries()) {
      for (const state of states.values()) {
        for (const value of fn.blocks[block]!.instructions)
          if (!state.terms.has(value)) this.execute(state, value, block);
        this.leave(block, state);
      }
      states.clear();
    }
    return { fn, leaves, spans };
  }

  private execute(state: Run, value: Value, block: BlockId): void {
    const instruction = this.fn.values[value]!;
    if (instruction.op === "lapse") return;
    if (instruction.op === "capture") this.refuse("it uses a local variable of a function around it");
    const term = this.evaluate(state, value);
    const isEffect = this.isEffect(instruction);
    if (isEffect || !isRead(instruction)) state.terms.set(value, term);
    if (isEffect) state.history = [...state.history, [value, term]];
    if (isEffect && !this.doomed[block]) state.committed = term;
    if (isAllocation(instruction)) state.allocated = [...state.allocated, term];
  }

  private evaluate(state: Run, value: Value): Term {
    const instruction = mapOperands(this.fn.values[value]!, (operand) => this.termOf(state, operand));
    const trace = traceOf(state, value);
    // To read a field of `undefined` is to fail.
    if (instruction.op === "load" && this.terms.paths.domain(instruction.object).constructors.some(isNullish)) {
      const where = (expect: boolean): Guard =>
        and([state.guard, testOf(this.terms, instruction.object, { is: "nullish" }, expect, trace)]);
      this.finish(state.committed, undefined, where(true));
      state.guard = where(false);
    }
    const term = this.terms.of(instruction, { trace, allocated: state.allocated });
    if (!this.spans.has(term)) this.spans.set(term, instruction.span);
    return term;
  }

  private leave(block: BlockId, state: Run): void {
    const { exit } = this.fn.blocks[block]!;
    switch (exit.to) {
      case "jump":
        return this.enter(exit.target, block, state);
      case "branch":
        return this.branch(block, exit, state);
      case "return":
        return this.finish(traceOf(state), this.termOf(state, exit.value), state.guard);
      case "throw":
        return this.finish(state.committed, undefined, state.guard);
      default:
        return this.refuse("its control flow is not a tree of tests");
    }
  }

  private branch(block: BlockId, exit: Branch, state: Run): void {
    const [subject, trace] = [this.termOf(state, exit.subject), traceOf(state)];
    const test = exit.test.is === "compared" ? { ...exit.test, other: this.termOf(state, exit.test.other) } : exit.test;
    // A call whose result is tested is a guard, even if both of its outcomes fail.
    const committed = subject === trace ? trace : state.committed;
    for (const expect of [true, false]) {
      const guard = and([state.guard, testOf(this.terms, subject, test, expect, trace)]);
      this.enter(expect ? exit.yes : exit.no, block, { ...state, guard, committed });
    }
  }

  private enter(block: BlockId, from: BlockId, state: Run): void {
    if (state.guard === false) return;
    const terms = new Map([...state.terms].filter(([value]) => this.lastUse[value]! >= block));
    for (const value of this.fn.blocks[block]!.instructions) {
      const phi = this.fn.values[value]!;
      if (phi.op !== "phi" || !phi.exact) continue;
      terms.set(value, this.termOf(state, phi.inputs.find((input) => input.from === from)!.value));
    }
    const key = [state.committed, state.history, state.allocated, [...terms]].join(" ");
    const before = this.waiting[block]!.get(key);
    if (!before && ++this.states > MAX_STATES) this.refuse("it has too many paths");
    this.waiting[block]!.set(key, { ...state, terms, guard: or([before?.guard ?? false, state.guard]) });
  }

  private finish(trace: Trace, result: Term | undefined, guard: Guard): void {
    if (guard === false) return;
    const key = `${trace} ${result}`;
    this.leaves.set(key, { trace, result, guard: or([this.leaves.get(key)?.guard ?? false, guard]) });
  }

  private isEffect(instruction: Instruction): boolean {
    return instruction.op === "load" ? this.program.accessors.has(instruction.field) : hasEffect(instruction);
  }

  private termOf(state: Run, value: Value): Term {
    const known = state.terms.get(value);
    if (known !== undefined) return known;
    const instruction = this.fn.values[value]!;
    if (!isRead(instruction) && instruction.op !== "literal")
      this.refuse("it uses a local variable before its declaration");
    return this.evaluate(state, value);
  }

  private refuse(reason: string): never {
    throw new InputError(`cannot compare ${this.fn.name}: ${reason}`);
  }
}

/** The guard under which the test of a term comes out as `expect`. */
export function testOf(terms: Terms, subject: Term, test: Test, expect: boolean, trace: Trace): Guard {
  if (test.is === "compared" && test.operator === "===") {
    const [constant, other] = terms.constant(subject)
      ? [terms.constant(subject), test.other]
      : [terms.constant(test.other), subject];
    if (constant)
      return Number.isNaN(constant.value)
        ? !expect
        : testOf(terms, other, { is: "literal", value: constant.value }, expect, trace);
  }
  const outcome = outcomeOf(subject, test, expect, trace, terms.instructions);
  const constant = terms.constant(outcome.subject);
  return constant && outcome.test.is !== "compared"
    ? literalPasses(constant.value, outcome.test) === expect
    : atom(outcome);
}

/** For each value, the last block that uses it. The input of an exact phi is used on the way into the phi's block. */
function lastUses({ values, blocks }: Fn): Int32Array {
  const last = new Int32Array(values.length).fill(-1);
  const use = (value: Value, block: BlockId): number => (last[value] = Math.max(last[value]!, block));
  for (const [block, { exit }] of blocks.entries()) {
    if (exit.to === "return") use(exit.value, block);
    if (exit.to === "branch") use(exit.subject, block);
    if (exit.to === "branch" && exit.test.is === "compared") use(exit.test.other, block);
  }
  for (const [value, instruction] of [...values.entries()].toReversed()) {
    const block = isRead(instruction) ? Math.max(instruction.block, last[value]!) : instruction.block;
    if (instruction.op === "phi" && instruction.exact)
      for (const input of instruction.inputs) use(input.value, input.from);
    else for (const operand of operandsOf(instruction)) use(operand, block);
  }
  return last;
}
