// A call's arguments, as the inputs of its callee.

import { ANY_FIELD, ITERATED, LENGTH } from "../../core/fields.ts";
import type { FnId } from "../../core/program.ts";
import { append, type Few } from "../../solve/few.ts";
import { NO_TAGS } from "../constraints/allocations.ts";
import { type Allocation, type Inputs, passedTo, type Site, type Trail } from "../constraints/operations.ts";
import { Scalar, type Source } from "../values.ts";
import type { Entry } from "./contexts.ts";
import { type Frame, type HeapObject, originate, type ValueSet } from "./objects.ts";
import { fieldOf, setOf } from "./sets.ts";
import type { World } from "./world.ts";

/** How many arguments of a spread keep their position in a `rest` array. */
const MAX_FORWARDED = 4;

/** One copy of a call. */
export class Invocation {
  /** The functions that it has reached so far. Most calls reach one, and have no need of a map. */
  target: HeapObject | undefined = undefined;
  link: Link | undefined = undefined;
  links: Map<HeapObject | FnId, Link> | undefined = undefined;
  /** The sources of outside code, and the sets of concealed receivers, that it has reached so far. */
  reached: Few<Source | ValueSet> = undefined;

  constructor(
    readonly site: Site,
    readonly frame: Frame,
    readonly construct: boolean,
    readonly receiver: ValueSet | undefined,
    readonly args: readonly ValueSet[],
    readonly spread: ValueSet | undefined,
    readonly to: ValueSet | undefined,
  ) {}

  /** Notes that it has reached this. False if it had already. */
  reaches(place: Source | ValueSet): boolean {
    const { reached } = this;
    if (reached === place || (Array.isArray(reached) && reached.includes(place))) return false;
    this.reached = append(reached, place);
    return true;
  }
}

/** What a call gives one of its targets, beside the arguments. */
export interface Link {
  readonly self: ValueSet | undefined;
  readonly captures: readonly ValueSet[];
}

/** The inputs that a call gives one function. */
export class Passing implements Entry {
  readonly site: Site;
  readonly frame: Frame;

  constructor(
    private readonly world: World,
    private readonly call: Invocation,
    readonly fn: FnId,
    private readonly layout: Inputs,
    private readonly link: Link,
    readonly to: ValueSet | undefined,
    readonly setsTag: boolean,
  ) {
    this.site = call.site;
    this.frame = call.frame;
  }

  input(index: number): ValueSet {
    const { parameters, rests } = this.layout;
    if (index === 0) return this.link.self ?? missing(this.call);
    if (index <= parameters) return argument(this.world, this.call, index - 1);
    const rest = rests[index - 1 - parameters];
    if (rest !== undefined) return restArray(this.world, this.call, rest);
    return this.link.captures[index - 1 - parameters - rests.length]!;
  }

  trail(index: number): Trail | undefined {
    const { parameters, rests } = this.layout;
    const position = index <= parameters ? index - 1 : rests[index - 1 - parameters];
    const step =
      position === undefined ? undefined : passedTo(this.world.program.functions[this.fn]!, this.site, position);
    return step && { step };
  }
}

function missing({ site }: Invocation): ValueSet {
  return setOf(originate(Scalar.undefined, { span: site.span, note: "left out" }));
}

function argument(world: World, call: Invocation, index: number): ValueSet {
  const { args, spread } = call;
  return args[index] ?? (spread ? fieldOf(world, spread, String(index - args.length)) : missing(call));
}

function restArray(world: World, call: Invocation, from: number): ValueSet {
  const { site, args, spread } = call;
  const origin = { span: site.span, note: "built" };
  const given = args.slice(from);
  const placed = Array.from({ length: spread ? MAX_FORWARDED : given.length }, (_, index) =>
    argument(world, call, from + index),
  );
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
  return setOf(world.allocate(allocation, [...all, ...placed]));
}
