// The second pass, callers first: where a call gets a copy of its callee's summary, and where it enters the body.

import { cached } from "../core/cached.ts";
import type { FnId } from "../core/program.ts";
import type { Span } from "../core/source.ts";
import type { Body } from "./generate.ts";
import type { Frame, ValueSet } from "./objects.ts";
import type { Scheme, Trail } from "./operations.ts";
import { connect, newSet } from "./sets.ts";
import type { Summaries } from "./summaries.ts";
import type { World } from "./world.ts";

/** The most constraints that one call in a body unfolds to, through the calls that are left in summaries. */
const FUEL = 300;
const UNFOLDING_COST = 8;
/** How deep models are unfolded, which spend no fuel. */
const MAX_DEPTH = 16;
/** How many copies of a body are told apart by their last three calls, and how many more by the last one alone. */
const MAX_DEEP_CONTEXTS = 4;
const MAX_CONTEXTS = 12;
/** The most constraints in all the copies of one body. The first copy is always made. */
const MAX_COPIED = 2400;

export interface Input {
  /** Asked for only if the callee uses it. */
  readonly values: () => ValueSet;
  readonly trail?: Trail | undefined;
}

/** A copy of a body. The set after its inputs is its result. */
export type Context = readonly ValueSet[];

export type Install = (scheme: Scheme, sets: ValueSet[], frame: Frame) => void;

export class Contexts {
  private readonly contexts = new Map<FnId, Map<string, Context>>();
  private readonly copies = new Map<number, number>();
 private readonly used = new Map<Scheme, ReadonlySet<number>>();

  constructor(
    private readonly world: World,
    private readonly summaries: Summaries,
    private readonly install: Install,
  ) {}

  /** Whether some path of the program runs the function. */
  entered(fn: FnId): boolean {
    return this.contexts.has(fn);
  }

  get thorough(): boolean { return this.summaries.thorough; }

 body(fn: FnId): Body {
    return this.summaries.body(fn);
  }

  call(fn: FnId, inputs: readonly Input[], to: ValueSet | undefined, at: { id: number; span: Span }, caller: Frame, isSuper = false): void {
    const { world, summaries } = this;
    const site = at.id;
    const anchor = at.span.source.model ? (caller.anchor ?? site) : site;
    const summary = summaries.summary(fn);
    const calls = [site, ...caller.calls.slice(0, 2)];
    const isModel = world.program.functions[fn]!.span.source.model;
    const unfolded = summary && this.mayCopy(fn, anchor) ? this.unfold(fn, summary, caller) : undefined;
    if (summary && unfolded) {
      const used = this.usedBy(summary);
      const sets = inputs.map(({ values, trail }, index) => {
        if (!used.has(index)) return undefined as never;
        if (trail === undefined) return values();
        const passed = newSet();
        connect(world, values(), passed, trail);
        return passed;
      });
      this.install(summary, [...sets, to ?? newSet()], { fn, calls, anchor, unfolded, heir: isSuper ? (caller.heir ?? caller.fn) : undefined });
      if (!summaries.isJudged(fn)) return;
    }
    const isRecursive = summaries.componentOf[fn] === summaries.componentOf[caller.fn];
    const heir = isSuper && !summaries.thorough ? (caller.heir ?? caller.fn) : undefined;
    const context = heir !== undefined ? this.named(fn, `for ${heir}`, [site], undefined, heir).context : isModel && anchor >= 0 && !summaries.thorough ? this.named(fn, `at ${anchor}`, [site], anchor).context : this.choose(fn, isRecursive ? [site] : calls, summaries.asks(caller.fn));
    this.feed(fn, context, inputs);
    if (to && !unfolded) connect(world, context[inputs.length]!, to);
  }

  /** The copy of the body that has this name. `isNew` unless it has been asked for before. */
  named(fn: FnId, key: string, calls: readonly number[] = [], anchor?: number, heir?: FnId): { context: Context; isNew: boolean } {
    const known = cached(this.contexts, fn, () => new Map<string, Context>());
    const isNew = !known.has(key);
    const context = cached(known, key, () => {
      const { scheme } = this.body(fn);
      const sets = Array.from({ length: scheme.inputs + 1 }, () => newSet());
      this.world.graph.defer(() => this.install(scheme, [...sets], { fn, calls, anchor, heir }));
      return sets;
    });
    return { context, isNew };
  }

  feed(fn: FnId, context: Context, inputs: readonly (Input | undefined)[]): void {
    const used = this.usedBy(this.body(fn).scheme);
    inputs.forEach(
      (input, index) => input && used.has(index) && connect(this.world, input.values(), context[index]!, input.trail),
    );
  }

  private mayCopy(fn: FnId, anchor: number): boolean {
    if (this.summaries.thorough || anchor < 0) return true;
    const key = anchor * this.world.program.functions.length + fn;
    const copies = this.copies.get(key) ?? 0;
    this.copies.set(key, copies + 1);
    const total = this.copies.get(-1 - fn) ?? 0;
    this.copies.set(-1 - fn, total + 1);
    return copies < K.copies && (total < K.h || this.summaries.isSensitive(fn) || this.world.program.functions[fn]!.span.source.model);
  }

  private unfold(fn: FnId, summary: Scheme, caller: Frame): Frame["unfolded"] {
    const { depth, fuel } = caller.unfolded ?? { depth: 0, fuel: { left: FUEL } };
    if (depth >= MAX_DEPTH) return undefined;
    if (!this.world.program.functions[fn]!.span.source.model) {
      for (let frame: Frame | undefined = caller; frame?.unfolded; frame = frame.unfolded.within)
        if (frame.fn === fn) return undefined;
      if (fuel.left < summary.constraints.length) return undefined;
    }
    fuel.left -= summary.constraints.length + UNFOLDING_COST;
    return { within: caller, depth: depth + 1, fuel };
  }

  private choose(fn: FnId, calls: readonly number[], isAsked: boolean): Context {
 if (isAsked && !this.summaries.thorough && (this.contexts.get(fn)?.size ?? 0) < 2 * MAX_CONTEXTS && this.summaries.isSensitive(fn)) return this.named(fn, String(calls[0]), calls.slice(0, 1)).context;
    const known = this.contexts.get(fn);
    const count = known?.size ?? 0;
    const room = this.summaries.isSensitive(fn) && count * this.body(fn).scheme.constraints.length < (this.summaries.thorough ? MAX_COPIED : K.copied);
    const options = [[calls, MAX_DEEP_CONTEXTS] as const, [calls.slice(0, 1), this.summaries.thorough ? MAX_CONTEXTS : K.contexts] as const];
    const [chosen = []] =
      options.find(
        ([some, most]) =>
          known?.has(some.join()) || (room && count < (this.summaries.thorough || some.length === 1 ? most : 0)),
      ) ?? [];
    return this.named(fn, chosen.join(), chosen).context;
  }

  /** The inputs that the scheme looks at. */
  usedBy(scheme: Scheme): ReadonlySet<number> {
    return cached(this.used, scheme, () => {
      const mentioned = scheme.constraints.flatMap(({ reads, guard }) =>
        guard === undefined ? reads : [...reads, guard],
      );
      return new Set(mentioned.filter((variable) => variable >= 0 && variable < scheme.inputs));
    });
  }
}
