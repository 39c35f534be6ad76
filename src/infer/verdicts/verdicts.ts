// From what the searches find to what the user is told: the verdict, and each constructor with its origin and its way.

import { cached } from "../../core/cached.ts";
import { constructorName, type Literal } from "../../core/constructors.ts";
import type { Reach, Site } from "../../core/findings.ts";
import type { Value } from "../../core/program.ts";
import { locate } from "../../core/source.ts";
import { type Obligation, TOO_LARGE } from "../../coverage/index.ts";
import type { Knowledge } from "../preconditions/context.ts";
import type { Doubt, Origin, Position } from "../preconditions/goals.ts";
import { knowledgeOf } from "../schemes/knowledge.ts";
import { canonical } from "../schemes/tests.ts";
import type { Builders } from "./builders.ts";
import { MAX_ORIGINS } from "./findings.ts";
import { type Culprit, culpritsOf, mayReach } from "./inquiry.ts";
import { suspicionOf } from "./suspects.ts";

export type Judgement = Pick<Site, "verdict" | "reaches" | "reason" | "evidence">;

/** The most entries that are reported for one site, and the most steps in a trace, of which the last are kept. */
const MAX_REACHES = 600;
const MAX_STEPS = 40;

/** What is missing from a path, in plain words. */
const MISSING_FROM_PATH: Readonly<Record<Doubt, string>> = {
  budget: "there are too many ways here to follow one to its end",
  widened: "its way leads through a place where too many values meet to tell them apart",
  dropped: "a test on its way could not be followed, and may keep it out",
  depth: "it lies somewhere inside a recursive value, and may not be at a place that is visited",
  alias: "it is written to an object that may not be the one that is read",
  order: "it is written to a field, but perhaps not before the read, or only to be overwritten",
  computed: "the value is computed or looked up, and may never turn out so",
  unread: "its way leads through code that could not be followed",
};

const ONLY_OPAQUE = "no constructor fails here by itself: that depends on a test that is not about constructors";
const PROVED: Judgement = { verdict: "proved", reaches: [] };

export function judge(knowledge: Knowledge, builders: Builders, obligation: Obligation): Judgement {
  const all = knowledge.flow.copiesOf(obligation.fn);
  if (all.length === 0) return { ...PROVED, reason: "never called" };
  const copies = all.filter(({ live }) => live[obligation.failure.block]);
  if (copies.length === 0) return PROVED;
  const suspicion = suspicionOf(knowledge, obligation, copies);
  if (suspicion === undefined) return { verdict: "unknown", reaches: [], reason: TOO_LARGE };
  const inquire = (isAccessory: boolean): Culprit[] =>
    suspicion.suspects
      .filter((each) => each.isAccessory === isAccessory)
      .flatMap((each) => culpritsOf(knowledge, obligation, copies, each));
  let culprits = inquire(false);
  if (culprits.length === 0) culprits = inquire(true);
  const blamed = culprits.filter(({ isToBlame }) => isToBlame);
  if (blamed.length > 0) return verdictOf(builders, obligation, blamed);
  const mayFail =
    culprits.length > 0 ||
    (!suspicion.isComplete && mayReach(knowledge, copies, obligation.failure.block) !== undefined);
  return mayFail ? { verdict: "open", reaches: [], reason: ONLY_OPAQUE } : PROVED;
}

