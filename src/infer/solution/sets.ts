// Small ways to make and connect sets of values.

import { Edge, SetVariable } from "../../solve/graph.ts";
import type { Trail } from "../constraints/operations.ts";
import type { Fact, Family, ValueSet } from "./objects.ts";
import type { World } from "./world.ts";

/** `family` is that of the merged object to which the set belongs. */
export const newSet = (family?: Family): ValueSet => new SetVariable(family);

/** The owner of a set that must hold the objects themselves, however many shapes they have. */
export const REGISTER = {};

export const newRegister = (): ValueSet => new SetVariable(REGISTER);

/** The owner of a set that takes its values from one other alone, and so cannot outgrow that. */
export const PART = {};
export const newPart = (): ValueSet => new SetVariable(PART);

/** The bits of a set's marks. Those above them count its objects. */
export const Mark = {
  /** It has every value of that source. */
  allOutside: 1,
  allLimit: 2,
  someOutside: 4,
  /** All that it holds escapes in that way. */
  escapesOutside: 8,
  escapesLimit: 16,
  oneObject: 32,
} as const;

export const NO_SETS: readonly ValueSet[] = [];

export const setOf = (fact: Fact): ValueSet => SetVariable.constant(fact);

export function connect({ graph }: Pick<World, "graph">, from: ValueSet, to: ValueSet, trail?: Trail): void {
  graph.listen(from, trail ? new Edge(to, trail, undefined) : to);
}

/** A standing read of one field. */
export class Load {
  constructor(
    private readonly world: World,
    private readonly field: string,
    private readonly to: ValueSet,
    private readonly trail: Trail | undefined,
  ) {}

  receive(object: Fact): void {
    this.world.load(object, this.field, this.to, this.trail);
  }
}

/** A standing write to one field. */
export class Store {
  constructor(
    private readonly world: World,
    private readonly field: string,
    private readonly from: ValueSet,
    private readonly initial: boolean,
  ) {}

  receive(object: Fact): void {
    this.world.store(object, this.field, this.from, this.initial);
  }
}

/** The set of what the field holds in any of the objects. */
export function fieldOf(world: World, objects: ValueSet, field: string): ValueSet {
  const to = newSet();
  world.graph.listen(objects, new Load(world, field, to, undefined));
  return to;
}

export function fieldOfOne(world: World, object: Fact, field: string): ValueSet {
  const to = newSet();
  world.load(object, field, to);
  return to;
}

/** A function that runs `task` the first time that it is called. */
export function once(task: () => void): () => void {
  let done = false;
  return () => {
    if (done) return;
    done = true;
    task();
  };
}
