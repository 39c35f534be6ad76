// The second pass, callers first: where a call gets a copy of its callee's summary, and where it enters the body.

import { cached } from "../../core/cached.ts";
import type { FnId } from "../../core/program.ts";
import type { Body } from "../constraints/generate.ts";
import type { Scheme, Site, Trail } from "../constraints/operations.ts";
import type { Summaries } from "../constraints/summaries.ts";
import { Copy, type Interpreter } from "./copies.ts";
import type { Frame, ValueSet } from "./objects.ts";
import { connect, newRegister } from "./sets.ts";
import { type Template, templateOf } from "./templates.ts";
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

/** One call of one function. */
export interface Entry {
  readonly fn: FnId;
  readonly site: Site;
  /** Where the call stands. */
  readonly frame: Frame;
  readonly to: ValueSet | undefined;
  /** It is a `super(...)` that may set a tag, which must not be mixed with that of another subclass. */
  readonly setsTag: boolean;
  /** Asked for only if the callee uses the input. */
  input(index: number): ValueSet;
  trail(index: number): Trail | undefined;
}

/** A copy of a body. The set after its inputs is its result. */
export type Context = readonly ValueSet[];

/** How often a summary has been unfolded: in all, and at each call in the program's own code. */
interface Copies {
  all: number;
  readonly at: Map<number, number>;
}

const noCopies = (): Copies => ({ all: 0, at: new Map() });
const NO_CALLS: Frame["calls"] = [];

export class Contexts {
  private readonly contexts = new Map<FnId, Map<string | number, Context>>();
  private readonly copies = new Map<FnId, Copies>();
  private readonly templates = new Map<Scheme, Template>();

  constructor(
    private readonly world: World,
    private readonly summaries: Summaries,
    private readonly interpreter: Interpreter,
  ) {}

  /** Whether some path of the program runs the function. */
  entered(fn: FnId): boolean {
    return this.contexts.has(fn);
  }

  body(fn: FnId): Body {
    return this.summaries.body(fn);
  }

  call(entry: Entry): void {
    const { world, summaries } = this;
    const { fn, site, frame: caller, to } = entry;
    const anchor = site.span.source.model || caller.unfolded ? (caller.anchor ?? site.id) : site.id;
    const heir = entry.setsTag ? (caller.heir ?? caller.fn) : undefined;
    const calls = world.precision.deepContexts > 0 ? [site.id, ...caller.calls.slice(0, 2)] : NO_CALLS;
    const summary = summaries.summary(fn);
    const unfolded =
      summary && this.mayCopy(fn, anchor, site.id, caller) ? this.unfold(fn, summary, caller) : undefined;
    const frame = { fn, calls, anchor, heir, unfolded };
    if (summary && unfolded) {
      this.instantiate(summary, entry, frame);
      if (!summaries.isJudged(fn)) return;
    }
    const context = this.choose(frame, entry);
    const { scheme } = this.body(fn);
    for (const index of this.usedBy(scheme)) connect(world, entry.input(index), context[index]!, entry.trail(index));
    if (to && !unfolded) connect(world, context[scheme.inputs]!, to);
  }

  /** The copy of the body that has this name. */
  named(fn: FnId, key: string | number, calls: Frame["calls"] = NO_CALLS, anchor?: number, heir?: FnId): Context {
    const known = this.contexts.get(fn)?.get(key);
    if (known) return known;
    const { scheme, initialises } = this.body(fn);
    const copy = new Copy(this.interpreter, this.template(scheme), { fn, calls, anchor, heir, unfolded: undefined });
    // An object under construction is never let go: no other write would show what its fields start as.
    if (initialises) copy.bind(0, newRegister());
    const context: ValueSet[] = [];
    for (let variable = 0; variable <= scheme.inputs; variable++) context.push(copy.setAt(variable));
    this.world.graph.defer(copy);
    cached(this.contexts, fn, () => new Map<string | number, Context>()).set(key, context);
    return context;
  }

  /** The inputs that the scheme looks at, in rising order. */
  usedBy(scheme: Scheme): readonly number[] {
    return this.template(scheme).used;
  }

  private template(scheme: Scheme): Template {
    return cached(this.templates, scheme, templateOf);
  }

  private instantiate(summary: Scheme, entry: Entry, frame: Frame): void {
    const { world } = this;
    const copy = new Copy(this.interpreter, this.template(summary), frame);
    const isTraced = world.focus.isSensitive(entry.fn);
    for (const index of this.usedBy(summary))
      copy.bind(index, entry.input(index), isTraced ? entry.trail(index) : undefined);
    if (entry.to) copy.bind(summary.inputs, entry.to);
    copy.run();
  }

  private mayCopy(fn: FnId, anchor: number, site: number, caller: Frame): boolean {
    const { precision, focus } = this.world;
    if (precision.thorough || anchor < 0) return true;
    const copies = cached(this.copies, fn, noCopies);
    // Most calls are their own anchors, and a small number is the cheaper key.
    const key = anchor === site ? site : (anchor + 1) * MAX_SITES + site;
    const here = copies.at.get(key) ?? 0;
    copies.at.set(key, here + 1);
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

  private choose({ fn, calls, anchor, heir }: Frame, { site, frame: caller }: Entry): Context {
    const { precision, focus } = this.world;
    const last = calls.length > 1 ? calls.slice(0, 1) : calls;
    if (!precision.thorough) {
      if (heir !== undefined) return this.named(fn, `for ${heir}`, last, undefined, heir);
      if (anchor! >= 0 && this.isMethodModel(fn)) return this.named(fn, `at ${anchor}`, last, anchor);
    }
    const known = this.contexts.get(fn);
    const count =
      focus.isSensitive(fn) && (precision.thorough || site.isMatched || this.gainsFromCopies(fn))
        ? (known?.size ?? 0)
        : Infinity;
    const hasRoom = count * this.body(fn).scheme.constraints.length < precision.contextConstraints;
    if (calls.length > 1 && this.summaries.componentOf[fn] !== this.summaries.componentOf[caller.fn]) {
      const key = calls.join();
      if (known?.has(key) || (hasRoom && count < precision.deepContexts)) return this.named(fn, key, calls);
    }
    const isApart =
      known?.has(site.id) ||
      (hasRoom && count < precision.contexts) ||
      (site.isMatched && count < MAX_MATCHED_CONTEXTS);
    return isApart ? this.named(fn, site.id, last) : this.named(fn, "");
  }

  /** Copies keep apart the results of different calls, and the arguments that go together. */
  private gainsFromCopies(fn: FnId): boolean {
    const { summaries } = this;
    return !summaries.isTangled(fn) && !(summaries.isInspecting(fn) && this.usedBy(this.body(fn).scheme).length <= 1);
  }

  /** One shared copy of such a model would mix all the arrays, or the maps, of the program. */
  private isMethodModel(id: FnId): boolean {
    const { span, name } = this.world.program.functions[id]!;
    return span.source.model && !name.startsWith("$") && !name.includes("Error");
  }
}
