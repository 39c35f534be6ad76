// The searches for one query: a quick one for a proof, and if that fails, one for a witness.

import { cached } from "../../core/cached.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Aim, Knowledge } from "../preconditions/context.ts";
import type { Doubt, Finding, Goal } from "../preconditions/goals.ts";
import { type Interest, type Quest, search } from "../preconditions/search.ts";

/** The steps that each search may take. */
export type Budgets = Readonly<Record<Aim | "hasty", number>>;

/** The most origins that are sought for one constructor. */
export const MAX_ORIGINS = 3;

/** The steps that go to other origins, once each constructor has a witness. */
const AFTER_WITNESS = 200;

/** The ways from which the goals may come. There are none just if they are refuted. */
export function findingsFor(knowledge: Knowledge, starts: readonly Goal[], budgets: Budgets): Finding[] {
  const coarse = gather(knowledge, { aim: "proof", isHopeful: false, starts, budget: budgets.proof }).findings;
  if (coarse.length === 0) return [];
  const sought = valuesOf(coarse);
  const quest = { aim: "witness", starts, budget: budgets.witness } as const;
  const { findings, isComplete } = gather(knowledge, { ...quest, isHopeful: true }, sought);
  // What the hopeful search has not found may still come by a way that it has left out.
  const isCovered = isComplete || valuesOf(findings).includes(sought);
  const rest = isCovered
    ? []
    : gather(knowledge, { ...quest, isHopeful: false }, sought).findings.map((each) => doubted(each, "dropped"));
  // A long way up to where a collection is filled may use up the budget, and it matters little when that happens.
  const isCut = findings.some(({ doubt }) => doubt === "budget") && !findings.some(isWitness) && budgets.hasty > 0;
  const hasty = isCut
    ? gather(knowledge, { ...quest, isHopeful: true, ascents: 0, budget: budgets.hasty }, sought).findings
    : [];
  const exact = [...findings, ...rest, ...hasty.filter(isWitness)];
  // Both have every way to fail, so a doubtful finding counts only as far as both have its values.
  const hints = coarse.filter(({ origin }) => origin).map((each) => doubted(each, "budget"));
  return [...limited(exact, sought), ...limited(hints, valuesOf(exact.filter(({ origin }) => origin === undefined)))];
}

const valuesOf = (findings: readonly Finding[]): Refinement => Refinement.union(findings.map(({ values }) => values));

const isWitness = ({ origin, doubt }: Finding): boolean => origin?.source === "program" && doubt === undefined;

const doubted = (finding: Finding, doubt: Doubt): Finding => (finding.doubt ? finding : { ...finding, doubt });

function limited(findings: readonly Finding[], bound: Refinement): Finding[] {
  return findings
    .map((each) => (each.doubt ? { ...each, values: each.values.meet(bound) } : each))
    .filter(({ values }) => !values.empty);
}

/**
 * The findings of one search, less those that tell nothing new. One finding of a value ends the hope of a proof for it. A
 * search for a witness goes on until the program itself is seen to build all that is `sought`.
 */
function gather(
  knowledge: Knowledge,
  quest: Omit<Quest, "onFinding">,
  sought?: Refinement,
): { findings: Finding[]; isComplete: boolean } {
  const kept = new Map<string, Finding[]>();
  const lost = new Map<Doubt | undefined, Finding>();
  let witnessed = Refinement.bottom;
  const onFinding = (finding: Finding): Interest => {
    const { origin, values, doubt } = finding;
    const alike = origin && cached(kept, `${origin.source} ${values.id} ${!doubt}`, () => []);
    if (alike === undefined)
      lost.set(doubt, { ...(lost.get(doubt) ?? finding), values: values.join(lost.get(doubt)?.values ?? values) });
    else if (alike.length < MAX_ORIGINS && !alike.some((each) => each.origin === origin)) alike.push(finding);
    // Where a refinement names classes, it may have more than what was found.
    const hasObjects = values.overlaps(Refinement.objects);
    if (sought === undefined)
      return { settled: hasObjects && origin?.source === "program" ? Refinement.bottom : values };
    const own = origin?.source === "outside" || (hasObjects && origin) ? Refinement.bottom : values;
    if (doubt || origin === undefined) return { traced: origin ? own : Refinement.bottom };
    if (origin.source === "program") witnessed = witnessed.join(values);
    const interest = {
      traced: own,
      settled: alike!.length >= MAX_ORIGINS && values.isFinite ? own : Refinement.bottom,
    };
    return witnessed.includes(sought) ? { ...interest, steps: AFTER_WITNESS } : interest;
  };
  const isComplete = search(knowledge, { ...quest, onFinding });
  return { findings: [...[...kept.values()].flat(), ...lost.values()], isComplete };
}
