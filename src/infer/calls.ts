// Calls: finding the functions that one may reach, as their values arrive, and handing each its inputs.

import { cached } from "../core/cached.ts";
import { ANY_FIELD, CONTENT, ITERATED, KEY, LENGTH } from "../core/fields.ts";
import type { Closure, Fn, FnId } from "../core/program.ts";
import { textOf } from "../core/source.ts";
import { ALL, NULLISH, OBJECTS, Refinement, Sort } from "../solve/refinement.ts";
import { NO_TAGS } from "./allocations.ts";
import type { Context, Contexts, Input } from "./contexts.ts";
import type { Escapes } from "./escapes.ts";
import type { Heap } from "./heap.ts";
import type { Models } from "./models.ts";
import { advance, type Fact, type Frame, type HeapObject, originate, type ValueSet } from "./objects.ts";
import type { Allocation, CallSite, Step } from "./operations.ts";
import type { Outsides } from "./outside.ts";
import { connect, fieldOf, newSet, setOf } from "./sets.ts";
import { passedTo } from "./summaries.ts";
import { LIMIT, type Outside, OUTSIDE, Scalar, type Source } from "./values.ts";
import type { World } from "./world.ts";

/** A call with more targets than this is no longer kept apart from its other copies. */
const MAX_TARGETS = 8;
/** How many arguments of a spread keep their position in a `rest` array. */
const MAX_FORWARDED = 4;

const MUTATORS = new Map([
  ...["push", "unshift", "splice", "fill"].map((name): [string, string[]] => [name, [ANY_FIELD, LENGTH]]),
  ...["pop", "shift"].map((name): [string, string[]] => [name, [LENGTH]]),
  ...["set", "add"].map((name): [string, string[]] => [name, [KEY, CONTENT]]),
]);

/** One copy of a call. */
export interface Invocation {
  readonly site: Omit<CallSite, "call">;
  readonly frame: Frame;
  readonly construct: boolean;
  readonly receiver: ValueSet | undefined;
  readonly args: readonly ValueSet[];
  readonly spread: ValueSet | undefined;
  readonly to: ValueSet | undefined;
  /** The functions that it has reached so far. */
  links?: Map<HeapObject | FnId, Link>;
  /** The sources of outside code, and the sets of concealed receivers, that it has reached so far. */
  reached?: Set<Source | ValueSet>;
}

/** What a call gives one of its targets, beside the arguments. */
interface Link {
  readonly self: ValueSet | undefined;
  readonly captures: readonly ValueSet[];
}

const objects = Refinement.of({ sorts: OBJECTS });

export class Calls {
  private readonly shared = new Map<Invocation["site"], { one: Invocation; targets: ValueSet }>();
  private readonly callers = new Map<FnId, Set<Source>>();
  private readonly offered = new Map<Source, Set<HeapObject>>();

  constructor(
    private readonly world: World,
    private readonly contexts: Contexts,
    private readonly heap: Heap,
    private readonly models: Models,
    private readonly outsides: Outsides,
    private readonly escapes: Escapes,
  ) {}

  callStatic(call: Invocation, fn: FnId): void {
    this.contexts.call(fn, this.inputs(call, fn, undefined, []), call.to, call);
  }

  callValues(call: Invocation, callees: ValueSet): void {
    let count = 0;
    this.world.graph.listen(callees, (callee) => {
      if (++count <= MAX_TARGETS) this.reach(call, callee, undefined);
      else if (count === MAX_TARGETS + 1) this.joinShared(call, callees);
    });
  }

  /** All copies of a call with many targets go through one set of variables, so that each target is linked once. */
  private joinShared(call: Invocation, callees: ValueSet): void {
    const { world } = this;
    const shared = cached(this.shared, call.site, () => {
      const fresh = (set: ValueSet | undefined): ValueSet | undefined => set && newSet();
      const { site, construct, receiver, args, spread } = call;
      const frame = { fn: call.frame.fn, calls: [], unfolded: { within: undefined, depth: 1, fuel: { left: 0 } } };
      const one = {
        site,
        frame,
        construct,
        receiver: fresh(receiver),
        args: args.map(() => newSet()),
        spread: fresh(spread),
        to: newSet(),
      };
      const targets = newSet();
      world.graph.listen(targets, (callee) => this.reach(one, callee, undefined));
      return { one, targets };
    });
    const { one, targets } = shared;
    const pairs = [
      [callees, targets],
      [call.receiver, one.receiver],
      [call.spread, one.spread],
      [one.to, call.to],
      ...call.args.map((arg, index) => [arg, one.args[index]]),
    ];
    for (const [from, to] of pairs) if (from && to) connect(world, from, to);
  }

