// Whether what arrives at each obligation can make it fail, and if so which constructors take part.

import { cached } from "../../core/cached.ts";
import { type Arrival, decide, mayFail, nameAt, type Obligation } from "../../coverage/index.ts";
import { advance, type Fact, type ValueSet } from "../solution/objects.ts";
import { fieldOf, setOf } from "../solution/sets.ts";
import type { Probe, Solution } from "../solution/solution.ts";
import { type Arrived, arrivalsAt, doubted, type Provenance } from "./arrivals.ts";

/** Subjects that are read from one value are decided for each of its objects apart, if there are no more than this. */
const MAX_SPLIT = 64;

/** A constructor that takes part in a failure. */
export interface Culprit extends Arrived {
  readonly name: string;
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
  const answers = mayFail(ordered.map((probe) => arrivalOf(probe, arrivalsOf(probe, thorough))));
  const failing = ordered.filter((_, index) => answers[index]).flatMap((probe) => split(solution, probe));
  solution.settle();

  for (const probe of failing) {
    const arrived = arrivalsOf(probe, thorough);
    const allowed: Provenance[] = [];
    for (const provenance of ["program", "outside", "limit"] as const) {
      allowed.push(provenance);
      const culprits = attempt(probe, arrived, allowed);
      if (culprits === undefined) continue;
      const violation = cached(found, probe.obligation, () => ({ needs: new Set<never>(), culprits: [] }));
      violation.needs.add(culprits === "unknown" ? "undecided" : provenance);
      if (culprits !== "unknown") for (const culprit of culprits) violation.culprits.push(culprit);
    }
  }
  // Widened values are needed only if no others will do.
  for (const { needs } of found.values()) if (needs.has("outside")) needs.delete("limit");
  return found;
}

/** What arrives at each subject. */
function arrivalsOf({ obligation, subjects }: Probe, thorough: boolean): Arrived[][] {
  return obligation.subjects.map((subject, index) => {
    const arrived = arrivalsAt(subject, subjects[index]!, obligation.rule === "cast");
    return thorough
      ? arrived
      : arrived.map((each) => doubted(each, subject, obligation.fn.values[subject.value]!.op === "load"));
  });
}

const arrivalOf = ({ obligation }: Probe, arrived: readonly Arrived[][]): Arrival => ({
  obligation,
  arriving: arrived.map((list) => list.map(({ constructor }) => constructor)),
});

/** The culprits, if the probe can fail when the subjects that are blamed have only values of these provenances. */
function attempt(
  probe: Probe,
  all: readonly Arrived[][],
  allowed: readonly Provenance[],
): Culprit[] | "unknown" | undefined {
  const { subjects } = probe.obligation;
  const anyBlamed = subjects.some(({ blamed }) => blamed);
  const arrived = all.map((list, index) =>
    anyBlamed && !subjects[index]!.blamed ? list : list.filter(({ provenance }) => allowed.includes(provenance)),
  );
  const decision = decide(arrivalOf(probe, arrived));
  if (decision === undefined || decision === "unknown") return decision;
  return decision.flatMap((positions, subject) =>
    positions.map((position) => {
      const each = arrived[subject]![position]!;
      return { ...each, name: nameAt(probe.obligation, subject, each.constructor) };
    }),
  );
}

/** One probe for each object that the subjects are read from, so that one object's tag never meets another's payload. */
function split(solution: Solution, probe: Probe): Probe[] {
  const { root, paths, subjects } = probe;
  const roots = root?.facts.flatMap((fact) => alternativesOf(solution, fact)) ?? [];
  if (roots.length < 2 || roots.length > MAX_SPLIT) return [probe];
  return roots.map((fact) => {
    const read = (path: readonly string[]): ValueSet =>
      path.reduce((set, field) => fieldOf(solution, set, field), setOf(fact));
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
