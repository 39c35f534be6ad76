// Goes back over a stretch of the run that is not followed step by step, and in which fields may be written.

import { AWAITED, isHidden } from "../../../core/fields.ts";
import type { Span } from "../../../core/source.ts";
import { type Copy, isCover, isOutside, type Write } from "../../flow/facts.ts";
import { membersOf, type Writes } from "../../flow/index.ts";
import type { Knowledge, Pursuit } from "../context.ts";
import { type Activity, ANYTHING } from "../effects.ts";
import { isWidened } from "../estimates.ts";
import { detached, type Doubt, doubting, type Goal, nameOf } from "../goals.ts";
import { GLOBALS, IDENTITY, isAnswer, isDeep, isExistential, type Path } from "../queries/paths.ts";
import { stepsIn } from "../queries/query.ts";
import { toObjects, toWrites } from "./hops.ts";
import { entering } from "./outside.ts";
import { forgetting, found, substituted } from "./terms.ts";

/** A stretch of the run, and the place in the program that a reader would blame for what outside code does in it. */
export interface Stretch {
  readonly activity: Activity;
  readonly span: Span;
}

export const duringCall = ({ effects }: Knowledge, copy: Copy, span = copy.fn.span): Stretch => ({
  activity: effects.activityOf(copy),
  span,
});

/** The steps of the query's paths whose fields may be written during the stretch. */
export function touchedBy(pursuit: Pursuit, { copy, query }: Goal, stretch: Stretch): Path[] {
  const steps = stepsIn(query);
  return steps.filter((path) => {
    const writers = pursuit.mutability.of(copy, path);
    if (!writers.isMutable) return false;
    return (
      writers.writes.some((writes) => mayBeMade(pursuit, writes, stretch.activity)) ||
      (writers.isExposed && pursuit.effects.mayLeave(stretch.activity))
    );
  });
}

/** A list of writes in more copies than this is taken to have one that any call of the program may make. */
const MAX_WRITING_COPIES = 64;

function mayBeMade({ effects }: Knowledge, { byCopy, isInitial }: Writes, activity: Activity): boolean {
  if (isInitial || (activity.entries?.size === 0 && !activity.leaves)) return false;
  if (byCopy.size > MAX_WRITING_COPIES) {
    const callees = effects.calleesOfAll(activity);
    return callees === undefined || [...callees].some((copy) => byCopy.has(copy));
  }
  for (const copy of byCopy.keys()) if (effects.mayRun(activity, copy) !== false) return true;
  return false;
}

/**
 * The goal before the stretch, on the way where it has not changed the focus. For the ways where it has, the focus
 * hops to each write that it may have made. What else it may have changed is no longer asked, unless the search takes it to have stayed as it was.
 */
export function overStretch(
  pursuit: Pursuit,
  goal: Goal,
  stretch: Stretch,
  touched = touchedBy(pursuit, goal, stretch),
  doubt?: Doubt,
): Goal | undefined {
  const { effects } = pursuit;
  const { copy, query } = goal;
  if (touched.length === 0) return goal;
  for (const path of touched.filter((each) => query.focus?.after(each))) {
    for (const { all, byName, isInitial } of pursuit.mutability.of(copy, path).writes) {
      if (isInitial || (byName && !pursuit.isOfInterest(doubting(goal, "widened")))) continue;
      if (all.length > MAX_LISTED && !pursuit.afford(all.length / 32)) {
        pursuit.lose(goal, "budget");
        continue;
      }
      const callees = all.length > MAX_WRITING_COPIES ? effects.calleesOfAll(stretch.activity) : undefined;
      const mayRun = ({ point }: Write): boolean | undefined =>
        all.length > MAX_WRITING_COPIES
          ? (callees?.has(point.copy) ?? (stretch.activity.entries ? undefined : true))
          : effects.mayRun(stretch.activity, point.copy);
      // A collection keeps what is put in, so it matters little when that happens.
      const unsure = isExistential(path.step) ? undefined : "order";
      const own = byName ? "widened" : doubt && unsure;
      toWrites(
        pursuit,
        goal,
        path,
        all.filter((write) => mayRun(write) === true),
        own,
      );
      toWrites(
        pursuit,
        goal,
        path,
        all.filter((write) => mayRun(write) === undefined),
        own ?? unsure,
      );
    }
    if (pursuit.mutability.of(copy, path).isExposed && effects.mayLeave(stretch.activity))
      writtenOutside(pursuit, goal, path, stretch.span);
  }
  const others = touched.filter((each) => !query.focus?.after(each));
  if (others.length === 0) return goal;
  if (pursuit.assumesUnchanged()) return goal;
  return substituted(
    pursuit,
    goal,
    forgetting((path) => others.some((each) => path.after(each))),
  );
}

