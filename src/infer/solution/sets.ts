// Small ways to make and connect sets of values.

import { SetVariable } from "../../solve/graph.ts";
import type { Trail } from "../constraints/operations.ts";
import { advance, type Fact, type Family, type ValueSet } from "./objects.ts";
import type { World } from "./world.ts";

/** `family` is that of the merged object to which the set belongs. */
export const newSet = (family?: Family): ValueSet => new SetVariable(family);

/** The owner of a set that must hold the objects themselves, however many shapes they have. */
export const REGISTER = {};

export const newRegister = (): ValueSet => new SetVariable(REGISTER);

export function setOf(world: World, fact: Fact): ValueSet {
  const set = newSet();
  world.graph.add(set, fact);
  return set;
}

export function connect({ graph }: World, from: ValueSet, to: ValueSet, trail?: Trail): void {
  graph.listen(from, trail ? (fact) => graph.add(to, advance(fact, fact.value, trail)) : to);
}

/** The set of what the field holds in any of the objects. */
export function fieldOf(world: World, objects: ValueSet, field: string): ValueSet {
  const to = newSet();
  world.graph.listen(objects, (object) => world.load(object, field, to));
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
