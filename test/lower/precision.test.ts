// Ordinary code that has a proof, next to the corners of the language that have none.

import { expect, test } from "vitest";
import { onlyA, verdictsOf } from "./support.ts";

test.each(
  Object.entries({
    "a filter by an arrow with no annotation": `const isA = (t: Term) => t.kind === "A";
      const kept: Term[] = [a(), b()].filter((x) => isA(x)); for (const t of kept) ${onlyA("t")}`,
    "a filter by a function with several returns": `function isA(t: Term) { if (t.kind === "B") return false; return true; }
      const kept: Term[] = [a(), b()].filter((x) => isA(x)); for (const t of kept) ${onlyA("t")}`,
    "a spread of an instance's own field": `class C { item = a(); } ${onlyA("{ ...{ item: b() }, ...new C() }.item")}`,
    "a tag that replaces its base's unseen": `class C { kind: "A" | "B" = "B"; n = 0; constructor() { this.count(); } count() { this.n++; } }
      class D extends C { override kind: "A" | "B" = "A"; } ${onlyA("new D()")}`,
    "a field that a bound method reads later": `class C { constructor() { this.look = this.look.bind(this); } look() {} }
      class D extends C { item = a(); override look() { const t = this.item ?? b(); ${onlyA("t")} } } new D().look();`,
  }),
)("%s is proved", (_, code) => {
  expect(verdictsOf(code)).toEqual(["switch proved"]);
});

test("a call in place of a test keeps a result that is no boolean", () => {
  const code = `const pick = (t: Term) => t.kind === "B" && t; const t = pick(b()); if (t) ${onlyA("t")}`;
  expect(verdictsOf(code)).toEqual(["switch reachable B"]);
});

test("a split at a separator has a first part", () => {
  const code = `export const scheme = (url: string) => url.split(":")[0]!;
    export const initial = (name: string) => name.split("")[0]!;`;
  expect(verdictsOf(code, { empty: "error" })).toEqual([
    "empty proved",
    expect.stringMatching(/^empty (open|reachable)/),
  ]);
});
