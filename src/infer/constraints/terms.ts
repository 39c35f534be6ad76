// The set variable of each value in each block.
//
// A value without an effect gets its constraints where it is used, from its operands as they are narrowed there. So a
// test of `action.kind` also narrows the `payload` that was read before it, and what nothing uses costs nothing.

import { cached } from "../../core/cached.ts";
import {
  ANY_FIELD,
  ANY_INDEX,
  ANY_INHERITED,
  AWAITED,
  IMPLICIT_METHODS,
  isHidden,
  ITERATED,
} from "../../core/fields.ts";
import type { BlockId, Branch, Call, Fn, FnId, Instruction, Load, Program, Value } from "../../core/program.ts";
import { type Span, textOf } from "../../core/source.ts";
import type { TypeRef } from "../../core/types.ts";
import type { Var } from "../../solve/constraints.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Focus } from "../focus.ts";
import type { Precision } from "../precision.ts";
import { Scalar } from "../values.ts";
import { allocationOf } from "./allocations.ts";
import { BlockGuards } from "./guards.ts";
import { holding, isPathStep, Knowledge, refinementOf, type Verdict } from "./knowledge.ts";
import { type Inputs, sharedVar, type Step } from "./operations.ts";
import { Writer } from "./writer.ts";

/** What is asked about a program, and what the generation of all its functions shares. */
export interface Questions {
  readonly program: Program;
  readonly focus: Focus;
  readonly precision: Precision;
  readonly constructors: ReadonlySet<FnId>;
  /** What all reads of one field share. */
  readonly reads: Map<string, { readonly key: string; readonly note: string }>;
  /** Counts the call sites so far. */
  sites: number;
}

export function knowledgeOf(fn: Fn, { precision, focus }: Questions): Knowledge {
  return new Knowledge(fn, (field, { fields, exceptions, classes }) => {
    // An iterator's last step has no element, which only its `done` tells.
    if (precision.thorough || field === "done" || focus.fields.has(field)) return true;
    for (const value of exceptions) if (typeof value === "string" && value !== "") return true;
    return fields.size > 0 || classes.length > 0;
  });
}

export class Terms {
  readonly writer: Writer;
  readonly knowledge: Knowledge;
  readonly guards: BlockGuards;
  readonly inputs: Inputs;
  readonly result: Var;
  /** Widened values get their declared types back as they come in, since an obligation here may rest on them. */
  readonly retypes: boolean;

  private calls: Call[] | undefined;
  /** The variables of values that are defined once. */
  private readonly defined = new Map<Value, Var>();
  /** The loads of each field of each value, in order. */
  private readonly loads = new Map<string, Map<Value, Value[]>>();

  constructor(
    private readonly fn: Fn,
    private readonly questions: Questions,
  ) {
    this.knowledge = knowledgeOf(fn, questions);
    const inputs = { parameters: 0, rests: [] as number[], captures: 0 };
    fn.values.forEach((instruction, value) => {
      if (instruction.op === "parameter") inputs.parameters = instruction.index + 1;
      else if (instruction.op === "rest") inputs.rests.push(instruction.index);
      else if (instruction.op === "capture") inputs.captures = instruction.index + 1;
      else if (instruction.op === "load") this.loadsLike(instruction).push(value);
    });
    this.inputs = inputs;
    this.retypes = !questions.precision.thorough && questions.focus.asks(fn.id);
    this.result = 1 + inputs.parameters + inputs.rests.length + inputs.captures;
    this.writer = new Writer(this.result + 1);
    this.guards = new BlockGuards(fn, this.knowledge, {
      isWorthwhile: (branch) => this.isWorthwhile(branch),
      side: ({ subject, test, yes }, block, guard) => {
        const before = fn.blocks[block]!.predecessors[0]!;
        const known = this.knowledge.of(this.knowledge.canonical(subject), block);
        const refinement = known === Refinement.top ? refinementOf(test, block === yes) : known;
        return this.writer.write({ is: "meets", refinement }, [this.base(subject, before)], this.writer.fresh(), guard);
      },
      anyOf: (guards) => {
        const to = this.writer.fresh();
        for (const guard of guards) this.writer.write({ is: "meets", refinement: Refinement.top }, [guard], to);
        return to;
      },
    });
  }

  /** The variable for the result of a call, which may be read before the call's own constraint is written. */
  resultOf(call: Value): Var {
    return cached(this.defined, call, () => this.writer.fresh());
  }

  /** The set of what `value` may be in `block`. */
  at(value: Value, block: BlockId, without?: string): Var {
    const canonical = this.knowledge.canonical(value);
    let refinement = this.refinementAt(canonical, block);
    if (without !== undefined && refinement.fields.has(without)) {
      refinement = refinement.without(without);
    }
    // A read of a field throws on the rest, so an object needs no narrowing to what is not nullish.
    if (without !== undefined && refinement === Refinement.notNullish) refinement = Refinement.top;
    const base = this.base(value, block);
    let variable = this.writer.narrowed(base, refinement);
    for (const verdict of this.knowledge.at(block)?.verdicts ?? []) variable = this.sift(variable, canonical, verdict);
    return variable;
  }

