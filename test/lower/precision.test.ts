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
    "a field after an arrow that is only kept": `class C { look = () => { const t = this.item ?? b(); ${onlyA("t")} }; item = a(); } new C().look();`,
    "a field that is set before this is handed on": `class C { item = a(); constructor() { look(this); } }
      function look(c: C) { const t = c.item ?? b(); ${onlyA("t")} } new C();`,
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

test.each([
  `throw new Error();`,
  `if (Math.random()) throw new Error(); else return inner();`,
  `try { inner(); } finally { Math.random(); }`,
  `switch (Math.random()) { case 0: throw new Error(); default: inner(); }`,
  `for (;;) Math.random();`,
])("nothing gets past a function that does %s", (body) => {
  const code = `declare function inner(): never; function stop(): never { ${body} }
    function f(t: Term) { if (t.kind === "B") stop(); g(t); } function g(t: Term) { ${onlyA("t")} } f(a()); f(b());`;
  expect(verdictsOf(code).at(-1)).toBe("switch proved");
});
