// Which files the paths on a command line lead to.

import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/core/input-error.ts";
import { strictOptions, type Files } from "../support/project.ts";
import { importsOf, load, pathsOf, typeOfName } from "./support.ts";

const code = "export const a = 1;";

describe("sources", () => {
  test("are the files with code, in order, without declarations, JSON, packages or models", () => {
    const project = load({
      "z.ts": 'import "ts-pattern"; import data from "./data.json"; export { data };',
      "a/b.ts": code,
      "types.d.ts": "declare const x: number;",
      "data.json": "{}",
    });
    expect(pathsOf(project)).toEqual(["a/b.ts", "z.ts"]);
    expect(project.notices).toEqual([]);
  });

  test("leave out tests, unless a source imports one or the settings want them", () => {
    const files = {
      "a.ts": 'import "./used.spec.ts";',
      "used.spec.ts": code,
      "a.test.ts": code,
      "__tests__/b.ts": code,
    };
    expect(pathsOf(load(files))).toEqual(["a.ts", "used.spec.ts"]);
    expect(pathsOf(load({ ...files, "matchproof.json": { includeTests: true } }))).toHaveLength(4);
  });

  test("count stories, and a test folder beside package.json, as tests", () => {
    const files = { "src/test/a.ts": code, "src/a.stories.tsx": code, "test/b.ts": code, "test/kit/c.ts": code };
    expect(pathsOf(load(files))).toEqual(["src/test/a.ts"]);
    expect(pathsOf(load(files, { paths: ["test/kit"] }))).toEqual(["src/test/a.ts", "test/kit/c.ts"]);
    expect(pathsOf(load({ ...files, "matchproof.json": { includeTests: true } }))).toHaveLength(4);
  });

  test("take in what is imported from outside `include`, in every way of importing", () => {
    const project = load({
      "tsconfig.json": { compilerOptions: strictOptions, include: ["src"] },
      "src/main.ts": `import { a } from "../x/static.ts";
        export * from "../x/reexport.ts";
        import equals = require("../x/equals");
        void import("../x/dynamic.ts");
        const required = require("../x/required");
        // require("../x/comment")
        const text = 'require("../x/string")';`,
      ...Object.fromEntries(
        ["static", "reexport", "equals", "dynamic", "required", "comment", "string"].map((name) => [
          `x/${name}.ts`,
          code,
        ]),
      ),
    });
    expect(importsOf(project, "src/main.ts")).toEqual({
      "../x/static.ts": "x/static.ts",
      "../x/reexport.ts": "x/reexport.ts",
      "../x/equals": "x/equals.ts",
      "../x/dynamic.ts": "x/dynamic.ts",
      "../x/required": "x/required.ts",
    });
    expect(project.sources).toHaveLength(6);
  });
});

test("bytes that are not UTF-8 are read as Latin-1, beside those that are", () => {
  const code = 'declare const été: "é" | "è" | "ü"; été;';
  const [before = "", after = ""] = code.split("ü");
  const project = load({ "a.ts": Buffer.concat([Buffer.from(before, "latin1"), Buffer.from(`ü${after}`)]) });
  expect([project.sources[0]?.syntax.text, project.notices]).toEqual([code, []]);
  expect(typeOfName(project, "été")).toBe('"è" | "é" | "ü"');
});

describe("paths", () => {
  const files = { "src/a.ts": 'import "./b.ts";', "src/b.ts": code, "tools/c.ts": 'import "../src/b.ts";' };

  test.each(["src", "src/a.ts"])("a part of a project, %s, is loaded with all its callers", (path) => {
    const { sources } = load(files, { paths: [path] });
    expect(sources.map((source) => [source.path, source.selected])).toEqual([
      ["src/a.ts", true],
      ["src/b.ts", true],
      ["tools/c.ts", false],
    ]);
  });

  test("a tsconfig may have any name", () => {
    const project = load(
      { ...files, "build.json": { extends: "./tsconfig.json", include: ["src"] } },
      { paths: ["build.json"] },
    );
    expect(pathsOf(project)).toEqual(["src/a.ts", "src/b.ts"]);
  });

  test("a folder that the tsconfig above it does not include is a project of its own", () => {
    const project = load({ ...files, "tsconfig.json": { include: ["tools"] } }, { paths: ["src"] });
    expect([basename(project.root), ...pathsOf(project)]).toEqual(["src", "a.ts", "b.ts"]);
  });

  test("without a tsconfig, build output is left out", () => {
    expect(pathsOf(load({ "tsconfig.json": null, "a.ts": code, "dist/a.ts": code, "tool.js": code }))).toEqual([
      "a.ts",
    ]);
  });
});

describe("options", () => {
  test("null checks are on, whatever the project says", () => {
    const compilerOptions = { ...strictOptions, strict: false, strictNullChecks: false };
    const project = load({
      "tsconfig.json": { compilerOptions },
      "a.ts": "declare const name: string | undefined; name;",
    });
    expect(typeOfName(project, "name")).toBe("string | undefined");
  });

  test("packages in @types are seen unless `types` says otherwise, as in TypeScript 5", () => {
    const project = load({
      "tsconfig.json": { compilerOptions: { lib: ["es5"] } },
      "node_modules/@types/thing/index.d.ts": 'declare const thing: "found";',
      "a.ts": "thing;",
    });
    expect(typeOfName(project, "thing")).toBe('"found"');
  });
});

test.each<[string, Files, string[], RegExp]>([
  ["a missing path", {}, ["nowhere"], /^no such file or folder: nowhere$/],
  ["a file of another kind", { "a.md": "" }, ["a.md"], /^a.md is not a folder, a tsconfig or a source file$/],
  ["an empty project", { "a.d.ts": "" }, [], /^no source files to check in /],
  [
    "a broken tsconfig",
    { "a.ts": code, "tsconfig.json": '{ "include" ["."] }' },
    [],
    /tsconfig.json:1:\d+: .*expected/,
  ],
  [
    "a bad option value",
    { "a.ts": code, "tsconfig.json": { compilerOptions: { jsx: "no" } } },
    [],
    /tsconfig.json:1:27: .*jsx/,
  ],
  [
    "a broken base",
    { "a.ts": code, "tsconfig.json": { extends: "./base.json" }, "base.json": '{ "include" ["."] }' },
    [],
    /base.json:1:\d+: .*expected/,
  ],
  ["a missing extends", { "a.ts": code, "tsconfig.json": { extends: "./base.json" } }, [], /base\.json/],
  ["a missing package to extend", { "a.ts": code, "tsconfig.json": { extends: "no-such-base" } }, [], /no-such-base/],
  ["a circular extends", { "a.ts": code, "tsconfig.json": { extends: "./tsconfig.json" } }, [], /Circularity/],
  [
    "a missing reference",
    { "a.ts": code, "tsconfig.json": { references: [{ path: "lib" }] } },
    [],
    /lib, which does not exist$/,
  ],
  [
    "a broken package.json",
    { "a.ts": code, "package.json": "{\n,}" },
    [],
    /^[^\n]*package.json is not valid JSON[^\n]*$/,
  ],
])("%s is refused with its cause", (_, files, paths, cause) => {
  const attempt = (): unknown => load(files, { paths });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(cause);
});
