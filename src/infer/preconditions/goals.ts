// Goals: a query at a point of the program, with the way that leads from there to the failure.

import type { Constructor } from "../../core/constructors.ts";
import type { BlockId, Fn, Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Copy, Point } from "../flow/facts.ts";
import type { Path } from "./queries/paths.ts";
import type { Query } from "./queries/query.ts";

/** What is missing from a way for it to be a witness. */
export type Doubt = "budget" | "widened" | "dropped" | "depth" | "alias" | "order" | "computed" | "unread";

/** One place on a value's way. */
export interface Step {
  readonly span: Span;
  readonly note: string;
}

/** The steps from a goal to the failure, or to the end of its summary. */
export type Trail = undefined | { readonly first: Trail | Step; readonly rest: Trail };

/** Where the value that was sought comes from. */
export interface Origin extends Step {
  readonly source: "program" | "outside";
  readonly values: Refinement;
  /** For a value from outside: those of its declared type. Undefined if it has none. */
  readonly declared?: readonly Constructor[] | undefined;
  /** For a value of the program: where it is built. */
  readonly place?: Position;
  /** For a value from outside: the path at which it enters, in this copy. */
  readonly entry?: { readonly copy: Copy; readonly path: Path };
}

/** A point between two instructions: the first `index` of the block have run. */
export interface Position {
  readonly copy: Copy;
  readonly block: BlockId;
  readonly index: number;
}

/** What a function's inputs must be for a query to hold when it returns. */
export interface Summary {
  /** The goal that first asked for it. */
  readonly asker: Goal;
  /** Whether every test in the function is taken in. */
  readonly isThorough: boolean;
  /** The goals that have come to the function's entry. */
  readonly outcomes: Goal[];
  readonly consumers: ((outcome: Goal) => void)[];
}

export interface Goal extends Position {
  readonly query: Query;
  /** Set once the focus has been found. The rest of the query must still be shown to hold. */
  readonly origin: Origin | undefined;
  readonly trail: Trail;
  readonly doubt: Doubt | undefined;
  /** What the declared types allow the focus to be, at the widened places that it has passed. */
  readonly credible: Refinement;
  /** The subject of the failure, until the way has passed a test of it. A way that never reads it is another's concern. */
  readonly untested: Value | undefined;
  /** The summary that is being made; undefined where any caller will do. */
  readonly summary: Summary | undefined;
  /** How far the focus has come, in calls and writes. Nearer goals go first. */
  readonly distance: number;
  /** How many summaries it lies within. */
  readonly nesting: number;
  /** How many callers it has gone up through since the focus was last written, or found. */
  readonly ascents: number;
}

/** A way on which a query holds, or on which the search has lost track of it. */
export interface Finding {
  readonly origin: Origin | undefined;
  /** What the focus may be. */
  readonly values: Refinement;
  /** From the origin to the failure. */
  readonly steps: readonly Step[];
  readonly doubt: Doubt | undefined;
}

export function goalAt(position: Position, query: Query): Goal {
  const { copy, block, index } = position;
  const unset = { origin: undefined, trail: undefined, doubt: undefined, untested: undefined, summary: undefined };
  return { copy, block, index, query, ...unset, credible: Refinement.top, distance: 0, nesting: 0, ascents: 0 };
}

export const endOf = (copy: Copy, block: BlockId): Position => ({
  copy,
  block,
  index: copy.fn.blocks[block]!.instructions.length,
});

/** The position just before the instruction. */
export function before({ copy, value }: Point): Position {
  const { block } = copy.fn.values[value]!;
  return { copy, block, index: copy.fn.blocks[block]!.instructions.indexOf(value) };
}

export function after(point: Point): Position {
  const position = before(point);
  return { ...position, index: position.index + 1 };
}

export const doubting = (goal: Goal, doubt: Doubt | undefined): Goal =>
  goal.doubt || !doubt ? goal : { ...goal, doubt };

/** The places in a model mean nothing to a reader. */
export function passing(goal: Goal, span: Span, note: string | undefined): Goal {
  return note === undefined || span.source.model
    ? goal
    : { ...goal, trail: { first: { span, note }, rest: goal.trail } };
}

/** The goal, taken out of the summaries that it lies within. What their callers ask besides is left out. */
export function detached(goal: Goal): Goal {
  if (goal.summary === undefined) return goal;
  const asker = detached(goal.summary.asker);
  const trail = { first: goal.trail, rest: asker.trail };
  const found = goal.query.focus || goal.origin ? {} : { origin: asker.origin };
  return doubting({ ...goal, ...found, trail, summary: undefined, nesting: 0 }, asker.doubt);
}

export function stepsOf(trail: Trail): Step[] {
  const steps: Step[] = [];
  for (const pending: (Trail | Step)[] = [trail]; pending.length > 0;) {
    const next = pending.pop();
    if (next && "note" in next) steps.push(next);
    else if (next) pending.push(next.rest, next.first);
  }
  return steps;
}

/** The blocks that return, of those that can be reached. */
export const returnsOf = ({ fn, live }: Copy): BlockId[] =>
  [...fn.blocks.keys()].filter((block) => live[block] && fn.blocks[block]!.exit.to === "return");

export const nameOf = ({ named, name }: Fn): string => (named ? name : "a callback");
