// Getters and setters: the calls that a read or a write of a field stands for.

import { EACH_FIELD, getterOf, setterOf } from "../../core/fields.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Models } from "./models.ts";
import type { HeapObject, ValueSet } from "./objects.ts";
import { fieldOf, newSet, once, setOf } from "./sets.ts";
import type { Slots } from "./slots.ts";
import type { World } from "./world.ts";

export class Accessors {
  private readonly setterArguments = new Map<ValueSet, ValueSet>();

  constructor(
    private readonly world: World,
    private readonly heap: Slots,
    private readonly models: Models,
  ) {}

  runGetters(object: HeapObject, field: string, initial: ValueSet): void {
    const { world } = this;
    world.graph.listen(this.heap.slot(object, getterOf(field)).all, (getter) => {
      const id = getter.value.kind === "object" ? getter.value.allocation.closure?.fn : undefined;
      if (id === undefined) return;
      // A getter may answer differently each time, as if the field had been written, unless it only gives a literal.
      const isConstant = world.program.functions[id]!.values.every(({ op }) => op === "literal" || op === "this");
      world.invoke(
        setOf(getter),
        this.heap.self(object),
        [],
        isConstant ? initial : this.heap.written(object, field),
        getter.origin,
      );
    });
  }

  /** A write that names no field may be to any that has a setter. */
  runSetters(object: HeapObject, field: string, from: ValueSet): void {
    const { world } = this;
    const { entries, closure, model } = object.allocation;
    const hasClass = closure ? closure.class : object.class && !this.models.isModelled(object.class);
    const mayInherit = hasClass || model === "Object";
    for (const name of mayInherit ? world.program.setters : entries.map((entry) => entry.field)) {
      if (!world.program.setters.has(name)) continue;
      const setters = this.heap.slot(object, setterOf(name)).all;
      const run = once(() => {
        const [given, to] = [
          field === EACH_FIELD ? fieldOf(world, from, name) : from,
          this.setterArgument(object, name),
        ];
        world.narrow(given, Refinement.present, to);
      });
      world.graph.listen(setters, ({ value }) => (value.kind === "object" ? run() : undefined));
    }
  }

  /** All writes to one field of one object share one call of its setter, which may itself be among the writers. */
  setterArgument(object: HeapObject, field: string): ValueSet {
    const { world } = this;
    const setters = this.heap.slot(object, setterOf(field)).all;
    let given = this.setterArguments.get(setters);
    if (given === undefined) {
      const args = [(given = newSet())];
      this.setterArguments.set(setters, given);
      world.graph.whenInhabited(given, () =>
        world.invoke(setters, this.heap.self(object), args, undefined, object.allocation.origin),
      );
    }
    return given;
  }
}
