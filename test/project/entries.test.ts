// Which modules count as entries.

import { expect, test } from "vitest";
import { strictOptions } from "../support/project.ts";
import { entriesOf, load } from "./support.ts";

const code = "export const a = 1;";
/** Only `all.ts` is imported by nothing, so any other entry is owed to package.json. */
const library = {
  "src/all.ts": 'import "./index.ts"; import "./cli.ts"; import "./parts/a.ts"; import "./parts/inner/b.ts";',
  "src/index.ts": code,
  "src/cli.ts": code,
  "src/parts/a.ts": code,
  "src/parts/inner/b.ts": code,
};

test.each<[string, object, string[]]>([
  ["a source", { main: "src/index.ts" }, ["index"]],
  ["a folder", { main: "lib" }, ["index"]],
  ["a build", { main: "./dist/index.js", bin: { tool: "dist/cli.js" } }, ["cli", "index"]],
  ["a build for each format", { main: "dist/cjs/index.cjs", module: "dist/index.esm.js" }, ["index"]],
  ["a build beside package.json", { exports: { "./a": "./parts/a.js" } }, ["parts/a"]],
  ["a bundle with types", { exports: { types: "./lib/index.d.ts", default: "./lib/bundle.js" } }, ["index"]],
  ["a pattern", { exports: { "./*": "./dist/parts/*.js" } }, ["parts/a", "parts/inner/b"]],
  ["a pattern with a hole", { exports: { "./*": "./dist/parts/*.js", "./inner/*": null } }, ["parts/a"]],
  ["only types and data", { exports: { "./t/*": { types: "./dist/*" }, "./p": "./package.json" } }, []],
])("package.json names %s", (_, manifest, names) => {
  const project = load({ ...library, "package.json": manifest });
  expect(entriesOf(project)).toEqual(["all", ...names].map((name) => `src/${name}.ts`));
  expect(project.notices).toEqual([]);
});

test("outDir leads back to rootDir", () => {
  const compilerOptions = { ...strictOptions, outDir: "target/js", rootDir: "." };
  const project = load({
    ...library,
    "tsconfig.json": { compilerOptions },
    "package.json": { main: "target/js/src/cli.js" },
  });
  expect(entriesOf(project)).toEqual(["src/all.ts", "src/cli.ts"]);
});

test("a name that leads nowhere is passed over with a notice", () => {
  const project = load({ ...library, "package.json": { main: "dist/index.js", bin: "tool.js" } });
  expect(entriesOf(project)).toEqual(["src/all.ts", "src/index.ts"]);
  expect(project.notices).toEqual(["package.json: no source found for tool.js; passed over"]);
  expect(project.everyExportIsPublic).toBe(false);
});

test("when no name leads anywhere, every export is public", () => {
  const project = load({ ...library, "package.json": { main: "dist/bundle.js" } });
  expect(entriesOf(project)).toHaveLength(5);
  expect(project.everyExportIsPublic).toBe(true);
});

test("a cycle of imports is an entry only if nothing else imports it", () => {
  const cycle = { "a.ts": 'import "./b.ts";', "b.ts": 'import "./a.ts"; import "./c.ts";', "c.ts": code };
  expect(entriesOf(load(cycle))).toEqual(["a.ts", "b.ts"]);
  expect(entriesOf(load({ ...cycle, "main.ts": 'import "./a.ts";' }))).toEqual(["main.ts"]);
});

test("the command line overrides the settings, which override package.json", () => {
  const files = { ...library, "package.json": { main: "src/index.ts", matchproof: { entries: ["src/parts/*.ts"] } } };
  expect(entriesOf(load(files))).toEqual(["src/parts/a.ts"]);
  expect(entriesOf(load(files, { entries: ["src/cli.ts"] }))).toEqual(["src/cli.ts"]);
});

test("an entry that names nothing is refused", () => {
  expect(() => load(library, { entries: ["src/mian.ts"] })).toThrow("no such entry: src/mian.ts");
  expect(() => load({ ...library, "matchproof.json": { entries: ["app/*.ts"] } })).toThrow(
    "app/*.ts matches no source",
  );
});
