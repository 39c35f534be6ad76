// The checks that a cast or an asserted type stands for.

import { expect, test } from "vitest";
import { discriminate, type Criterion } from "../../src/lower/types/discriminate.ts";
import { declare } from "./declared.ts";

const rows: readonly (readonly [whole: string, part: string, checks: string | undefined])[] = [
  [`"a" | "b" | "c"`, `"a" | "b"`, "a | b"],
  ["string | number", "number", "typeof number"],
  ["Tree", "Leaf", "kind leaf"],
  ["Tree | undefined", "Leaf", "not nullish & kind leaf"],
  ["Tree | string", "Leaf", "typeof object & kind leaf"],
  ["Tree", `Tree & { kind: "leaf"; extra: 1 }`, "kind leaf"],
  ["Box<string> | Leaf", "Box<unknown>", "kind box"],
  ["Cat | Dog", "Cat", "instance Cat"],
  ["{ radius: number } | { side: number }", "{ side: number }", "side present"],
  ["string[] | string", "string[]", "typeof object"],
  ["Leaf | null", "Leaf", "not nullish"],
  ["Tree", "Tree", undefined],
  ["Tree", "Cat", undefined],
  ["string", `"a"`, undefined],
  ["object", "Leaf", undefined],
  ["unknown", "Leaf", undefined],
];

const { table, type } = declare(
  `type Leaf = { kind: "leaf" };
  type Tree = Leaf | { kind: "fork"; left: Tree };
  type Box<T> = { kind: "box"; content: T };
  class Cat { purr() {} }
  class Dog { bark() {} }
  ${rows.map(([whole, part], index) => `type W${index} = ${whole}; type P${index} = ${part};`).join("\n")}`,
);

function showCheck({ field, test: check, expect: outcome }: Criterion): string {
  const detail = check.is === "typeof" ? check.name : check.is === "instance" ? check.class.name : undefined;
  const words = check.is === "literal" ? [String(check.value)] : [check.is, detail];
  return [outcome ? undefined : "not", field, ...words].filter(Boolean).join(" ");
}

const show = (lists: ReturnType<typeof discriminate>) =>
  lists?.map((list) => list.map(showCheck).join(" & ")).join(" | ");

test.each(rows.map((row, index) => [...row, index] as const))("%s as %s", (_whole, _part, expected, index) => {
  expect(show(discriminate(table, type(`W${index}`), type(`P${index}`)))).toBe(expected);
});

test("an assertion may single a tagged object out from all values", () => {
  expect(show(discriminate(table, table.any, type("Leaf"), true))).toBe("not nullish & typeof object & kind leaf");
});
