// Goes back from a function's entry, where the query has become a precondition, to the calls that flow lists.

import { type CallSite, isTopLevel } from "../../flow/facts.ts";
import type { Pursuit } from "../context.ts";
import { variableOf } from "../declared.ts";
import { ANYTHING, clientsOf, isLoose } from "../effects.ts";
import { isWidened } from "../estimates.ts";
import { after, before, doubting, type Goal, nameOf } from "../goals.ts";
import { CALLEE, GLOBALS, type Path } from "../queries/paths.ts";
import { assuming, mentions, NO_QUERY, pathsIn } from "../queries/query.ts";
import { generalised } from "../recursion.ts";
import { dispatchOf, toCall } from "./arguments.ts";
import { entering } from "./outside.ts";
import { duringCall, overStretch, toSources } from "./stretches.ts";
import { forgetting, isEcho, replacing, substituted } from "./terms.ts";

/** A function's call of itself costs this much distance, so that the ways out of a recursion are tried first. */
const RECURSION = 4;
/** How many callers are asked to allow an origin. */
const MAX_PREMISE_ASCENTS = 6;

/** For a goal at the entry of its function. */
export function toCallers(pursuit: Pursuit, given: Goal): void {
  const { copy } = given;
  const { fn } = copy;
  // A model stands for any number of calls of its callback, of which the way here has shown one.
  const past = isLoose(copy) && fn.span.source.model ? overStretch(pursuit, given, duringCall(pursuit, copy)) : given;
  if (past === undefined || !pursuit.decisions.hasModel(past.query)) return;
  const goal = generalised(pursuit, promoted(past));
  if (goal === undefined) return;
  const { summary, query } = goal;
  if (summary) {
    summary.outcomes.push(goal);
    for (const consume of [...summary.consumers]) consume(goal);
  } else if (copy === pursuit.scope?.entry && query.focus?.root !== GLOBALS) asDescribed(pursuit, goal);
  else if (query.focus === undefined) showRest(pursuit, goal);
  else {
    const root = pursuit.paths.of(query.focus.root);
    const isArgument = ["parameter", "rest"].includes(fn.values[root.root]?.op ?? "");
    const isSettled = pursuit.mutability.isSettled(copy, query.focus);
    const isFar = !pursuit.scope && goal.ascents >= pursuit.ascents && !(isArgument && isSettled);
    // What a closure has captured is the same whoever calls it.
    const isCaptured =
      !pursuit.scope &&
      root.root === CALLEE &&
      isSettled &&
      pathsIn(query).every((path) => path.root === CALLEE || path.root === GLOBALS);
    if (isFar && isArgument) return ascendPast(pursuit, goal);
    if (isFar || isCaptured || isTopLevel(copy)) return toSources(pursuit, goal, root, isFar ? "order" : undefined);
    if (copy.entrants.length > 0) {
      if (isArgument) fromOutside(pursuit, goal);
      else toSources(pursuit, goal, root);
    }
    ascend(pursuit, goal);
  }
}

/** A search that starts with no focus takes its oldest test for one, since only a focus is followed everywhere. */
function promoted(goal: Goal): Goal {
  const { query, origin, summary } = goal;
  const oldest =
    query.focus || origin || summary
      ? undefined
      : query.clauses.find(([atom, second]) => atom!.is === "member" && !second && !atom!.path.choice);
  const [atom] = oldest ?? [];
  if (atom?.is !== "member") return goal;
  return {
    ...goal,
    query: { focus: atom.path, wanted: atom.refinement, clauses: query.clauses.filter((clause) => clause !== oldest) },
  };
}

/** The caller of a function that is described chooses `this` and the captured values too. */
function asDescribed(pursuit: Pursuit, goal: Goal): void {
  const { fn } = goal.copy;
  const { focus } = goal.query;
  const prefix = focus && (focus.root === CALLEE ? focus.prefixes[0]! : pursuit.paths.of(focus.root));
  const type = prefix && (variableOf(fn, prefix) ?? fn.values[prefix.root])?.type;
  const note = `passed to ${nameOf(fn)}`;
  let entered = prefix ? entering(pursuit, goal, { prefix, type, span: fn.span, note }) : goal;
  for (const { value } of fn.parameters)
    entered &&=
      entering(
        pursuit,
        { ...entered, origin: undefined },
        { prefix: pursuit.paths.of(value), type: fn.values[value]!.type, span: fn.span, note },
      ) && entered;
  if (entered) pursuit.finish(entered);
  ascend(pursuit, goal);
}

