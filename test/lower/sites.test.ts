// Which failures are sites, and what they are called.

import { describe, expect, test } from "vitest";
import { checkFiles } from "../support/check.ts";
import { onlyA, sitesOf, verdictsOf } from "./support.ts";

describe("a switch with no default", () => {
  const rules = { unhandled: "error" } as const;

  test("has one site if its way out fails", () => {
    const code = `function f(t: Term) { switch (t.kind) { case "A": return; } throw new Error(); } f(b());`;
    expect(verdictsOf(code, rules)).toEqual(["switch reachable B"]);
  });

  test("is unhandled if the run goes on after it", () => {
    const code = `function f(t: Term) { switch (t.kind) { case "A": return; } a(); } f(b());`;
    expect(verdictsOf(code, rules)).toEqual(["unhandled reachable B"]);
  });
});

test.each(
  Object.entries({
    "a static field": `class C { static held = b(); } ${onlyA("C.held")}`,
    "a static field of a local class": `function f() { class C { static held = b(); } ${onlyA("C.held")} } f();`,
    "a field of a function": `function f() {} f.held = b(); ${onlyA("f.held")}`,
    "a constant with a declared type": `function f() { let kind = "B" as Term["kind"];
      switch (kind) { case "A": break; default: throw new Error(); } kind = "A"; } f();`,
    "a field of a subclass": `class C {} class D extends C { held = b(); }
      function f(c: C) { if (c instanceof D) ${onlyA("c.held")} } f(new C()); f(new D());`,
    "an unknown value that a predicate has narrowed": `const isTerm = (x: unknown): x is Term => x !== null;
      function f(x: unknown) { if (isTerm(x)) ${onlyA("x")} } f(b());`,
  }),
)("a match on %s is a site", (_, code) => {
  expect(verdictsOf(code)).toEqual(["switch reachable B"]);
});

test("a switch whose labels are fields with literal types is a site", () => {
  const code = `const creator = <Kind extends string>(kind: Kind) => ({ kind }); const first = creator("A");
    function f(t: Term) { switch (t.kind) { case first.kind: break; default: throw new Error(); } }`;
  expect(verdictsOf(`${code} f(a());`)).toEqual(["switch proved"]);
  expect(verdictsOf(`${code} f(b());`)).toEqual(["switch reachable B"]);
});

test("the type that a predicate claims proves nothing", () => {
  const code = `const isA = (x: unknown): x is { kind: "A" } => x !== null;
    function f(x: unknown) { if (isA(x)) ${onlyA("x")} } f(b());`;
  expect(verdictsOf(code)).toEqual([expect.stringMatching(/^switch reachable/)]);
});

test("a test of the type of an unknown field is a site, whatever it is then compared with", () => {
  const code = `export function f(json: Record<string, unknown>) {
    const { version } = json; if (typeof version === "number" && version !== 1) throw new Error(); }`;
  expect(verdictsOf(code)).toEqual(["guard open number"]);
});

test("a test for a class in a block is exact", () => {
  const code = `{ class C { c = 0; } class D { d = 0; }
    const f = (x: C | D) => { if (!(x instanceof C)) throw new Error(); }; f(new C()); }`;
  expect(verdictsOf(code)).toEqual(["guard proved"]);
});

test("a callback at top level is named by its callee, and the trace leads into it", () => {
  const [site] = sitesOf(`[{ kind: "B", n: "" } as Term].forEach((t) => { ${onlyA("t")} });`);
  expect(site?.function).toBe("a callback of forEach");
  expect(site?.reaches[0]?.trace.map(({ note }) => note)).toEqual(["passed to a callback"]);
});

test("a non-null assertion of a constant names the constant", () => {
  const { sites } = checkFiles(
    { "main.ts": "export const name: string = undefined!;" },
    { rules: { "non-null": "error" } },
  );
  expect(sites).toMatchObject([{ rule: "non-null", verdict: "reachable", reaches: [{ value: "undefined" }] }]);
});

test.each([
  ["Record<string, string>", "{}", "reachable"],
  ['Record<"p" | "q", string>', '{ p: "", q: "" }', "exhaustive"],
])("a read of a %s by one of two literal keys", (type, table, verdict) => {
  const program = `const table: ${type} = ${table}; export const read = (key: "p" | "q") => table[key]!;`;
  expect(checkFiles({ "main.ts": program }, { rules: { "non-null": "error" } }).sites).toMatchObject([{ verdict }]);
});
