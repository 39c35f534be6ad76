// One search back from a failure: Catch's preconditions, worked out for just the query at hand.
//
// It ends when no goal is left, or when its budget is spent. Then each goal that is left is a finding with a doubt, so
// a search with no finding is a proof.

import { cached } from "../../core/cached.ts";
import { isHidden, isIndex } from "../../core/fields.ts";
import type { Fn, Instruction, Value } from "../../core/program.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Copy } from "../flow/facts.ts";
import { isIdle } from "../schemes/tests.ts";
import { Agenda } from "./agenda.ts";
import type { Aim, Knowledge, Pursuit } from "./context.ts";
import { detached, doubting, type Finding, type Goal, type Origin, stepsOf } from "./goals.ts";
import { areKin } from "./kinship.ts";
import { Mutability } from "./mutability.ts";
import { narrowed } from "./narrowing.ts";
import { Path, type Root } from "./queries/paths.ts";
import { pathsIn, queryKey } from "./queries/query.ts";
import { shortened } from "./recursion.ts";
import { isSelectedByEdge, toPredecessors } from "./steps/blocks.ts";
import { Callees } from "./steps/callees.ts";
import { toCallers } from "./steps/callers.ts";
import { undefine } from "./steps/definitions.ts";
import { overStore } from "./steps/stores.ts";
import { overStretch } from "./steps/stretches.ts";
import { termOf } from "./steps/terms.ts";

/** What a step costs that has been taken in another copy. */
const REPEATED_STEP = 1 / 3;

const MAX_ASCENTS: Readonly<Record<Aim, number>> = { proof: 2, witness: 4 };

/** What is still of interest after a finding. */
export interface Interest {
  /** The values that need not be sought any more. */
  readonly settled?: Refinement;
  /** Those for which only a way without a doubt is still of interest. */
  readonly traced?: Refinement;
  /** The most steps that are still worth taking. With none, nothing more is reported either. */
  readonly steps?: number;
}

/** What a search is after. */
export interface Quest {
  readonly aim: Aim;
  /** It leaves out the ways on which a write changes what a test has read, for a witness must not rest on one. */
  readonly isHopeful: boolean;
  /** In the place of the aim's own `MAX_ASCENTS`. */
  readonly ascents?: number;
  readonly starts: readonly Goal[];
  /** In steps, of which a new goal takes one. */
  readonly budget: number;
  /** Told of each finding. */
  readonly onFinding: (finding: Finding) => Interest;
}

/** Gives whether it has had every way in view, and not left some out in hope. */
export function search(knowledge: Knowledge, quest: Quest): boolean {
  return new Search(knowledge, quest).run();
}

class Search {
  private readonly agenda: Agenda;
  private readonly pursuit: Pursuit;
  private readonly callees: Callees;
  /** The copy in which each position of a function was first come to. */
  private readonly visitors = new Map<string, Copy>();
  private left: number;
  private settled = Refinement.bottom;
  private traced = Refinement.bottom;
  private isOver = false;
  private isComplete = true;

  constructor(
    knowledge: Knowledge,
    private readonly quest: Quest,
  ) {
    this.left = quest.budget;
    this.agenda = new Agenda(quest.aim === "witness");
    const keys = new Set<string>();
    const origins = new Map<string, Origin>();
    this.pursuit = {
      ...knowledge,
      aim: quest.aim,
      ascents: quest.ascents ?? MAX_ASCENTS[quest.aim],
      mutability: new Mutability(knowledge),
      assumesUnchanged: () => quest.isHopeful && !(this.isComplete = false),
      pursue: (goal) => this.pursue(goal),
      isOfInterest: (goal) => !this.isSettled(goal),
      finish: (goal) => this.report(goal),
      lose: (goal, doubt) => this.report(doubting(detached(goal), doubt)),
      afford: (steps) => steps <= this.left && (this.left -= steps) >= 0,
      isFirst: (key) => !keys.has(key) && keys.add(key).size > 0,
      hasSeen: (key) => keys.has(key),
      intern: (origin) =>
        cached(
          origins,
          `${origin.span.source.path} ${origin.span.start} ${origin.note} ${origin.values.id} ${origin.entry?.path.id} ${origin.declared?.length}`,
          () => origin,
        ),
    };
    this.callees = new Callees(this.pursuit);
  }

  run(): boolean {
    for (const goal of this.quest.starts) this.pursue(goal);
    for (let goal = this.agenda.take(); goal && !this.isOver; goal = this.agenda.take()) {
      if (this.isSettled(goal)) continue;
      if (this.left < 1) this.pursuit.lose(goal, "budget");
      else this.advance(goal);
    }
    return this.isComplete;
  }

  private isSettled({ query, origin, doubt, credible }: Goal): boolean {
    const values = query.focus ? query.wanted : origin?.values;
    if (values === undefined) return false;
    return doubt ? this.traced.includes(values.meet(credible)) : this.settled.includes(values);
  }

  private pursue(given: Goal | undefined): void {
    if (given && !isAtIdleTest(given)) this.left -= this.costOf(given);
    const goal =
      given && !this.isOver && !this.isSettled(given)
        ? narrowed(this.pursuit, shortened(this.pursuit, given))
        : undefined;
    if (goal && !this.isSettled(goal)) this.agenda.add(goal);
  }

  /** The copies of a function repeat each other's work, which a site should not pay for in full. */
  private costOf({ copy, block, index }: Goal): number {
    const first = cached(this.visitors, `${copy.fn.id} ${block} ${index}`, () => copy);
    return first === copy ? 1 : REPEATED_STEP;
  }

