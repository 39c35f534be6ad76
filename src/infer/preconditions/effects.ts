// Which writes a call may make, by the call graph. Each walk of it is bounded, and gives up on the safe side.

import { cached } from "../../core/cached.ts";
import { AWAITED, CONTENT, IS_VIEW, ITERATED } from "../../core/fields.ts";
import type { Fn, Instruction, Lapse, Load, Value } from "../../core/program.ts";
import { type CallSite, type Copy, type Member, modelOf } from "../flow/facts.ts";
import { type Flow, membersOf } from "../flow/index.ts";
import { canonical, isUnset } from "../schemes/tests.ts";

/** The most copies that one walk visits. */
const MAX_WALK = 192;

/** Some copies and all that they call, or all that call them. */
interface Reach {
  readonly copies: ReadonlySet<Copy>;
  /** Outside code is among them: it may call whatever has escaped. */
  readonly hasOutside: boolean;
}

/** What may run during a stretch of a run. */
export interface Activity {
  /** The copies that are entered first; undefined if anything may run. */
  readonly entries: ReadonlySet<Copy> | undefined;
  /** Outside code is entered first. */
  readonly leaves: boolean;
}

export const ANYTHING: Activity = { entries: undefined, leaves: true };

export class Effects {
  private readonly below = new Map<Copy, Reach | undefined>();
  private readonly above = new Map<Copy, Reach | undefined>();
  private readonly links = new Map<Copy, Links>();
  private readonly activities = new Map<readonly CallSite[] | Copy, Activity>();
  private readonly unions = new Map<Activity, Reach | undefined>();
  private conversion: Activity | undefined = undefined;

  constructor(private readonly flow: Flow) {}

  /** What may run during these calls, or during one of a copy. */
  activityOf(calls: readonly CallSite[] | Copy): Activity {
    return cached(this.activities, calls, () => {
      if ("fn" in calls) return { entries: new Set([calls]), leaves: false };
      const all = calls.flatMap(withHubs);
      return {
        entries: new Set(all.flatMap(({ edges }) => edges.map(({ callee }) => callee))),
        leaves: all.some(leavesFreely),
      };
    });
  }

  /** Whether the copy may run in the meantime; undefined where the walks cannot tell. */
  mayRun(activity: Activity, copy: Copy): boolean | undefined {
    const { entries } = activity;
    if (entries === undefined || entries.has(copy)) return true;
    const callees = this.reachOf(activity);
    if (callees?.copies.has(copy)) return true;
    if (callees && !callees.hasOutside) return false;
    const callers = cached(this.above, copy, () => walk(copy, (each) => this.linksOf(each).callers, isEntered));
    if (callers === undefined) return undefined;
    for (const caller of callers.copies) if (entries.has(caller)) return true;
    return callers.hasOutside ? undefined : false;
  }

  /** All copies that may run in the meantime, if a walk can tell. */
  calleesOfAll(activity: Activity): ReadonlySet<Copy> | undefined {
    const reach = this.reachOf(activity);
    return reach?.hasOutside === false ? reach.copies : undefined;
  }

  /** Whether outside code that may write can run in the meantime. */
  mayLeave(activity: Activity): boolean {
    return this.reachOf(activity)?.hasOutside ?? true;
  }

  /** What may run at a lapse. */
  during(copy: Copy, lapse: Lapse): Activity {
    if (lapse === "program") return ANYTHING;
    return lapse === "call"
      ? this.activityOf(copy)
      : (this.conversion ??= { entries: new Set(this.flow.converters()), leaves: false });
  }

  /** Whether the instruction lets code run that no call of this copy shows. */
  isLapse(copy: Copy, value: Value): boolean {
    const instruction = copy.fn.values[value]!;
    if (instruction.op === "lapse") return instruction.of === "program";
    if (instruction.op !== "load") return false;
    if (instruction.field === AWAITED) return !copy.fn.span.source.model;
    if (instruction.field !== ITERATED && instruction.field !== CONTENT) return false;
    const owners = this.flow.valuesOf(copy, canonical(copy.fn, instruction.object));
    return owners !== undefined && membersOf(owners).some(runsCode);
  }

  /** Whether a call of the copy runs a generator, or other code that no call shows, before it returns. */
  private resumes(copy: Copy): boolean {
    const { blocks, values } = copy.fn;
    if (generates(copy.fn) || (copy.fn.span.source.model && runsApart(copy.fn))) return false;
    const isAwait = (value: Value): boolean => (values[value] as Partial<Load>).field === AWAITED;
    return blocks.some(
      ({ instructions }, block) =>
        copy.live[block] && instructions.some((value) => !isAwait(value) && this.isLapse(copy, value)),
    );
  }

