// Picks, from the constructors that arrive at a failing site, those that a report should name.

import type { Constructor } from "../../core/constructors.ts";
import { Space } from "../cells/space.ts";
import { not } from "../guards.ts";
import { all, BOTTOM, cellsIn, EVERY, member, type Cells, type Constraint } from "../logic/constraint.ts";
import { hull, narrow } from "../logic/narrowing.ts";
import { project } from "../logic/search.ts";
import type { Uncovered } from "./obligation.ts";

type Arriving = readonly (readonly Constructor[])[];

/** One constructor of every sort. */
const anything: readonly Constructor[] = [
  ...[undefined, null, false, true].map((value): Constructor => ({ sort: "literal", value })),
  ...(["absent", "string", "number", "bigint", "symbol", "function"] as const).map((sort): Constructor => ({ sort })),
  { sort: "object", exact: false },
];

/** The space in which each subject has just the constructors that arrive. Declared types play no part in it. */
export function spaceFor({ context, selection, roles, bystanders }: Uncovered, arriving: Arriving): Space {
  const subjects = roles.map(({ natural }, subject) => ({ constructors: arriving[subject]!, natural }));
  const others = Array.from({ length: bystanders }, () => ({ constructors: anything, natural: false }));
  return new Space([...subjects, ...others], [context, selection]);
}

/**
 * For each subject, the indices of the constructors that fail whatever the other subjects are, and of those that fail
 * in a combination with no such constructor in it. `failing` must have a solution.
 */
export function culprits(uncovered: Uncovered, arriving: Arriving, space: Space, failing: Constraint): number[][] {
  const { roles } = uncovered;
  const evaluated = roles.map((_, subject) => space.partitions[subject]!.evaluated);
  const tolerated = roles.length > 1 ? tolerance(uncovered, arriving, space) : [0n];
  const combined = all([...roles.map((_, subject) => member(subject, tolerated[subject]! | BOTTOM)), failing]);

  const alone = (subject: number): Cells => project(failing, subject, evaluated[subject]! & ~tolerated[subject]!);
  const together = (subject: number): Cells => {
    const withoutInner = roles[subject]!.inner.map((inner) => member(inner, BOTTOM));
    return project(all([...withoutInner, combined]), subject, evaluated[subject]! & tolerated[subject]!);
  };
  const tiers: ((subject: number) => Cells)[] = [
    (subject) => (roles[subject]!.blamed ? alone(subject) | together(subject) : 0n),
    alone,
    (subject) => (roles[subject]!.blamed ? project(failing, subject, evaluated[subject]!) : 0n),
    together,
  ];
  for (const tier of tiers) {
    const found = roles.map((_, subject) => [
      ...new Set(space.partitions[subject]!.within(tier(subject)).map(({ origin }) => origin)),
    ]);
    if (found.some(({ length }) => length > 0)) return found;
  }
  return roles.map(() => []);
}

/** For each subject, the cells with which some values of the other subjects, arriving or not, get past the failure. */
function tolerance(uncovered: Uncovered, arriving: Arriving, space: Space): Cells[] {
  // The cells of the arriving constructors come first, so they have the same positions in both spaces.
  const wide = spaceFor(
    uncovered,
    arriving.map((list) => [...list, ...anything]),
  );
  const passing = hull(narrow(wide.interpret(not(uncovered.selection))));
  return uncovered.roles.map(({ ordered }, subject) => {
    const comparable = ordered ? ~space.partitions[subject]!.equalTo(NaN) : EVERY;
    return cellsIn(passing, subject) & comparable;
  });
}