/** Hops to every write that may concern the focus, so that no caller's calls need be looked into for one. */
function ascendPast(pursuit: Pursuit, goal: Goal): void {
  const next = overStretch(pursuit, goal, { activity: ANYTHING, span: goal.copy.fn.span }, undefined, "order");
  if (next === undefined) return;
  if (goal.copy.entrants.length > 0) fromOutside(pursuit, next);
  ascend(pursuit, next);
}

/** The origin is found. What the tests on its way ask must still be allowed by the callers. */
function showRest(pursuit: Pursuit, given: Goal): void {
  const { copy } = given;
  const isVague = (path: Path): boolean =>
    given.origin !== undefined && given.ascents > 0 && isWidened(pursuit.estimates.of(copy, path));
  const goal = substituted(pursuit, given, forgetting(isVague))!;
  if (goal.query.clauses.length === 0 || goal.ascents >= MAX_PREMISE_ASCENTS || isTopLevel(copy)) {
    const isAssumed = goal.query.clauses.some(([atom]) => atom!.is === "equal" && atom!.isAlias && atom!.holds);
    const isUnshown = isEcho(goal) && goal.query.clauses.length > 0 && !isTopLevel(copy);
    return pursuit.finish(doubting(goal, isAssumed ? "alias" : isUnshown ? "dropped" : undefined));
  }
  if (copy.entrants.length > 0) fromOutside(pursuit, goal);
  ascend(pursuit, goal);
}

/** Outside code gives the arguments. What is asked of captured values goes on where the closure is made. */
function fromOutside(pursuit: Pursuit, given: Goal): void {
  const { fn, closures } = given.copy;
  let goal: Goal | undefined = given;
  for (const { value } of fn.parameters) {
    const { type, span } = fn.values[value]!;
    const entrance = { prefix: pursuit.paths.of(value), type, span, note: `passed to ${nameOf(fn)} from outside` };
    if (goal && mentions(goal.query, value)) goal = entering(pursuit, goal, entrance);
  }
  const { focus } = goal?.query ?? {};
  if (goal && focus)
    goal = entering(pursuit, goal, {
      prefix: pursuit.paths.of(focus.root),
      type: undefined,
      span: fn.span,
      note: `passed to ${nameOf(fn)} from outside`,
    });
  if (goal === undefined) return;
  const isCaptured = (path: Path): boolean => path.root === CALLEE && pursuit.mutability.isSettled(given.copy, path);
  const rest = substituted(
    pursuit,
    goal,
    forgetting((path) => !isCaptured(path)),
  )!;
  if (rest.query.clauses.length === 0) return pursuit.finish(goal);
  for (const { origin } of closures) {
    const moved = { ...rest, ...after(origin!), ascents: rest.ascents + 1 };
    pursuit.pursue(
      substituted(
        pursuit,
        moved,
        replacing(pursuit.paths.of(CALLEE), { term: pursuit.paths.of(origin!.value), span: fn.span }),
      ),
    );
  }
}

function ascend(pursuit: Pursuit, goal: Goal): void {
  const { copies } = pursuit.scope ?? {};
  const isInScope = ({ point }: CallSite): boolean => !copies?.has(goal.copy) || copies.has(point!.copy);
  const count = goal.copy.callers.reduce((sum, { site }) => sum + clientsOf(site).length, 0);
  if (!pursuit.afford(count / 4)) return pursuit.lose(goal, "budget");
  const calls = goal.copy.callers.flatMap((edge) =>
    clientsOf(edge.site)
      .filter(isInScope)
      .map((site) => ({ site, edge })),
  );
  for (const { site, edge } of calls) {
    const frame = assuming(NO_QUERY, ...dispatchOf(pursuit, site, edge));
    const isModel = goal.copy.fn.span.source.model;
    // A hub links calls and functions that need have nothing to do with each other but a name.
    const doubt = edge.site.point === undefined && edge.site.receiver !== undefined ? "widened" : undefined;
    const next = doubting(
      {
        ...goal,
        distance: goal.distance + (site.point!.copy.fn === goal.copy.fn ? RECURSION : Number(!isModel)),
        ascents: goal.ascents + Number(!isModel),
      },
      doubt,
    );
    if (frame) toCall(pursuit, { ...next, ...before(site.point!) }, site, edge, frame);
  }
}
