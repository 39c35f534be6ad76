// The values of one function as access paths: what each is a field of, and what its declared type allows.

import { cached } from "../../core/cached.ts";
import type { Constructor, Literal } from "../../core/constructors.ts";
import { isHidden, isIndex, LENGTH } from "../../core/fields.ts";
import { isArithmetic } from "../../core/program.ts";
import type {
  Arithmetic,
  Block,
  BlockId,
  Computed,
  Instruction,
  Load,
  Phi,
  Program,
  Test,
  Value,
} from "../../core/program.ts";
import type { Alternative, Mutability, Type } from "../../core/types.ts";
import type { Domain, Domains, Projection } from "../cells/domain.ts";
import { isNullish, typeName } from "../cells/partition.ts";
import type { Quietness } from "./quietness.ts";

/** How many operands the tests of one match may bring in. A sum of any others is a number like any other. */
const MAX_OPERANDS = 24;

/** Fields that are read, one from the other, from a value that has a declared type. */
export interface TypedPath {
  readonly root: Value;
  readonly fields: readonly string[];
}

/** An operator on numbers alone, or on bigints alone. */
export interface Sum {
  readonly operator: Arithmetic;
  readonly operands: readonly Value[];
}

const computed: Readonly<Record<Computed, readonly Constructor[]>> = {
  string: [{ sort: "string" }],
  number: [{ sort: "number" }],
  symbol: [{ sort: "symbol" }],
  numeric: [{ sort: "number" }, { sort: "bigint" }],
  sum: [{ sort: "string" }, { sort: "number" }, { sort: "bigint" }],
  count: [{ sort: "number", except: [0, NaN] }],
  boolean: [
    { sort: "literal", value: false },
    { sort: "literal", value: true },
  ],
};

/** The constructors that an instruction's own syntax gives its result. */
function evidentConstructors(instruction: Instruction, program: Program): readonly Constructor[] | undefined {
  switch (instruction.op) {
    case "literal":
      return [{ sort: "literal", value: instruction.value }];
    case "absent":
      return [{ sort: "absent" }];
    case "compute":
      return computed[instruction.result];
    case "closure":
      return [{ sort: "function" }];
    case "object":
      return [{ sort: "object", exact: false }];
    case "array":
    case "rest":
      return [{ sort: "object", class: program.builtinClass("Array"), exact: true }];
    default:
      return undefined;
  }
}

/** A phi that goes by its inputs. Its own type may be that of `c ? a : b`, which the compiler has narrowed. */
function isJoin(instruction: Instruction): instruction is Instruction & Phi {
  return instruction.op === "phi" && (instruction.exact || instruction.type === undefined);
}

/** The last test on the one way to a block, if it is a test of `value` that has failed. */
function failedTest(blocks: readonly Block[], block: BlockId, value: Value): Test | undefined {
  const [above, other] = blocks[block]?.predecessors ?? [];
  if (above === undefined || other !== undefined) return undefined;
  const { exit } = blocks[above]!;
  if (exit.to === "jump") return failedTest(blocks, above, value);
  return exit.to === "branch" && exit.subject === value && exit.no === block ? exit.test : undefined;
}

export class AccessPaths {
  /** The types that have been asked for. */
  readonly consulted: Map<Value, Type> = new Map();
  private readonly known = new Map<Value, Domain>();
  private readonly spellings = new Map<string, Value>();

  constructor(
    private readonly program: Program,
    private readonly domains: Domains,
    private readonly values: readonly Instruction[],
    readonly isQuiet: Quietness,
    private readonly blocks: readonly Block[] = [],
  ) {}

  /** Whether the value is what a call or an operator gave. */
  isResult(value: Value): boolean {
    return this.values[value]!.op === "call" || this.values[value]!.op === "compute";
  }

  /** Whether it is what an operator gave, of which the whole program knows no more than its function does. */
  isComputed(value: Value): boolean {
    return this.values[value]!.op === "compute";
  }

  /** Whether its declared type lists an array. */
  mayBeArray(value: Value): boolean {
    const array = this.program.builtinClass("Array");
    return this.domain(value).typed.some((one) => one.sort === "object" && one.class === array);
  }

  load(value: Value): Load | undefined {
    const instruction = this.values[value]!;
    return instruction.op === "load" ? instruction : undefined;
  }

