// Random types, each with values that have it and patterns that speak of it. All three are source text.
//
// `«…»` is seen by the type checker alone, and `⟨…⟩` is a pattern that is to be held in a constant.

import fc from "fast-check";

type Text = fc.Arbitrary<string>;

export interface Shape {
  readonly type: string;
  readonly value: Text;
  readonly pattern: Text;
}

/** Fills each gap of a template with a random text. */
export const text = (parts: TemplateStringsArray, ...gaps: Text[]): Text =>
  fc.tuple(...gaps).map((filled) => String.raw(parts, ...filled));

const among = (list: string): Text => fc.constantFrom(...list.split(/\s*;\s*/));
const often = (weight: number, arbitrary: Text) => ({ weight, arbitrary });
const listOf = (item: Text): Text => fc.array(item, { maxLength: 3 }).map((items) => items.join(", "));

/** `opaque` gives back its argument, and `lucky` is a guard. Neither has a body that can be read. */
function shape(type: string, value: Text, own: Text): Shape {
  const name = among(`"s"; "t"`);
  const pattern = fc.oneof(
    often(14, own),
    often(3, among(`P._; P.any; P.nonNullable; P.select(); P.select("s")`)),
    often(3, text`⟨${own}⟩`),
    often(2, text`P.union(${own}, ${own})`),
    often(2, text`P.not(${own})`),
    often(1, text`P.intersection(${own}, ${own})`),
    often(1, text`P.optional(${own})`),
    often(1, text`⟨P.optional(${own})⟩`),
    often(1, text`P.select(${name}, ${own})`),
    often(1, text`P.shape(${own}).or(${own}).select()`),
    often(1, text`opaque(${fc.oneof(own, text`P.optional(${own})`, text`P.select(${name}, ${own})`)})`),
    often(
      1,
      among(
        `P.when(lucky); ⟨P.when(lucky)⟩; ⟨P.when(isText)⟩; ⟨P.when((v«: unknown») => v !== word)⟩; P.when((v«: unknown») => typeof v === "string")`,
      ),
    ),
  );
  return { type, value, pattern };
}

const primitive = (type: string, values: string, patterns: string): Shape =>
  shape(type, among(values), among(patterns));

const strings = `P.string; "a"; "b"; ""; word; P.string.startsWith("a"); P.string.startsWith("ab"); P.string.endsWith("b");
  P.string.includes("b"); P.string.regex(/a/); P.string.minLength(1); P.string.minLength(2); P.string.maxLength(1);
  P.string.length(0); P.string.startsWith(word); P.string.maxLength(limit); P.string.startsWith("b").optional()`;

const numbers = `P.number; 0; 1; -0; NaN; limit; Infinity; P.number.positive(); P.number.negative(); P.number.lte(0);
  P.number.gte(1); P.number.lt(limit); P.number.gte(limit); P.number.between(0, 1); P.number.int(); P.number.finite();
  P.number.int().gt(0)`;

const primitives: readonly Shape[] = [
  primitive(`"a" | "b"`, `"a"; "b"`, `"a"; "b"; word; P.string; P.string.startsWith("a"); P.string.length(1)`),
  primitive("boolean", "true; false", "true; false; P.boolean"),
  primitive("string", `"a"; "b"; ""; "ab"; opaque("ba")`, strings),
  primitive("`a${string}` | `${string}b`", `"a"; "ab"; "b"; "cb"; "ac"`, strings),
  primitive("number", "0; 1; -1; 0.5; 2; NaN; Infinity; -Infinity", numbers),
  primitive("0 | 1 | 2", "0; 1; 2", numbers),
  primitive(
    "bigint",
    "0n; 1n; -1n; 2n",
    "P.bigint; 0n; P.bigint.positive(); P.bigint.negative(); P.bigint.lte(1n); P.bigint.between(1n, 2n)",
  ),
  primitive("null | undefined", "null; undefined", "null; undefined; P.nullish"),
  primitive(
    "Date | Error",
    "new Date(); new Error(); new TypeError()",
    "P.instanceOf(Date); P.instanceOf(Error); P.instanceOf(TypeError); {}",
  ),
];

const containers: readonly ((one: Shape, other: Shape) => Shape)[] = [
  (one, other) =>
    shape(`${one.type} | ${other.type}`, fc.oneof(one.value, other.value), fc.oneof(one.pattern, other.pattern)),
  (one, other) =>
    shape(
      `{ kind: "L"; l: ${one.type} } | { kind: "R"; r: ${other.type} }`,
      fc.oneof(text`{ kind: "L", l: ${one.value} }`, text`{ kind: "R", r: ${other.value} }`),
      fc.oneof(
        among(`{ kind: "L" }; { kind: "R" }`),
        text`{ kind: "L", l: ${one.pattern} }`,
        text`{ ...⟨{ kind: "R" }⟩, r: ${other.pattern} }`,
        text`{ r: ${other.pattern} }`,
      ),
    ),
  (one, other) =>
    shape(
      `{ p: ${one.type}; q?: ${other.type} }`,
      fc.oneof(text`{ p: ${one.value} }`, text`{ p: ${one.value}, q: ${other.value} }`),
      fc.oneof(
        text`{ p: ${one.pattern} }`,
        text`{ q: ${other.pattern} }`,
        text`{ q: ${other.pattern}, p: ${one.pattern} }`,
      ),
    ),
  (one, other) =>
    shape(
      `[${one.type}, ${other.type}]`,
      text`[${one.value}, ${other.value}]`,
      fc.oneof(text`[${one.pattern}, ${other.pattern}]`, text`[...P.array(), ${other.pattern}]`),
    ),
  ({ type, value, pattern }) =>
    shape(
      `(${type})[]`,
      text`[${listOf(value)}]`,
      fc.oneof(
        among(`[]; P.array(); [P._, ...P.array()]; [P._, ...P.array().select()]`),
        text`P.array(${pattern})`,
        text`[${pattern}]`,
        text`[${pattern}, ...P.array(${pattern})]`,
        text`[P._, ...P.array(${pattern}), ${pattern}]`,
      ),
    ),
  ({ type, value, pattern }) =>
    shape(
      `Set<${type}>`,
      text`new Set«<any>»([${listOf(value)}])`,
      fc.oneof(among("P.set()"), text`P.set(${pattern})`),
    ),
  (one, other) =>
    shape(
      `Map<${one.type}, ${other.type}>`,
      text`new Map«<any, any>»([${listOf(text`[${one.value}, ${other.value}]`)}])`,
      fc.oneof(among("P.map()"), text`P.map(${one.pattern}, ${other.pattern})`),
    ),
  ({ type, value, pattern }) =>
    shape(
      `Record<string, ${type}>`,
      fc.oneof(among("{}"), text`{ p: ${value} }`, text`{ [word]: ${value} }`),
      fc.oneof(text`P.record(P.string, ${pattern})`, text`{ p: ${pattern} }`, text`{ a: ${pattern} }`),
    ),
];

export function shapes(depth: number): fc.Arbitrary<Shape> {
  const leaves = fc.constantFrom(...primitives);
  if (depth === 0) return leaves;
  const inner = shapes(depth - 1);
  const nested = fc.tuple(fc.constantFrom(...containers), inner, inner).map(([make, one, other]) => make(one, other));
  return fc.oneof({ weight: 1, arbitrary: leaves }, { weight: 2, arbitrary: nested });
}
