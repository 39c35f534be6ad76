// A call's arguments, as the inputs of its callee.

import { ANY_FIELD, ITERATED, LENGTH } from "../../core/fields.ts";
import type { FnId } from "../../core/program.ts";
import { NO_TAGS } from "../constraints/allocations.ts";
import type { Allocation, CallSite, Inputs } from "../constraints/operations.ts";
import { passedTo } from "../constraints/summaries.ts";
import { Scalar } from "../values.ts";
import type { Input } from "./contexts.ts";
import { originate, type ValueSet } from "./objects.ts";
import { fieldOf, setOf } from "./sets.ts";
import type { World } from "./world.ts";

/** How many arguments of a spread keep their position in a `rest` array. */
const MAX_FORWARDED = 4;

export interface Arguments {
  readonly site: Omit<CallSite, "call">;
  readonly args: readonly ValueSet[];
  readonly spread: ValueSet | undefined;
}

export function inputsOf(
  world: World,
  call: Arguments,
  id: FnId,
  layout: Inputs,
  self: ValueSet | undefined,
  captures: readonly ValueSet[],
): Input[] {
  const { site, args, spread } = call;
  const fn = world.program.functions[id]!;
  const { parameters, rests, captures: captured } = layout;
  const missing = (): ValueSet => setOf(world, originate(Scalar.undefined, { span: site.span, note: "left out" }));
  const trail = (index: number): Input["trail"] => {
    const step = passedTo(fn, site, index);
    return step && { step };
  };
  const argument = (index: number): ValueSet =>
    args[index] ?? (spread ? fieldOf(world, spread, String(index - args.length)) : missing());
  return [
    { values: () => self ?? missing() },
    ...Array.from({ length: parameters }, (_, index) => ({ values: () => argument(index), trail: trail(index) })),
    ...rests.map((index) => ({ values: () => restArray(world, call, index, argument), trail: trail(index) })),
    ...captures.slice(0, captured).map((set) => ({ values: () => set })),
  ];
}

function restArray(
  world: World,
  { site, args, spread }: Arguments,
  from: number,
  argument: (index: number) => ValueSet,
): ValueSet {
  const origin = { span: site.span, note: "built" };
  const given = args.slice(from);
  const placed = Array.from({ length: spread ? MAX_FORWARDED : given.length }, (_, index) => argument(from + index));
  const all = spread ? [...given, fieldOf(world, spread, ITERATED)] : [];
  const length = !spread ? world.focus.scalar(given.length) : Scalar.computed(given.length > 0 ? "count" : "number");
  const entries: Allocation["entries"] = [
    ...all.map((_, part) => ({ field: ANY_FIELD, part })),
    ...placed.map((_, index) => ({ field: String(index), part: all.length + index })),
    { field: LENGTH, part: { scalar: length, origin } },
  ];
  const allocation = {
    shape: "Array ",
    entries,
    tags: NO_TAGS,
    model: "Array",
    closure: undefined,
    origin,
    positional: spread !== undefined,
  };
  return setOf(world, world.allocate(allocation, [...all, ...placed]));
}
