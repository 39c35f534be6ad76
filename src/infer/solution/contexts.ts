// The second pass, callers first: where a call gets a copy of its callee's summary, and where it enters the body.

import { cached } from "../../core/cached.ts";
import type { FnId } from "../../core/program.ts";
import type { Body } from "../constraints/generate.ts";
import type { CallSite, Scheme, Trail } from "../constraints/operations.ts";
import type { Summaries } from "../constraints/summaries.ts";
import type { Frame, ValueSet } from "./objects.ts";
import { connect, newRegister, newSet } from "./sets.ts";
import type { World } from "./world.ts";

/** The most constraints that one call in a body unfolds to, through the calls that are left in summaries. */
const FUEL = 300;
const UNFOLDING_COST = 8;
/** How deep models are unfolded, which spend no fuel. */
const MAX_DEPTH = 16;
/** The most copies of a body, counting those for calls whose result an obligation tests. */
const MAX_MATCHED_CONTEXTS = 24;

/** Lets one number name a pair of calls. */
const MAX_SITES = 2 ** 26;

export interface Input {
  /** Asked for only if the callee uses it. */
  readonly values: () => ValueSet;
  readonly trail?: Trail | undefined;
}

/** Where a call comes from. */
export interface Caller {
  readonly site: Pick<CallSite, "id" | "span" | "isMatched">;
  readonly frame: Frame;
  /** It is a `super(...)` that may set a tag, which must not be mixed with that of another subclass. */
  readonly setsTag?: boolean;
}

/** A copy of a body. The set after its inputs is its result. */
export type Context = readonly ValueSet[];

export type Install = (scheme: Scheme, sets: ValueSet[], frame: Frame) => void;

export class Contexts {
  private readonly contexts = new Map<FnId, Map<string, Context>>();
  /** How often each summary has been unfolded: in all, and at each call in the program's own code. */
  private readonly copies = new Map<FnId, { all: number; readonly at: Map<number, number> }>();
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

  body(fn: FnId): Body {
    return this.summaries.body(fn);
  }

  call(fn: FnId, inputs: readonly Input[], to: ValueSet | undefined, { site, frame: caller, setsTag }: Caller): void {
    const { world, summaries } = this;
    const anchor = site.span.source.model || caller.unfolded ? (caller.anchor ?? site.id) : site.id;
    const heir = setsTag ? (caller.heir ?? caller.fn) : undefined;
    const frame = { fn, calls: [site.id, ...caller.calls.slice(0, 2)], anchor, heir };
    const summary = summaries.summary(fn);
    const unfolded =
      summary && this.mayCopy(fn, anchor, site.id, caller) ? this.unfold(fn, summary, caller) : undefined;
    if (summary && unfolded) {
      const used = this.usedBy(summary);
      const sets = inputs.map(({ values, trail }, index) => {
        if (!used.has(index)) return undefined as never;
        if (trail === undefined || !world.focus.isSensitive(fn)) return values();
        const passed = newSet();
        connect(world, values(), passed, trail);
        return passed;
      });
      this.install(summary, [...sets, to ?? newSet()], { ...frame, unfolded });
      if (!summaries.isJudged(fn)) return;
    }
    const context = this.choose(frame, caller, site.isMatched);
    const used = this.usedBy(this.body(fn).scheme);
    inputs.forEach(({ values, trail }, index) => used.has(index) && connect(world, values(), context[index]!, trail));
    if (to && !unfolded) connect(world, context[inputs.length]!, to);
  }

  /** The copy of the body that has this name. */
  named(fn: FnId, key: string, frame: Frame = { fn, calls: [] }): Context {
    const known = cached(this.contexts, fn, () => new Map<string, Context>());
    return cached(known, key, () => {
      const { scheme, initialises } = this.body(fn);
      // An object under construction is never let go: no other write would show what its fields start as.
      const sets = Array.from({ length: scheme.inputs + 1 }, (_, index) =>
        index === 0 && initialises ? newRegister() : newSet(),
      );
      this.world.graph.defer(() => this.install(scheme, [...sets], frame));
      return sets;
    });
  }

  /** The inputs that the scheme looks at. */
  usedBy(scheme: Scheme): ReadonlySet<number> {
    return cached(this.used, scheme, () => {
      const used = new Set<number>();
      for (const { reads, guard } of scheme.constraints) {
        for (const variable of reads) if (variable >= 0 && variable < scheme.inputs) used.add(variable);
        if (guard !== undefined && guard >= 0 && guard < scheme.inputs) used.add(guard);
      }
      return used;
    });
  }

  private mayCopy(fn: FnId, anchor: number, site: number, caller: Frame): boolean {
    const { precision, focus } = this.world;
    if (precision.thorough || anchor < 0) return true;
    const copies = cached(this.copies, fn, () => ({ all: 0, at: new Map<number, number>() }));
    const here = copies.at.get(anchor * MAX_SITES + site) ?? 0;
    copies.at.set(anchor * MAX_SITES + site, here + 1);
    let home = caller;
    while (home.unfolded?.within) home = home.unfolded.within;
    const isPlain = !focus.isNear(home.fn) && !focus.isSensitive(fn) && !this.isMethodModel(fn);
    return here < precision.copiesPerCall && !(isPlain && ++copies.all > precision.farCopies);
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

  private choose({ fn, calls, anchor, heir }: Frame, caller: Frame, isMatched: boolean): Context {
    const { precision, focus } = this.world;
    const last = calls.slice(0, 1);
    if (!precision.thorough) {
      if (heir !== undefined) return this.named(fn, `for ${heir}`, { fn, calls: last, heir });
      if (anchor! >= 0 && this.isMethodModel(fn)) return this.named(fn, `at ${anchor}`, { fn, calls: last, anchor });
    }
    const known = this.contexts.get(fn);
    const count =
      focus.isSensitive(fn) && (precision.thorough || isMatched || this.gainsFromCopies(fn))
        ? (known?.size ?? 0)
        : Infinity;
    const hasRoom = count * this.body(fn).scheme.constraints.length < precision.contextConstraints;
    const isRecursive = this.summaries.componentOf[fn] === this.summaries.componentOf[caller.fn];
    const deep = isRecursive ? last : calls;
    const chosen =
      known?.has(deep.join()) || (hasRoom && count < precision.deepContexts)
        ? deep
        : known?.has(last.join()) ||
            (hasRoom && count < precision.contexts) ||
            (isMatched && count < MAX_MATCHED_CONTEXTS)
          ? last
          : [];
    return this.named(fn, chosen.join(), { fn, calls: chosen });
  }

  /** Copies keep apart the results of different calls, and the arguments that go together. */
  private gainsFromCopies(fn: FnId): boolean {
    const { summaries } = this;
    return !summaries.isTangled(fn) && !(summaries.isInspecting(fn) && this.usedBy(this.body(fn).scheme).size <= 1);
  }

  /** One shared copy of such a model would mix all the arrays, or the maps, of the program. */
  private isMethodModel(id: FnId): boolean {
    const { span, name } = this.world.program.functions[id]!;
    return span.source.model && !name.startsWith("$") && !name.includes("Error");
  }
}
