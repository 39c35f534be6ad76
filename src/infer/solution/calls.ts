// Calls: finding the functions that one may reach, as their values arrive, and handing each its inputs.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, CONTENT, KEY, LENGTH } from "../../core/fields.ts";
import type { Closure, FnId } from "../../core/program.ts";
import { type Span, textOf } from "../../core/source.ts";
import { ALL, NULLISH, OBJECTS, Refinement, Sort } from "../../solve/refinement.ts";
import { type CallSite, operandsOf, type Step } from "../constraints/operations.ts";
import { LIMIT, type Outside, OUTSIDE, Scalar, type Source } from "../values.ts";
import { Invocation, type Link, Passing } from "./arguments.ts";
import type { Contexts } from "./contexts.ts";
import type { Escapes } from "./escapes.ts";
import type { Heap } from "./heap.ts";
import type { Models } from "./models.ts";
import { advance, type Fact, type Frame, type HeapObject, type ValueSet } from "./objects.ts";
import type { Outsides } from "./outside.ts";
import { connect, newSet, setOf } from "./sets.ts";
import type { World } from "./world.ts";

/** A call with more targets than this is no longer kept apart from its other copies. */
const MAX_TARGETS = 8;
const MUTATORS = new Map([
  ...["push", "unshift", "splice", "fill"].map((name): [string, string[]] => [name, [ANY_FIELD, LENGTH]]),
  ...["pop", "shift"].map((name): [string, string[]] => [name, [LENGTH]]),
  ...["set", "add"].map((name): [string, string[]] => [name, [KEY, CONTENT]]),
]);

/** On an array, the type of what these return is only what their predicate claims. A widened value may be an array. */
const SIFTERS: ReadonlySet<unknown> = new Set(["filter", "find", "findLast"]);

interface Modelled {
  readonly model: string | undefined;
  readonly part: Outside;
}

const objects = Refinement.of({ sorts: OBJECTS });

const UNLINKED: Link = { self: undefined, captures: [] };

export class Calls {
  private readonly shared = new Map<Invocation["site"], { one: Invocation; targets: ValueSet }>();
  private readonly modelled = new Map<Outside, readonly Modelled[]>();

  constructor(
    private readonly world: World,
    private readonly contexts: Contexts,
    private readonly heap: Heap,
    private readonly models: Models,
    private readonly outsides: Outsides,
    private readonly escapes: Escapes,
  ) {}

  /** `reads` are the call's operands. */
  call(site: CallSite, reads: readonly ValueSet[], to: ValueSet | undefined, frame: Frame): void {
    const { callee, receiver, spread, args } = operandsOf(site, reads);
    const { construct, target, callee: name } = site.call;
    const call = new Invocation(site, frame, construct, callee && receiver, args, spread, to);
    if (target !== undefined) this.world.graph.defer(this.enter.bind(this, call, target, UNLINKED, to, false));
    else if (callee) this.callValues(call, callee);
    else this.callMethod(call, name as string, receiver!);
  }

