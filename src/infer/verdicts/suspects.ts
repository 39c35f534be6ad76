// The constructors that, by flow, may come to an obligation's subjects and make it fail.

import { type Constructor, constructorKey } from "../../core/constructors.ts";
import { decide, type Obligation, type Subject } from "../../coverage/index.ts";
import { type Refinement, Sort } from "../../solve/refinement.ts";
import type { Copy } from "../flow/facts.ts";
import { membersOf } from "../flow/index.ts";
import { OUTSIDES } from "../flow/unknowns.ts";
import type { Knowledge } from "../preconditions/context.ts";
import { canonical } from "../schemes/tests.ts";

export interface Suspect {
  /** An index into the obligation's subjects. */
  readonly subject: number;
  readonly constructors: readonly Constructor[];
  /** They fail only beside others, which a report names in their place. */
  readonly isAccessory: boolean;
}

/** Every way to fail takes a constructor of some suspect, unless `isComplete` is false. */
export interface Suspicion {
  readonly suspects: readonly Suspect[];
  readonly isComplete: boolean;
}

/** One constructor of every sort. */
const ANYTHING_AT_ALL: readonly Constructor[] = [
  ...[undefined, null, false, true].map((value): Constructor => ({ sort: "literal", value })),
  ...(["absent", "string", "number", "bigint", "symbol", "function"] as const).map((sort): Constructor => ({ sort })),
  { sort: "object", exact: false },
];

/** Undefined if the obligation is too large to decide. */
export function suspicionOf(
  knowledge: Knowledge,
  obligation: Obligation,
  copies: readonly Copy[],
): Suspicion | undefined {
  let arriving = obligation.subjects.map((subject) => arrivalsAt(knowledge, subject, copies));
  const suspects: Suspect[] = [];
  for (let round = 0; ; round++) {
    const decision = decide({ obligation, arriving });
    if (decision === "unknown") return undefined;
    if (decision === undefined || decision.every(({ length }) => length === 0))
      return { suspects, isComplete: decision === undefined };
    for (const [subject, indices] of decision.entries())
      if (indices.length > 0)
        suspects.push({
          subject,
          constructors: indices.map((index) => arriving[subject]![index]!),
          isAccessory: round > 0,
        });
    arriving = arriving.map((list, subject) => list.filter((_, index) => !decision[subject]!.includes(index)));
  }
}

function arrivalsAt({ flow }: Knowledge, { value, declared }: Subject, copies: readonly Copy[]): Constructor[] {
  const sets = copies.map((copy) => flow.valuesOf(copy, canonical(copy.fn, value)));
  const values = flow.union(sets.filter((set) => set !== undefined));
  const isAny =
    (values.tokens & OUTSIDES) !== 0 ||
    (sets.includes(undefined) && values.empty && copies.every(({ live, fn }) => live[fn.values[value]!.block]));
  const all = isAny
    ? [...declared, ...ANYTHING_AT_ALL]
    : [
        ...constructorsOf(values.primitives),
        ...membersOf(values).flatMap((member) => ("sort" in member ? [member.sort] : [])),
      ];
  // A sort stands for the declared constructors that it has, each under its own name, and for the rest.
  const spelled = all.flatMap((own): Constructor[] => {
    if (
      own.sort === "literal" ||
      own.sort === "absent" ||
      own.sort === "function" ||
      (own.sort === "object" && own.exact)
    )
      return [own];
    const parts = declared.filter((each) =>
      each.sort === "literal" ? typeof each.value === own.sort : each.sort === "object" && own.sort === "object",
    );
    const except = parts.flatMap((each) => (each.sort === "literal" ? [each.value] : []));
    return own.sort === "object" || except.length === 0 ? [...parts, own] : [...parts, { sort: own.sort, except }];
  });
  return [...new Map(spelled.map((each) => [constructorKey(each), each])).values()];
}

/** Constructors that together have all values of the refinement. */
export function constructorsOf(refinement: Refinement): Constructor[] {
  const { sorts, classes } = refinement;
  const whole = (["absent", "string", "number", "bigint", "symbol", "function"] as const).filter(
    (sort) => sorts & Sort[sort],
  );
  const objects = sorts & Sort.object ? (classes.length > 0 ? classes : [undefined]) : [];
  return [
    ...refinement.literals().map((value): Constructor => ({ sort: "literal", value })),
    ...whole.map((sort): Constructor => ({ sort })),
    ...objects.map((info): Constructor =>
      info ? { sort: "object", class: info, exact: false } : { sort: "object", exact: false },
    ),
  ];
}
