// Cuts guards down to what bears on one match, and numbers their subjects from 0, so that like matches are equal.

import { cached } from "../../core/cached.ts";
import { literalKey } from "../../core/constructors.ts";
import { isIndex, LENGTH } from "../../core/fields.ts";
import type { Value } from "../../core/program.ts";
import type { Domain, Projection } from "../cells/domain.ts";
import { operandsOf, outcomeKey, renumber, subjectsOf, type Guard, type Outcome } from "../guards.ts";
import { and, atom, formulaKey, substitution } from "../logic/formula.ts";
import type { AccessPaths, Sum } from "./access-paths.ts";

/** How many values the context of a match may bring in beside the match's own. */
const MAX_CONTEXT_SUBJECTS = 24;

/** A subject, or an object on the way to one. An object comes before its fields. */
export interface Slot {
  readonly domain: Domain;
  readonly load?: SlotLoad;
  /** Its operands are earlier slots. */
  readonly sum?: Sum;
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
export function relevant(paths: AccessPaths, context: readonly Guard[], tested: readonly Value[]): Guard {
  if (context.length === 0) return true;
  const variablesIn = (values: readonly Value[]): Value[] =>
    paths.withOperands(values).filter((value) => values.includes(value) || !paths.constant(value));
  const seeds = variablesIn(tested);
  const anchorOf = (value: Value): Value => paths.spelling(paths.anchor(value));
  const anchors = new Set(seeds.map(anchorOf));
  const kept = new Set(seeds);
  const isAnchored = (value: Value): boolean =>
    paths.chain(value).some((object) => anchors.has(paths.spelling(object)));
  const pending = new Map(context.map((conjunct) => [conjunct, variablesIn(subjectsOf([conjunct]))]));
  for (let size = -1; size !== pending.size;) {
    size = pending.size;
    for (const [conjunct, subjects] of pending) {
      if (conjunct !== false && !subjects.some(isAnchored)) continue;
      pending.delete(conjunct);
      for (const subject of subjects) {
        if (kept.size >= seeds.length + MAX_CONTEXT_SUBJECTS) break;
        kept.add(subject);
        anchors.add(anchorOf(subject));
      }
    }
  }
  // In negation normal form, to put `true` for an atom can only add solutions.
  const weaken = substitution(
    (outcome: Outcome): Guard => !operandsOf(outcome).every((value) => kept.has(value)) || atom(outcome),
  );
  return weaken(and(context.filter((conjunct) => !pending.has(conjunct))));
}

/** `guards` with each value replaced by its number. */
export function renumbered(guards: readonly Guard[], numbers: ReadonlyMap<Value, number>): Guard[] {
  return guards.map(substitution((outcome: Outcome) => atom(renumber(outcome, (value) => numbers.get(value)!))));
}

/** The problem that `guards` pose, and the slot of each value in it. */
export function pose(
  paths: AccessPaths,
  guards: readonly Guard[],
): { problem: Problem; slotOf: ReadonlyMap<Value, number> } {
  const involved = new Set(paths.withOperands(subjectsOf(guards)).flatMap((subject) => paths.chain(subject)));
  const slotOf = new Map<Value, number>();
  const values: Value[] = [];
  /** By the slot of their object, in order. */
  const reads = new Map<number, Read[]>();
  const sums = new Map<Value, Sum>();
  /** Constants, and sums of the same slots, by what they are. */
  const alike = new Map<string, number>();
  for (const value of [...involved].toSorted((a, b) => a - b)) {
    const [sum, constant] = [sumOver(paths.sum(value), slotOf), paths.constant(value)];
    const key = sum ? sumKey(sum) : constant && literalKey(constant.value);
    if (sum) sums.set(value, sum);
    if (key !== undefined) {
      slotOf.set(
        value,
        cached(alike, key, () => values.push(value) - 1),
      );
      continue;
    }
    const load = paths.load(value);
    const siblings = load ? cached(reads, slotOf.get(load.object)!, () => []) : [];
    const twin = load && siblings.find(({ field }) => field === load.field);
    const slot = twin && paths.mutability(load) === "readonly" ? twin.slot : values.push(value) - 1;
    slotOf.set(value, slot);
    if (load && slot !== twin?.slot) siblings.push({ value, slot, field: load.field });
  }
  const slots = values.map((value): Slot => {
    const load = paths.load(value);
    const object = load && slotOf.get(load.object)!;
    const own = load && slotLoad(paths, value, object!, reads.get(object!)!);
    return { domain: paths.domain(value), load: own, sum: sums.get(value) };
  });
  const own = renumbered(guards, slotOf);
  return {
    problem: { slots, guards: own, key: `${slots.map(slotKey).join()}|${formulaKey(own, outcomeKey)}` },
    slotOf,
  };
}

interface Read {
  readonly value: Value;
  readonly slot: number;
  readonly field: string;
}

function slotLoad(paths: AccessPaths, value: Value, object: number, siblings: readonly Read[]): SlotLoad {
  const load = paths.load(value)!;
  const { field } = load;
  // An object may change its alternative, so fields that can change are tied only as they were at one moment.
  const tied =
    paths.isStable(field) || paths.isQuiet(value, siblings.findLast((read) => !paths.isStable(read.field))!.value);
  const length = isIndex(field)
    ? siblings.find((read) => read.field === LENGTH && paths.isQuiet(value, read.value))
    : undefined;
  return { object, field, projection: paths.projection(load), tied, length: length?.slot };
}

/** The sum over slots, if each of its operands has one. */
function sumOver(sum: Sum | undefined, slotOf: ReadonlyMap<Value, number>): Sum | undefined {
  const operands = sum?.operands.map((operand) => slotOf.get(operand));
  return operands?.every((slot) => slot !== undefined) ? { operator: sum!.operator, operands } : undefined;
}

const sumKey = ({ operator, operands }: Sum): string =>
  `(${operator} ${(operator === "-" ? operands : operands.toSorted((a, b) => a - b)).join(" ")})`;

function slotKey({ domain, load, sum }: Slot): string {
  if (sum) return `${domain.id} ${sumKey(sum)}`;
  return load
    ? `${domain.id} ${load.object} ${load.tied} ${load.length} ${JSON.stringify(load.field)}`
    : `${domain.id}`;
}
