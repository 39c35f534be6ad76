// Cuts guards down to what bears on one match, and numbers their subjects from 0, so that like matches are equal.

import { isIndex, LENGTH } from "../core/fields.ts";
import type { Value } from "../core/program.ts";
import type { AccessPaths } from "./access-paths.ts";
import type { Domain, Projection } from "./domain.ts";
import { operandsOf, outcomeKey, renumber, subjectsOf, type Guard, type Outcome } from "./guards.ts";
import { and, atom, formulaKey, substitution } from "./logic/formula.ts";

/** How many values the context of a match may bring in beside the match's own. */
const MAX_CONTEXT_SUBJECTS = 64;

/** A subject, or an object on the way to one. An object comes before its fields. */
export interface Slot {
  readonly domain: Domain;
  readonly load?: SlotLoad;
}

export interface SlotLoad {
  readonly object: number;
  readonly field: string;
  readonly projection: Projection;
  /** It was read from the same alternative of its object as the other tied fields. */
  readonly tied: boolean;
  /** For an element, the slot of the length that the array had at the time. */
  readonly length: number | undefined;
}

/** Guards over slots, with nothing left of where they stand in the program. */
export interface Problem {
  readonly slots: readonly Slot[];
  readonly guards: readonly Guard[];
  /** Equal just for equal problems. */
  readonly key: string;
}

/** The conjuncts of `context` that say something of `seeds`, perhaps by way of other values. */
export function relevant(paths: AccessPaths, context: readonly Guard[], seeds: readonly Value[]): Guard {
  if (context.length === 0) return true;
  const anchors = new Set(seeds.map((seed) => paths.anchor(seed)));
  const kept = new Set(seeds);
  const isAnchored = (value: Value): boolean => paths.chain(value).some((object) => anchors.has(object));
  const pending = new Map(context.map((conjunct) => [conjunct, subjectsOf([conjunct])]));
  for (let size = -1; size !== pending.size;) {
    size = pending.size;
    for (const [conjunct, subjects] of pending) {
      if (conjunct !== false && !subjects.some(isAnchored)) continue;
      pending.delete(conjunct);
      for (const subject of subjects) {
        if (kept.size >= seeds.length + MAX_CONTEXT_SUBJECTS) break;
        kept.add(subject);
        anchors.add(paths.anchor(subject));
      }
    }
  }
  // In negation normal form, to put `true` for an atom can only add solutions.
  const weaken = substitution(
    (outcome: Outcome): Guard => !operandsOf(outcome).every((value) => kept.has(value)) || atom(outcome),
  );
  return weaken(and(context.filter((conjunct) => !pending.has(conjunct))));
}

/** `guards` with each of `values` replaced by its index. */
export function renumbered(guards: readonly Guard[], values: readonly Value[]): Guard[] {
  const slots = new Map(values.map((value, slot) => [value, slot]));
  return guards.map(substitution((outcome: Outcome) => atom(renumber(outcome, (value) => slots.get(value)!))));
}

/** The problem that `guards` pose, and the value in each of its slots. */
export function pose(paths: AccessPaths, guards: readonly Guard[]): { problem: Problem; values: readonly Value[] } {
  const values = [...new Set(subjectsOf(guards).flatMap((subject) => paths.chain(subject)))].toSorted((a, b) => a - b);
  const loads = values.map((value) => paths.load(value));
  const slots = values.map((value, slot): Slot => {
    const load = loads[slot];
    if (!load) return { domain: paths.domain(value) };
    // An object may change its alternative, so fields that can change are tied only as they were at one moment.
    const latest = loads.findLastIndex((other) => other?.object === load.object && !paths.isStable(other.field));
    const length = isIndex(load.field)
      ? loads.findIndex(
          (other, index) =>
            other?.object === load.object && other.field === LENGTH && paths.isQuiet(value, values[index]!),
        )
      : -1;
    const projection = paths.projection(load);
    const tied = paths.isStable(load.field) || paths.isQuiet(value, values[latest]!);
    const object = values.indexOf(load.object);
    return {
      domain: projection.domain,
      load: { object, field: load.field, projection, tied, length: length < 0 ? undefined : length },
    };
  });
  const own = renumbered(guards, values);
  const keys = slots.map(({ domain, load }) =>
    load ? `${domain.id} ${load.object} ${load.tied} ${load.length} ${JSON.stringify(load.field)}` : domain.id,
  );
  return { problem: { slots, guards: own, key: `${keys.join()}|${formulaKey(own, outcomeKey)}` }, values };
}
