// A tag that is written by `Object.assign` or its like is not what an earlier test found.

import { expect, test } from "vitest";
import { verdictsOf } from "./support.ts";

const around = (write: string): string[] =>
  verdictsOf(`function f(t: Term, other: Term) {
    if (t.kind !== "A") return;
    ${write};
    switch ((t as Term).kind) { case "A": break; default: throw new Error(); }
  }
  f(a(), b());`);

test.each([
  `Object.assign(t, { kind: "B" })`,
  `Object.assign(t, other)`,
  `Object.assign(t, { ...other })`,
  `Object.defineProperty(t, "kind", { value: "B" })`,
  `Reflect.set(t, "kind", "B")`,
])("%s may change the tag", (write) => {
  expect(around(write)).toEqual(["switch reachable B"]);
});

test("a copy into a new object changes no tag", () => {
  expect(around(`Object.assign({}, t, { kind: "B" })`)).toEqual([
    expect.stringMatching(/^switch (proved|exhaustive)$/),
  ]);
});