  private reachOf(activity: Activity): Reach | undefined {
    const { entries, leaves } = activity;
    if (entries === undefined || entries.size > MAX_WALK) return undefined;
    return cached(this.unions, activity, () => {
      const reaches = Array.from(entries, (entry) => this.calleesOf(entry));
      if (!reaches.every((reach) => reach !== undefined)) return undefined;
      const copies = reaches.length === 1 ? reaches[0]!.copies : new Set(reaches.flatMap((reach) => [...reach.copies]));
      return { copies, hasOutside: leaves || reaches.some(({ hasOutside }) => hasOutside) };
    });
  }

  private calleesOf(copy: Copy): Reach | undefined {
    return cached(this.below, copy, () => {
      const reach = walk(
        copy,
        (each) => this.linksOf(each).callees,
        (each) => this.linksOf(each).leaves,
      );
      return reach && [...reach.copies].some((each) => this.linksOf(each).resumes) ? undefined : reach;
    });
  }

  private linksOf(copy: Copy): Links {
    return cached(this.links, copy, () => {
      const { entries, leaves } = this.activityOf([...copy.calls.values()].flat());
      const callees = converts(copy.fn)
        ? new Set([...entries!, ...this.during(copy, "conversion").entries!])
        : entries!;
      const callers = new Set(copy.callers.flatMap(({ site }) => clientsOf(site).map(({ point }) => point!.copy)));
      return { callers, callees, leaves, resumes: this.resumes(copy) };
    });
  }
}

/** A copy's place in the call graph. */
interface Links {
  readonly callers: ReadonlySet<Copy>;
  readonly callees: ReadonlySet<Copy>;
  readonly leaves: boolean;
  readonly resumes: boolean;
}

function walk(
  start: Copy,
  next: (copy: Copy) => ReadonlySet<Copy>,
  touchesOutside: (copy: Copy) => boolean,
): Reach | undefined {
  const copies = new Set([start]);
  for (const copy of copies) for (const each of next(copy)) if (copies.add(each).size > MAX_WALK) return undefined;
  return { copies, hasOutside: [...copies].some(touchesOutside) };
}

const hubs = new WeakMap<CallSite, readonly CallSite[]>();
const clients = new WeakMap<CallSite, readonly CallSite[]>();

/** The call, and the hubs that it goes through. */
export const withHubs = (site: CallSite): readonly CallSite[] =>
  site.hubs.length === 0 ? [site] : cached(hubs, site, () => [...new Set([site, ...site.hubs.flatMap(withHubs)])]);

/** The calls of the program that a call or a hub stands for. */
export const clientsOf = (site: CallSite): readonly CallSite[] =>
  site.point ? [site] : cached(clients, site, () => [...new Set(site.clients.flatMap(clientsOf))]);

/** A generator's body is taken up again by no call. */
const isEntered = ({ entrants, fn }: Copy): boolean => entrants.length > 0 || generates(fn);

const leavesFreely = ({ exits, readsOnly }: CallSite): boolean => exits.length > 0 && !readsOnly;

const unfinished = new WeakMap<Fn, boolean>();
const apart = new WeakMap<Fn, boolean>();

/** Whether the function returns a promise or an iterator at once, and has a body that fills that in. */
export function runsApart(fn: Fn): boolean {
  const isFilled = (each: Instruction): boolean =>
    each.op === "object" &&
    (each.model === "Promise" || each.model === "Generator") &&
    each.entries.some(({ value }) => isUnset(fn, value));
  return cached(apart, fn, () => fn.values.some(isFilled) && fn.values.some(({ op }) => op === "lapse"));
}

/** Whether to take a value from it may run the program's code. */
const runsCode = (member: Member): boolean =>
  modelOf(member) === "Generator" &&
  !(member.kind === "object" && member.entries.some(({ field }) => field === IS_VIEW));

const converts = ({ values }: Fn): boolean => values.some((each) => each.op === "lapse" && each.of === "conversion");

const generates = ({ values }: Fn): boolean =>
  values.some((each) => each.op === "object" && each.model === "Generator");

/** Whether one way through the copy may leave out some of what a call of it runs: a `finally`, a body apart, or more rounds of a callback. */
export function isLoose({ fn, calls }: Copy): boolean {
  return (
    cached(unfinished, fn, () => fn.blocks.some(({ exit }) => exit.to === "repeat" && exit.head === undefined)) ||
    (fn.span.source.model &&
      [...calls.values()].some((sites) =>
        sites.some(({ edges, hubs, exits }) => edges.length + hubs.length + exits.length > 0),
      ))
  );
}