  /** Each method is called on just the receivers that have it. */
  callMethod(call: Invocation, name: string, receivers: ValueSet): void {
    const { graph } = this.world;
    graph.listen(receivers, (receiver) => {
      const { value } = receiver;
      if (value.kind === "outside") return this.callOutsideMethod(call, name, receiver as Fact<Outside>);
      if (value.kind === "scalar") return this.callPrimitiveMethod(call, name, receiver, value.refinement);
      const isPlatform = this.models.inheritsFromModel(value);
      this.dispatch(call, this.heap.slot(value, name).all, receiver, isPlatform ? OUTSIDE : undefined);
    });
  }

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
        if (used.has(input)) connect(world, callee.value.operands[index]!, context[input]!);
      }
      if (closure.class) {
        const instance = this.instantiate(callee, { span: fn.span, note: "constructed from outside" });
        instance.value.extensible = by !== LIMIT;
        world.graph.add(context[0]!, instance);
        world.escape(instance, by);
      }
    }
    if (!this.contexts.usedBy(scheme).has(0)) return;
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
      if (used.has(input))
        this.world.fromOutside(
          this.world.focus.isNear(fn.id) ? each.type : undefined,
          sourceOf(each.index),
          origin,
          context[input]!,
        );
    }
  }

  private dispatch(call: Invocation, methods: ValueSet, receiver: Fact, ifAbsent: Source | undefined): void {
    this.world.graph.listen(methods, (method) => {
      if (method.value !== Scalar.absent) this.reach(call, method, receiver);
      else if (ifAbsent) this.leave(call, ifAbsent, receiver);
    });
  }

  private callPrimitiveMethod(call: Invocation, name: string, receiver: Fact, refinement: Refinement): void {
    const isText =
      (refinement.sorts & Sort.string) !== 0 || [...refinement.exceptions].some((each) => typeof each === "string");
    if (isText && name in String.prototype) this.dispatch(call, this.models.method("String", name), receiver, OUTSIDE);
    else if (refinement.sorts & ALL & ~NULLISH || refinement.exceptions.size > 0) {
      if (name in Number.prototype || name === "@@iterator") this.leave(call, OUTSIDE, undefined);
    }
  }

  /** An outside array, Map or the like still behaves as the platform says. */
  private callOutsideMethod(call: Invocation, name: string, receiver: Fact<Outside>): void {
    const { value } = receiver;
    const models = new Set<string | undefined>();
    for (const { constructor } of value.type.alternatives) {
      const isNullish =
        constructor.sort === "absent" || (constructor.sort === "literal" && (constructor.value ?? null) === null);
      if (isNullish || value.refinement.admits(constructor) === false) continue;
      const isText =
        constructor.sort === "string" || (constructor.sort === "literal" && typeof constructor.value === "string");
      const info =
        constructor.sort === "object" && this.models.isModelled(constructor.class) ? constructor.class : undefined;
      models.add(value.type.opaque ? undefined : isText ? "String" : info?.name);
    }
    for (const model of models) {
      if (model === undefined) {
        this.leave(call, value.source, undefined);
        this.mutate(call, name, value);
      } else {
        const only =
          model === "String"
            ? Refinement.of({ sorts: Sort.string })
            : Refinement.of({ sorts: Sort.object, classes: [this.world.program.builtinClass(model)] });
        this.dispatch(
          call,
          this.models.method(model, name),
          advance(receiver, this.outsides.narrow(value, only) ?? value),
          value.source,
        );
      }
    }
    for (const instances of this.escapes.concealedIn(value, name)) {
      if ((call.reached ??= new Set()).has(instances)) continue;
      call.reached.add(instances);
      this.callMethod(call, name, instances);
    }
  }

  /** A value of no known class may be a collection that has escaped, and then these methods change it. */
  private mutate({ site }: Invocation, method: string, { source }: Outside): void {
    for (const field of MUTATORS.get(method) ?? []) {
      const values = newSet();
      this.world.fromOutside(undefined, source, { span: site.span, note: "added to a collection that has escaped" }, values);
      this.outsides.store(this.outsides.anything(source), field, values);
    }
  }

  private reach(call: Invocation, callee: Fact, receiver: Fact | undefined): void {
    const { value } = callee;
    if (value.kind === "outside") {
      const isCallable = value.type.alternatives.some(
        ({ constructor }) =>
          (constructor.sort === "function" || constructor.sort === "object") &&
          value.refinement.admits(constructor) !== false,
      );
      return isCallable ? this.leave(call, value.source, receiver) : undefined;
    }
    if (value.kind === "scalar" || value.allocation.closure === undefined) return;
    const { closure } = value.allocation;
    const links = (call.links ??= new Map<HeapObject | FnId, Link>());
    let link = links.get(value.base);
    if (link === undefined) {
      // Past a few targets, the closures of one function share a link, and so their captures.
      const isShared = links.size >= this.world.precision.closures && !call.construct && !closure.class;
      link = isShared ? links.get(closure.fn) : undefined;
      if (link === undefined) {
        const captures = isShared ? value.operands.map(() => newSet()) : value.operands;
        const made = (link = { self: receiver ? newSet() : call.receiver, captures });
        if (isShared) links.set(closure.fn, made);
        this.world.graph.defer(() => this.link(call, callee as Fact<HeapObject>, closure, made));
      }
      if (isShared) link.captures.forEach((set, index) => connect(this.world, value.operands[index]!, set));
      links.set(value.base, link);
    }
    if (receiver && link.self) this.world.graph.add(link.self, receiver);
  }

  private link(call: Invocation, callee: Fact<HeapObject>, closure: Closure, { self, captures }: Link): void {
    const { world } = this;
    const { site, frame } = call;
    let { to } = call;
    const setsTag =
      closure.class !== undefined &&
      !call.construct &&
      self !== undefined &&
      this.models.hasTagField(closure.class.info);
    // A class that is called without `new` is a component in JSX, or a built-in such as `Error`.
    if (call.construct || (closure.class && self === undefined)) {
      const instance = this.instantiate(callee, { span: site.span, note: "built" });
      instance.value.frame = frame;
      self = setOf(world, instance);
      if (to) {
        const [result, returned] = [to, newSet()];
        world.graph.add(result, instance);
        world.narrow(returned, objects, (fact) => world.graph.add(result, fact));
        to = returned;
      }
    }
    this.contexts.call(closure.fn, this.inputs(call, closure.fn, self, captures), to, { site, frame, setsTag });
  }

  private instantiate(constructor: Fact<HeapObject>, origin: Step): Fact<HeapObject> {
    const instance = this.models.instantiate(constructor, origin);
    this.escapes.callImplicitMethods(instance);
    return instance;
  }

  /** A call of code that is not analysed: it gets all that it is given, and returns any value of the declared type. */
  private leave(call: Invocation, source: Source, receiver: Fact | undefined): void {
    const { world } = this;
    const { site, args, spread, to } = call;
    if (receiver) world.escape(receiver, source);
    if ((call.reached ??= new Set()).has(source)) return;
    call.reached.add(source);
    for (const given of [...args, spread, call.receiver]) if (given) this.escapes.escapeAll(given, source);
    const callee = /^(?:new\s+)?[\w$.]{1,60}/.exec(
      textOf({ ...site.span, end: Math.min(site.span.end, site.span.start + 400) }),
    )?.[0];
    if (to) world.fromOutside(site.type, source, { span: site.span, note: `returned from ${callee ?? "outside"}` }, to);
  }

  private inputs(call: Invocation, id: FnId, self: ValueSet | undefined, captures: readonly ValueSet[]): Input[] {
    const { world } = this;
    const { site, args, spread } = call;
    const fn = world.program.functions[id]!;
    const { parameters, rests, captures: captured } = this.contexts.body(id).inputs;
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
      ...rests.map((index) => ({ values: () => this.restArray(call, index, argument), trail: trail(index) })),
      ...captures.slice(0, captured).map((set) => ({ values: () => set })),
    ];
  }

  private restArray({ site, args, spread }: Invocation, from: number, argument: (index: number) => ValueSet): ValueSet {
    const { world } = this;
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
}
