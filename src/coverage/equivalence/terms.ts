// Terms: what values stand for once local names are gone. Two functions that compute alike come to the same term.

import { cached } from "../../core/cached.ts";
import { literalKey, type Literal } from "../../core/constructors.ts";
import { ANY_FIELD, EACH_FIELD } from "../../core/fields.ts";
import {
  hasEffect,
  type Fn,
  type FnId,
  type GlobalId,
  type Instruction,
  type Program,
  type Value,
} from "../../core/program.ts";
import { textOf } from "../../core/source.ts";
import type { Domains } from "../cells/domain.ts";
import { isReference } from "../cells/partition.ts";
import { AccessPaths } from "../trees/access-paths.ts";

/** An index into `Terms.instructions`. */
export type Term = number;

/** The effects so far, in order: the term of the last one, which has those before it as its own trace. */
export type Trace = Term;

export const NO_EFFECTS: Trace = -1;

/** What a term may depend on beside its operands. */
export interface Moment {
  readonly trace: Trace;
  /** The objects made so far. Two that look alike are still two. */
  readonly allocated: readonly Term[];
}

/** `instruction` with each operand replaced. */
export function mapOperands(instruction: Instruction, map: (operand: Value) => Value): Instruction {
  const optional = (operand: Value | undefined): Value | undefined =>
    operand === undefined ? undefined : map(operand);
  const each = (operands: readonly Value[]): Value[] => operands.map((operand) => map(operand));
  switch (instruction.op) {
    case "compute":
      return { ...instruction, operands: each(instruction.operands) };
    case "phi":
      return { ...instruction, inputs: instruction.inputs.map(({ value }) => ({ from: 0, value: map(value) })) };
    case "closure": {
      const made = instruction.class && { ...instruction.class, base: optional(instruction.class.base) };
      return { ...instruction, captures: each(instruction.captures), class: made };
    }
    case "object":
      return { ...instruction, entries: instruction.entries.map(({ field, value }) => ({ field, value: map(value) })) };
    case "array":
      return {
        ...instruction,
        elements: each(instruction.elements),
        others: each(instruction.others),
        length: map(instruction.length),
      };
    case "load":
      return { ...instruction, object: map(instruction.object), key: optional(instruction.key) };
    case "store":
      return { ...instruction, object: map(instruction.object), value: map(instruction.value) };
    case "call": {
      const { callee, receiver, args, spread } = instruction;
      return {
        ...instruction,
        callee: typeof callee === "string" ? callee : map(callee),
        receiver: optional(receiver),
        args: each(args),
        spread: optional(spread),
      };
    }
    case "setGlobal":
    case "declared":
    case "escape":
      return { ...instruction, value: map(instruction.value) };
    default:
      return instruction;
  }
}

export function operandsOf(instruction: Instruction): Value[] {
  const operands: Value[] = [];
  mapOperands(instruction, (operand) => operands.push(operand));
  return operands;
}

/** Properties that say where code stands, and not what it does. */
const incidental = new Set(["span", "type", "receiverType", "predicate", "block", "condition", "mayMiss"]);

export class Terms {
  /** Their operands are terms, so they can be read as the values of one function. */
  readonly instructions: Instruction[] = [];
  readonly paths: AccessPaths;
  /** For a term that depends on the heap, the effects that came before it. */
  readonly traces = new Map<Term, Trace>();
  /** The term of each argument. It has the declared types of both functions. */
  readonly parameters: readonly Term[];
  private readonly byKey = new Map<string, Term>();
  private readonly shapes = new Map<FnId, string>();
  private readonly reassigned: ReadonlySet<GlobalId>;
  /** One of the functions writes a field whose name is computed. */
  private readonly writesByKey: boolean;

  constructor(
    private readonly program: Program,
    domains: Domains,
    private readonly compared: readonly Fn[],
  ) {
    this.paths = new AccessPaths(
      program,
      domains,
      this.instructions,
      (a, b) => this.traces.get(a) === this.traces.get(b),
    );
    this.reassigned = reassignedGlobals(program);
    this.writesByKey = compared.some(({ values }) =>
      values.some((one) => one.op === "store" && one.field === ANY_FIELD),
    );
    const arity = Math.max(...compared.map(({ parameters }) => parameters.length));
    this.parameters = Array.from({ length: arity }, (_, index) => {
      const declared = compared.flatMap(({ parameters, values }) =>
        parameters[index] ? [values[parameters[index].value]!] : [],
      );
      const inputs = declared.map((instruction) => ({ from: 0, value: this.add(instruction) }));
      return this.add({ ...declared[0]!, op: "phi", inputs, exact: false, type: undefined });
    });
  }

