// The functions that a call may reach, and why a search may want to enter one that its query does not speak of.

import { cached } from "../../../core/cached.ts";
import type { Instruction, Value } from "../../../core/program.ts";
import type { CallSite, Copy, Edge } from "../../flow/facts.ts";
import { canonical } from "../../schemes/tests.ts";
import { runsApart, withHubs } from "../effects.ts";
import { isRelated } from "../kinship.ts";
import type { Root } from "../queries/paths.ts";
import { mentions, pathsIn, type Query } from "../queries/query.ts";

/** The most blocks in a function that is entered only to learn what it lets pass, and how deep its `throw` may lie. */
const MAX_CHECKER_BLOCKS = 48;
const MAX_CHECKER_DEPTH = 2;

/** `site` is a call of the program, and `edge` one of its own or of a hub that it goes through. */
export interface Target {
  readonly site: CallSite;
  readonly edge: Edge;
}

const known = new WeakMap<readonly CallSite[], readonly Target[]>();

export function targetsOf(sites: readonly CallSite[]): readonly Target[] {
  return cached(known, sites, () =>
    sites.flatMap((site) => withHubs(site).flatMap(({ edges }) => edges.map((edge) => ({ site, edge })))),
  );
}

export function receiverOf({ point, operands: { receiver } }: CallSite): Root | undefined {
  return receiver === undefined ? undefined : canonical(point!.copy.fn, receiver);
}

/** Whether the callee says more of its receiver than its writes show. */
export const concernsReceiver = (query: Query, target: Target): boolean =>
  initialises(query, target) || quantifies(query, target);

/** Whether the call is `super(…)`, and the query speaks of the object that it goes on to build. */
function initialises(query: Query, { site, edge: { closures, instances } }: Target): boolean {
  const receiver = receiverOf(site);
  if (receiver === undefined || instances.length > 0 || typeof site.operands.callee !== "number") return false;
  return (
    [...closures].some(({ closure }) => closure!.class) &&
    pathsIn(query).some(({ root, depth }) => root === receiver && depth > 0)
  );
}

/** Whether the callee's result says something of each element of the array that the focus lies in. */
function quantifies(query: Query, { site, edge: { callee } }: Target): boolean {
  const isEvery = (each: Instruction): boolean => each.op === "load" && each.keyIs === "every";
  return query.focus?.root === receiverOf(site) && mentions(query, site.point!.value) && callee.fn.values.some(isEvery);
}

/** Whether the callee may refuse a value that the query speaks of. */
export function checks(query: Query, { site: { point, operands }, edge }: Target): boolean {
  const isAsked = (value: Value | undefined): boolean => value !== undefined && isRelated(point!.copy.fn, query, value);
  return (
    edge.callee.fn !== point!.copy.fn &&
    mayRefuse(edge.callee, MAX_CHECKER_DEPTH) &&
    [operands.receiver, ...operands.args].some(isAsked)
  );
}

function mayRefuse({ fn, live, calls }: Copy, depth: number): boolean {
  if (fn.blocks.length > MAX_CHECKER_BLOCKS || fn.span.source.model || runsApart(fn)) return false;
  if (fn.blocks.some(({ exit }, block) => exit.to === "throw" && live[block])) return true;
  return (
    depth > 0 &&
    [...calls.values()].some(([site]) => site!.edges.length === 1 && mayRefuse(site!.edges[0]!.callee, depth - 1))
  );
}
