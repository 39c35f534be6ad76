// Verdicts: whether what arrives at each obligation can make it fail, and if so which constructor, from where.

import { cached } from "../core/cached.ts";
import type { Constructor } from "../core/constructors.ts";
import type { Reach, SiteRule, Verdict } from "../core/findings.ts";
import { locate } from "../core/source.ts";
import { decide, nameAt, type Obligation, TOO_LARGE } from "../coverage/index.ts";
import { type Arrived, arrivalsAt, doubted, type Provenance } from "./arrivals.ts";
import { advance, type Fact, type ValueSet } from "./objects.ts";
import { fieldOf, setOf } from "./sets.ts";
import type { Probe, Solution } from "./solution.ts";
import { originOf, traceOf } from "./traces.ts";

/** Subjects that are read from one value are decided for each of its objects apart, if there are no more than this. */
const MAX_SPLIT = 64;
/** The most origins that are reported for one constructor, and the most constructors for one site. */
const MAX_ORIGINS = 3;
const MAX_REACHES = 600;

export const CROWDED = "more kinds of value meet in one place than the analysis keeps apart";

export interface Judgement {
  readonly verdict: Verdict;
  readonly reaches: Reach[];
  readonly reason?: string;
}

/** A constructor that takes part in a failure. */
export interface Culprit extends Arrived { readonly name: string;
 /** Only a widened value brings it, so its origin is a guess. */
 readonly widened?: boolean;
}

/** Which values it takes to make an obligation fail, and the constructors among them. */
export interface Violation {
  readonly needs: Set<Provenance | "undecided">;
  readonly culprits: Culprit[];
}

export function violations(solution: Solution): Map<Obligation, Violation> {
  const { componentOf } = solution.summaries;
  const found = new Map<Obligation, Violation>();
  const ordered = solution.probes.toSorted(
    (a, b) => componentOf[b.obligation.fn.id]! - componentOf[a.obligation.fn.id]!,
  );
  const { thorough } = solution.precision;
  const failing = attempt(ordered, thorough, () => true).flatMap(({ probe }) => split(solution, probe));
  solution.settle();

  const allowed: Provenance[] = [];
  for (const provenance of ["program", "outside", "limit"] as const) {
    allowed.push(provenance);
    for (const { probe, culprits } of attempt(failing, thorough,
      (arrived, blamed) => !blamed || allowed.includes(arrived.provenance),
    )) {
      const violation = cached(found, probe.obligation, () => ({ needs: new Set<never>(), culprits: [] }));
      violation.needs.add(culprits === undefined ? "undecided" : provenance);
      for (const culprit of culprits ?? []) violation.culprits.push(culprit);
    }
  }
  return found;
}

/** The probes that can fail with only the values that `allows`, with their culprits unless a limit was met. */
function attempt(
  probes: readonly Probe[],
  thorough: boolean,
  allows: (arrived: Arrived, blamed: boolean) => boolean,
): { probe: Probe; culprits: Culprit[] | undefined }[] {
  const arrivals = probes.map(({ obligation, subjects }) => {
    const anyBlamed = obligation.subjects.some(({ blamed }) => blamed);
    return obligation.subjects.map((subject, index) =>
      arrivalsAt(subject, subjects[index]!, obligation.rule === "cast")
        .map((arrived) => (thorough ? arrived : doubted(arrived, subject)))
        .filter((arrived) => allows(arrived, subject.blamed || !anyBlamed)),
    );
  });
  const answers = decide(
    probes.map(({ obligation }, index) => ({
      obligation,
      arriving: arrivals[index]!.map((list) => list.map(({ constructor }) => constructor)),
    })),
  );
  return probes.flatMap((probe, index) => {
    const answer = answers[index];
    if (answer === undefined) return [];
    if (answer === "unknown") return [{ probe, culprits: undefined }];
    const culprits = answer.flatMap((positions, subject) =>
      positions.map((position) => {
        const arrived = arrivals[index]![subject]![position]!;
        return { ...arrived, name: nameAt(probe.obligation, subject, arrived.constructor) };
      }),
    );
    return [{ probe, culprits: culprits as Culprit[] | undefined }];
  });
}

