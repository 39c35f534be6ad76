// How the objects, arrays and closures that instructions build are laid out.

import type { Literal } from "../../core/constructors.ts";
import { ANY_FIELD, EACH_FIELD, isHidden, LENGTH } from "../../core/fields.ts";
import type { ArrayLiteral, Closure, Fn, ObjectLiteral, Value } from "../../core/program.ts";
import type { Focus } from "../focus.ts";
import type { Scalar } from "../values.ts";
import type { Allocation, Step } from "./operations.ts";

/** An origin is a whole object literal up to this length, and the tag alone in a longer one. */
const MAX_ORIGIN_LENGTH = 100;

export const NO_TAGS: Allocation["tags"] = new Map();

/** The allocation, and the values that its operands stand for. */
export function allocationOf(
  fn: Fn,
  instruction: ObjectLiteral | ArrayLiteral | Closure,
  origin: Step,
  focus: Focus,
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
      if (literal.op !== "literal" || field === EACH_FIELD) return { field, part: operands.push(value) - 1 };
      const isTagged = instruction.op === "object" && !isHidden(field);
      const part = {
        scalar: focus.scalar(literal.value),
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