function verdictOf(builders: Builders, obligation: Obligation, culprits: readonly Culprit[]): Judgement {
  const from = (source: Origin["source"]): Culprit[] =>
    culprits.filter(({ finding }) => finding.origin?.source === source);
  const isExact = ({ finding }: Culprit): boolean => finding.doubt === undefined;
  const witnessed = from("program").filter(isExact);
  const outside = from("outside").toSorted((a, b) => Number(isExact(b)) - Number(isExact(a)));
  const explained = new Set([...witnessed, ...outside.filter(isExact)].map(({ name }) => name));
  const traced = from("program").filter((each) => !isExact(each) && !explained.has(each.name));
  const named = new Set([...explained, ...traced.map(({ name }) => name)]);
  const lost = culprits.filter(({ name, finding }) => finding.origin === undefined && !named.has(name));
  const guessed = lost.flatMap((each): Culprit[] => {
    const span = builders.of(each.constructor, obligation);
    return span
      ? [
          {
            ...each,
            finding: {
              ...each.finding,
              origin: { source: "program", span, note: "built", values: each.finding.values },
            },
          },
        ]
      : [];
  });
  const possible = [...traced, ...guessed];
  if (witnessed.length > 0)
    return {
      verdict: "reachable",
      evidence: "witnessed",
      reaches: reachesOf(obligation, [...witnessed, ...possible, ...outside], true),
    };
  if (outside.some(isExact) || (outside.length > 0 && possible.length === 0))
    return { verdict: "open", reaches: reachesOf(obligation, outside, false), reason: precondition(outside) };
  const reason = MISSING_FROM_PATH[(possible[0] ?? culprits[0]!).finding.doubt ?? "unread"];
  if (possible.length === 0) return { verdict: "unknown", reaches: [], reason };
  return {
    verdict: "reachable",
    evidence: "possible",
    reaches: reachesOf(obligation, [...possible, ...outside], true),
    reason,
  };
}

function reachesOf(obligation: Obligation, culprits: readonly Culprit[], hasEvidence: boolean): Reach[] {
  const reaches: Reach[] = [];
  const origins = new Map<string, Set<string>>();
  for (const { name, finding } of culprits) {
    const { origin, doubt } = finding;
    const { source } = origin!;
    // A value that a model builds is shown at the first place in the program that it passes.
    const span = origin!.span.source.model ? (finding.steps[0]?.span ?? obligation.failure.span) : origin!.span;
    const seen = cached(origins, `${source} ${name}`, () => new Set());
    const place = `${span.source.path} ${span.start}`;
    if (seen.has(place) || seen.size >= (doubt ? 1 : MAX_ORIGINS) || reaches.length >= MAX_REACHES) continue;
    seen.add(place);
    const when = origin!.place && premiseOf(origin!.place, obligation);
    const evidence = doubt
      ? { evidence: "possible" as const, reason: MISSING_FROM_PATH[doubt] }
      : { evidence: "witnessed" as const };
    const trace = finding.steps.slice(-MAX_STEPS).map((step) => ({ location: locate(step.span), note: step.note }));
    reaches.push({
      value: name,
      source,
      origin: locate(span),
      ...(when && { when }),
      trace,
      ...(hasEvidence && evidence),
    });
  }
  const rank = ({ source, evidence }: Reach): number =>
    2 * Number(source === "outside") + Number(evidence === "possible");
  const byPlace = ({ origin: a }: Reach, { origin: b }: Reach): number =>
    a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
  return reaches.sort((a, b) => rank(a) - rank(b) || byPlace(a, b));
}

/** The most constructors that a premise names. */
const MAX_PREMISE = 3;

/** What the tests above an origin ask of a parameter or of its tag: "when nnf is given Imp". */
function premiseOf({ copy: { fn }, block }: Position, { subjects }: Obligation): string | undefined {
  const isGiven = (value: Value): boolean => {
    const read = fn.values[value]!;
    return fn.values[read.op === "load" ? canonical(fn, read.object) : value]!.op === "parameter";
  };
  const known = fn.named && !fn.span.source.model ? (knowledgeOf(fn)[block] ?? []) : [];
  const test = known.findLast(
    ({ value, refinement: { sorts, exceptions } }) => isGiven(value) && sorts === 0 && exceptions.size <= MAX_PREMISE,
  );
  const declared = subjects.flatMap((subject) => subject.declared);
  const nameOf = (value: Literal): string[] => {
    const constructor = declared.find((each) => each.sort === "literal" && each.value === value);
    return constructor ? [constructorName(constructor)] : typeof value === "string" ? [value] : [];
  };
  const names = test?.refinement.literals().flatMap(nameOf) ?? [];
  return names.length > 0 ? `when ${fn.name} is given ${names.join(" or ")}` : undefined;
}

function precondition(outside: readonly Culprit[]): string {
  const list = (items: readonly string[]): string => {
    const distinct = [...new Set(items)];
    return distinct.length > 4
      ? `${distinct.slice(0, 4).join(", ")} or ${distinct.length - 4} more`
      : distinct.join(" or ");
  };
  return `safe if no ${list(outside.map(({ name }) => name))} is ${list(outside.map(({ finding }) => finding.origin!.note))}`;
}