  private enter(call: Invocation, fn: FnId, link: Link, to: ValueSet | undefined, setsTag: boolean): void {
    this.contexts.call(new Passing(this.world, call, fn, this.contexts.body(fn).inputs, link, to, setsTag));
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
      const inputs = args.map(() => newSet());
      const one = new Invocation(site, frame, construct, fresh(receiver), inputs, fresh(spread), newSet());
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
  private callMethod(call: Invocation, name: string, receivers: ValueSet): void {
    const { graph } = this.world;
    graph.listen(receivers, (receiver) => {
      const { value } = receiver;
      if (value.kind === "outside") return this.callOutsideMethod(call, name, receiver as Fact<Outside>);
      if (value.kind === "scalar") return this.callPrimitiveMethod(call, name, receiver, value.refinement);
      const isPlatform = this.models.inheritsFromModel(value);
      this.dispatch(call, this.heap.slot(value, name).all, receiver, isPlatform ? OUTSIDE : undefined);
    });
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
    for (const { model, part } of this.modelsOf(value)) {
      if (model === undefined) {
        this.leave(call, value.source, undefined);
        this.mutate(call, name, value);
      } else this.dispatch(call, this.models.method(model, name), advance(receiver, part), value.source);
    }
    for (const instances of this.escapes.concealedIn(value, name))
      if (call.reaches(instances)) this.callMethod(call, name, instances);
  }

  /** The parts of a value by the model that has their methods, if any has. */
  private modelsOf(value: Outside): readonly Modelled[] {
    return cached(this.modelled, value, () => {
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
      return Array.from(models, (model) => {
        if (model === undefined) return { model, part: value };
        const only =
          model === "String"
            ? Refinement.of({ sorts: Sort.string })
            : Refinement.of({ sorts: Sort.object, classes: [this.world.program.builtinClass(model)] });
        return { model, part: this.outsides.narrow(value, only) ?? value };
      });
    });
  }

  /** A value of no known class may be a collection that has escaped, and then these methods change it. */
  private mutate({ site }: Invocation, method: string, { source }: Outside): void {
    const fields = MUTATORS.get(method);
    if (fields === undefined) return;
    const values = newSet();
    this.world.fromOutside(
      undefined,
      source,
      { span: site.span, note: "added to a collection that has escaped" },
      values,
    );
    for (const field of fields) this.outsides.pools.store(this.outsides.anything(source), field, values);
  }

  private reach(call: Invocation, callee: Fact, receiver: Fact | undefined): void {
    const { value } = callee;
    if (value.kind === "outside") return isCallable(value) ? this.leave(call, value.source, receiver) : undefined;
    if (value.kind === "scalar" || value.allocation.closure === undefined) return;
    const { self } =
      (call.target === value.base ? call.link : call.links?.get(value.base)) ??
      this.addTarget(call, callee as Fact<HeapObject>, receiver ? newSet() : call.receiver);
    if (receiver && self) this.world.graph.add(self, receiver);
  }

  private addTarget(call: Invocation, callee: Fact<HeapObject>, self: ValueSet | undefined): Link {
    const { world } = this;
    const { base, operands, allocation } = callee.value;
    const closure = allocation.closure!;
    const count = (call.target ? 1 : 0) + (call.links?.size ?? 0);
    // Past a few targets, the closures of one function share a link, and so their captures.
    const isShared = count >= world.precision.closures && !call.construct && !closure.class;
    let link = isShared ? call.links?.get(closure.fn) : undefined;
    if (link === undefined) {
      link = { self, captures: isShared ? operands.map(() => newSet()) : operands };
      if (isShared) (call.links ??= new Map()).set(closure.fn, link);
      world.graph.defer(this.link.bind(this, call, callee, closure, link));
    }
    if (call.target) (call.links ??= new Map()).set(base, link);
    else [call.target, call.link] = [base, link];
    if (isShared) for (const [index, set] of link.captures.entries()) connect(world, operands[index]!, set);
    return link;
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
      const instance = this.escapes.instantiate(callee, { span: site.span, note: "built" });
      instance.value.frame = frame;
      self = setOf(instance);
      if (to) {
        const [result, returned] = [to, newSet()];
        world.graph.add(result, instance);
        world.narrow(returned, objects, result);
        to = returned;
      }
    }
    this.enter(call, closure.fn, { self, captures }, to, setsTag);
  }

  /** A call of code that is not analysed: it gets all that it is given, and returns any value of the declared type. */
  private leave(call: Invocation, source: Source, receiver: Fact | undefined): void {
    const { world } = this;
    const { site, args, spread, to } = call;
    if (receiver) world.escape(receiver, source);
    if (!call.reaches(source)) return;
    for (const given of args) this.escapes.escapeAll(given, source);
    if (spread) this.escapes.escapeAll(spread, source);
    if (call.receiver) this.escapes.escapeAll(call.receiver, source);
    const isClaimed = source === LIMIT && SIFTERS.has(site.call?.callee);
    if (to) world.fromOutside(isClaimed ? undefined : site.type, source, new Returned(site.span), to);
  }
}

function isCallable({ type, refinement }: Outside): boolean {
  for (const { constructor } of type.alternatives) {
    const isReference = constructor.sort === "function" || constructor.sort === "object";
    if (isReference && refinement.admits(constructor) !== false) return true;
  }
  return false;
}

/** The origin of what outside code returns. Few are ever shown, so the note is worded on demand. */
class Returned implements Step {
  constructor(readonly span: Span) {}

  get note(): string {
    const start = textOf({ ...this.span, end: Math.min(this.span.end, this.span.start + 400) });
    return `returned from ${/^(?:new\s+)?[\w$.]{1,60}/.exec(start)?.[0] ?? "outside"}`;
  }
}
