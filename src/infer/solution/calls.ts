// Calls: finding the functions that one may reach, as their values arrive, and handing each its inputs.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, CONTENT, KEY, LENGTH } from "../../core/fields.ts";
import type { Closure, FnId } from "../../core/program.ts";
import { textOf } from "../../core/source.ts";
import { ALL, NULLISH, OBJECTS, Refinement, Sort } from "../../solve/refinement.ts";
import { type Outside, OUTSIDE, Scalar, type Source } from "../values.ts";
import { type Arguments, inputsOf } from "./arguments.ts";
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

/** One copy of a call. */
export interface Invocation extends Arguments {
  readonly frame: Frame;
  readonly construct: boolean;
  readonly receiver: ValueSet | undefined;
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

  constructor(
    private readonly world: World,
    private readonly contexts: Contexts,
    private readonly heap: Heap,
    private readonly models: Models,
    private readonly outsides: Outsides,
    private readonly escapes: Escapes,
  ) {}

  callStatic(call: Invocation, fn: FnId): void {
    this.contexts.call(fn, inputsOf(this.world, call, fn, this.contexts.body(fn).inputs, undefined, []), call.to, call);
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
      this.world.fromOutside(
        undefined,
        source,
        { span: site.span, note: "added to a collection that has escaped" },
        values,
      );
      this.outsides.pools.store(this.outsides.anything(source), field, values);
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
      const instance = this.escapes.instantiate(callee, { span: site.span, note: "built" });
      instance.value.frame = frame;
      self = setOf(world, instance);
      if (to) {
        const [result, returned] = [to, newSet()];
        world.graph.add(result, instance);
        world.narrow(returned, objects, (fact) => world.graph.add(result, fact));
        to = returned;
      }
    }
    this.contexts.call(
      closure.fn,
      inputsOf(world, call, closure.fn, this.contexts.body(closure.fn).inputs, self, captures),
      to,
      { site, frame, setsTag },
    );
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
}
