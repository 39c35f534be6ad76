// Takes a goal through a callee. What the query asks of the result, and of what the callee may write, goes to the callee's
// summary: what its inputs must be for that to hold when it returns. The rest of the query, its frame, waits at the call.

import type { Exit, Value } from "../../../core/program.ts";
import type { Copy, Edge, Member } from "../../flow/facts.ts";
import { membersOf } from "../../flow/index.ts";
import { BLURRED } from "../../flow/unknowns.ts";
import { canonical } from "../../schemes/tests.ts";
import type { Pursuit } from "../context.ts";
import { isLoose, runsApart } from "../effects.ts";
import { detached, doubting, endOf, type Goal, goalAt, nameOf, passing, returnsOf, type Summary } from "../goals.ts";
import { concernsFocus } from "../kinship.ts";
import { narrowed } from "../narrowing.ts";
import { GLOBALS, Path, RESULT_ROOT, type Root } from "../queries/paths.ts";
import {
  assuming,
  type Atom,
  mentions,
  NO_QUERY,
  pathsIn,
  pathsOf,
  type Query,
  queryKey,
  rewriteClauses,
  type Term,
} from "../queries/query.ts";
import { built } from "./allocations.ts";
import { dispatchOf, toCall } from "./arguments.ts";
import { duringCall, overStretch, touchedBy } from "./stretches.ts";
import { concernsReceiver, receiverOf, type Target } from "./targets.ts";
import { replacing, substituted, supplyOf } from "./terms.ts";

/** How deep summaries nest only to follow writes that the callee leaves to others. */
const MAX_WRITE_NESTING = 2;

/** It serves one search. */
export class Summaries {
  private readonly made = new Map<string, Summary>();

  constructor(private readonly pursuit: Pursuit) {}

  /** For a goal just before the call that defines `value`. `touched` are the steps that the call may write to. */
  enter(given: Goal, value: Value, target: Target, touched: readonly Path[]): void {
    const { pursuit } = this;
    const { site, edge } = target;
    const { callee } = edge;
    const constructs = edge.instances.length > 0;
    const inputs = inputsOf(target, constructs ? value : undefined);
    const isFollowed = !isLoose(callee) && !isLoose(given.copy);
    const carried = new Set(
      touched.filter((path) => isFollowed && this.isWorthCarrying(given, path, callee)).map(({ root }) => root),
    );
    if (concernsReceiver(given.query, target)) carried.add(receiverOf(site)!);
    const isInner = ({ root }: Path): boolean => root === value || (carried.has(root) && inputs.has(root));

    const stretch = duringCall(pursuit, callee, given.copy.fn.values[value]!.span);
    const left = touchedBy(pursuit, given, stretch).filter(
      (path) => path.root !== value && !(isFollowed && isInner(path)),
    );
    const goal = overStretch(pursuit, given, stretch, left);
    const query = goal && assuming(goal.query, ...dispatchOf(pursuit, site, edge));
    if (goal === undefined || query === undefined) return;
    if (constructs && mentions(query, value)) this.loseIfReplaced(goal, edge);
    // A constructor that never uses `this` sets nothing, so the instance is as `new` has made it.
    if (constructs && !inputs.has(value) && !pathsIn(query).some((path) => path.root !== value && isInner(path))) {
      for (const instance of edge.instances) built(pursuit, { ...goal, query }, pursuit.paths.of(value), instance);
      return;
    }

    const inward = (path: Path): Term => {
      const root = path.root === value && !constructs ? RESULT_ROOT : inputs.get(path.root);
      return root === undefined ? undefined : pursuit.paths.of(root).along(path.steps);
    };
    const [inner, outer] = divide(goal.query, isInner);
    const frame = assuming(outer, ...dispatchOf(pursuit, site, edge))!;
    if (narrowed(pursuit, { ...goal, query: frame }) === undefined) return;
    const isCutOff = (atom: Atom): boolean =>
      atom.is === "equal" &&
      pathsOf(atom).some((path) => !inward(path)) &&
      (atom.isAlias || concernsFocus(goal.copy.fn, goal.query, [atom]));
    const asker = doubting(goal, inner.clauses.flat().some(isCutOff) ? "dropped" : undefined);
    const focus = inner.focus && inward(inner.focus);
    if (inner.focus && !(focus instanceof Path)) return pursuit.lose(goal, "unread");
    const asked = {
      focus: focus as Path | undefined,
      wanted: inner.wanted,
      clauses: rewriteClauses(inner.clauses, inward)!,
    };
    const isFurther = inner.focus?.root === value;
    const summary = this.summaryOf(asker, callee, asked, isFurther);

    const consume = (outcome: Goal): void => {
      const { origin, trail } = outcome;
      const found = {
        origin,
        credible: goal.credible.meet(outcome.credible),
        trail: trail ? { first: trail, rest: goal.trail } : goal.trail,
        ascents: origin ? 0 : goal.ascents,
      };
      const distance = goal.distance + (isFurther ? outcome.distance - summary.asker.distance : 0);
      const back = { ...asker, ...(inner.focus && found), distance, query: outcome.query };
      toCall(pursuit, doubting(back, outcome.doubt), site, edge, frame);
    };
    summary.consumers.push(consume);
    for (const outcome of [...summary.outcomes]) consume(outcome);
  }

