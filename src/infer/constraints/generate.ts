// Constraint generation (Jones and Ramsay, section 6): one function's instructions as constraints between sets.

import { CELL, isHidden } from "../../core/fields.ts";
import type { BlockId, Call, Fn, Instruction, Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import type { Obligation } from "../../coverage/index.ts";
import type { Var } from "../../solve/constraints.ts";
import { Refinement } from "../../solve/refinement.ts";
import { slice } from "../../solve/restriction.ts";
import type { Known } from "./knowledge.ts";
import { type Inputs, type Operation, type Scheme, sharedVar } from "./operations.ts";
import { hasImplicitMethod, type Questions, Terms } from "./terms.ts";

export interface Body {
  readonly scheme: Scheme;
  readonly inputs: Inputs;
  /** It is the constructor of a class. */
  readonly initialises: boolean;
  /** For each parameter, the arguments for which the result may be falsy, and those for which it may be truthy. */
  readonly predicates: readonly (readonly [Refinement, Refinement])[];
}

type Does<Which = Operation> = Which extends unknown ? Omit<Which, "is" | "effect"> : never;

export function generate(fn: Fn, questions: Questions): Body {
  return new Generator(fn, questions).body();
}

class Generator {
  private readonly terms: Terms;
  /** The values from which obligations read their subjects. */
  private readonly matched = new Set<Value>();

  constructor(
    private readonly fn: Fn,
    private readonly questions: Questions,
  ) {
    this.terms = new Terms(fn, questions);
    for (const { subjects } of questions.focus.obligations.get(fn) ?? []) {
      for (let { value } of subjects) {
        for (let each = fn.values[value]!; each.op === "load" || each.op === "declared"; each = fn.values[value]!)
          value = each.op === "load" ? each.object : each.value;
        this.matched.add(value);
      }
    }
  }

  body(): Body {
    const { fn, questions } = this;
    const { result, writer } = this.terms;
    const returns: { value: Value; block: BlockId }[] = [];
    fn.blocks.forEach(({ instructions, exit }, block) => {
      if (this.terms.knowledge.at(block) === undefined) return;
      for (const value of instructions) this.effect(value, block);
      if (exit.to !== "return") return;
      returns.push({ value: exit.value, block });
      const step = { span: exit.span, note: `returned from ${fn.named ? fn.name : "a callback"}` };
      this.terms.writer.include(this.terms.at(exit.value, block), result, this.terms.guards.of(block), step);
    });
    for (const obligation of questions.focus.obligations.get(fn) ?? []) this.oblige(obligation);
    for (const clause of questions.focus.clauses.get(fn) ?? []) {
      if (this.terms.knowledge.at(clause.selected)) this.perform({ does: "select", fn, clause }, [], clause.selected);
    }
    const ways = [false, true].map((truthy) =>
      returns.flatMap(({ value, block }) => this.terms.knowledge.whenResult(value, block, truthy)),
    );
    const predicates = fn.parameters.map(({ value }) => {
      const over = (all: Known[]): Refinement =>
        all.reduce((sum, known) => sum.join(known.refinements.get(value) ?? Refinement.top), Refinement.bottom);
      const isReadable = fn.values[value]!.op === "parameter";
      return isReadable ? ([over(ways[0]!), over(ways[1]!)] as const) : ([Refinement.top, Refinement.top] as const);
    });
    const scheme = { inputs: result, variables: writer.variables, constraints: slice(writer.constraints, result) };
    return { scheme, inputs: this.terms.inputs, initialises: questions.constructors.has(fn.id), predicates };
  }

  private effect(value: Value, block: BlockId): void {
    const instruction = this.fn.values[value]!;
    const { span } = instruction;
    switch (instruction.op) {
      case "call":
        return this.call(instruction, value, block);
      case "store": {
        const { field, initial } = instruction;
        const step = {
          span,
          note:
            field === CELL
              ? "assigned to a variable"
              : isHidden(field)
                ? "stored in a collection"
                : `stored in .${field}`,
        };
        const object = initial
          ? this.terms.base(this.terms.knowledge.canonical(instruction.object), block)
          : this.terms.at(instruction.object, block);
        // A write through a value of no known type may hit any object, which would cost every match on that field.
        const owner =
          !initial && this.questions.focus.fields.has(field) ? this.terms.declared(object, instruction.type) : object;
        return this.perform(
          { does: "store", field, initial, step },
          [owner, this.terms.at(instruction.value, block)],
          block,
        );
      }
      case "setGlobal": {
        const step = this.fn.named ? { span, note: "assigned to a module's variable" } : undefined;
        return this.terms.writer.include(
          this.terms.at(instruction.value, block),
          sharedVar(instruction.global),
          this.terms.guards.of(block),
          step,
        );
      }
      case "escape":
        return this.perform({ does: "escape" }, [this.terms.at(instruction.value, block)], block);
      case "object":
        if (hasImplicitMethod(instruction)) this.terms.base(value, block);
        return;
      case "load":
        // These reads may run code, whether or not their result is used.
        if (this.terms.runsCode(instruction.field)) this.terms.base(value, block);
        return;
      default:
    }
  }

  private call(call: Call & Instruction, value: Value, block: BlockId): void {
    const callee = typeof call.callee === "number" && call.target === undefined ? call.callee : undefined;
    const operands = [callee, call.receiver, call.spread, ...call.args].filter((operand) => operand !== undefined);
    // The instruction that defines an argument says where it is written only if that is within the call.
    const places = call.args
      .map((arg) => this.fn.values[arg]!.span)
      .map((span) => (isWithin(span, call.span) ? span : call.span));
    const site = {
      id: this.questions.sites++,
      call,
      span: call.span,
      type: this.questions.focus.isNear(this.fn.id) ? call.type : undefined,
      places,
      isMatched: this.matched.has(value),
    };
    const { precision, focus } = this.questions;
    const isMatched = call.target !== undefined && (this.terms.retypes || focus.asks(call.target));
    // `Object.assign` may write a tag, and the type of its target says whose.
    const isTyped = call.callee === "assign" || (!precision.thorough && isMatched);
    const to = this.terms.resultOf(value);
    this.perform(
      { does: "call", site },
      operands.map((operand) =>
        isTyped && call.args.includes(operand)
          ? this.terms.typedArgument(operand, block)
          : this.terms.at(operand, block),
      ),
      block,
      to,
    );
  }

  private oblige(obligation: Obligation): void {
    const { block } = obligation.failure;
    if (this.terms.knowledge.at(block) === undefined) return;
    const routes = obligation.subjects.map(({ value }) => this.terms.route(value));
    const root = routes.find((route, index) =>
      routes.some((other, before) => before < index && other.root === route.root),
    )?.root;
    const paths = root === undefined ? [] : routes.map((route) => (route.root === root ? route.path : undefined));
    const values = [...obligation.subjects.map(({ value }) => value), ...(root === undefined ? [] : [root])];
    this.perform(
      { does: "oblige", obligation, paths },
      values.map((value) => this.terms.at(value, block)),
      block,
    );
  }

  private perform(operation: Does, reads: readonly Var[], block: BlockId, to?: Var): void {
    this.terms.writer.constraints.push({
      relation: { is: "opaque", effect: true, ...operation },
      reads,
      to,
      guard: this.terms.guards.of(block),
    });
  }
}

const isWithin = (inner: Span, outer: Span): boolean =>
  inner.source === outer.source && inner.start >= outer.start && inner.end <= outer.end;
