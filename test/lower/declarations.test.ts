// What is read from a declaration goes by what its names resolve to, and by the options that it is compiled under.

import { describe, expect, test } from "vitest";
import { checkFiles } from "../support/check.ts";
import { onlyA, verdictsOf } from "./support.ts";

test("a library's class is not the platform's of the same name", () => {
  const code = `declare namespace library { class Map { own: 1 } }
    function f(x: object) { if (!(x instanceof library.Map)) throw new Error(); } f(new Map());`;
  expect(verdictsOf(code)).toEqual(["guard reachable Map"]);
});

test("a library's class is the same under another name", () => {
  const files = {
    "library.d.ts": `export declare class Leaf { leaf: 1 } export declare class Fork { fork: 1 }`,
    "main.ts": `import { Leaf as Tip, Fork } from "./library";
      export function f(x: Tip | Fork) { if (x instanceof Tip || x instanceof Fork) return; throw new Error(); }`,
  };
  expect(checkFiles(files).sites).toMatchObject([{ verdict: "exhaustive" }]);
});

test("two types of one name are two", () => {
  const code = `function f(x: unknown) {
      { type T = "A"; void (x as T); }
      { type T = "A" | "B"; switch (x as T) { case "A": break; default: throw new Error(); } }
    } f("B");`;
  expect(verdictsOf(code)).toEqual(["switch reachable B"]);
});

test("a result that an alias allows to be missing is not owed", () => {
  const code = `type Nothing = void; function f(t: Term): Nothing { switch (t.kind) { case "A": return; } } f(b());`;
  expect(verdictsOf(code)).toEqual([]);
});

test.each([
  ["exhaustive", `type B = { kind: "B"; _error: never };`],
  ["open", `type B = { kind: "B"; mark: never }; export const made = { kind: "B" } as B;`],
  ["open", `class B { readonly kind = "B"; declare mark: never }`],
])("a match that leaves out an alternative with a field of type never is %s after `%s`", (verdict, declaration) => {
  const code = `${declaration} export function f(t: { kind: "A" } | B) { ${onlyA("t")} }`;
  expect(verdictsOf(code)).toMatchObject([expect.stringContaining(verdict)]);
});

describe.each([
  [true, "reachable"],
  [false, "proved"],
])("where useDefineForClassFields is %s", (useDefineForClassFields, verdict) => {
  test.each([
    `class Base { item?: "A" | "B" = "A"; } class C extends Base { item?: "A"; } f(new C().item ?? "B");`,
    `class C { item?: 1; } f("item" in new C() ? "B" : "A");`,
  ])(`a field with no initialiser leaves the site ${verdict} in \`%s\``, (code) => {
    const files = {
      "tsconfig.json": JSON.stringify({ compilerOptions: { useDefineForClassFields } }),
      "main.ts": `function f(x: "A" | "B") { switch (x) { case "A": break; default: throw new Error(); } } ${code} export {};`,
    };
    expect(checkFiles(files).sites).toMatchObject([{ verdict }]);
  });
});
