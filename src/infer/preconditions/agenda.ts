// The goals that wait. Those that meet at one position are merged, and one that an earlier goal covers is dropped.

import { cached } from "../../core/cached.ts";
import { doubting, type Goal, type Origin, type Summary } from "./goals.ts";
import { concernsFocus } from "./kinship.ts";
import { type Disjunction, implies, impliesClause, merge } from "./queries/query.ts";

/** The most queries with one focus that are kept apart at one position. */
const MAX_VARIANTS = 4;

interface Item {
  goal: Goal;
  isWaiting: boolean;
  readonly tier: number;
  readonly order: number;
}

export class Agenda {
  /** A binary heap. */
  private readonly waiting: Item[] = [];
  private readonly seen = new Map<Summary | undefined, Map<string, Item[]>>();
  private readonly origins = new Map<Origin | undefined, number>();
  private count = 0;

  /** If `putsOffDoubts`, a goal with a doubt waits for all without one. */
  constructor(private readonly putsOffDoubts: boolean) {}

  add(goal: Goal): void {
    const { copy, block, index, query, origin, summary } = goal;
    const key = `${copy.id} ${block} ${index} ${query.focus?.id} ${goal.untested} ${cached(this.origins, origin, () => this.origins.size)}`;
    const items = cached(
      cached(this.seen, summary, () => new Map<string, Item[]>()),
      key,
      () => [],
    );
    const isAsGood = ({ doubt, credible }: Goal): boolean =>
      !doubt || goal.doubt !== undefined || (!this.putsOffDoubts && credible.includes(query.wanted));
    if (items.some((item) => isAsGood(item.goal) && covers(item.goal, goal))) return;
    const partners = items.filter(
      ({ goal: other, isWaiting }) => isWaiting && other.trail === goal.trail && other.doubt === goal.doubt,
    );
    for (const item of partners) {
      const { query: merged, isExact } = merge(item.goal.query, query);
      if (!isExact && partners.length < MAX_VARIANTS) continue;
      const credible = item.goal.credible.join(goal.credible);
      const isLost = (clause: Disjunction): boolean =>
        !impliesClause(merged.clauses, clause) && concernsFocus(copy.fn, query, clause);
      const isDoubtful = !isExact && [...item.goal.query.clauses, ...query.clauses].some(isLost);
      item.goal = doubting({ ...item.goal, query: merged, credible }, isDoubtful ? "dropped" : undefined);
      return;
    }
    const item = {
      goal,
      isWaiting: true,
      tier: this.tierOf(goal),
      order: this.count++,
    };
    items.push(item);
    this.push(item);
  }

  take(): Goal | undefined {
    const { waiting } = this;
    const [first, last] = [waiting[0], waiting.pop()];
    if (first === undefined || last === undefined) return undefined;
    let at = 0;
    for (let child = 1; child < waiting.length; at = child, child = 2 * at + 1) {
      if (child + 1 < waiting.length && precedes(waiting[child + 1]!, waiting[child]!)) child++;
      if (!precedes(waiting[child]!, last)) break;
      waiting[at] = waiting[child]!;
    }
    if (at < waiting.length) waiting[at] = last;
    first.isWaiting = false;
    return first.goal;
  }

  /** A goal that has found its origin is close to being a witness. */
  private tierOf({ doubt, origin }: Goal): number {
    return !this.putsOffDoubts ? 0 : doubt ? 1 : origin ? -1 : 0;
  }

  private push(item: Item): void {
    const { waiting } = this;
    let at = waiting.length;
    for (; at > 0 && precedes(item, waiting[(at - 1) >> 1]!); at = (at - 1) >> 1) waiting[at] = waiting[(at - 1) >> 1]!;
    waiting[at] = item;
  }
}

function covers(earlier: Goal, goal: Goal): boolean {
  return earlier.credible.includes(goal.credible) && implies(goal.query, earlier.query);
}

/** A callee goes before its caller, and a block before those that lead to it, so that goals meet while they wait. */
function precedes({ goal: a, tier, order }: Item, { goal: b, tier: later, order: other }: Item): boolean {
  const difference =
    tier - later ||
    a.distance - b.distance ||
    b.nesting - a.nesting ||
    b.block - a.block ||
    b.index - a.index ||
    order - other;
  return difference < 0;
}
