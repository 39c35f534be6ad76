// Projects with missing code, and input past the limits.

import { expect, test } from "vitest";
import { entriesOf, load, pathsOf } from "./support.ts";

const code = "export const a = 1;";

test("a type error is no concern", () => {
  expect(load({ "a.ts": 'export const n: number = "text";' }).notices).toEqual([]);
});

test("a syntax error is named, and exposes what the lost code may import", () => {
  const project = load({
    "main.ts": 'import "./a.ts"; import "./b.ts"; import "./broken.ts";',
    "broken.ts": '\n/* import { a } from "./a.ts";',
    "a.ts": code,
    "b.ts": code,
  });
  expect(project.notices).toEqual(["broken.ts:2:31: syntax error: '*/' expected."]);
  expect(project.sources.filter(({ broken }) => broken).map(({ path }) => path)).toEqual(["broken.ts"]);
  expect(entriesOf(project)).toEqual(["a.ts", "main.ts"]);
});

test("an import that does not resolve is named once, and exposes the names that it may mean", () => {
  const project = load({
    "main.ts": 'import { a } from "@/parser";\nimport "./parser/index.ts"; import "./other.ts"; use(a);',
    "other.ts": 'import { a } from "@/parser";',
    "parser/index.ts": code,
  });
  expect(project.notices).toEqual([
    'main.ts:1:19: the import "@/parser" does not resolve; its values count as coming from outside',
  ]);
  expect(project.sources.map(({ exposed }) => [...exposed])).toEqual([[], [], ["a"]]);
});

test("built-in modules, declared modules and assets are not missing", () => {
  const project = load({
    "main.ts": 'import { join } from "path"; import { v } from "virtual"; import "./look.css";',
    "env.d.ts": 'declare module "virtual" { export const v: 1; }',
  });
  expect(project.notices).toEqual([]);
});

test("JavaScript that the project does not check is named", () => {
  const project = load({ "main.ts": 'import { a } from "./old.js";', "old.js": code });
  expect(project.notices).toEqual([expect.stringContaining('"./old.js" is JavaScript, and `allowJs` is off')]);
});

test.each([
  ["size", `// ${"x".repeat(17 * 2 ** 20)}`, "a.ts is larger than the limit of 16 MB"],
  ["brackets", `${"(".repeat(1e6)}1${")".repeat(1e6)}`, "a.ts nests deeper than the limit of 16000 levels"],
  ["negations", `${"!".repeat(8e6)}1`, "a.ts nests deeper than the limit of 16000 levels"],
  ["operators", `\n1${" + 1".repeat(17_000)}`, "a.ts:2 nests deeper than the limit of 16000 levels"],
  [
    "literals",
    `${"[".repeat(501)}${"]".repeat(501)}`,
    "a.ts:1 nests deeper than the limit of 500 array or object literals",
  ],
])("input past the limit on %s is refused", (_, text, cause) => {
  expect(() => load({ "a.ts": text })).toThrow(cause);
});

test("brackets in strings and comments are no nesting", () => {
  const many = "(".repeat(150_000);
  expect(pathsOf(load({ "a.ts": `// ${many}\nexport const text = "${many}";` }))).toEqual(["a.ts"]);
});
