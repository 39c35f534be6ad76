// Goes back over an instruction that makes calls: into each callee that is worth it, and past the others.

import type { Load, Value } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import type { CallSite, Copy } from "../../flow/facts.ts";
import { OUTSIDES } from "../../flow/unknowns.ts";
import { canonical } from "../../schemes/tests.ts";
import type { Knowledge, Pursuit } from "../context.ts";
import { withHubs } from "../effects.ts";
import { doubting, type Goal } from "../goals.ts";
import { isRelated } from "../kinship.ts";
import { type Atom, mentions, NO_QUERY, pathsOf, type Query } from "../queries/query.ts";
import { unload } from "./definitions.ts";
import { entering, excerptOf } from "./outside.ts";
import { overStretch, type Stretch, touchedBy } from "./stretches.ts";
import { Summaries } from "./summaries.ts";
import { checks, concernsReceiver, type Target, targetsOf } from "./targets.ts";
import { forgetting, substituted } from "./terms.ts";

/** The most targets of a call that are each entered for what is not the focus, and the most blocks in one. */
const MAX_TARGETS = 24;
const MAX_BLOCKS = 160;
/** How deep summaries nest for what is not the focus. */
const MAX_NESTING = 5;

export class Callees {
  private readonly summaries: Summaries;

  constructor(private readonly pursuit: Pursuit) {
    this.summaries = new Summaries(pursuit);
  }

  /** For a goal just before an instruction that makes these calls. False if they do not concern its query. */
  overCall(goal: Goal, value: Value, sites: readonly CallSite[]): boolean {
    const { pursuit } = this;
    const { copy, query } = goal;
    const stretch = { activity: pursuit.effects.activityOf(sites), span: copy.fn.values[value]!.span };
    const touched = touchedBy(pursuit, goal, stretch).filter(({ root }) => root !== value);
    const targets = targetsOf(sites);
    const mayEnter = targets.length <= MAX_TARGETS && goal.nesting < MAX_NESTING;
    const isOfInterest = (target: Target): boolean =>
      concernsReceiver(query, target) || (mayEnter && pursuit.aim === "witness" && checks(query, target));
    if (
      !mentions(query, value) &&
      touched.length === 0 &&
      !(targets.length <= MAX_TARGETS && targets.some(isOfInterest))
    )
      return false;

    const sides = sidesOf(query, value);
    for (const side of sides ?? [])
      if (!this.overCall({ ...goal, query: side }, value, sites)) pursuit.pursue({ ...goal, query: side });
    if (sides) return true;

    const isEntered = (target: Target): boolean =>
      query.focus?.root === value ||
      concernsReceiver(query, target) ||
      (mayEnter && target.edge.callee.fn.blocks.length <= MAX_BLOCKS);
    const skipped = targets.filter((target) => !isEntered(target));
    if (!pursuit.afford(targets.length - skipped.length)) pursuit.lose(goal, "budget");
    else {
      for (const target of targets) if (isEntered(target)) this.summaries.enter(goal, value, target, touched);
      const entries = new Set(skipped.map(({ edge }) => edge.callee));
      const activity = skipped.length === targets.length ? stretch.activity : { ...stretch.activity, entries };
      this.pass(goal, value, sites, { ...stretch, activity }, skipped.length > 0);
    }
    return true;
  }

  /** The ways on which no callee is entered: one is skipped, outside code is called, or a field has no accessor. */
  private pass(given: Goal, value: Value, sites: readonly CallSite[], stretch: Stretch, skips: boolean): void {
    const { pursuit } = this;
    const instruction = given.copy.fn.values[value]!;
    const { span, type } = instruction;
    const hasResult = mentions(given.query, value);
    const exits = sites.some((site) => withHubs(site).some((each) => each.exits.length > 0));
    const isPlain =
      instruction.op === "load"
        ? !hasGetterAlways(pursuit, given.copy, instruction, sites)
        : targetsOf(sites).length === 0 && !hasResult;
    if (!exits && !isPlain && !skips) return;
    const goal = overStretch(
      pursuit,
      given,
      stretch,
      touchedBy(pursuit, given, stretch).filter(({ root }) => root !== value),
    );
    if (goal === undefined) return;
    const prefix = pursuit.paths.of(value);
    if (skips) pursuit.pursue(unread(pursuit, goal, value));
    if (exits)
      pursuit.pursue(entering(pursuit, goal, { prefix, type, span, note: `returned from ${excerptOf(span)}` }));
    if (instruction.op === "load" && isPlain && hasResult) unload(pursuit, goal, prefix, instruction);
    else if (isPlain) pursuit.pursue(goal);
  }
}

/** A clause that speaks of the value and of something else is taken one side at a time. Undefined if there is none. */
function sidesOf(query: Query, value: Value): Query[] | undefined {
  const isOwn = (atom: Atom): boolean => pathsOf(atom).some(({ root }) => root === value);
  const mixed = query.clauses.find((clause) => clause.some(isOwn) && !clause.every(isOwn));
  const sideOf = (side: boolean): Query => ({
    ...query,
    clauses: query.clauses.map((clause) => (clause === mixed ? clause.filter((atom) => isOwn(atom) === side) : clause)),
  });
  return mixed && [sideOf(true), sideOf(false)];
}

/** The goal without what it asks of a call that is not entered. That is a doubt if the call is given the focus. */
function unread(pursuit: Pursuit, goal: Goal, value: Value): Goal | undefined {
  const { copy, query } = goal;
  const concerns = mentions(query, value) && isRelated(copy.fn, { ...NO_QUERY, focus: query.focus }, value);
  return substituted(
    pursuit,
    doubting(goal, concerns ? "dropped" : undefined),
    forgetting(({ root }) => root === value),
  );
}

function hasGetterAlways({ flow }: Knowledge, copy: Copy, load: Load, [site, second]: readonly CallSite[]): boolean {
  const owners = flow.valuesOf(copy, canonical(copy.fn, load.object));
  if (second || site!.role !== "getter" || load.key !== undefined || owners?.tokens !== 0) return false;
  // A decorator may have replaced the getter.
  if (flow.read(owners, load.field).tokens & OUTSIDES) return false;
  return (
    flow.read(owners, site!.operands.callee as string).primitives.empty &&
    owners.primitives.meet(Refinement.notNullish).empty
  );
}
