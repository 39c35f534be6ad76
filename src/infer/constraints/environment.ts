// A refinement for each of a few values. One is copied at every branch, which costs a list far less than a map.

import type { Value } from "../../core/program.ts";
import { Refinement } from "../../solve/refinement.ts";

interface Entry {
  readonly value: Value;
  readonly refinement: Refinement;
}

/** The oldest entry comes first. */
export type Environment = readonly Entry[];

/** The most values of which anything is remembered at one point. The oldest is forgotten first. */
export const MAX_KNOWN = 48;

export function lookUp(environment: Environment, value: Value): Refinement {
  for (let index = environment.length - 1; index >= 0; index--)
    if (environment[index]!.value === value) return environment[index]!.refinement;
  return Refinement.top;
}

export function extend(environment: Environment, value: Value, refinement: Refinement): Environment {
  const others = environment.filter((entry) => entry.value !== value);
  if (others.push({ value, refinement }) > MAX_KNOWN) others.shift();
  return others;
}

/** What holds in both. */
export function common(one: Environment, other: Environment): Environment {
  if (one === other) return one;
  const entries: Entry[] = [];
  for (const entry of one) {
    const refinement = entry.refinement.join(lookUp(other, entry.value));
    if (refinement === entry.refinement) entries.push(entry);
    else if (refinement !== Refinement.top) entries.push({ value: entry.value, refinement });
  }
  return entries;
}
