// Builds one function's blocks in single-assignment form, numbering equal values alike as it goes.

import type { Literal } from "./constructors.ts";
import type { BlockId, ConditionId, Exit, Fn, Instruction, Lapse, Operation, Test, Value } from "./program.ts";
import type { Span } from "./source.ts";
import type { TypeRef } from "./types.ts";

/** A local that is assigned more than once. */
export interface Variable {
  /** The offsets in its source at which it is assigned. */
  readonly assignments: readonly number[];
  readonly type: TypeRef | undefined;
}

/** What is known at one point. `variables` is shared between states, so it is copied before a write. */
interface State {
  readonly variables: ReadonlyMap<Variable, Value>;
  /** Changes at anything that may write to the heap. Reads in one epoch agree. */
  readonly epoch: number;
}

/** A place that is jumped to before it is built. */
export class Label {
  readonly edges: { readonly from: BlockId; readonly state: State; readonly value: Value | undefined }[] = [];
}

export interface Assignment {
  readonly variable: Variable;
  readonly from: BlockId;
  readonly value: Value;
}

interface OpenBlock {
  readonly predecessors: BlockId[];
  instructions: Value[];
  exit: Exit;
}

type Inputs = { from: BlockId; value: Value }[];

/** Shared by all blocks without instructions, which are most. */
const NONE: Value[] = [];
const THROW: Exit = { to: "throw" };

export class Builder {
  readonly values: Instruction[] = [];
  readonly blocks: OpenBlock[] = [];
  /** Every assignment so far, for a `catch` must see each value that a local had in the `try`. */
  readonly assignments: Assignment[] = [];
  /** Undefined in code that no path reaches. What is emitted there belongs to no block. */
  block: BlockId | undefined;

  private state: State = { variables: new Map(), epoch: 0 };
  private epochs = 0;
  private readonly numbered = new Map<string, Value>();

  constructor(private readonly span: Span) {
    this.block = this.open([]);
  }

  at(value: Value): Instruction {
    return this.values[value]!;
  }

  emit(operation: Operation, span: Span, type?: TypeRef): Value {
    const instruction = operation as Operation & { block: BlockId; span: Span; type: TypeRef | undefined };
    instruction.block = this.block ?? 0;
    instruction.span = span;
    instruction.type = type;
    const value = this.values.push(instruction) - 1;
    const block = this.block === undefined ? undefined : this.blocks[this.block]!;
    if (block?.instructions === NONE) block.instructions = [value];
    else block?.instructions.push(value);
    return value;
  }

  /** Emits an operation that may write to anything. */
  effect(operation: Operation, span: Span, type?: TypeRef): Value {
    this.forget();
    return this.emit(operation, span, type);
  }

  literal(value: Literal, span: Span): Value {
    return this.emit({ op: "literal", value }, span);
  }

  /** The value last made under this key, or else a new one. A key that `varies` holds for one epoch. */
  number(key: string, varies: boolean, make: () => Value): Value {
    if (this.block === undefined) return make();
    const full = varies ? `${this.state.epoch} ${key}` : key;
    let value = this.numbered.get(full);
    if (value === undefined) this.numbered.set(full, (value = make()));
    return value;
  }

  load(object: Value, field: string, span: Span, mayMiss?: true): Value {
    return this.number(`${object}.${field}`, true, () => this.emit({ op: "load", object, field, mayMiss }, span));
  }

  /** Gives a `load` its hint. Any other value has a declared type already. */
  hint(value: Value, type: TypeRef | undefined): void {
    const instruction = this.at(value);
    if (instruction.op === "load") Object.assign(instruction, { type });
  }

  /** Until the next effect, a load of this field gives `value`. */
  remember(object: Value, field: string, value: Value): void {
    this.number(`${object}.${field}`, true, () => value);
  }

  forget(): void {
    this.state = { variables: this.state.variables, epoch: ++this.epochs };
  }

  lapse(of: Lapse): void {
    this.effect({ op: "lapse", of }, this.span);
  }

  /** Equal at two points only if nothing that may write lies between them. */
  get epoch(): number {
    return this.state.epoch;
  }

  /** Takes the heap to be as it was at an earlier point. */
  rewind(epoch: number): void {
    this.state = { variables: this.state.variables, epoch };
  }

  /** Runs `build`, and then takes the heap to be as it was. */
  unobserved<Result>(build: () => Result): Result {
    const { epoch } = this.state;
    const result = build();
    this.rewind(epoch);
    return result;
  }

  read(variable: Variable): Value | undefined {
    return this.state.variables.get(variable);
  }

