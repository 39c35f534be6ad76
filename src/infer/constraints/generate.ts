// Constraint generation (Jones and Ramsay, section 6): one function's instructions as constraints between sets.

import { CELL, isHidden } from "../../core/fields.ts";
import type { BlockId, Call, Fn, Instruction, Value } from "../../core/program.ts";
import type { Obligation } from "../../coverage/index.ts";
import type { Var } from "../../solve/constraints.ts";
import { slice } from "../../solve/restriction.ts";
import { type Inputs, type Operation, type Scheme, sharedVar } from "./operations.ts";
import { hasImplicitMethod, type Questions, Terms } from "./terms.ts";

export interface Body {
  readonly scheme: Scheme;
  readonly inputs: Inputs;
  /** It is the constructor of a class. */
  readonly initialises: boolean;
}

export function generate(fn: Fn, questions: Questions): Body {
  return new Generator(fn, questions).body();
}

class Generator {
  private readonly terms: Terms;
  /** The values from which obligations read their subjects, and those of them whose own type the subject goes by. */
  private readonly matched = new Set<Value>();
  private readonly trusted = new Set<Value>();

  constructor(
    private readonly fn: Fn,
    private readonly questions: Questions,
  ) {
    this.terms = new Terms(fn, questions);
    for (const { subjects } of questions.focus.obligations.get(fn) ?? []) {
      for (let { value } of subjects) {
        let isRetyped = false;
        for (let each = fn.values[value]!; each.op === "load" || each.op === "declared"; each = fn.values[value]!) {
          isRetyped ||= each.op === "declared";
          value = each.op === "load" ? each.object : each.value;
        }
        this.matched.add(value);
        if (!isRetyped) this.trusted.add(value);
      }
    }
  }

  body(): Body {
    const { fn, questions } = this;
    const { result, writer } = this.terms;
    const note = `returned from ${fn.named ? fn.name : "a callback"}`;
    fn.blocks.forEach(({ instructions, exit }, block) => {
      if (this.terms.knowledge.at(block) === undefined) return;
      for (const value of instructions) this.effect(value, block);
      if (exit.to !== "return") return;

      const step = { span: exit.span, note };
      this.terms.writer.include(this.terms.at(exit.value, block), result, this.terms.guards.of(block), step);
    });
    for (const obligation of questions.focus.obligations.get(fn) ?? []) this.oblige(obligation);
    for (const clause of questions.focus.clauses.get(fn) ?? []) {
      if (this.terms.knowledge.at(clause.selected))
        this.perform({ is: "opaque", effect: true, does: "select", fn, clause }, [], clause.selected);
    }
    const scheme = { inputs: result, variables: writer.variables, constraints: slice(writer.constraints, result) };
    return { scheme, inputs: this.terms.inputs, initialises: questions.constructors.has(fn.id) };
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
          { is: "opaque", effect: true, does: "store", field, initial, step },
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
        return this.perform(
          { is: "opaque", effect: true, does: "escape" },
          [this.terms.at(instruction.value, block)],
          block,
        );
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
    const site = {
      id: this.questions.sites++,
      call,
      span: call.span,
      type: this.questions.focus.isNear(this.fn.id) ? call.type : undefined,
      caller: this.fn,
      isMatched: this.matched.has(value),
    };
    const { precision, focus } = this.questions;
    const isMatched = call.target !== undefined && (this.terms.retypes || focus.asks(call.target));
    // `Object.assign` may write a tag, and the type of its target says whose.
    const isTyped = call.callee === "assign" || (!precision.thorough && isMatched);
    const { terms } = this;
    const result = terms.resultOf(value);
    // A value of no known type sees every write to a field that was tested, through whatever type it is made.
    const to = terms.retypes && call.target !== undefined && this.trusted.has(value) ? terms.writer.fresh() : result;
    if (to !== result) terms.writer.include(terms.declared(to, call.type), result, undefined);
    const reads: Var[] = [];
    if (callee !== undefined) reads.push(terms.at(callee, block));
    if (call.receiver !== undefined) reads.push(terms.at(call.receiver, block));
    if (call.spread !== undefined) reads.push(terms.at(call.spread, block));
    for (const arg of call.args) reads.push(isTyped ? terms.typedArgument(arg, block) : terms.at(arg, block));
    // The copy has none of the room that growing leaves in a list.
    this.perform({ is: "opaque", effect: true, does: "call", site }, reads.slice(), block, to);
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
      { is: "opaque", effect: true, does: "oblige", obligation, paths },
      values.map((value) => this.terms.at(value, block)),
      block,
    );
  }

  private perform(relation: Operation, reads: readonly Var[], block: BlockId, to?: Var): void {
    this.terms.writer.constraints.push({
      relation,
      reads,
      to,
      guard: this.terms.guards.of(block),
    });
  }
}