  /** What is known of a value, and of what an object literal was built from. */
  private refinementAt(value: Value, block: BlockId): Refinement {
    const instruction = this.fn.values[value]!;
    let refinement = this.knowledge.of(value, block);
    if (instruction.op !== "object" || this.knowledge.at(block) === this.knowledge.at(instruction.block))
      return refinement;
    const seen = new Set<string>();
    for (const entry of instruction.entries.toReversed()) {
      if (isHidden(entry.field)) break;
      const part = this.knowledge.canonical(entry.value);
      const now = this.refinementAt(part, block);
      if (!seen.has(entry.field) && now !== this.refinementAt(part, instruction.block))
        refinement = refinement.meet(holding(entry.field, now));
      seen.add(entry.field);
    }
    return refinement;
  }

  private sift(variable: Var, value: Value, { call, truthy }: Verdict): Var {
    const { block, span } = call as Call & Instruction;
    const elements = call.callee === (truthy ? "every" : "some") && this.knowledge.canonical(call.receiver!) === value;
    const parameter = elements ? 0 : call.args.findIndex((arg) => this.knowledge.canonical(arg) === value);
    if (parameter < 0 || call.args.length === 0 || call.construct) return variable;
    const callee = elements ? call.args[0]! : call.callee;
    const predicate =
      typeof callee === "number" ? this.at(callee, block) : this.load(this.at(call.receiver!, block), callee, span);
    const key = `sift ${parameter} ${truthy} ${elements}`;
    return this.writer.pure({ is: "opaque", effect: false, key, does: "sift", parameter, truthy, elements }, key, [
      predicate,
      variable,
    ]);
  }

  /** The set of what `value` may be in `block`, before the tests of the value itself. */
  base(value: Value, block: BlockId): Var {
    const instruction = this.fn.values[value]!;
    const { parameters, rests } = this.inputs;
    switch (instruction.op) {
      case "this":
        return 0;
      case "parameter":
        return this.retypes ? this.declared(1 + instruction.index, instruction.type, true) : 1 + instruction.index;
      case "rest":
        return 1 + parameters + rests.indexOf(instruction.index);
      case "capture":
        return 1 + parameters + rests.length + instruction.index;
      case "global":
        return sharedVar(instruction.global);
      case "declared": {
        const inner = this.base(instruction.value, block);
        const { op } = this.fn.values[this.knowledge.canonical(value)]!;
        const isBuilt = op === "literal" || op === "object" || op === "array" || op === "compute";
        return isBuilt || !this.questions.focus.isNear(this.fn.id) ? inner : this.declared(inner, instruction.type);
      }
      case "load":
        if (instruction.field !== ANY_FIELD || instruction.key === undefined) {
          return this.load(
            this.at(instruction.object, block, this.isStale(value, block) ? instruction.field : ""),
            instruction.field,
            instruction.span,
          );
        }
    }
    if (!this.defined.has(value)) {
      this.defined.set(value, this.writer.fresh());
      this.define(instruction, this.defined.get(value)!);
    }
    return this.defined.get(value)!;
  }

  /** The set, with `type` on those of its values that have none. */
  declared(variable: Var, type: TypeRef | undefined, binding = false, path: readonly string[] = []): Var {
    if (type === undefined) return variable;
    const key = `as ${type} ${binding} ${path.join()}`;
    return this.writer.pure({ is: "opaque", effect: false, key, does: "declare", type, path, binding }, key, [
      variable,
    ]);
  }

  /** The set of an argument, under the type that is declared for the access path that it is. */
  typedArgument(value: Value, block: BlockId): Var {
    const path: string[] = [];
    let root = this.fn.values[value]!;
    for (; root.op === "load" && root.key === undefined; root = this.fn.values[root.object]!) path.unshift(root.field);
    const isTyped = path.length > 0 || (root.op === "parameter" && !this.retypes);
    return this.declared(
      this.at(value, block),
      isTyped ? root.type : undefined,
      root.op !== "declared" && root.op !== "load" && !this.questions.precision.thorough,
      path,
    );
  }

  /** The value as an access path. */
  route(value: Value): { root: Value; path: string[] } {
    const instruction = this.fn.values[value]!;
    if (instruction.op !== "load" || !isPathStep(instruction.field) || this.loadsLike(instruction).length > 1) {
      return { root: value, path: [] };
    }
    const { root, path } = this.route(instruction.object);
    return { root, path: [...path, instruction.field] };
  }

  /**
   * Whether what is known of the object's field says nothing more of this load of it. The first load was tested
   * directly. A test of a later one may have seen a later write.
   */
  private isStale(value: Value, block: BlockId): boolean {
    const loads = this.loadsLike(this.fn.values[value] as Load);
    const next = loads[loads.indexOf(value) + 1];
    return loads[0] === value || (next !== undefined && this.fn.values[next]!.block <= block);
  }

