// Constraint generation (Jones and Ramsay, section 6): one function's instructions as a scheme.
//
// A value without an effect gets its variable where it is used, from its operands as they are narrowed there. So a
// test of `action.kind` also narrows the `payload` that was read before it, and what nothing uses costs nothing.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, ANY_INHERITED, AWAITED, IMPLICIT_METHODS, isHidden, isIndex, ITERATED } from "../../core/fields.ts";
import type { BlockId, Fn, Instruction, Program, Value } from "../../core/program.ts";
import { Refinement } from "../../solve/refinement.ts";
import { knowledgeOf, type Known, lookUp } from "./knowledge.ts";
import type { Constraint, Definition, Filter, Scheme, Var } from "./scheme.ts";
import { canonical, constantOf, isIdle, isUnset, refinementOf } from "./tests.ts";

const MAY_BE_ABSENT: ReadonlySet<Instruction["op"]> = new Set([
  "load",
  "phi",
  "parameter",
  "capture",
  "global",
  "call",
]);

const FREE: Definition = { is: "free" };

export function generate(fn: Fn, program: Pick<Program, "accessors">): Scheme {
  return new Generator(fn, program.accessors).scheme();
}

/** The values that an allocation is built from: its entries, its elements and its length, or its captures and its base. */
export function partsOf(instruction: Instruction): readonly Value[] {
  if (instruction.op === "object") return instruction.entries.map(({ value }) => value);
  if (instruction.op === "array") return [...instruction.others, ...instruction.elements, instruction.length];
  if (instruction.op !== "closure") return [];
  const base = instruction.class?.base;
  return base === undefined ? instruction.captures : [...instruction.captures, base];
}

class Generator {
  private readonly knowledge: readonly (Known | undefined)[];
  private readonly definitions: Definition[] = [FREE];
  private readonly constraints: Constraint[][];
  private readonly inputs: Scheme["inputs"][number][] = [];
  private readonly variablesOf = new Map<Value, Var[]>();
  /** The variables that are derived from another, by what they are derived from and how. */
  private readonly derived = new Map<string | Refinement, Var>();
  private readonly result: Var = 0;

  constructor(
    private readonly fn: Fn,
    private readonly accessors: ReadonlySet<string>,
  ) {
    this.knowledge = knowledgeOf(fn);
    this.constraints = fn.blocks.map(() => []);
  }

  scheme(): Scheme {
    for (const [block, { instructions }] of this.fn.blocks.entries()) {
      if (this.knowledge[block] === undefined) continue;
      for (const value of instructions) this.effect(value, block);
      this.exit(block);
    }
    const { definitions, constraints, inputs, result, variablesOf } = this;
    return { definitions, constraints, inputs, result, variablesOf };
  }

  private effect(value: Value, block: BlockId): void {
    const instruction = this.fn.values[value]!;
    const perform = (operands: readonly (Value | undefined)[], to?: Var): void => {
      const variables = operands.map((operand) => (operand === undefined ? undefined : this.at(operand, block)));
      this.constraints[block]!.push({ is: "effect", value, operands: variables, to });
    };
    switch (instruction.op) {
      case "call": {
        const { callee, target, receiver, spread, args } = instruction;
        const computed = typeof callee === "number" && target === undefined ? callee : undefined;
        return perform([computed, receiver, spread, ...args], this.base(value, block));
      }
      case "store":
        return void this.constraints[block]!.push({
          is: "effect",
          value,
          operands: [this.at(instruction.object, block), this.stored(instruction.field, instruction.value, block)],
        });
      case "setGlobal":
      case "escape":
        return perform([instruction.value]);
      default:
        if (this.runsCode(instruction)) this.use(value, block);
    }
  }

  /** Whether an instruction that is no call may lead to one, whether or not its result is used. */
  private runsCode(instruction: Instruction): boolean {
    if (instruction.op === "object") return instruction.entries.some(({ field }) => IMPLICIT_METHODS.includes(field));
    if (instruction.op !== "load") return false;
    const { field } = instruction;
    if (field === ANY_INHERITED) return this.accessors.size > 0;
    return field === ITERATED || field === AWAITED || this.accessors.has(field);
  }