  private isWorthCarrying({ copy, nesting }: Goal, path: Path, callee: Copy): boolean {
    return (
      nesting < MAX_WRITE_NESTING ||
      this.pursuit.mutability.of(copy, path).writes.some(({ byCopy }) => byCopy.has(callee))
    );
  }

  /** A constructor that returns an object gives that in the place of the instance. */
  private loseIfReplaced(goal: Goal, { callee }: Edge): void {
    const isOwn = (member: Member): boolean =>
      member === BLURRED || (member.kind === "object" && member.entered?.copy === callee);
    if (!membersOf(callee.result).every(isOwn)) this.pursuit.lose(goal, "unread");
  }

  private summaryOf(asker: Goal, callee: Copy, query: Query, isFurther: boolean): Summary {
    const { pursuit } = this;
    const isThorough = pursuit.aim === "witness" || query.focus === undefined;
    const key = `${callee.id} ${queryKey(query)} ${!detached(asker).doubt} ${asker.credible.id}`;
    const known = this.made.get(key);
    if (known) return known;
    const summary: Summary = { asker, isThorough, outcomes: [], consumers: [] };
    this.made.set(key, summary);
    const { fn } = callee;
    const inside = {
      summary,
      credible: asker.credible,
      distance: asker.distance + Number(isFurther),
      nesting: asker.nesting + 1,
    };
    const note = query.focus?.root === RESULT_ROOT && !runsApart(fn) ? `returned from ${nameOf(fn)}` : undefined;
    for (const block of returnsOf(callee)) {
      const exit = fn.blocks[block]!.exit as Exit & { to: "return" };
      const result = replacing(pursuit.paths.of(RESULT_ROOT), supplyOf(pursuit, fn, exit.value));
      const start = substituted(pursuit, { ...goalAt(endOf(callee, block), query), ...inside }, result);
      const shown = start && passing(start, exit.span, note);
      pursuit.pursue(shown && isLoose(callee) ? overStretch(pursuit, shown, duringCall(pursuit, callee)) : shown);
    }
    return summary;
  }
}

/** The part of the query that speaks of some inner path, and the rest. */
function divide({ focus, wanted, clauses }: Query, isInner: (path: Path) => boolean): [inner: Query, outer: Query] {
  const part = (side: boolean): Query => ({
    ...(focus && isInner(focus) === side ? { focus, wanted } : NO_QUERY),
    clauses: clauses.filter((clause) => clause.flatMap(pathsOf).some(isInner) === side),
  });
  return [part(true), part(false)];
}

/** The callee's inputs, by the caller's values that they are. */
function inputsOf(
  { site: { point, operands }, edge: { callee } }: Target,
  instance: Value | undefined,
): Map<Root, Root> {
  const inputs = new Map<Root, Root>([[GLOBALS, GLOBALS]]);
  for (const { value } of callee.scheme.inputs) {
    const input = callee.fn.values[value]!;
    const given =
      input.op === "parameter"
        ? operands.args[input.index]
        : input.op === "this"
          ? (instance ?? operands.receiver)
          : undefined;
    if (given !== undefined) inputs.set(canonical(point!.copy.fn, given), value);
  }
  return inputs;
}
