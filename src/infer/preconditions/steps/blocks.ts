// Goes back from the start of a block to the end of each that leads to it: through its phis, and the test on the way.

import { cached } from "../../../core/cached.ts";
import type { BlockId, Branch, Comparison, Fn, Phi, Value } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { canonical, isIdle, refinementOf } from "../../schemes/tests.ts";
import type { Knowledge, Pursuit } from "../context.ts";
import { endOf, type Goal } from "../goals.ts";
import { isRelated } from "../kinship.ts";
import { Path } from "../queries/paths.ts";
import { assuming, type Atom, equality, membership, mentions, within } from "../queries/query.ts";
import { replacing, substituted, type Substitution, supplyOf, termOf } from "./terms.ts";

/** For a goal at the start of a block other than the entry. */
export function toPredecessors(pursuit: Pursuit, goal: Goal): void {
  const { copy, block } = goal;
  const { fn } = copy;
  const phis = fn.blocks[block]!.instructions.filter(
    (value) => isSelectedByEdge(fn, value) && mentions(goal.query, value),
  );
  for (const from of [...fn.blocks[block]!.predecessors, ...(loopsOf(fn).get(block) ?? [])]) {
    if (!copy.live[from]) continue;
    const selected: Substitution = (path) => {
      if (!phis.includes(path.root)) return undefined;
      const { value } = (fn.values[path.root] as Phi).inputs.find((input) => input.from === from)!;
      return replacing(pursuit.paths.of(path.root), supplyOf(pursuit, fn, value))(path);
    };
    let [earlier, later] = [from, block];
    while (isPassage(fn, earlier)) [earlier, later] = [fn.blocks[earlier]!.predecessors[0]!, earlier];
    const { exit } = fn.blocks[earlier]!;
    const isTested =
      exit.to === "branch" &&
      [exit.subject, "other" in exit.test ? exit.test.other : exit.subject].some(
        (value) => canonical(fn, value) === goal.untested,
      );
    const moved = {
      ...goal,
      ...endOf(copy, earlier),
      untested: isTested || goal.query.focus?.root !== goal.untested ? undefined : goal.untested,
    };
    const next = phis.length > 0 ? substituted(pursuit, moved, selected) : moved;
    // An idle test matters only to the failure that lies on one of its sides, where a search starts.
    const isAsked = exit.to === "branch" && (later === block || !isIdle(fn, exit));
    const query = next && assuming(next.query, !isAsked || conditionOf(pursuit, next, exit, exit.yes === later));
    pursuit.pursue(query && { ...next, query });
  }
}

/** Whether the block does nothing but lead from one block to another. */
function isPassage(fn: Fn, block: BlockId): boolean {
  const { instructions, predecessors, exit } = fn.blocks[block]!;
  const isEmpty = instructions.every((value) => fn.values[value]!.op === "literal");
  return isEmpty && exit.to === "jump" && predecessors.length === 1 && !loopsOf(fn).has(block);
}

/** Whether the value is a phi whose input is chosen by the edge that is taken to its block. */
export function isSelectedByEdge(fn: Fn, value: Value): boolean {
  const phi = fn.values[value]!;
  if (phi.op !== "phi" || phi.exact) return phi.op === "phi";
  // What a loop carries has one input from before the loop, and one from the end of a round.
  const sources = [...fn.blocks[phi.block]!.predecessors, ...(loopsOf(fn).get(phi.block) ?? [])];
  return (
    sources.length > 0 &&
    phi.inputs.length === sources.length &&
    sources.every((from, index) => phi.inputs[index]!.from === from && (from !== phi.block || index > 0))
  );
}

const loops = new WeakMap<Fn, ReadonlyMap<BlockId, readonly BlockId[]>>();

/** The blocks that end a round of the loop at each head. */
function loopsOf(fn: Fn): ReadonlyMap<BlockId, readonly BlockId[]> {
  return cached(loops, fn, () => {
    const ends = new Map<BlockId, BlockId[]>();
    for (const [block, { exit }] of fn.blocks.entries())
      if (exit.to === "repeat" && exit.head !== undefined) cached(ends, exit.head, () => []).push(block);
    return ends;
  });
}

/** What it takes for the test to have this outcome. True also where that is not asked. */
function conditionOf(pursuit: Pursuit, goal: Goal, exit: Branch, outcome: boolean): Atom | boolean {
  const { fn } = goal.copy;
  const { subject, test } = exit;
  const operands = test.is === "compared" ? [subject, test.other] : [subject];
  if (!isThorough(pursuit, goal) && !operands.some((value) => isRelated(fn, goal.query, value))) return true;
  const term = termOf(pursuit, fn, subject);
  if (test.is !== "compared") return membership(term, refinementOf(test, outcome));
  const other = termOf(pursuit, fn, test.other);
  if (test.operator === "===") return equality(term, other, outcome);
  // An order is only followed between a constant and a few literals.
  const { operator } = test;
  if (term instanceof Path && !(other instanceof Path))
    return ordered(pursuit, goal, term, other, (own, bound) => holds(own, operator, bound) === outcome);
  if (other instanceof Path && !(term instanceof Path))
    return ordered(pursuit, goal, other, term, (own, bound) => holds(bound, operator, own) === outcome);
  return true;
}

function ordered(
  { estimates }: Knowledge,
  { copy }: Goal,
  path: Path,
  constant: Refinement,
  passes: (own: number, bound: number) => boolean,
): Atom | boolean {
  const values = estimates.of(copy, path);
  const [bound] = constant.literals();
  if (values === undefined || typeof bound !== "number") return true;
  const failing = values.primitives.literals().filter((own) => typeof own === "number" && !passes(own, bound));
  return failing.length === 0 || within(path, Refinement.of({ exceptions: new Set(failing) }).complement());
}

function holds(left: number, operator: Comparison, right: number): boolean {
  return operator === "<"
    ? left < right
    : operator === "<="
      ? left <= right
      : operator === ">"
        ? left > right
        : left >= right;
}

/** Whether every test on the way is taken in, and not only those of the values that the query speaks of. */
export function isThorough({ aim }: Pursuit, { summary, query, origin, ascents }: Goal): boolean {
  if (summary) return summary.isThorough || (aim === "proof" && origin !== undefined);
  return query.focus ? aim === "witness" : ascents === 0;
}
