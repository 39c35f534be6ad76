// The annotated tree of Lower Your Guards: which clauses of a match are accessible, inaccessible or redundant.

import { cached } from "../../core/cached.ts";
import { hasEffect, type BlockId, type Fn, type Match, type MatchClause } from "../../core/program.ts";
import type { Domains } from "../cells/domain.ts";
import { subjectsOf, type Guard } from "../guards.ts";
import { all, some, type Constraint } from "../logic/constraint.ts";
import { or } from "../logic/formula.ts";
import { withinLimits } from "../logic/search.ts";
import type { AccessPaths } from "../trees/access-paths.ts";
import type { GuardTree } from "../trees/guard-tree.ts";
import { pose, relevant, type Problem } from "../trees/slice.ts";
import { Inhabitation } from "../uncovered/inhabitation.ts";

/**
 * "overlap" is accessible too. A "precaution" tests for something that the declared type does not spell, or catches
 * what a cast may have let in: its author doubts the type, so the type cannot show it to be dead. "unknown" is any
 * clause of a match that is never entered, or too large.
 */
export type Annotation = "accessible" | "overlap" | "inaccessible" | "redundant" | "precaution" | "unknown";

/** The guards of a match: for each clause, what selects it, what its own tests ask, and what runs an effect of theirs. */
export function clauseGuards(tree: GuardTree, { entry, clauses }: Match): Guard[] {
  return clauses.flatMap((clause) => [
    tree.between(entry, clause.selected),
    tree.between(clause.first, clause.selected),
    or(effectsOf(tree.fn, clause).map((block) => tree.between(entry, block))),
  ]);
}

const GUARDS_PER_CLAUSE = 3;

/** The blocks among a clause's guards that have an effect: the paper's bang guards. */
function effectsOf({ blocks, values }: Fn, { first, selected, assigns }: MatchClause): BlockId[] {
  const own = Array.from({ length: Math.max(0, selected - first) }, (_, offset) => first + offset);
  const effectful = own.filter((block) => blocks[block]!.instructions.some((value) => hasEffect(values[value]!)));
  return assigns ? [first, ...effectful] : effectful;
}

/** Matches that are alike are annotated once. */
export class ClauseChecker {
  private readonly annotated = new Map<string, readonly Annotation[]>();

  constructor(
    private readonly domains: Domains,
    private readonly findsOverlap: boolean,
  ) {}

  /** One annotation for each clause. `guards` are the match's `clauseGuards`. */
  annotate(tree: GuardTree, paths: AccessPaths, match: Match, guards: readonly Guard[]): readonly Annotation[] {
    const traced = guards.map(tree.withInputs);
    const context = relevant(paths, tree.context(match.entry).map(tree.withInputs), subjectsOf(traced));
    const { problem } = pose(paths, [context, ...traced]);
    const catchAlls = match.clauses.map(({ catchAll }) => catchAll);
    const annotations = cached(this.annotated, `${catchAlls.map(Number).join("")}|${problem.key}`, () => {
      const judged = withinLimits(() => this.judge(problem, catchAlls));
      return typeof judged === "object" ? judged : catchAlls.map((): Annotation => "unknown");
    });
    const isDoubted = (annotation: Annotation, index: number): boolean =>
      annotation === "redundant" && catchAlls[index]! && subjectsOf(guards).some((value) => paths.isClaimed(value));
    return annotations.map((annotation, index) => (isDoubted(annotation, index) ? "precaution" : annotation));
  }

  private judge(problem: Problem, catchAlls: readonly boolean[]): Annotation[] | undefined {
    const { constraints, find, findSpelled } = new Inhabitation(problem, this.domains);
    const [context = true, ...rest] = constraints;
    if (!findSpelled(context)) return undefined;
    let earlier: Constraint = false;
    return catchAlls.map((catchAll, index): Annotation => {
      const [selects = false, asks = false, runsEffect = false] = rest.slice(
        index * GUARDS_PER_CLAUSE,
        (index + 1) * GUARDS_PER_CLAUSE,
      );
      const before = earlier;
      earlier = some([earlier, asks]);
      if (find(all([selects, context]))) {
        return this.findsOverlap && !catchAll && find(all([asks, before, context])) ? "overlap" : "accessible";
      }
      if (!findSpelled(asks)) return "precaution";
      return find(all([runsEffect, context])) ? "inaccessible" : "redundant";
    });
  }
}
