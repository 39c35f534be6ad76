// The solution for one call of a function, with any arguments of its declared types.

import type { Fn, Instruction, Program } from "../../core/program.ts";
import { type Span, textOf } from "../../core/source.ts";
import type { TypeRef } from "../../core/types.ts";
import type { Coverage, Obligation } from "../../coverage/index.ts";
import type { Trail } from "../constraints/operations.ts";
import { Focus } from "../focus.ts";
import type { Precision } from "../precision.ts";
import { advance, type Fact, originate, type ValueSet } from "../solution/objects.ts";
import { newSet } from "../solution/sets.ts";
import { Solution } from "../solution/solution.ts";
import { type Violation, violations } from "../verdicts/violations.ts";
import { Place } from "./places.ts";
import { receiverOf } from "./receivers.ts";

export class Trial extends Solution {
  /** In the order in which they are shown. */
  readonly arguments: Place[] = [];
  /** How many of the probes stem from the top levels of the modules, and not from the call. */
  private earlier = 0;

  constructor(program: Program, coverage: Coverage, precision: Precision) {
    super(program, new Focus(program, coverage, precision, true), precision);
  }

  /** Gives the function's result. */
  call(fn: Fn): ValueSet {
    this.settle();
    this.earlier = this.probes.length;
    const context = this.contexts.named(fn.id, "described");
    const { inputs, scheme } = this.contexts.body(fn.id);
    const places = fn.parameters.map(({ name, value }, index) =>
      // A destructured parameter has no name that a path could start with.
      this.place(name.includes(" ") ? `arguments[${index}]` : name, fn.values[value]!),
    );
    const others = Place.ofArgument(this.program.types, "arguments", this.program.types.any, fn.span);
    this.callbacks.supplyFromOutside(fn, context, (index) => places[index] ?? others);
    for (const each of fn.values) {
      if (each.op === "this") this.supplyReceiver(fn, each, context[0]!);
      if (each.op === "capture")
        this.supply(captureName(each), each, context[scheme.inputs - inputs.captures + each.index]!);
    }
    this.settle();
    return context[scheme.inputs]!;
  }

  /** Adds any value of the declared type, as one more argument. */
  supply(name: string, declared: Declared, to: ValueSet): void {
    this.fromOutside(declared.type, this.place(name, declared), { span: declared.span, note: "" }, to);
  }

  /** The violations in every copy of a body, and those in the copies that the call alone has led to. */
  violations(): Record<"all" | "own", Map<Obligation, Violation>> {
    const all = violations(this);
    this.probes.splice(0, this.earlier);
    this.earlier = 0;
    return { all, own: violations(this) };
  }

  /** What is read from a place in an argument comes from a place of its own. */
  override load(object: Fact, field: string, to: ValueSet, trail?: Trail): void {
    const place = object.value.kind === "outside" ? object.value.source : undefined;
    if (!(place instanceof Place) || object.origin.span !== place.argument.span)
      return super.load(object, field, to, trail);
    const held = newSet();
    super.load(object, field, held, trail);
    this.graph.listen(held, (fact) => {
      const { value } = fact;
      if (value.kind !== "outside" || value.source !== place) return this.graph.add(to, fact);
      this.graph.add(
        to,
        advance(fact, this.outsides.of(value.type, place.child(field), value.refinement, value.narrowed)),
      );
    });
  }

  private supplyReceiver(fn: Fn, self: Instruction, to: ValueSet): void {
    const receiver = receiverOf(this, fn, self);
    if (receiver === undefined) return this.supply("this", self, to);
    const fact = originate(receiver.object, { span: fn.span, note: "" });
    this.graph.add(to, fact);
    for (const [field, member] of receiver.fields) {
      const held = newSet();
      this.supply(`this.${field}`, member, held);
      this.store(fact, field, held, true);
    }
  }

  private place(name: string, { type, span }: Declared): Place {
    const { types } = this.program;
    const place = Place.ofArgument(types, name, type === undefined ? types.any : types.of(type), span);
    this.arguments.push(place);
    return place;
  }
}

interface Declared {
  readonly type: TypeRef | undefined;
  readonly span: Span;
}

/** A capture stands at the variable's first use, or at the inner function that uses it. */
function captureName({ span }: Instruction): string {
  const text = textOf(span);
  return /^[\w$]+$/.test(text) ? text : "a captured variable";
}
