// What packages publish and frameworks load is public, although the program imports it too.

import { describe, expect, test } from "vitest";
import type { Files } from "../support/project.ts";
import { lostTo, partial, program, reportOn, tsconfig, unproved } from "./callers.ts";

const built = "./dist/geometry/shape.js";

test.each<[string, object]>([
  ["a later condition", { exports: { node: "./dist/main.js", browser: { import: built } } }],
  ["`browser`", { main: "dist/main.js", browser: built }],
  ["a substitute in `browser`", { main: "dist/main.js", browser: { fs: built, net: false } }],
  ["`publishConfig`", { main: "src/main.ts", publishConfig: { exports: { "./shape": built } } }],
  ["a folder in `exports`", { exports: { ".": "./dist/main.js", "./g/": "./dist/geometry/" } }],
  [
    "a subpath whose bundle has another name",
    { exports: { ".": "./dist/main.js", "./geometry/shape": "./dist/g.js" } },
  ],
  ["a subpath with no source", { exports: { ".": "./dist/main.js", "./more": "./dist/g.js" } }],
  ["a main entry with no source, beside a command that has one", { main: "dist/all.js", bin: "dist/main.js" }],
])("package.json publishes by %s", (_, manifest) => {
  expect(lostTo({ "package.json": manifest })).toEqual(["area", "side"]);
});

test("published test helpers with no source expose nothing", () => {
  expect(lostTo({ "package.json": { exports: { ".": "./dist/main.js", "./kit": "./dist/test/kit.js" } } })).toEqual([]);
});

describe("in a workspace", () => {
  const workspace = (manifest: object, more: Files = {}): Files => ({
    "package.json": { private: true, workspaces: ["*"] },
    "core/package.json": { name: "core", main: "dist/index.js", ...manifest },
    "core/tsconfig.json": tsconfig(),
    "core/src/index.ts": partial("area"),
    "core/src/demo.ts": 'import { area } from "./index.ts"; area({ kind: "Box" });',
    "app/package.json": { name: "app", private: true },
    "app/tsconfig.json": tsconfig(),
    "app/src/side.ts": partial("side"),
    "app/src/main.ts": 'import { side } from "./side.ts"; side({ kind: "Box" });',
    ...more,
  });
  const user = { "app/src/use.ts": 'import { area } from "core"; area({ kind: "Box" });' };

  test.each<[string, Files, string[]]>([
    ["each package publishes", workspace({}, user), ["area"]],
    ["a main entry with no source exposes its own package", workspace({ main: "dist/all.js" }), ["area"]],
    ["a private package that no other imports is loaded by a host", workspace({ private: true }), ["area"]],
    ["a private library is judged by its users", workspace({ private: true }, user), []],
  ])("%s", (_, files, names) => {
    const report = reportOn({ files });
    expect([unproved(report), report.everyExportIsPublic]).toEqual([names, false]);
  });

  test("a checked package's broken manifest is refused", () => {
    expect(() => reportOn({ files: workspace({}, { "core/package.json": "{" }) })).toThrow("is not valid JSON");
  });
});

test("the package above a project publishes it", () => {
  const files = { ...program, "package.json": { main: "dist/all.js" }, "src/tsconfig.json": tsconfig({}, ["."]) };
  expect(unproved(reportOn({ files, path: "src" }))).toEqual(["area", "side"]);
});

test.each([
  'import type { Shape } from "./geometry/shape.ts";',
  'import { type Shape } from "./geometry/shape.ts";',
  'import { Shape, area } from "./geometry/shape.ts"; let a: Shape, b: typeof area; const c = { Shape: 1 };',
  'export type { Shape } from "./geometry/shape.ts";',
  'export type * from "./geometry/shape.ts";',
  'export let a: import("./geometry/shape.ts").Shape;',
])("a module stays an entry after %s", (code) => {
  expect(lostTo({ "src/main.ts": code })).toEqual(["area", "side"]);
});

test("a module stays an entry though its story imports it", () => {
  const story = 'import { area } from "./geometry/shape.ts"; area({ kind: "Box" });';
  expect(lostTo({ "src/main.ts": "", "src/shape.stories.ts": story })).toEqual(["area", "side"]);
});

test.each([
  ["next", "src/app/[id]/route.ts"],
  ["@sveltejs/kit", "src/routes/a/+server.ts"],
  ["nuxt", "src/composables/a.ts"],
])("%s loads %s, though another module imports a part of it", (framework, path) => {
  const files = {
    [path]: `${partial("GET")} export const title = "";`,
    "src/menu.ts": `import { title } from "../${path}"; use(title);`,
  };
  expect(lostTo({ ...files, "package.json": { dependencies: { [framework]: "*" } } })).toEqual(["GET"]);
});
