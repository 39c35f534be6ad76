// From a violation to what the user is told: the verdict, and each constructor with its origin and its way.

import { cached } from "../../core/cached.ts";
import type { Reach, SiteRule, Verdict } from "../../core/findings.ts";
import { locate } from "../../core/source.ts";
import { type Obligation, TOO_LARGE } from "../../coverage/index.ts";
import type { Focus } from "../focus.ts";
import { originOf, traceOf } from "./traces.ts";
import type { Culprit, Violation } from "./violations.ts";

/** The most origins that are reported for one constructor, and the most constructors for one site. */
const MAX_ORIGINS = 3;
const MAX_REACHES = 600;

const CROWDED = "more kinds of value meet in one place than the analysis keeps apart";

/** A widened value may stand for one that never arrives. That is no ground to fail a build, which these rules do. */
const ALARMING: ReadonlySet<SiteRule> = new Set(["switch", "assert", "pattern"]);

export interface Judgement {
  readonly verdict: Verdict;
  readonly reaches: Reach[];
  readonly reason?: string;
}

export function judge(obligation: Obligation, { needs, culprits }: Violation, focus: Focus): Judgement {
  // A failure may also need no value at all of those that are blamed, and then its culprits tell whose it is.
  const isForeign = culprits.length > 0 && culprits.every(({ provenance }) => provenance === "outside");
  if (needs.has("program") && !isForeign)
    return { verdict: "reachable", reaches: reachesOf(obligation, culprits, focus) };
  if (needs.has("outside") || isForeign)
    return { verdict: "open", reaches: reachesOf(obligation, culprits, undefined), reason: precondition(culprits) };
  if (!needs.has("limit")) return { verdict: "unknown", reaches: [], reason: TOO_LARGE };
  if (ALARMING.has(obligation.rule)) return { verdict: "unknown", reaches: [], reason: CROWDED };
  const reaches = reachesOf(obligation, culprits, focus);
  return {
    verdict: reaches.some(({ source }) => source === "program") ? "reachable" : "open",
    reaches,
    reason: CROWDED,
  };
}

/**
 * A widened value stands for values of the program and of the outside, and is shown only for a constructor that
 * nothing else brings. It is put down to the program if `focus` knows that the program builds that constructor.
 */
function reachesOf({ failure }: Obligation, culprits: readonly Culprit[], focus: Focus | undefined): Reach[] {
  const explained = new Set(culprits.filter(({ provenance }) => provenance !== "limit").map(({ name }) => name));
  const reaches: Reach[] = [];
  const origins = new Map<string, Set<string>>();
  for (const { name, constructor, fact, provenance } of culprits) {
    const isWidened = provenance === "limit";
    if (isWidened && explained.has(name)) continue;
    const start = originOf(fact, { span: failure.span, note: "" });
    const builder = isWidened ? focus?.builderOf(constructor, start.span) : undefined;
    const { span, when } = builder ? { span: builder, when: undefined } : start;
    const source = provenance === "program" || builder ? "program" : "outside";
    const seen = cached(origins, `${source} ${name}`, () => new Set());
    const place = `${span.source.path} ${span.start}`;
    if (seen.has(place) || seen.size >= MAX_ORIGINS || reaches.length >= MAX_REACHES) continue;
    seen.add(place);
    const widening = isWidened ? [{ location: locate(start.span), note: "widened to any value of its type" }] : [];
    const premise = source === "program" && when ? { when } : {};
    reaches.push({ value: name, source, origin: locate(span), ...premise, trace: [...widening, ...traceOf(fact)] });
  }
  return reaches;
}

function precondition(culprits: readonly Culprit[]): string {
  const outside = culprits.filter(({ provenance }) => provenance === "outside");
  const list = (items: readonly string[]): string => {
    const distinct = [...new Set(items)];
    return distinct.length > 4
      ? `${distinct.slice(0, 4).join(", ")} or ${distinct.length - 4} more`
      : distinct.join(" or ");
  };
  if (outside.length === 0) return "safe if no value from outside fails the test";
  return `safe if no ${list(outside.map(({ name }) => name))} is ${list(outside.map(({ fact }) => fact.origin.note))}`;
}
