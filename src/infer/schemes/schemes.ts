// The scheme of each function, and whether each call instantiates it afresh, as a polymorphic type is.
//
// That is decided callees first, over the components of the static call graph, from the function's own code and that
// of its callees. So the rest of the program has no say in it, and what one call unfolds to has a bounded size.

import { alg, Graph } from "@dagrejs/graphlib";
import { cached } from "../../core/cached.ts";
import type { Fn, FnId, Instruction, Program, Value } from "../../core/program.ts";
import { generate } from "./generate.ts";
import type { Scheme } from "./scheme.ts";
import { canonical, constantOf } from "./tests.ts";

/** The most calls, allocations and writes in a component that is copied for each call, its copied callees included. */
const MAX_WEIGHT = 16;
/** The same for a constructor, whose copies keep apart the fields of objects that are built in different places. */
const MAX_CONSTRUCTOR_WEIGHT = 40;

/** A closure weighs more, since a model that is copied calls it as a rule. */
const WEIGHTS: Partial<Record<Instruction["op"], number>> = { call: 1, store: 1, object: 1, array: 1, closure: 3 };

export class Schemes {
  /** The strongly connected components of the graph of static calls, callees first. */
  readonly components: readonly (readonly FnId[])[];
  /** The number of constraints in the largest scheme that is copied. */
  largest = 0;

  private readonly schemes: (Scheme | undefined)[];
  /** Infinite for a function that has nothing to gain from copies. */
  private readonly weights: Float64Array;
  private readonly moving = new Map<Fn, boolean>();
  private readonly combinators = new Map<Fn, boolean>();

  constructor(private readonly program: Program) {
    const { functions } = program;
    this.schemes = functions.map(() => undefined);
    this.weights = new Float64Array(functions.length).fill(Infinity);
    this.components = componentsOf(functions.map(calleesOf));
    for (const component of this.components) this.weigh(component.map((id) => functions[id]!));
  }

  of(fn: Fn): Scheme {
    let scheme = this.schemes[fn.id];
    if (scheme === undefined) {
      this.schemes[fn.id] = scheme = generate(fn, this.program);
      if (this.isPolyvariant(fn, false)) this.largest = Math.max(this.largest, scheme.constraints.flat().length);
    }
    return scheme;
  }

  isPolyvariant({ id }: Fn, constructs: boolean): boolean {
    return this.weights[id]! <= (constructs ? MAX_CONSTRUCTOR_WEIGHT : MAX_WEIGHT);
  }

  /** Whether it only plugs functions together, as `compose` does. It builds no data, so its copies crowd no set. */
  isCombinator(fn: Fn): boolean {
    return cached(this.combinators, fn, () => onlyCombines(fn));
  }

  private weigh(component: readonly Fn[]): void {
    if (!component.some((fn) => this.movesValues(fn))) return;
    let weight = 0;
    for (const { values } of component) {
      for (const each of values) {
        weight += WEIGHTS[each.op] ?? 0;
        const inner = each.op === "call" && each.target !== undefined ? this.weights[each.target]! : Infinity;
        if (inner <= MAX_WEIGHT) weight += inner;
      }
    }
    for (const { id } of component) this.weights[id] = weight;
  }

  /** Whether what one call gives the function may come out of it again, and so meet what another call has given. */
  movesValues(fn: Fn): boolean {
    return cached(this.moving, fn, () => this.passesValuesOn(fn));
  }

  private passesValuesOn(fn: Fn): boolean {
    const isConstant = (value: number, depth = 0): boolean => {
      const each = fn.values[canonical(fn, value)]!;
      if (each.op !== "phi") return constantOf(each) !== undefined;
      return each.exact && depth < 4 && each.inputs.every((input) => isConstant(input.value, depth + 1));
    };
    const passesOn = (each: Instruction): boolean =>
      each.op === "call"
        ? each.target === undefined
          ? !each.construct && !each.readsOnly
          : fn.span.source.model || this.weights[each.target]! <= MAX_WEIGHT
        : each.op === "store";
    return fn.values.some(passesOn) || fn.blocks.some(({ exit }) => exit.to === "return" && !isConstant(exit.value));
  }
}

function onlyCombines(fn: Fn): boolean {
  const isGiven = (callee: Value | string): boolean =>
    typeof callee !== "string" && ["parameter", "capture"].includes(fn.values[canonical(fn, callee)]!.op);
  const weighty = fn.values.filter(({ op }) => op in WEIGHTS);
  return (
    weighty.length > 0 &&
    weighty.every((each) => each.op === "closure" || (each.op === "call" && isGiven(each.callee))) &&
    fn.blocks.every(({ exit }) => exit.to !== "branch")
  );
}

function calleesOf({ values }: Fn): FnId[] {
  const callees = new Set<FnId>();
  for (const each of values) if (each.op === "call" && each.target !== undefined) callees.add(each.target);
  return [...callees];
}

function componentsOf(callees: readonly (readonly FnId[])[]): FnId[][] {
  const called = new Set(callees.flat());
  const ids = [...callees.keys()];
  // Most functions call none or are called by none, and so need no search.
  const leaves = ids.filter((id) => callees[id]!.length === 0);
  const roots = ids.filter((id) => callees[id]!.length > 0 && !called.has(id));
  const inner = ids.filter((id) => callees[id]!.length > 0 && called.has(id));
  const graph = new Graph();
  for (const id of inner) graph.setNode(String(id));
  for (const id of inner)
    for (const target of callees[id]!) if (callees[target]!.length > 0) graph.setEdge(String(id), String(target));
  const found = alg.tarjan(graph).map((component) => component.map(Number));
  return [...leaves.map((id) => [id]), ...found, ...roots.map((id) => [id])];
}
