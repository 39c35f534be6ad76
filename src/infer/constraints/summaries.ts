// The first pass, callees first: a summary of each function, of bounded size, that each call instantiates afresh.

import { alg, Graph } from "@dagrejs/graphlib";
import { cached } from "../../core/cached.ts";
import { type Fn, type FnId, hasEffect, type Program, type Value } from "../../core/program.ts";
import { joinTrails, rename, type Var } from "../../solve/constraints.ts";
import { Refinement } from "../../solve/refinement.ts";
import { restrict, widen } from "../../solve/restriction.ts";
import type { Focus } from "../focus.ts";
import type { Precision } from "../precision.ts";
import { Scalar } from "../values.ts";
import { type Body, generate } from "./generate.ts";
import { type CallSite, type Constraint, operandsOf, passedTo, type Scheme, type Step } from "./operations.ts";
import { type Predicates, predicatesOf } from "./predicates.ts";
import { knowledgeOf, type Questions } from "./terms.ts";

/** The most constraints in a summary. A function whose summary would be larger is analysed once for each context. */
const MAX_SUMMARY = 40;
const MAX_RECURSIVE_SUMMARY = 120;
/** The most method calls and writes in the summary of a function that handles tracked constructors. Others have none. */
const MAX_COSTLY = 4;
/** A set of constraints this many times as large as its summary may be is not worth restricting. */
const MAX_SHRINKAGE = 4;
/** The most functions in a recursive component whose bodies are copied. */
const MAX_COMPONENT = 64;

/** The function's result has been seen to be no use as a summary. */
const TOO_LARGE = null;

export class Summaries {
  /** The strongly connected components of the graph of static calls, callees first. */
  readonly components: readonly (readonly FnId[])[];
  readonly componentOf: Int32Array;
  largest = 0;

  private readonly questions: Questions;
  private readonly bodies: (Body | undefined)[];
  private readonly summaries: (Scheme | typeof TOO_LARGE | undefined)[];
  private readonly tests = new Map<Fn, Predicates>();

  /** The components that only inspect their arguments. */
  private readonly inspecting = new Set<number>();
  private readonly judged = new Set<FnId>();
  private readonly callees: FnId[][];

  constructor(program: Program, focus: Focus, precision: Precision) {
    const { functions } = program;
    const constructors = new Set<FnId>();
    for (const { values } of functions)
      for (const each of values) if (each.op === "closure" && each.class) constructors.add(each.fn);
    this.questions = { program, focus, precision, constructors, reads: new Map(), sites: 0 };
    // Filled out of order, a list that starts empty becomes a slow dictionary.
    this.bodies = functions.map(() => undefined);
    this.summaries = functions.map(() => undefined);
    this.callees = functions.map(calleesOf);
    this.components = components(this.callees);
    this.componentOf = new Int32Array(functions.length);
    this.components.forEach((component, index) => component.forEach((id) => (this.componentOf[id] = index)));
    // In this order no summary waits on another, so the stack stays shallow. The rest are made if they are needed.
    for (const id of [...new Set(this.callees.flat())].sort((a, b) => this.componentOf[a]! - this.componentOf[b]!))
      this.summary(id);
  }

  body(id: FnId): Body {
    return (this.bodies[id] ??= generate(this.questions.program.functions[id]!, this.questions));
  }

  predicates(id: FnId): Predicates {
    return cached(this.tests, this.questions.program.functions[id]!, (fn) =>
      predicatesOf(fn, knowledgeOf(fn, this.questions)),
    );
  }

  /** The function's result and effects in terms of its inputs, without its obligations. */
  summary(id: FnId): Scheme | undefined {
    if (this.summaries[id] === undefined) this.summarise(this.components[this.componentOf[id]!]!);
    return this.summaries[id] ?? undefined;
  }

  /** Whether its summary leaves out obligations, so that a call must also send its arguments into the body. */
  isJudged(id: FnId): boolean {
    return this.judged.has(id);
  }

  /** Whether the function is in so large a recursive component that all its calls see much the same values. */
  isTangled(id: FnId): boolean {
    return this.components[this.componentOf[id]!]!.length > MAX_COMPONENT;
  }

  isInspecting(id: FnId): boolean {
    return this.inspecting.has(this.componentOf[id]!);
  }