  private loadsLike({ object, field }: Load): Value[] {
    const byObject = cached(this.loads, field, () => new Map<Value, Value[]>());
    return cached(byObject, this.knowledge.canonical(object), () => []);
  }

  private load(object: Var, field: string, span: Span): Var {
    const { key, note } = cached(this.questions.reads, field, wordRead);
    const known = this.writer.derived(object, key);
    if (known !== undefined) return known;
    const effect = this.runsCode(field);
    return this.writer.pure({ is: "opaque", effect, key, does: "load", field, step: { span, note } }, key, [object]);
  }

  runsCode(field: string): boolean {
    if (field === ANY_INHERITED) return this.questions.program.accessors.size > 0;
    return field === ITERATED || field === AWAITED || this.questions.program.accessors.has(field);
  }

  private define(instruction: Instruction, to: Var): void {
    const { span, block } = instruction;
    const origin: Step = { span, note: "built", when: this.guards.when(block) };
    const introduce = (scalar: Scalar): void => {
      // Two introductions of one literal are two origins. Nothing reports on the others.
      const key = scalar.unmentioned || instruction.op === "compute" ? scalar.key : undefined;
      this.writer.write({ is: "opaque", effect: false, key, does: "introduce", scalar, origin }, [], to);
    };
    switch (instruction.op) {
      case "literal":
        return introduce(this.questions.focus.scalar(instruction.value));
      case "absent":
        return introduce(Scalar.absent);
      case "compute":
        return introduce(Scalar.computed(instruction.result));
      case "outside":
        this.writer.write(
          {
            is: "opaque",
            effect: false,
            does: "outside",
            type: instruction.type,
            origin: { span, note: `read from ${excerpt(span)}` },
          },
          [],
          to,
        );
        return;
      case "phi":
        for (const { from, value } of instruction.inputs) {
          if (this.knowledge.at(from)) this.writer.include(this.at(value, from), to, this.guards.of(from));
        }
        return;
      case "load":
        for (const field of instruction.keyIs === "index"
          ? [ANY_INDEX]
          : instruction.keyIs === "own" || (!instruction.keyIs && instruction.mayMiss && !this.isCalled(instruction))
            ? [ANY_FIELD]
            : [ANY_FIELD, ANY_INHERITED]) {
          this.writer.include(this.load(this.at(instruction.object, block), field, span), to, undefined);
        }
        return introduce(instruction.mayMiss ? Scalar.undefined : Scalar.absent);
      case "sift": {
        const reads = [this.at(instruction.predicate, block), this.at(instruction.value, block)];
        this.writer.write(
          { is: "opaque", effect: false, does: "sift", parameter: 0, truthy: true, elements: false },
          reads,
          to,
        );
        return;
      }
      case "object":
      case "array":
      case "closure": {
        const [allocation, operands] = allocationOf(this.fn, instruction, origin, this.questions.focus);
        const reads = operands.map((operand) => this.at(operand, block));
        this.writer.write(
          { is: "opaque", effect: hasImplicitMethod(instruction), does: "allocate", allocation },
          reads,
          to,
          this.guards.of(block),
        );
        return;
      }
      default:
      // A call has its constraints from `effect`, and the other effects have no result.
    }
  }

  /** Whether this function calls the value, or binds it. */
  private isCalled(instruction: Instruction): boolean {
    const isIt = (value: Value | undefined): boolean => {
      const found = value === undefined ? undefined : this.fn.values[this.knowledge.canonical(value)]!;
      return (
        found === instruction ||
        (found?.op === "phi" &&
          found.inputs.some((input) => this.fn.values[this.knowledge.canonical(input.value)] === instruction))
      );
    };
    this.calls ??= this.fn.values.filter((each) => each.op === "call");
    return this.calls.some(({ callee, receiver }) =>
      typeof callee === "number" ? isIt(callee) : ["call", "apply", "bind"].includes(callee) && isIt(receiver),
    );
  }

  /** A guard costs all that flows to its subject, so in a large program only tests of constructors and arguments get one. */
  private isWorthwhile({ subject, test }: Branch): boolean {
    const { op } = this.fn.values[this.knowledge.canonical(subject)]!;
    if (test.is === "compared" || op === "compute") return false;
    if (this.questions.precision.thorough || this.fn.span.source.model) return true;
    if (!this.questions.focus.isNear(this.fn.id) && !this.questions.focus.isSensitive(this.fn.id)) return false;
    if (op === "parameter") return true;
    return (
      test.is === "instance" ||
      test.is === "typeof" ||
      (test.is === "literal" && this.questions.focus.isTracked(test.value))
    );
  }
}

export const hasImplicitMethod = (instruction: Instruction): boolean =>
  instruction.op === "object" && instruction.entries.some(({ field }) => IMPLICIT_METHODS.includes(field));

const wordRead = (field: string): { key: string; note: string } => ({
  key: `load ${field}`,
  note: isHidden(field) ? "" : `read from .${field}`,
});

const excerpt = (span: Span): string => (span.end - span.start > 200 ? "outside" : textOf(span));