  constant(value: Value): { readonly value: Literal } | undefined {
    const instruction = this.values[value]!;
    return instruction.op === "literal" ? instruction : undefined;
  }

  sum(value: Value): Sum | undefined {
    const written = this.arithmetic(value);
    const sorts = new Set(written?.operands.flatMap((operand) => this.domain(operand).constructors.map(typeName)));
    return sorts.size === 1 && (sorts.has("number") || sorts.has("bigint")) ? written : undefined;
  }

  /** The values, and all that they are calculated from. Asks for no type. */
  withOperands(values: readonly Value[]): Value[] {
    const found = new Set(values);
    for (const value of found) {
      if (found.size >= values.length + MAX_OPERANDS) break;
      for (const operand of this.arithmetic(value)?.operands ?? []) found.add(operand);
    }
    return [...found];
  }

  /** The value as another one plus a constant. Asks for no type. */
  shifted(value: Value): readonly [base: Value, offset: number] {
    const { operator, operands: [base, amount] = [] } = this.arithmetic(value) ?? {};
    const literal = amount === undefined || operator === "*" ? undefined : this.constant(amount);
    if (literal === undefined || !["number", "bigint"].includes(typeof literal.value)) return [value, 0];
    return [base!, Number(literal.value) * (operator === "-" ? -1 : 1)];
  }

  /** The value, the object that it is a field of, and so on. */
  chain(value: Value): Value[] {
    const chain = [value];
    for (let load = this.load(value); load; load = this.load(load.object)) chain.push(load.object);
    return chain;
  }

  /** One value for all that are spelt as the same path, whatever runs between them. */
  spelling(value: Value): Value {
    const load = this.load(value);
    if (!load || !this.isStable(load.field)) return value;
    return cached(this.spellings, `${this.spelling(load.object)}.${load.field}`, () => value);
  }

  /** The paths whose types `domain` will ask for. Of two that meet in a phi, the second is left out. */
  typedPaths(values: readonly Value[]): TypedPath[] {
    const paths: TypedPath[] = [];
    const joins = new Set<Value>();
    const visit = (value: Value, fields: readonly string[]): void => {
      const instruction = this.values[value]!;
      if (instruction.op === "load") visit(instruction.object, [instruction.field, ...fields]);
      else if (!isJoin(instruction)) {
        if (instruction.type !== undefined) paths.push({ root: value, fields });
      } else if (!joins.has(value)) {
        joins.add(value);
        for (const input of instruction.inputs) visit(input.value, fields);
      }
    };
    for (const value of this.withOperands(values)) visit(value, []);
    return paths;
  }

  domain(value: Value): Domain {
    const known = this.known.get(value);
    if (known) return known;
    // A loop's phi may depend on itself.
    this.known.set(value, this.domains.of([]));
    const domain = this.declared(value);
    this.known.set(value, domain);
    return domain;
  }

  projection({ object, field, mayMiss }: Load): Projection {
    return this.domains.project(this.domain(object), field, mayMiss ?? false);
  }

  /** Whether the value has its type only by a cast or an annotation, on a value that may be anything. */
  isClaimed(value: Value): boolean {
    const root = this.values[this.chain(value).at(-1)!]!;
    return root.op === "declared" && this.domain(root.value).parts.some(({ opaque }) => opaque);
  }

  /** The outermost value on its path whose tests, or those of whose fields, say something of `value`. */
  anchor(value: Value): Value {
    const chain = this.chain(value);
    const anchor = chain.findLast((_, index) => {
      const load = index > 0 ? this.load(chain[index - 1]!) : undefined;
      return load && (isIndex(load.field) || this.projection(load).varies);
    });
    return anchor ?? value;
  }

  /** Whether no code changes the field by name, so that an object keeps the alternative that the field shows. */
  isStable(field: string): boolean {
    if (field === LENGTH || isIndex(field) || isHidden(field)) return false;
    return !this.program.writtenFields.has(field) && !this.program.accessors.has(field);
  }