  /** Whether the effects alone, which restriction never drops, leave room for a summary that is worth a copy at each call. */
  private mayBeWorthCopying(id: FnId, constraints: readonly Constraint[], limit: number): boolean {
    const { program, precision, focus } = this.questions;
    if (program.functions[id]!.span.source.model) return true;
    let [effects, costly] = [0, 0];
    for (const { relation } of constraints) {
      if (relation.is !== "opaque" || relation.does === "oblige" || relation.does === "select") continue;
      if (relation.does === "store" || (relation.does === "call" && relation.site.call.target === undefined)) effects++;
      // Method calls and writes make a copy cost far more than its size.
      if (
        relation.does === "store"
          ? !relation.initial
          : relation.does === "call" && typeof relation.site.call.callee === "string"
      )
        costly++;
    }
    return effects <= limit && (precision.thorough || costly <= (focus.isSensitive(id) ? MAX_COSTLY : 0));
  }

  /** Whether nothing that is tracked comes out of the component, so that its callers have no use for a summary. */
  private onlyInspects(component: readonly FnId[], callees: readonly FnId[]): boolean {
    const { program, focus } = this.questions;
    const isPlain = ({ values }: Fn, value: Value): boolean => {
      const each = values[value]!;
      if (each.op === "literal")
        return each.value === undefined || (typeof each.value === "number" && !focus.isTracked(each.value));
      return each.op === "compute" || (each.op === "call" && each.target !== undefined);
    };
    const inspects = (fn: Fn): boolean =>
      !fn.span.source.model &&
      fn.blocks.every(({ exit }) => exit.to !== "return" || isPlain(fn, exit.value)) &&
      fn.values.every(
        (each) =>
          !hasEffect(each) ||
          each.op === "escape" ||
          (each.op === "call" && (each.target !== undefined || each.construct)),
      );
    const own = this.componentOf[component[0]!]!;
    const isOnly =
      callees.every((id) => this.componentOf[id] === own || this.inspecting.has(this.componentOf[id]!)) &&
      component.every((id) => inspects(program.functions[id]!));
    if (isOnly) this.inspecting.add(own);
    return isOnly;
  }

  private summarise(component: readonly FnId[]): void {
    const { functions } = this.questions.program;
    for (const id of component) this.summaries[id] = TOO_LARGE;
    const callees = component.flatMap((id) => this.callees[id]!);
    if (!this.questions.precision.thorough && this.onlyInspects(component, callees)) return;
    const isRecursive = component.length > 1 || callees.includes(component[0]!);
    const limit = isRecursive || functions[component[0]!]!.span.source.model ? MAX_RECURSIVE_SUMMARY : MAX_SUMMARY;
    const asks = (id: FnId): boolean =>
      this.questions.focus.obligations.has(functions[id]!) || this.questions.focus.clauses.has(functions[id]!);
    const isJudged = component.some(asks) || callees.some((id) => this.summary(id) && this.judged.has(id));
    let size = 0;
    const { focus, precision } = this.questions;
    const isPlain = !component.some((id) => focus.isSensitive(id) || functions[id]!.span.source.model);
    const most = Math.min(limit, isPlain ? precision.plainSummary : limit) * MAX_SHRINKAGE;
    for (const id of component) if ((size += this.body(id).scheme.constraints.length) > most) return;
    // A generator goes on after its caller has seen its objects, so its obligations need the caller's very objects.
    if (isJudged && component.some((id) => isGenerator(functions[id]!))) return;

    // Within a component, calls first share one set of variables, as in the paper. One more round, over those
    // summaries, then keeps the outermost calls apart, and so what holds at the root apart from what holds below it.
    for (const shared of isRecursive ? [component, []] : [[]]) {
      const round = component.map((id) => this.restricted(id, shared, limit));
      if (round.includes(undefined)) break;
      component.forEach((id, index) => (this.summaries[id] = round[index]!));
    }
    for (const id of component) {
      this.largest = Math.max(this.largest, this.summaries[id]?.constraints.length ?? 0);
      if (isJudged) this.judged.add(id);
    }
  }