const MAX_LISTED = 32;

function writtenOutside(pursuit: Pursuit, goal: Goal, path: Path, span: Span): void {
  const { fn } = goal.copy;
  const type = pursuit.declared.of(fn, goal.query.focus!);
  const { wanted } = goal.query;
  const declared = type?.alternatives
    .map(({ constructor }) => constructor)
    .filter((each) => wanted.admits(each) !== false);
  if (declared?.length === 0) return;
  const values = wanted.meet(type ? pursuit.declared.refinementOf(type) : goal.credible);
  if (values.empty) return;
  const place = isHidden(path.step) ? "put in" : `assigned to .${path.step}`;
  const origin = pursuit.intern({ source: "outside", span, note: `${place} from outside`, values, declared });
  const owners = pursuit.estimates.of(goal.copy, path.owner!);
  const isPooled = isWidened(owners) || owners?.members.some((owner) => pursuit.flow.isPooled(owner));
  pursuit.finish(doubting(found(detached(goal), origin), isPooled ? "widened" : undefined));
}

/**
 * The goal for another point of the same call, which may lie on another way through it. Only the paths that are kept,
 * and what no write can change of the call's inputs, are still asked.
 */
export function elsewhere(pursuit: Pursuit, goal: Goal, isKept: (path: Path) => boolean): Goal | undefined {
  const { copy } = goal;
  const { fn } = copy;
  const isInput = ({ root }: Path): boolean => root < 0 || ["parameter", "this", "rest"].includes(fn.values[root]!.op);
  const next = overStretch(pursuit, goal, duringCall(pursuit, copy));
  return (
    next &&
    substituted(
      pursuit,
      next,
      forgetting((path) => path !== next.query.focus && !isKept(path) && !isInput(path)),
    )
  );
}

/** The focus hops to all that may ever have given it its value: any write, or the making of the object at `owner`. */
export function toSources(pursuit: Pursuit, goal: Goal, owner: Path, doubt?: Doubt): void {
  const { flow, estimates } = pursuit;
  const { copy } = goal;
  const next = overStretch(pursuit, goal, { activity: ANYTHING, span: copy.fn.span }, undefined, doubt);
  if (next === undefined) return;
  const [step] = next.query.focus!.after(owner)!;
  if (owner.root === GLOBALS && owner.depth === 0) {
    const { writes, isMutable } = pursuit.mutability.of(copy, owner.to(step!));
    return isMutable
      ? undefined
      : toWrites(
          pursuit,
          next,
          owner.to(step!),
          writes.flatMap(({ all }) => all),
          undefined,
        );
  }
  const owners = estimates.of(copy, owner);
  if (owners === undefined) return pursuit.lose(next, "unread");
  if (
    estimates.fit(
      estimates.along(flow.setOf([owners.primitives]), next.query.focus!.after(owner)!),
      next.query.wanted,
    ) !== "none"
  )
    pursuit.lose(next, "unread");
  const isOverwritten = next.query.focus!.prefixes.some(
    (path) => !isExistential(path.step) && pursuit.mutability.of(copy, path).isMutable,
  );
  toObjects(pursuit, next, owner, owners.members, isOverwritten ? doubt : undefined);
  for (const member of membersOf(owners)) {
    if (isCover(member)) {
      if (step === undefined || isDeep(step) || step === IDENTITY || step === AWAITED || isAnswer(step))
        pursuit.lose(next, "widened");
      else toObjects(pursuit, next, owner, flow.holdersOf(member, step), "widened");
    } else if (isOutside(member)) {
      const { fn } = copy;
      const entrance = {
        prefix: owner,
        type: fn.values[owner.root]?.type,
        span: fn.span,
        note: `given to ${nameOf(fn)} from outside`,
      };
      const entered = entering(pursuit, detached(next), entrance);
      if (entered) pursuit.finish(entered);
      if (step !== undefined) toObjects(pursuit, next, owner, flow.concealing(step));
    }
  }
}