/** One probe for each object that the subjects are read from, so that one object's tag never meets another's payload. */
function split(solution: Solution, probe: Probe): Probe[] {
  const { root, paths, subjects } = probe;
  const roots = root?.facts.flatMap((fact) => alternativesOf(solution, fact)) ?? [];
  if (roots.length < 2 || roots.length > MAX_SPLIT) return [probe];
  return roots.map((fact) => {
    const read = (path: readonly string[]): ValueSet =>
      path.reduce((set, field) => fieldOf(solution, set, field), setOf(solution, fact));
    return { ...probe, subjects: subjects.map((all, index) => (paths[index] ? read(paths[index]) : all)) };
  });
}

function alternativesOf({ outsides, program }: Solution, fact: Fact): Fact[] {
  const { value } = fact;
  if (value.kind !== "outside" || value.type.opaque) return [fact];
  const { type, source, refinement, narrowed } = value;
  return type.alternatives.map((each) =>
    advance(fact, outsides.of(program.types.union([each]), source, refinement, narrowed)),
  );
}

/** A widened value may stand for one that never arrives. That is no ground to fail a build, which these rules do. */
const ALARMING: ReadonlySet<SiteRule> = new Set(["switch", "assert", "pattern"]);

export function judge(
  obligation: Obligation,
  { needs, culprits }: Violation,
  builds: (constructor: Constructor) => boolean,
): Judgement {
  const isWidened = !needs.has("program") && !needs.has("outside");
  if (isWidened && !needs.has("limit")) return { verdict: "unknown", reaches: [], reason: TOO_LARGE };
  if (isWidened && ALARMING.has(obligation.rule)) return { verdict: "unknown", reaches: [], reason: CROWDED };
  // A widened value stands for values of the program and of the outside. What the program never builds is the latter.
  const named = new Set(culprits.filter(({ provenance }) => provenance !== "limit").map(({ name }) => name));
  const shown = culprits.flatMap((culprit): Culprit[] => {
    if (culprit.provenance !== "limit") return [culprit];
    const provenance = !needs.has("outside") || needs.has("program") ? (builds(culprit.constructor) ? "program" : "outside") : "outside";
    return named.has(culprit.name) ? [] : [{ ...culprit, provenance, widened: true }];
  });
  const reaches = reachesOf(obligation, shown);
  const isBuilt = isWidened ? shown.some(({ provenance }) => provenance === "program") : needs.has("program");
  if (isWidened) return { verdict: isBuilt ? "reachable" : "open", reaches, reason: CROWDED };
  return isBuilt ? { verdict: "reachable", reaches } : { verdict: "open", reaches, reason: precondition(shown) };
}

function reachesOf({ failure }: Obligation, culprits: readonly Culprit[]): Reach[] {
  const reaches: Reach[] = [];
  const origins = new Map<string, Set<string>>();
  for (const { name, fact, provenance, widened: isWidened } of culprits) { const origin = originOf(fact, { span: failure.span, note: "" });
    const seen = cached(origins, `${provenance} ${name}`, () => new Set());
    const place = `${origin.span.source.path} ${origin.span.start}`;
    if (seen.has(place) || seen.size >= MAX_ORIGINS || reaches.length >= MAX_REACHES) continue;
    seen.add(place);
    const source = provenance === "outside" ? "outside" : "program";
    const when = source === "program" && origin.when && !isWidened ? { when: origin.when } : {};
    const widened = isWidened ? [{ location: locate(origin.span), note: "widened to any value of its type" }] : [];
    reaches.push({ value: name, source, origin: locate(origin.span), ...when, trace: [...widened, ...traceOf(fact)] });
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