  private exit(block: BlockId): void {
    const { exit } = this.fn.blocks[block]!;
    const constraints = this.constraints[block]!;
    const guard = (target: BlockId, subject?: Var, refinement = Refinement.top): void => {
      if (this.knowledge[target]) constraints.push({ is: "guard", block: target, subject, refinement });
    };
    if (exit.to === "return") constraints.push({ is: "inclusion", from: this.at(exit.value, block), to: this.result });
    if (exit.to === "jump") guard(exit.target);
    if (exit.to !== "either" && exit.to !== "branch") return;
    if (exit.to === "branch" && exit.test.is !== "compared" && !isIdle(this.fn, exit)) {
      const subject = this.at(exit.subject, block);
      return [exit.yes, exit.no].forEach((side) => guard(side, subject, refinementOf(exit.test, side === exit.yes)));
    }
    // A query may come to speak of a value that is tested, and flow must then know what it holds.
    if (exit.to === "branch") this.use(exit.subject, block);
    if (exit.to === "branch" && exit.test.is === "compared") this.use(exit.test.other, block);
    guard(exit.yes);
    guard(exit.no);
  }

  private use(value: Value, block: BlockId): void {
    this.constraints[block]!.push({ is: "use", variable: this.base(value, block) });
  }

  /** The set of what `value` may be in `block`. */
  private at(value: Value, block: BlockId, isRead = false): Var {
    const own = canonical(this.fn, value);
    const from = this.base(own, block);
    const filter = this.filterOf(own, this.knowledge[block] ?? []);
    // A read throws on what is nullish, and so needs no narrowing to the rest.
    const isWhole = filter.own === Refinement.top || (isRead && filter.own === Refinement.notNullish);
    if (isWhole && filter.fields.length === 0) return from;
    const key = `${from} in ${filter.own.id} ${filter.fields.map(([field, { id }]) => `${id} ${field}`).join()}`;
    return cached(this.derived, key, () => this.define({ is: "filtered", from, filter }));
  }

  /** The set of what a field holds once it is given `value`. Only where a field can be missing does that differ. */
  private stored(field: string | undefined, value: Value, block: BlockId): Var {
    const from = this.at(value, block);
    const { op } = this.fn.values[canonical(this.fn, value)]!;
    const mayBeMissing = field !== undefined && (field === ANY_FIELD || !isHidden(field));
    const isKept = !mayBeMissing || !MAY_BE_ABSENT.has(op) || isUnset(this.fn, value);
    return isKept ? from : cached(this.derived, `${from} stored`, () => this.define({ is: "stored", from }));
  }

  private filterOf(object: Value, known: Known): Filter {
    const fields: Filter["fields"][number][] = [];
    for (const { value, refinement } of known) {
      const read = this.fn.values[value]!;
      if (read.op !== "load" || canonical(this.fn, read.object) !== object) continue;
      // What these reads give need not be in the field's set.
      const isDerived = isHidden(read.field) || isIndex(read.field) || read.mayMiss || this.accessors.has(read.field);
      if (!isDerived) fields.push([read.field, refinement]);
    }
    return { own: lookUp(known, object), fields };
  }

  /** The set of what `value` may be in `block`, before the tests of the value itself. */
  private base(declared: Value, block: BlockId): Var {
    const value = canonical(this.fn, declared);
    const instruction = this.fn.values[value]!;
    const primitives = constantOf(instruction);
    if (instruction.op === "compute" && instruction.predicate) this.use(instruction.operands[0]!, block);
    if (primitives) return cached(this.derived, primitives, () => this.define({ is: "constant", primitives }));
    if (instruction.op === "load") {
      const object = this.at(instruction.object, block, true);
      const operands = instruction.key === undefined ? [object] : [object, this.at(instruction.key, block)];
      return cached(this.derived, `${operands.join()} read by ${value}`, () =>
        this.name(value, { is: "result", value, operands }),
      );
    }
    return this.variablesOf.get(value)?.[0] ?? this.introduce(value, instruction);
  }

  private introduce(value: Value, instruction: Instruction): Var {
    const variable = this.name(value, FREE);
    switch (instruction.op) {
      case "this":
      case "parameter":
      case "rest":
      case "capture":
        this.inputs.push({ value, variable });
        break;
      case "phi":
        for (const { from: block, value: input } of instruction.inputs) {
          if (this.knowledge[block] === undefined) continue;
          const from = this.at(input, block);
          this.constraints[block]!.push({ is: "inclusion", from, to: variable });
        }
        break;
      case "call":
        break;
      default: {
        const operands = partsOf(instruction).map((part, index) =>
          this.stored(
            instruction.op === "object" ? instruction.entries[index]!.field : undefined,
            part,
            instruction.block,
          ),
        );
        this.definitions[variable] = { is: "result", value, operands };
      }
    }
    return variable;
  }

  private name(value: Value, definition: Definition): Var {
    const variable = this.define(definition);
    cached(this.variablesOf, value, () => []).push(variable);
    return variable;
  }

  private define(definition: Definition): Var {
    return this.definitions.push(definition) - 1;
  }
}