  private report(given: Goal): void {
    const goal = detached(given);
    if (this.isOver || this.isSettled(goal) || !this.pursuit.decisions.hasModel(goal.query)) return;
    const { origin, query, doubt } = goal;
    const sought = query.focus ? query.wanted : (origin?.values ?? Refinement.top);
    const values = doubt ? sought.meet(goal.credible) : sought;
    const answer = this.quest.onFinding({ origin, values, doubt, steps: stepsOf(goal.trail) });
    this.settled = this.settled.join(answer.settled ?? Refinement.bottom);
    this.traced = this.traced.join(this.settled).join(answer.traced ?? Refinement.bottom);
    this.left = Math.min(this.left, answer.steps ?? Infinity);
    this.isOver = answer.steps === 0;
  }

  /** Takes the goal back to the first instruction that concerns it, or to the start of its block. */
  private advance(goal: Goal): void {
    const { pursuit } = this;
    const { copy, block, query } = goal;
    const { fn } = copy;
    const { instructions } = fn.blocks[block]!;
    const paths = pathsIn(query);
    const roots = new Set(paths.map(({ root }) => root));
    // Two reads that agree are one value, which may thus be defined on another way to here.
    const overdue = [...roots].filter((root) => isDefinedHere(fn, root) && fn.values[root]!.block > block);
    if (overdue.length > 0)
      return overdue.includes(goal.untested ?? -1) ? undefined : this.define(goal, Math.max(...overdue));
    const readsHeap = paths.some(({ depth }) => depth > 0);
    for (let index = goal.index - 1; index >= 0; index--) {
      const value = instructions[index]!;
      const instruction = fn.values[value]!;
      const isRoot = roots.has(value) && isDefinedHere(fn, value) && !isSelectedByEdge(fn, value);
      if (!isRoot && !copy.calls.has(value) && !(readsHeap && mayWrite(pursuit, copy, value))) continue;
      const early = copy.calls.has(value) || !isRoot ? this.settledRead(goal, roots, value) : undefined;
      if (early !== undefined) return this.define({ ...goal, index: index + 1 }, early);
      if (this.overInstruction({ ...goal, index }, value, instruction, isRoot)) return;
    }
    const start = { ...goal, index: 0 };
    if (block === 0) toCallers(pursuit, { ...start, untested: undefined });
    else toPredecessors(pursuit, start);
  }

  /** False if the instruction turns out not to concern the goal. */
  private overInstruction(goal: Goal, value: Value, instruction: Instruction, isRoot: boolean): boolean {
    const { pursuit } = this;
    const { copy } = goal;
    let next: Goal | undefined = goal;
    if (instruction.op === "lapse" || pursuit.effects.isLapse(copy, value)) {
      const activity = pursuit.effects.during(copy, instruction.op === "lapse" ? instruction.of : "program");
      // What is awaited or iterated may be changed in the meantime too, so it is a path before the lapse is crossed.
      if (isRoot) return (this.define({ ...goal, index: goal.index + 1 }, value), true);
      next = overStretch(pursuit, goal, { activity, span: instruction.span });
      if (next === undefined) return true;
    }
    const sites = copy.calls.get(value);
    if (instruction.op === "store" || instruction.op === "setGlobal") {
      const past = sites
        ? overStretch(pursuit, next, { activity: pursuit.effects.activityOf(sites), span: instruction.span })
        : next;
      const goals = past ? (overStore(pursuit, past, value, instruction) ?? (past === goal ? undefined : [past])) : [];
      for (const each of goals ?? []) pursuit.pursue(each);
      return goals !== undefined;
    }
    if (sites && this.callees.overCall(next, value, sites)) return true;
    if (isRoot) undefine(pursuit, next, value);
    else if (next.query !== goal.query && queryKey(next.query) !== queryKey(goal.query)) pursuit.pursue(next);
    else return false;
    return true;
  }

  /**
   * A root that reads a field which never changes, of a value that another root is read from too. Before anything that
   * may write it becomes that path, so that two names for one thing do not get lost apart.
   */
  private settledRead({ copy, query }: Goal, roots: ReadonlySet<Root>, next: Value): Value | undefined {
    const { fn } = copy;
    if (roots.size < 2) return undefined;
    return [...roots].find((root) => {
      const load = fn.values[root];
      if (
        load?.op !== "load" ||
        root === next ||
        load.key !== undefined ||
        isHidden(load.field) ||
        isIndex(load.field) ||
        copy.calls.has(root)
      )
        return false;
      const owner = termOf(this.pursuit, fn, load.object);
      const isShared = pathsIn(query).some(
        (other) => other.root !== root && areKin(fn, this.pursuit.paths.of(root), other),
      );
      return isShared && owner instanceof Path && !this.pursuit.mutability.of(copy, owner.to(load.field)).isMutable;
    });
  }

  private define(goal: Goal, value: Value): void {
    const sites = goal.copy.calls.get(value);
    if (!(sites && this.callees.overCall(goal, value, sites))) undefine(this.pursuit, goal, value);
  }
}

/** A rule that is turned on adds such tests, and they must cost no other site any of its budget. */
function isAtIdleTest({ copy: { fn }, block, index }: Goal): boolean {
  const { exit, instructions } = fn.blocks[block]!;
  return index === instructions.length && exit.to === "branch" && isIdle(fn, exit);
}

/** Whether the root is made by an instruction, as opposed to given to the function. */
function isDefinedHere({ values }: Fn, root: Root): boolean {
  const op = values[root]?.op;
  return op !== undefined && op !== "parameter" && op !== "rest" && op !== "this";
}

function mayWrite({ effects }: Knowledge, copy: Copy, value: Value): boolean {
  const { op } = copy.fn.values[value]!;
  return op === "store" || op === "setGlobal" || op === "lapse" || (op === "load" && effects.isLapse(copy, value));
}
