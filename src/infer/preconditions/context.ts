// What the steps of a search are given: what is known of the program, and what they may do with a goal.

import type { Copy } from "../flow/facts.ts";
import type { Flow } from "../flow/index.ts";
import { DeclaredTypes } from "./declared.ts";
import { Effects } from "./effects.ts";
import { Estimates } from "./estimates.ts";
import type { Doubt, Goal, Origin } from "./goals.ts";
import type { Mutability } from "./mutability.ts";
import { Decisions } from "./queries/decision.ts";
import { Paths } from "./queries/paths.ts";

/** It is shared by all searches, none of which changes an answer in it. */
export interface Knowledge {
  readonly flow: Flow;
  readonly paths: Paths;
  readonly estimates: Estimates;
  readonly declared: DeclaredTypes;
  readonly effects: Effects;
  readonly decisions: Decisions;
  /** Set where one function is described, and only the runs that start with a call of it from outside count. */
  readonly scope?: { readonly entry: Copy; readonly copies: ReadonlySet<Copy> };
}

/** A search for a proof leaves out what is seldom needed, and so ends sooner. One for a witness takes in every test. */
export type Aim = "proof" | "witness";

export interface Pursuit extends Knowledge {
  readonly aim: Aim;
  /** After so many callers, a focus that does not come by an argument, or that may be written, hops to its sources. */
  readonly ascents: number;
  readonly mutability: Mutability;
  /** Asked where a write may have changed what a test has read. If true, the ways with that write are left out. */
  assumesUnchanged(): boolean;
  /** Goes on with the goal, if flow and the query itself allow it. */
  pursue(goal: Goal | undefined): void;
  /** False if nothing that the goal may lead to would be reported. */
  isOfInterest(goal: Goal): boolean;
  /** The way is complete. */
  finish(goal: Goal): void;
  /** The search cannot tell where the goal's focus comes from. */
  lose(goal: Goal, doubt: Doubt): void;
  /** Counts work against the budget. False if too little is left, and then it is not counted. */
  afford(steps: number): boolean;
  /** True the first time that it is asked for this key. */
  isFirst(key: string): boolean;
  hasSeen(key: string): boolean;
  /** The one origin of the search that is equal to this. */
  intern(origin: Origin): Origin;
}

export function knowledgeFrom(flow: Flow): Knowledge {
  const declared = new DeclaredTypes(flow.program.types);
  return {
    flow,
    paths: new Paths(),
    estimates: new Estimates(flow),
    declared,
    effects: new Effects(flow),
    decisions: new Decisions(),
  };
}
