// What all copies of a scheme need to know of it.

import type { Scheme } from "../constraints/operations.ts";

/** How a variable gets its values. */
export const Writers = {
  none: 0,
  /** From one inclusion. */
  inclusion: 1,
  /** From one other constraint. */
  one: 2,
  /** From several constraints, or from beyond the scheme. */
  many: 3,
} as const;

export interface Template {
  readonly scheme: Scheme;
  /** The inputs that the scheme looks at, in rising order. */
  readonly used: readonly number[];
  /** One of `Writers` for each variable. */
  readonly writers: readonly number[];
}

export function templateOf(scheme: Scheme): Template {
  const { constraints, inputs, variables } = scheme;
  const writers = filled<number>(variables, Writers.none).fill(Writers.many, 0, inputs + 1);
  const isUsed = filled(inputs, false);
  for (const { relation, reads, to, guard } of constraints) {
    for (const variable of reads) if (variable >= 0 && variable < inputs) isUsed[variable] = true;
    if (guard !== undefined && guard >= 0 && guard < inputs) isUsed[guard] = true;
    if (to === undefined || to < 0) continue;
    const sole = relation.is === "inclusion" ? Writers.inclusion : Writers.one;
    writers[to] = writers[to] === Writers.none ? sole : Writers.many;
  }
  return { scheme, used: [...isUsed.keys()].filter((input) => isUsed[input]), writers };
}

export function filled<Item>(length: number, item: Item): Item[] {
  // oxlint-disable-next-line unicorn/no-new-array -- `Array.from` is many times slower.
  return new Array<Item>(length).fill(item);
}