  /** Those in scope here. */
  variables(): Variable[] {
    return [...this.state.variables.keys()];
  }

  assign(variable: Variable, value: Value): void {
    if (this.block === undefined) return;
    this.state = { variables: new Map(this.state.variables).set(variable, value), epoch: this.state.epoch };
    this.assignments.push({ variable, from: this.block, value });
  }

  /** A `phi` that may be any of its inputs, to which more may still be added. */
  anyOf(inputs: Inputs, span: Span, type?: TypeRef): Value {
    return this.emit({ op: "phi", inputs, exact: false }, span, type);
  }

  end(exit: Exit): void {
    if (this.block !== undefined) this.blocks[this.block]!.exit = exit;
    this.block = undefined;
  }

  jump(label: Label, value?: Value): void {
    if (this.block !== undefined) label.edges.push({ from: this.block, state: this.state, value });
    this.block = undefined;
  }

  branch(subject: Value, test: Test, condition: ConditionId, yes: Label, no: Label): void {
    const next = this.blocks.length;
    this.fork(yes, no, { to: "branch", subject, test, condition, yes: next + 1, no: next });
  }

  either(yes: Label, no: Label): void {
    const next = this.blocks.length;
    this.fork(yes, no, { to: "either", yes: next + 1, no: next });
  }

  /** Goes on at the label. The current block must have ended. */
  place(label: Label): void {
    const { edges } = label;
    const [first] = edges;
    if (first === undefined) return;
    this.state = first.state;
    // The newest block can simply go on, without upsetting the order of blocks.
    if (edges.length === 1 && first.from === this.blocks.length - 1) {
      this.block = first.from;
      return;
    }
    const target = (this.block = this.open(edges.map((edge) => edge.from)));
    const exit: Exit = { to: "jump", target };
    for (const { from } of edges) this.blocks[from]!.exit = exit;
    if (edges.some(({ state }) => state.variables !== first.state.variables)) this.mergeVariables(label);
    if (edges.some(({ state }) => state.epoch !== first.state.epoch)) this.forget();
  }

  /** Places a label to which every jump brought a value, and gives that value. */
  placeValue(label: Label, span: Span, type?: TypeRef): Value {
    this.place(label);
    const inputs = label.edges.map(({ from, value }) => ({ from, value: value! }));
    return this.merge(inputs, span, type);
  }

  /** Starts a block of its own for what follows, with no predecessor if no path gets here. */
  fresh(): BlockId {
    const target = this.open(this.block === undefined ? [] : [this.block]);
    this.end({ to: "jump", target });
    return (this.block = target);
  }

  /** Whether some path leads from the block to the current one. */
  leadsHere(from: BlockId): boolean {
    const above = new Set(this.block === undefined ? [] : [this.block]);
    for (const block of above) if (block > from) for (const each of this.blocks[block]!.predecessors) above.add(each);
    return above.has(from);
  }

  /** The lists, without the room that growing has left in them. */
  finish(): Pick<Fn, "values" | "blocks"> {
    for (const block of this.blocks) if (block.instructions.length > 1) block.instructions = block.instructions.slice();
    return { values: this.values.slice(), blocks: this.blocks.slice() };
  }

  private open(predecessors: BlockId[]): BlockId {
    return this.blocks.push({ predecessors, instructions: NONE, exit: THROW }) - 1;
  }

  /** The exit must lead to the next two blocks, `no` first. */
  private fork(yes: Label, no: Label, exit: Exit): void {
    const { block, state } = this;
    if (block === undefined) return;
    const predecessors = [block];
    const noBlock = this.open(predecessors);
    const yesBlock = this.open(predecessors);
    this.end(exit);
    yes.edges.push({ from: yesBlock, state, value: undefined });
    no.edges.push({ from: noBlock, state, value: undefined });
  }

  private merge(inputs: Inputs, span: Span, type: TypeRef | undefined): Value {
    const [first] = inputs;
    if (first !== undefined && inputs.every(({ value }) => value === first.value)) return first.value;
    return this.emit({ op: "phi", inputs, exact: true }, span, type);
  }

  /** A variable that some edge lacks is out of scope from here on. */
  private mergeVariables({ edges }: Label): void {
    const variables = new Map<Variable, Value>();
    for (const variable of this.state.variables.keys()) {
      if (!edges.every(({ state }) => state.variables.has(variable))) continue;
      const inputs = edges.map(({ from, state }) => ({ from, value: state.variables.get(variable)! }));
      variables.set(variable, this.merge(inputs, this.span, variable.type));
    }
    this.state = { variables, epoch: this.state.epoch };
  }
}
