// Whether what arrives at each obligation can make it fail, and if so which constructors take part.

import { cached } from "../../core/cached.ts";
import { decide, nameAt, type Obligation } from "../../coverage/index.ts";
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

interface Attempt {
  readonly probe: Probe;
  readonly culprits: Culprit[] | undefined;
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
    for (const { probe, culprits } of attempt(
      failing,
      thorough,
      (arrived, blamed) => !blamed || allowed.includes(arrived.provenance),
    )) {
      const violation = cached(found, probe.obligation, () => ({ needs: new Set<never>(), culprits: [] }));
      const isNeeded = provenance !== "limit" || violation.needs.size === 0;
      if (isNeeded) violation.needs.add(culprits === undefined ? "undecided" : provenance);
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
): Attempt[] {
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
  return probes.flatMap((probe, index): Attempt[] => {
    const answer = answers[index];
    if (answer === undefined) return [];
    if (answer === "unknown") return [{ probe, culprits: undefined }];
    const culprits = answer.flatMap((positions, subject) =>
      positions.map((position) => {
        const arrived = arrivals[index]![subject]![position]!;
        return { ...arrived, name: nameAt(probe.obligation, subject, arrived.constructor) };
      }),
    );
    return [{ probe, culprits }];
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
