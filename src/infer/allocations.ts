// How the objects, arrays and closures that instructions build are laid out.

import type { ClassInfo, Constructor, Literal } from "../core/constructors.ts";
import { ANY_FIELD, EACH_FIELD, isHidden, LENGTH } from "../core/fields.ts";
import type { ArrayLiteral, Closure, Fn, ObjectLiteral, Value } from "../core/program.ts";
import type { Allocation, Part, Step } from "./operations.ts";
import { Scalar } from "./values.ts";

/** An origin is a whole object literal up to this length, and the tag alone in a longer one. */
const MAX_ORIGIN_LENGTH = 100;

/** The literals that some match names. All others are alike to the analysis. */
export class Mentioned {
  private readonly seen = new Set<readonly Constructor[]>();
  private readonly scalars = new Map<Literal, Scalar | undefined>();

  /** The literals and classes that obligations tell apart, each with a number for its union. Precision is spent on these. */
  readonly tracked = new Map<Literal | ClassInfo, number>();

  /** The fields on the access paths that obligations test. */
  readonly fields = new Set<string>();

  /** The fields whose literals obligations tell apart. */
 readonly tags = new Set<string>();

 constructor(private readonly everything: boolean) {
    for (const value of [undefined, null, true, false, "", 0, 0n, NaN]) this.add(value);
  }

  add(value: Literal): void {
    this.scalars.set(value, undefined);
  }

  /** Constructors that one subject may have are of one union. */
  track(declared: readonly Constructor[]): void {
    if (this.seen.has(declared)) return;
    this.seen.add(declared);
    const keys = declared.flatMap((each) => {
      const key = each.sort === "literal" ? each.value : each.sort === "object" ? each.class : undefined;
      return key === undefined || key === null || typeof key === "boolean" ? [] : [key];
    });
    const union = this.tracked.get(keys.find((key) => this.tracked.has(key))) ?? this.tracked.size;
    for (const key of keys) if (!this.tracked.has(key)) this.tracked.set(key, union);
  }

  isTracked(key: Literal | ClassInfo): boolean {
    return this.everything || this.tracked.has(key);
  }

  scalar(value: Literal): Scalar {
    if (!this.everything && !this.scalars.has(value)) return Scalar.otherThanMentioned(value);
    const scalar = this.scalars.get(value) ?? Scalar.literal(value);
    this.scalars.set(value, scalar);
    return scalar;
  }
}

export const NO_TAGS: Allocation["tags"] = new Map();

/** The allocation, and the values that its operands stand for. */
export function allocationOf(
  fn: Fn,
  instruction: ObjectLiteral | ArrayLiteral | Closure,
  origin: Step,
  mentioned: Mentioned,
): [Allocation, Value[]] {
  if (instruction.op === "closure") {
    const { captures, class: info } = instruction;
    const allocation = {
      shape: `function ${instruction.fn}`,
      entries: [],
      tags: NO_TAGS,
      model: undefined,
      closure: instruction,
      origin,
    };
    return [allocation, info?.base === undefined ? [...captures] : [...captures, info.base]];
  }
  const operands: Value[] = [];
  const tags = new Map<string, { value: Literal; scalar: Scalar; origin: Step }>();
  const isShort = origin.span.end - origin.span.start <= MAX_ORIGIN_LENGTH;
  const entries = (instruction.op === "object" ? instruction.entries : entriesOfArray(instruction)).map(
    ({ field, value }) => {
      let literal = fn.values[value]!;
      if (literal.op === "declared") literal = fn.values[literal.value]!;
      if (field === EACH_FIELD || field === ANY_FIELD) tags.clear();
      tags.delete(field);
      if (literal.op !== "literal" || field === EACH_FIELD) return { field, part: (operands.push(value) - 1) as Part };
      const isTagged = instruction.op === "object" && !isHidden(field);
      const part = {
        scalar: mentioned.scalar(literal.value),
        origin: isTagged && isShort ? origin : { ...origin, span: literal.span },
      };
      if (isTagged && !part.scalar.unmentioned) tags.set(field, { value: literal.value, ...part });
      return { field, part };
    },
  );
  const model = instruction.op === "array" ? "Array" : instruction.model;
  const fields =
    instruction.op === "array" ? [] : entries.map(({ field }) => `${field}=${tags.get(field)?.scalar.key ?? ""}`);
  const shape = `${model ?? "object"} ${fields.sort().join()}`;
  return [{ shape, entries, tags, model, closure: undefined, origin }, operands];
}

function entriesOfArray({ elements, others, length }: ArrayLiteral): { field: string; value: Value }[] {
  return [
    ...others.map((value) => ({ field: ANY_FIELD, value })),
    ...elements.map((value, index) => ({ field: String(index), value })),
    { field: LENGTH, value: length },
  ];
}
