// What declared types say of a problem's slots together: a field has the type that its object's alternative gives it.

import { ITERATED } from "../../core/fields.ts";
import type { Alternative, Type } from "../../core/types.ts";
import type { Domains } from "../cells/domain.ts";
import { isPoint, type Partition } from "../cells/partition.ts";
import type { Space } from "../cells/space.ts";
import { subjectsOf, type Guard } from "../guards.ts";
import { all, BOTTOM, cell, member, some, type Cells, type Constraint } from "../logic/constraint.ts";
import { atom } from "../logic/formula.ts";
import type { Problem, Slot, SlotLoad } from "../trees/slice.ts";

/** The test that an array is long enough to have the element that a slot holds. */
export function boundOf({ load }: Slot): Guard {
  if (load?.length === undefined) return true;
  return atom({
    subject: load.length,
    test: { is: "bounded", operator: ">", value: Number(load.field) },
    expect: false,
  });
}

/** Fields come before their objects, which is the order in which a solution is easiest to guess. */
export function ties({ slots, guards }: Problem, space: Space, domains: Domains, everySlot: boolean): Constraint {
  const constrained = new Set(subjectsOf(guards));
  const varying = slots.flatMap(({ load }) => (load?.tied && load.projection.varies ? [load.object] : []));
  const constraints = slots.map((slot, variable) => {
    const { load } = slot;
    if (!load) return true;
    const bound = withinBounds(slot, variable, slots, space, domains);
    // An object that only one field speaks of can have whichever alternative suits that field.
    const isShared = varying.indexOf(load.object) !== varying.lastIndexOf(load.object);
    if (!load.tied || !(everySlot || isShared || constrained.has(load.object))) return bound;
    constrained.add(variable);
    return all([tie(slot, load, variable, space), bound]);
  });
  return all(constraints.toReversed());
}

function tie({ domain }: Slot, { object, projection }: SlotLoad, variable: number, { partitions }: Space): Constraint {
  const owners = new Map<Type, Cells>();
  for (const [index, { origin }] of partitions[object]!.cells.entries()) {
    const type = projection.types[origin];
    if (type) owners.set(type, (owners.get(type) ?? 0n) | cell(index + 1));
  }
  const cellsOf = cellsByAlternative(domain.alternatives, partitions[variable]!);
  const cases = Array.from(owners, ([type, cells]) => {
    const allowed = type.alternatives.reduce((sum, alternative) => sum | (cellsOf.get(alternative) ?? 0n), 0n);
    return all([member(variable, allowed), member(object, cells)]);
  });
  return some([member(variable, BOTTOM), ...cases]);
}

function cellsByAlternative(alternatives: readonly Alternative[], { cells }: Partition): Map<Alternative, Cells> {
  const result = new Map<Alternative, Cells>();
  for (const [index, { origin }] of cells.entries()) {
    const alternative = alternatives[origin]!;
    result.set(alternative, (result.get(alternative) ?? 0n) | cell(index + 1));
  }
  return result;
}

/** An element below the length is there, and is `undefined` only if the type of the elements says so. */
function withinBounds(
  slot: Slot,
  variable: number,
  slots: readonly Slot[],
  space: Space,
  domains: Domains,
): Constraint {
  const { load } = slot;
  if (load?.length === undefined || !slots[load.length]!.domain.natural) return true;
  const elements = domains.project(slots[load.object]!.domain, ITERATED, false).domain;
  const mayBeUndefined = elements.constructors.some((one) => one.sort === "literal" && one.value === undefined);
  const missing = space.partitions[variable]!.where(({ constructor, sample }) =>
    mayBeUndefined ? constructor.sort === "absent" : isPoint(constructor) && sample === undefined,
  );
  return some([member(load.length, BOTTOM), space.interpret(boundOf(slot)), member(variable, ~missing)]);
}
