// Calls that code which is not analysed may make of the functions that it has got hold of.

import { cached } from "../../core/cached.ts";
import type { Fn, FnId } from "../../core/program.ts";
import { LIMIT, OUTSIDE, type Source } from "../values.ts";
import type { Context, Contexts } from "./contexts.ts";
import type { Escapes } from "./escapes.ts";
import type { Fact, HeapObject } from "./objects.ts";
import { connect } from "./sets.ts";
import type { World } from "./world.ts";

export class Callbacks {
  private readonly callers = new Map<FnId, Set<Source>>();
  private readonly offered = new Map<Source, Set<HeapObject>>();

  constructor(
    private readonly world: World,
    private readonly contexts: Contexts,
    private readonly escapes: Escapes,
  ) {}

  invokeFromOutside(callee: Fact<HeapObject>, receiver: Fact | undefined, by: Source): void {
    const { world } = this;
    const closure = callee.value.allocation.closure!;
    const fn = world.program.functions[closure.fn]!;
    if (
      closure.class &&
      (fn.span.source.model || (by !== LIMIT && !world.program.classes.get(closure.class.info)!.constructible))
    )
      return;
    const context = this.contexts.named(fn.id, "escaped");
    const { inputs, scheme } = this.contexts.body(fn.id);
    const callers = cached(this.callers, fn.id, () => new Set<Source>());
    const isNew = !callers.has(by);
    callers.add(by);
    // What the outside may pass covers what a widened call may.
    const supplies = by === OUTSIDE || !callers.has(OUTSIDE);
    if (isNew && supplies) this.supplyFromOutside(fn, context, () => by);
    if (isNew) this.escapes.escapeAll(context[scheme.inputs]!, by);
    const offered = cached(this.offered, closure.class ? by : OUTSIDE, () => new Set<HeapObject>());
    if (!offered.has(callee.value.base)) {
      offered.add(callee.value.base);
      const used = this.contexts.usedBy(scheme);
      for (let index = 0; index < inputs.captures; index++) {
        const input = scheme.inputs - inputs.captures + index;
        if (used.includes(input)) connect(world, callee.value.operands[index]!, context[input]!);
      }
      if (closure.class) {
        const instance = this.escapes.instantiate(callee, { span: fn.span, note: "constructed from outside" });
        instance.value.extensible = by !== LIMIT;
        world.graph.add(context[0]!, instance);
        world.escape(instance, by);
      }
    }
    if (!this.contexts.usedBy(scheme).includes(0)) return;
    const self = fn.values.find(({ op }) => op === "this");
    if (receiver) world.graph.add(context[0]!, receiver);
    else if (!closure.class && (self?.type !== undefined || !world.precision.thorough))
      world.fromOutside(
        world.focus.isNear(fn.id) ? self?.type : undefined,
        by,
        { span: fn.span, note: "given as this" },
        context[0]!,
      );
  }

  /** Gives each parameter any value of its declared type. */
  supplyFromOutside(fn: Fn, context: Context, sourceOf: (parameter: number) => Source): void {
    const { inputs, scheme } = this.contexts.body(fn.id);
    const used = this.contexts.usedBy(scheme);
    for (const each of fn.values) {
      if (each.op !== "parameter" && each.op !== "rest") continue;
      const input = 1 + (each.op === "rest" ? inputs.parameters + inputs.rests.indexOf(each.index) : each.index);
      const origin = { span: each.span, note: `passed to ${fn.named ? fn.name : "a callback"} from outside` };
      if (used.includes(input))
        this.world.fromOutside(
          this.world.focus.isNear(fn.id) ? each.type : undefined,
          sourceOf(each.index),
          origin,
          context[input]!,
        );
    }
  }
}
