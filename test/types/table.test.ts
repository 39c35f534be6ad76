// Declared types as sets of constructors.

import { isFunctionDeclaration } from "typescript/ast/is";
import { describe, expect, test } from "vitest";
import { ANY_FIELD, AWAITED, CONTENT, ITERATED, KEY } from "../../src/core/fields.ts";
import { declare, show } from "./declared.ts";

const alternatives: readonly (readonly [type: string, constructors: string])[] = [
  [`"a" | 1 | 2n | null | undefined`, "1 2 a null undefined"],
  ["boolean", "false true"],
  ["Colour", "Green Red"],
  ["Single", "Only"],
  ["never", ""],
  ["unknown", "any"],
  ["string | void", "any"],
  ["Unresolved", "any"],
  ["object", "function object"],
  ["{}", "bigint false function number object string symbol true"],
  ["Iterable<string>", "object string"],
  ["string & { brand: 1 }", "string"],
  ["`a${number}`", "string"],
  ["number[] | readonly string[] | [1] | RegExpMatchArray", "Array Array Array Array"],
  ["ReadonlyMap<1, 2> | Date | PromiseLike<1> | ArrayIterator<1>", "Date Generator Map object"],
  ["(() => void) | typeof Square | Function", "function function function"],
  ["Shape", "Circle Square"],
  [`({ k: 1 } | { k: 2 }) & { k: 1 }`, "object"],
];

const fields: readonly (readonly [type: string, field: string, constructors: string])[] = [
  [`{ f: "a" }`, "f", "a"],
  [`{ f?: "a" }`, "f", "a absent undefined"],
  [`{ f: "a" }`, "g", "any"],
  ["null", "f", ""],
  ["Record<string, 1>", "f", "1 absent undefined"],
  [`Record<"a" | "b", 1>`, ANY_FIELD, "1"],
  ["Square", "#side", "4"],
  ["Set<1>", "@@iterator", "function"],
  ["1[]", "length", "0 number"],
  ["[1, 2?]", "length", "1 2"],
  ["[1, ...2[]]", "length", "number"],
  ["1[]", "0", "1 absent undefined"],
  ["[1, 2]", "1", "2"],
  ["[1, 2]", ITERATED, "1 2"],
  ["Set<1>", ITERATED, "1"],
  ["Generator<1, 2, 3>", ITERATED, "1"],
  ["Map<1, 2>", KEY, "1"],
  ["Map<1, 2>", CONTENT, "2"],
  ["Map<1, 2>", ITERATED, "Array"],
  ["Promise<Promise<1>>", AWAITED, "1"],
  ["1", AWAITED, "1"],
];

const { table, type, declaration } = declare(
  `enum Colour { Red, Green }
  enum Single { Only = "only" }
  abstract class Shape { abstract area(): number }
  class Square extends Shape { #side = 4 as const; area() { return this.#side; } }
  class Circle extends Shape { area() { return 3; } }
  ${alternatives.map(([text], index) => `type A${index} = ${text};`).join("\n")}
  ${fields.map(([text], index) => `type F${index} = ${text};`).join("\n")}
  type Constrained<K extends "x" | "y"> = K;
  type Free<T> = Readonly<T>;
  type Void = { error: never };
  type Possible = { errors: never[]; maybe?: never };
  function parameters(a: string, b?: number, c: Colour = Colour.Red) {}
  declare function exit(code?: number): never;
  declare function ok(message: string, value: unknown): asserts value;
  declare function isText(value: unknown): value is string;
  declare function sometimes(fatal: true): never;
  declare function sometimes(fatal: false): void;`,
  { Shape: ["Square", "Circle"] },
);

describe("alternatives", () => {
  test.each(alternatives.map((row, index) => [...row, index] as const))("%s", (_, expected, index) => {
    expect(show(type(`A${index}`))).toBe(expected);
  });

  test("a type parameter goes by its constraint", () => {
    expect([show(type("Constrained")), show(type("Free"))]).toEqual(["x y", "any"]);
  });

  test("an argument may be left out where the parameter is optional or has a default", () => {
    const node = declaration("parameters");
    const parameters = isFunctionDeclaration(node) ? [...node.parameters] : [];
    expect(parameters.map((parameter) => show(table.of(table.ref(parameter))))).toEqual([
      "string",
      "number undefined",
      "Green Red undefined",
    ]);
  });

  test("equal types are one object", () => {
    expect(table.union(type("A0").alternatives.toReversed())).toBe(type("A0"));
  });

  test("a required field of type never leaves no inhabitant", () => {
    expect(["Void", "Possible"].map((name) => table.inhabited(type(name).alternatives[0]!))).toEqual([false, true]);
  });
});

describe("fields", () => {
  test.each(fields.map((row, index) => [...row, index] as const))("%s at %s", (_, field, expected, index) => {
    expect(table.fields(type(`F${index}`), field).map(show)).toEqual([expected]);
  });
});

test("signatures", () => {
  const signatureOf = (name: string) => table.signatureOf(declaration(name));
  expect(signatureOf("exit")).toEqual({ never: true });
  expect(signatureOf("sometimes")).toEqual({ never: false });
  expect(signatureOf("ok")).toEqual({ never: false, asserts: { parameter: 1 } });
  expect(show(signatureOf("isText")!.guards!.type)).toBe("string");
});