  private restricted(id: FnId, shared: readonly FnId[], limit: number): Scheme | undefined {
    const { program, precision, focus } = this.questions;
    const isModel = program.functions[id]!.span.source.model;
    const most = isModel || focus.isSensitive(id) ? limit : Math.min(limit, precision.plainSummary);
    const { inputs, constraints } = this.body(id).scheme;
    if (!this.mayBeWorthCopying(id, constraints, most)) return undefined;
    const set = new ConstraintSet(inputs + 1);
    const frames = new Map(shared.map((member) => [member, set.fresh(this.body(member).scheme.inputs + 1)]));
    const pending: Constraint[] = [];
    const add = (member: FnId, offset: Var): void => {
      const { scheme } = this.body(member);
      const inner = set.fresh(scheme.variables) - scheme.inputs;
      pending.push(
        ...scheme.constraints.map((each) =>
          rename(each, (v) => (v < 0 ? v : v <= scheme.inputs ? offset + v : inner + v)),
        ),
      );
    };
    for (const [member, offset] of frames) add(member, offset);
    if (shared.length === 0) add(id, 0);
    else {
      for (let input = 0; input < inputs; input++) set.include(input, frames.get(id)! + input);
      set.include(frames.get(id)! + inputs, inputs);
    }

    for (const constraint of pending) {
      const { relation } = constraint;
      if (relation.is === "opaque" && (relation.does === "oblige" || relation.does === "select")) continue;
      const site = relation.is === "opaque" && relation.does === "call" ? relation.site : undefined;
      const target = site?.call.target;
      if (target === undefined) set.constraints.push(constraint);
      else if (!this.expand(set, constraint, site!, frames.get(target))) return undefined;
      if (set.constraints.length > limit * MAX_SHRINKAGE) return undefined;
    }
    if (!this.mayBeWorthCopying(id, set.constraints, most)) return undefined;
    const summary = restrict({ inputs, variables: set.variables, constraints: set.constraints });
    // A model is instantiated whatever it costs, for to share one would mix all the arrays of the program.
    return summary.constraints.length <= most ? summary : isModel ? widen(summary) : undefined;
  }

  /** Puts a static call's meaning in its place: the variables at `frame`, or a copy of the callee's summary. */
  private expand(set: ConstraintSet, constraint: Constraint, site: CallSite, frame: Var | undefined): boolean {
    const { to, guard } = constraint;
    const callee = this.questions.program.functions[site.call.target!]!;
    const { inputs, scheme } = this.body(callee.id);
    const summary = this.summaries[callee.id];
    const { args, spread } = operandsOf(site, constraint.reads);
    const isPlain = spread === undefined && inputs.rests.length === 0;
    if (frame === undefined && (!summary || !isPlain)) return set.constraints.push(constraint) > 0;
    if (!isPlain) return false;

    const given = Array.from({ length: scheme.inputs }, (_, input) => args[input - 1] ?? set.undefined(site));
    const passing = (input: Var): Step | undefined => passedTo(callee, site, input - 1);
    if (frame !== undefined) {
      given.forEach((variable, input) => set.include(variable, frame + input, guard, passing(input)));
      if (to !== undefined) set.include(frame + scheme.inputs, to, guard);
      return true;
    }
    const inner = set.fresh(summary!.variables);
    for (const each of summary!.constraints) {
      const copy = rename(each, (v) =>
        v < 0 ? v : v < scheme.inputs ? given[v]! : v === scheme.inputs ? (to ?? inner) : inner + v,
      );
      const step =
        each.relation.is === "inclusion" && each.reads[0]! < scheme.inputs ? passing(each.reads[0]!) : undefined;
      const relation =
        step && each.relation.is === "inclusion"
          ? {
              is: each.relation.is,
              refinement: each.relation.refinement,
              trail: joinTrails({ step }, each.relation.trail),
            }
          : each.relation;
      set.constraints.push({
        relation,
        reads: copy.reads,
        to: copy.to,
        guard: copy.guard ?? (isGuarded(each, scheme.inputs) ? guard : undefined),
      });
    }
    return true;
  }
}

/** Whether a constraint of a summary must wait for its call. One that only derives a set from others need not. */
function isGuarded({ relation, to }: Constraint, result: Var): boolean {
  return to === undefined || to <= result || relation.is === "meets" || (relation.is === "opaque" && relation.effect);
}

const isGenerator = (fn: Fn): boolean => fn.values.some((each) => each.op === "object" && each.model === "Generator");

class ConstraintSet {
  readonly constraints: Constraint[] = [];

  constructor(public variables: number) {}

  /** The first of `count` new variables. */
  fresh(count: number): Var {
    return (this.variables += count) - count;
  }

  include(from: Var, to: Var, guard?: Var, step?: Step): void {
    this.constraints.push({
      relation: { is: "inclusion", refinement: Refinement.top, trail: step && { step } },
      reads: [from],
      to,
      guard,
    });
  }

  /** What a call gives for an argument that it leaves out. */
  undefined({ span }: CallSite): Var {
    const to = this.fresh(1);
    const [scalar, origin] = [Scalar.undefined, { span, note: "left out" }];
    const relation = { is: "opaque", effect: false, key: undefined, does: "introduce", scalar, origin } as const;
    this.constraints.push({ relation, reads: [], to, guard: undefined });
    return to;
  }
}

function calleesOf({ values }: Fn): FnId[] {
  const callees = new Set<FnId>();
  for (const each of values) if (each.op === "call" && each.target !== undefined) callees.add(each.target);
  return [...callees];
}

function components(callees: readonly (readonly FnId[])[]): FnId[][] {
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
