// The searches for one obligation: one for a proof, and if that fails, one for a witness.

import { cached } from "../../core/cached.ts";
import type { Constructor } from "../../core/constructors.ts";
import type { SiteRule } from "../../core/findings.ts";
import type { BlockId, Failure, Fn, Value } from "../../core/program.ts";
import { nameAt, type Obligation } from "../../coverage/index.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Copy } from "../flow/facts.ts";
import type { Knowledge } from "../preconditions/context.ts";
import { type Finding, type Goal, goalAt } from "../preconditions/goals.ts";
import { Path } from "../preconditions/queries/paths.ts";
import { NO_QUERY } from "../preconditions/queries/query.ts";
import { search } from "../preconditions/search.ts";
import { supplyOf } from "../preconditions/steps/terms.ts";
import { findingsFor } from "./findings.ts";
import { isToBlame } from "./opaque.ts";
import { constructorsOf, type Suspect } from "./suspects.ts";

/** The steps that each search may take. A rule whose sites are many and seldom faults gets fewer. */
const BUDGETS = {
  few: { proof: 800, witness: 1600, hasty: 1200 },
  many: { proof: 800, witness: 250, hasty: 0 },
} as const;
const FEW_SITES: ReadonlySet<SiteRule> = new Set(["switch", "assert", "pattern"]);

/** A finding, for one of the constructors that it may bring to one subject. */
export interface Culprit {
  readonly name: string;
  readonly constructor: Constructor;
  readonly finding: Finding;
  /** False if only an opaque test can make it fail. */
  readonly isToBlame: boolean;
}

/** None if the suspect cannot come to the failure. */
export function culpritsOf(
  knowledge: Knowledge,
  obligation: Obligation,
  copies: readonly Copy[],
  suspect: Suspect,
): Culprit[] {
  const { rule, subjects } = obligation;
  const { value } = subjects[suspect.subject]!;
  const starts = startsOf(knowledge, obligation, copies, suspect);
  const budgets = FEW_SITES.has(rule) ? BUDGETS.few : BUDGETS.many;
  const mayBeBlamed = suspect.constructors.some((each) => isToBlame(obligation, value, Refinement.covering(each)));
  const findings = findingsFor(knowledge, starts, mayBeBlamed ? budgets : BUDGETS.many);
  // A constant among several subjects is an argument of an inlined predicate, and no evidence of what the others are.
  const isBystander = starts.every(({ origin }) => origin) && subjects.filter(({ blamed }) => blamed).length > 1;
  // A search does not follow order, so it shows nothing of a number that is not spelled out.
  const isGuess = ({ origin, values }: Finding): boolean =>
    isBystander ||
    (obligation.uncovered.roles[suspect.subject]!.ordered && origin?.source === "program" && !values.isFinite);
  const verdicts = new Map<Refinement, boolean>();
  return findings.flatMap((finding) =>
    constructorsIn(finding, suspect, obligation).map((constructor) => ({
      name: nameAt(obligation, suspect.subject, constructor),
      constructor,
      finding: isGuess(finding) ? { ...finding, doubt: finding.doubt ?? "computed" } : finding,
      isToBlame: cached(verdicts, Refinement.covering(constructor), (values) => isToBlame(obligation, value, values)),
    })),
  );
}

/** The goals at the failure, for a suspect. */
export function startsOf(
  knowledge: Knowledge,
  { fn, failure, subjects, onlyNaN }: Obligation,
  copies: readonly Copy[],
  suspect: Suspect,
): Goal[] {
  const { value } = subjects[suspect.subject]!;
  const wanted = onlyNaN ? Refinement.literal(NaN) : Refinement.union(suspect.constructors.map(Refinement.covering));
  const { term, span } = supplyOf(knowledge, fn, value);
  const isTestedRead =
    fn.values[value]!.op === "load" && fn.blocks.some(({ exit }) => exit.to === "branch" && exit.subject === value);
  return copies.map((copy): Goal => {
    const position = { copy, block: failure.block, index: indexOf(fn, failure, value) };
    if (term instanceof Path)
      return { ...goalAt(position, { focus: term, wanted, clauses: [] }), untested: isTestedRead ? value : undefined };
    return { ...goalAt(position, NO_QUERY), origin: { source: "program", span, note: "built", values: term } };
  });
}

/** Whether some run may come to the start of the block, in one of these copies. */
export function mayReach(knowledge: Knowledge, copies: readonly Copy[], block: BlockId): Finding | undefined {
  let found: Finding | undefined;
  const starts = copies.map((copy) => goalAt({ copy, block, index: 0 }, NO_QUERY));
  search(knowledge, {
    aim: "witness",
    isHopeful: false,
    starts,
    budget: BUDGETS.many.witness,
    onFinding: (finding) => ((found = finding), { steps: 0 }),
  });
  return found;
}

/** The failure lies after the subject, where a block that goes on has both. */
function indexOf({ blocks, values }: Fn, { block }: Failure, subject: Value): number {
  return values[subject]!.block === block ? blocks[block]!.instructions.indexOf(subject) + 1 : 0;
}

/** The constructors that a finding brings, of those under suspicion: the declared ones if there are any. */
export function constructorsIn(
  { origin, values }: Finding,
  { subject, constructors }: Suspect,
  { subjects, onlyNaN }: Obligation,
): Constructor[] {
  if (onlyNaN) return [{ sort: "number" }];
  if (origin?.source === "program" && (origin.declared || values.isFinite))
    return [...(origin.declared ?? constructorsOf(values))];
  const isPossible = (each: Constructor): boolean =>
    values.admits(each) !== false && (each.sort === "literal" || values.overlaps(Refinement.covering(each)));
  const isNamed = (each: Constructor): boolean =>
    each.sort === "literal" || each.sort === "absent" || (each.sort === "object" && each.class !== undefined);
  if (origin?.declared?.every(isNamed)) return origin.declared.filter(isPossible);
  const declared = cached(ranges, subjects[subject]!.declared, (all) => new Set(all.map(Refinement.covering)));
  const candidates = constructors.filter(isPossible);
  const listed = candidates.filter((each) => declared.has(Refinement.covering(each)));
  return listed.length > 0 ? listed : candidates;
}

const ranges = new WeakMap<readonly Constructor[], ReadonlySet<Refinement>>();