  at(term: Term): Instruction {
    return this.instructions[term]!;
  }

  constant(term: Term): { readonly value: Literal } | undefined {
    const instruction = this.at(term);
    return instruction.op === "literal" ? instruction : undefined;
  }

  /** The term for an instruction whose operands are terms. */
  of(instruction: Instruction, { trace, allocated }: Moment): Term {
    if (instruction.op === "declared") return instruction.value;
    const position = instruction.op === "parameter" || instruction.op === "rest" ? instruction.index : -1;
    const parameter = this.parameters[position];
    const isSame = (declared: Term): boolean => this.at(declared).op === instruction.op;
    if (parameter !== undefined && operandsOf(this.at(parameter)).every(isSame)) return parameter;
    const isTimed = this.readsHeap(instruction);
    const key = `${this.keyOf(instruction)} after ${isTimed ? trace : "anything"}`;
    let copy = 0;
    while (allocated.includes(this.byKey.get(`${key} ${copy}`) ?? -1)) copy++;
    const term = cached(this.byKey, `${key} ${copy}`, () => this.add(instruction));
    if (isTimed) this.traces.set(term, trace);
    return term;
  }

  private add(instruction: Instruction): Term {
    return this.instructions.push(instruction) - 1;
  }

  private readsHeap(instruction: Instruction): boolean {
    switch (instruction.op) {
      case "load": {
        const mutability = this.paths.mutability(instruction);
        return mutability === undefined || (mutability === "writable" && this.writesByKey);
      }
      case "global":
        return this.reassigned.has(instruction.global);
      case "compute":
        return instruction.operands.some((operand) => this.paths.domain(operand).constructors.some(isReference));
      case "object":
        return instruction.entries.some(({ field }) => field === EACH_FIELD);
      default:
        return instruction.op === "outside" || instruction.op === "call" || hasEffect(instruction);
    }
  }

  private keyOf(instruction: Instruction): string {
    switch (instruction.op) {
      case "literal":
        return Object.is(instruction.value, -0) ? "-0" : literalKey(instruction.value);
      case "outside": {
        // The type tells apart two imports that go by one name in different files.
        const type = instruction.type === undefined ? undefined : this.program.types.of(instruction.type);
        return `outside ${textOf(instruction.span)} ${type?.id}`;
      }
      case "closure":
        return `closure ${this.shapeOf(instruction.fn)} ${instruction.captures.join()} ${instruction.class?.info.id}`;
      case "call": {
        // If the two agree given that their recursive calls do, they agree.
        const isRecursive = this.compared.some(({ id }) => id === instruction.target);
        return serialise({ ...instruction, callee: isRecursive ? null : instruction.callee, target: undefined });
      }
      default:
        return serialise(instruction);
    }
  }

  /** Equal for two function literals that differ only in their names and types. */
  private shapeOf(id: FnId): string {
    return cached(this.shapes, id, () => {
      const { values, blocks } = this.program.functions[id]!;
      return serialise([values.map((instruction) => this.keyOf(instruction)), blocks]);
    });
  }
}

export const isAllocation = ({ op }: Instruction): boolean => op === "object" || op === "array" || op === "closure";

function serialise(data: unknown): string {
  return JSON.stringify(data, (name, value: unknown) => {
    if (incidental.has(name)) return undefined;
    return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))
      ? [String(value)]
      : value;
  });
}

function reassignedGlobals({ functions, modules }: Program): Set<GlobalId> {
  const [assigned, reassigned, topLevel] = [new Set<GlobalId>(), new Set<GlobalId>(), new Set(modules)];
  for (const { id, values } of functions) {
    for (const instruction of values) {
      if (instruction.op !== "setGlobal") continue;
      if (assigned.has(instruction.global) || !topLevel.has(id)) reassigned.add(instruction.global);
      assigned.add(instruction.global);
    }
  }
  return reassigned;
}