  /**
   * Undefined unless the field is stable, and the program's own. Then only a write by a computed key can change it, and
   * not even that if it is "readonly".
   */
  mutability(load: Load): Mutability | undefined {
    if (!this.isStable(load.field)) return undefined;
    const { types } = this.projection(load);
    const { alternatives } = this.domain(load.object);
    const declares = (one: Alternative, index: number): boolean =>
      types[index] !== undefined &&
      (!types[index].opaque || this.program.types.requiredFields(one).includes(load.field));
    const declared = alternatives.filter(declares).map((one) => this.program.types.mutability(one, load.field));
    if (declared.includes(undefined)) return undefined;
    return declared.includes("writable") ? "writable" : declared[0];
  }

  private arithmetic(value: Value): Sum | undefined {
    const instruction = this.values[value]!;
    if (instruction.op !== "compute" || !isArithmetic(instruction.means)) return undefined;
    return { operator: instruction.means, operands: instruction.operands };
  }

  private declared(value: Value): Domain {
    const instruction = this.values[value]!;
    const { types } = this.program;
    if (instruction.op === "load") return this.hinted(value, this.projection(instruction).domain);
    if (isJoin(instruction)) {
      const inputs = instruction.inputs.filter((input) => input.value !== value);
      const joined = this.join(inputs.map((input) => this.entering(input)));
      if (instruction.type === undefined || !joined.parts.every(({ opaque }) => opaque)) return joined;
    }
    if (instruction.type !== undefined) {
      const type = cached(this.consulted, value, () => types.of(instruction.type!));
      return this.domains.of([type, ...(this.mayMiss(value) ? [this.domains.missing] : [])]);
    }
    return this.domains.of(evidentConstructors(instruction, this.program)?.map((one) => types.only(one)) ?? []);
  }

  /**
   * After `e instanceof Failure`, the declared type of `e` still says nothing of `e.code`. The hint names the
   * constructors that make a test of it a match, and any other value stays possible beside them.
   */
  private hinted(value: Value, domain: Domain): Domain {
    const { type } = this.values[value]!;
    if (type === undefined || domain.typed.length > 0) return domain;
    const hint = cached(this.consulted, value, () => this.program.types.of(type));
    const namesConstructors = hint.alternatives.some(
      ({ constructor }) => constructor.sort === "object" || (constructor.sort === "literal" && !isNullish(constructor)),
    );
    return namesConstructors && !hint.opaque ? this.domains.of([hint, ...domain.parts]) : domain;
  }

  /** What an input brings to its phi: after `x ?? y` or a default, not the `undefined` that was replaced. */
  private entering({ from, value }: Phi["inputs"][number]): Domain {
    const domain = this.domain(value);
    const test = failedTest(this.blocks, from, value);
    if (test?.is !== "nullish" && (test?.is !== "literal" || test.value !== undefined)) return domain;
    const stays = ({ constructor }: Alternative): boolean =>
      !isNullish(constructor) || (test.is === "literal" && typeName(constructor) !== "undefined");
    const parts = domain.parts.map((part) =>
      part.opaque ? part : this.program.types.union(part.alternatives.filter(stays)),
    );
    const left = parts.filter(({ alternatives }) => alternatives.length > 0);
    return left.length > 0 ? this.domains.of(left, domain.natural) : domain;
  }

  /** `0` beside `number` is no union of two. */
  private join(inputs: readonly Domain[]): Domain {
    const parts = inputs.flatMap((input) => input.parts);
    const isWhole = (one: Constructor): boolean => !("except" in one || "template" in one);
    const open = new Set(inputs.flatMap(({ typed }) => typed.filter(isWhole).map(({ sort }): string => sort)));
    const kept = parts.filter(
      ({ alternatives }) =>
        !alternatives.every(
          ({ constructor }) =>
            constructor.sort === "literal" && !isNullish(constructor) && open.has(typeName(constructor)),
        ),
    );
    return this.domains.of(kept, inputs.length > 0 && inputs.every(({ natural }) => natural));
  }

  /** Whether a variable may hold the result of an indexed read, whose declared type does not own up to `undefined`. */
  private mayMiss(value: Value): boolean {
    const sources = new Set([value]);
    for (const source of sources) {
      const instruction = this.values[source]!;
      if (instruction.op === "load" && (instruction.mayMiss || isIndex(instruction.field))) return true;
      if (instruction.op === "declared") sources.add(instruction.value);
      if (instruction.op === "phi") instruction.inputs.forEach((input) => sources.add(input.value));
    }
    return false;
  }
}
