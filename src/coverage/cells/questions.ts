// What can be told of `startsWith` and its like, from one value or from a template literal type.

import type { Constructor, Literal } from "../../core/constructors.ts";
import type { Asked } from "../guards.ts";

/** The answer for one value. */
export function answerFor(value: Literal, { question, text }: Asked): boolean {
  return question === "isInteger" ? Number.isInteger(value) : typeof value === "string" && value[question](text);
}

/** The answer for all values of a constructor that is no literal; undefined if they may not agree. */
export function answerForAll(constructor: Constructor, { question, text }: Asked): boolean | undefined {
  if (question === "isInteger") return constructor.sort === "number" ? undefined : false;
  if (constructor.sort !== "string") return false;
  const { template = [""] } = constructor;
  if (question === "includes") return template.some((part) => part.includes(text)) || undefined;
  const end = question === "startsWith" ? template[0]! : template.at(-1)!;
  return end[question](text) || (text[question](end) ? undefined : false);
}

/** False if a template rules the value out by its ends. */
export function mayFit(value: Literal, template: readonly string[] | undefined): boolean {
  return !template || (typeof value === "string" && value.startsWith(template[0]!) && value.endsWith(template.at(-1)!));
}
