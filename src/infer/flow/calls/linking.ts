// Hands a function its inputs: from a call of the program, or from outside code that has got hold of it.

import { cached } from "../../../core/cached.ts";
import { extendsClass } from "../../../core/constructors.ts";
import { ANY_FIELD, ITERATED, LENGTH } from "../../../core/fields.ts";
import type { Fn, Program } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { computed, tooShortFor } from "../../schemes/tests.ts";
import {
  type CallSite,
  type Copy,
  type Edge,
  type Entry,
  type HeapObject,
  type Item,
  type Member,
  modelOf,
  type Sets,
  type Values,
} from "../facts.ts";
import type { Escapes } from "../heap/escapes.ts";
import type { Heap } from "../heap/heap.ts";
import { CLIENT, type Outside } from "../unknowns.ts";
import { type Binding, type Copies, inputOf } from "./copies.ts";

/** How many arguments of a spread keep their position in a rest array. */
const MAX_FORWARDED = 4;

/** The edges of a call are searched up to this many, and indexed beyond. */
const MAX_SEARCHED = 8;

export class Linking {
  private readonly prototypes = new Map<HeapObject, Values>();
  /** The edges of a call with many targets, by callee. */
  private readonly indices = new Map<CallSite, Map<Fn, Edge>>();
  private readonly constructed = new Set<HeapObject>();
  private readonly missing: Values;

  constructor(
    private readonly program: Program,
    private readonly sets: Sets,
    private readonly heap: Heap,
    private readonly copies: Copies,
    private readonly escapes: Pick<Escapes, "adopt" | "escapeAll">,
    private readonly built: (instance: HeapObject) => void,
  ) {
    this.missing = sets.setOf(Refinement.undefined);
  }

  /** The call reaches a function that a module-level name stands for. */
  linkStatic(site: CallSite, fn: Fn): void {
    this.sets.add(this.edgeTo(site, fn, "static", false).self, Refinement.undefined);
  }

  /** The call reaches a function value: as a member of `receiver`, if there is one. */
  link(site: CallSite, callee: HeapObject, receiver: Item | undefined): void {
    const { sets } = this;
    const closure = callee.closure!;
    // A class that is called without `new` is a component in JSX, or a built-in such as `Error`.
    const isSuper = site.receiver !== undefined && site.role === "call";
    const constructs = site.construct || (closure.class !== undefined && !isSuper);
    const fn = this.program.functions[closure.fn]!;
    const isError = closure.class && extendsClass(closure.class.info, this.program.builtinClass("Error"));
    const binding = isError ? "error" : closure.class ? "constructor" : "dynamic";
    const edge = this.edgeTo(site, fn, binding, constructs);
    if (receiver && !constructs) sets.add(edge.self, receiver);
    if (edge.closures.has(callee)) return;
    edge.closures.add(callee);
    this.capture(edge.callee, callee);
    if (constructs) {
      const instance = this.instantiate(site.point, callee, edge.callee);
      edge.instances.push(instance);
      sets.add(edge.self, instance);
      sets.add(site.result, instance);
    } else if (receiver === undefined && edge.closures.size === 1)
      sets.listen(site.receiver ?? this.missing, edge.self);
  }

  /** Outside code calls a function value, with any arguments. */
  enter(callee: HeapObject, receiver: Member | undefined, by: Outside): void {
    const { sets, escapes } = this;
    const closure = callee.closure!;
    const fn = this.program.functions[closure.fn]!;
    if (closure.class && (fn.span.source.model || !this.program.classes.get(closure.class.info)!.constructible)) return;
    const copy = this.copies.exposedOf(fn);
    const isNew = !copy.entrants.includes(by);
    if (isNew) copy.entrants.push(by);
    if (isNew) escapes.escapeAll(copy.result, by);
    this.capture(copy, callee);
    let self: Member | undefined = receiver ?? by;
    if (closure.class) {
      self = this.constructed.has(callee) ? undefined : this.instantiate(undefined, callee, copy);
      this.constructed.add(callee);
      if (self) escapes.adopt(self, by);
    }
    for (const { value, variable } of copy.scheme.inputs) {
      const { op } = fn.values[value]!;
      const given = op === "this" ? self : op !== "capture" && isNew ? by : undefined;
      if (given) sets.add(inputOf(copy, variable), given);
    }
  }

  /** Outside code calls a function, and chooses what it has captured too. */
  enterBlindly(fn: Fn): Copy {
    const copy = this.copies.blindOf(fn);
    copy.entrants.push(CLIENT);
    for (const { variable } of copy.scheme.inputs) this.sets.add(inputOf(copy, variable), CLIENT);
    return copy;
  }

  /** Gives a method that is entered blindly the class, or an instance of it, as `this` too, for its other methods. */
  supplyReceiver(copy: Copy): void {
    const { sets, heap } = this;
    const self = copy.scheme.inputs.find(({ value }) => copy.fn.values[value]!.op === "this");
    const isIt = (item: Item): boolean => item.kind === "object" && item.closure?.fn === copy.fn.id;
    const objects = self ? [...this.copies.all.values()].flat().flatMap((each) => [...each.objects.values()]) : [];
    for (const owner of objects.filter(({ closure }) => closure?.class)) {
      const receive = (receiver: () => HeapObject) => (): void => sets.add(inputOf(copy, self!.variable), receiver());
      const inherited = sets.setOf();
      heap.read(heap.slots.of(owner, "prototype"), ANY_FIELD, inherited);
      sets.when(
        heap.slots.of(owner, ANY_FIELD),
        isIt,
        receive(() => owner),
      );
      sets.when(
        inherited,
        isIt,
        receive(() => this.instantiate(undefined, owner, copy)),
      );
    }
  }

  private edgeTo(site: CallSite, fn: Fn, binding: Binding, constructs: boolean): Edge {
    const index = site.edges.length > MAX_SEARCHED ? cached(this.indices, site, () => indexOf(site.edges)) : undefined;
    const known = index ? index.get(fn) : site.edges.find(({ callee }) => callee.fn === fn);
    if (known) return known;
    const { sets } = this;
    const callee = this.copies.forCall(site, fn, binding);
    const edge: Edge = { site, callee, self: sets.setOf(), closures: new Set(), rests: new Map(), instances: [] };
    site.edges.push(edge);
    index?.set(fn, edge);
    callee.callers.push(edge);
    for (const { value, variable } of callee.scheme.inputs) {
      const [instruction, input] = [fn.values[value]!, inputOf(callee, variable)];
      if (instruction.op === "this") sets.listen(edge.self, input);
      else if (instruction.op === "parameter") sets.listen(this.argument(site, instruction.index), input);
      else if (instruction.op === "rest")
        sets.add(
          input,
          cached(edge.rests, value, () =>
            Object.assign(this.rest(site, instruction.index), { entered: { copy: callee, value } }),
          ),
        );
    }
    // `new` gives what the constructor returns only if that is an object.
    sets.listen(
      callee.result,
      constructs ? (item) => item.kind !== "refinement" && sets.add(site.result, item) : site.result,
    );
    return edge;
  }

  private capture(copy: Copy, closure: HeapObject): void {
    if (copy.closures.has(closure)) return;
    copy.closures.add(closure);
    for (const { value, variable } of copy.scheme.inputs) {
      const instruction = copy.fn.values[value]!;
      if (instruction.op === "capture")
        this.sets.listen(closure.entries[instruction.index]!.values, inputOf(copy, variable));
    }
  }

  private instantiate(origin: CallSite["point"], constructor: HeapObject, copy: Copy): HeapObject {
    const prototype = cached(this.prototypes, constructor, () => this.heap.slots.of(constructor, "prototype"));
    const instance = this.heap.objects.instance(origin, constructor.closure!, prototype);
    instance.entered = {
      copy,
      value: copy.scheme.inputs.find(({ value }) => copy.fn.values[value]!.op === "this")?.value,
    };
    this.built(instance);
    return instance;
  }

  private argument({ args, spread }: CallSite, index: number): Values {
    if (index < args.length || spread === undefined) return args[index] ?? this.missing;
    const { sets, heap } = this;
    const [position, values, lengths] = [index - args.length, sets.setOf(), sets.setOf()];
    sets.listen(spread, (item) => {
      const isArray = modelOf(item) === "Array";
      heap.load(item, isArray ? String(position) : ITERATED, values);
      if (isArray) heap.load(item, LENGTH, lengths);
      else sets.add(values, Refinement.undefined);
    });
    const mayBeShort = (length: Item): boolean =>
      length.kind !== "refinement" || length.overlaps(tooShortFor(position));
    sets.when(lengths, mayBeShort, () => sets.add(values, Refinement.undefined));
    return values;
  }

  /** The array of the arguments from `from` on. */
  private rest(site: CallSite, from: number): HeapObject {
    const { sets, heap } = this;
    const { operands } = site;
    const given = site.args
      .slice(from)
      .map((values, index): Entry => ({ field: String(index), values, value: operands.args[from + index] }));
    const lengthOf = (length: Refinement): Entry => ({ field: LENGTH, values: sets.setOf(length) });
    const { spread } = site;
    if (spread === undefined)
      return heap.objects.builtin(site.point, "Array", [...given, lengthOf(Refinement.literal(given.length))]);
    const read = (field: string, via: string): Entry => {
      const values = sets.setOf();
      sets.listen(spread, (item) => heap.load(item, modelOf(item) === "Array" ? via : ITERATED, values));
      return { field, values, value: operands.spread, via };
    };
    const skipped = Math.max(0, from - site.args.length);
    const placed = Array.from({ length: MAX_FORWARDED }, (_, index) =>
      read(String(given.length + index), String(skipped + index)),
    );
    const length = lengthOf(given.length > 0 ? computed.count : computed.number);
    return heap.objects.builtin(site.point, "Array", [read(ANY_FIELD, ITERATED), ...given, ...placed, length]);
  }
}

const indexOf = (edges: readonly Edge[]): Map<Fn, Edge> => new Map(edges.map((edge) => [edge.callee.fn, edge]));
