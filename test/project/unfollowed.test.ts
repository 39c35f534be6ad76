// An import that cannot be followed exposes the modules that it can name, and no others.

import { describe, expect, test } from "vitest";
import type { Files } from "../support/project.ts";
import { lostTo, main, partial, program, reportOn, shapeType, tsconfig, unproved } from "./callers.ts";

/** Adds `code` to the main module, and a module with `other` that lies outside the folder of the rest. */
const withCode = (code: string, files: Files = {}): Files => ({
  "src/other.ts": partial("other"),
  "src/main.ts": `${main}import { other } from "./other.ts"; other({ kind: "Box" });\ndeclare const name: string;\n${code}`,
  ...files,
});
const aliased = { "tsconfig.json": tsconfig({ paths: { "@/*": ["./src/*"] } }) };

test.each<[string, Files?]>([
  ["use(await import(`./geometry/${name}.ts`));"],
  ["use(await import(`./${name}/shape.js`));"],
  ['use(require("./geometry/" + name));'],
  ['const folder = "./geometry"; use(import(`${folder}/${name}`));'],
  ['use(import(name ? "./geometry/shape.ts" : "node:fs"));'],
  ['use(import("./geometry/shape.ts" as string));'],
  ['use(require(path.join(__dirname, "geometry", name)));'],
  ['use(require(path.join(process.cwd(), "dist/geometry/shape.js")));'],
  ["use(import(new URL(`./geometry/${name}.js`, import.meta.url).href));"],
  ["use(import(`@/geometry/${name}`));", aliased],
  ["use(import(`~/geometry/${name}.ts`));"],
  ["use(import(`#g/${name}`));", { "package.json": { imports: { "#g/*": "./dist/geometry/*.js" } } }],
  ['use(import.meta.glob("./geometry/*.ts"));'],
  ['use(import.meta.glob(["./**/*.{ts,tsx}", "!./other.ts"]));'],
  ['use(import.meta.glob("/src/*/*.ts", { eager: true }));'],
  ['use(import.meta.glob("@/geometry/*.ts"));', aliased],
  ['use(import.meta.glob("./*.ts", { base: "./geometry" }));'],
  ['use(require.context("./geometry", true));'],
  ['new Pool(new URL("./geometry/shape.ts", import.meta.url));'],
  ['new Pool({ filename: path.resolve(__dirname, "geometry", "shape.js") });'],
  ['new Pool(require.resolve("./geometry/shape"));'],
  ['load("./geometry/shape");'],
  ["load(`./geometry/${name}.js`);"],
  ['import Worker from "./geometry/shape.ts?worker"; new Worker();'],
  ['import all from "./geometry/shape.ts"; all.area(dot);'],
  ['import * as all from "~/geometry/shape"; use(all);'],
])("%s", (code, files) => {
  expect(lostTo(withCode(code, files))).toEqual(["area", "side"]);
});

test.each([
  "(await import(`./geometry/${name}.ts`)).area(dot);",
  'const require = createRequire(import.meta.url); require("./geometry/shape.ts").area(dot);',
  'const load = module.createRequire(import.meta.url); const { area: size } = load("./geometry/shape.ts");',
  'createRequire(import.meta.url)("./geometry/shape.ts").area(dot);',
  'module.require("./geometry/shape.ts").area(dot);',
  'import { area as size } from "geometry"; size(dot);',
  'import * as all from "@geo"; all.area(dot);',
  'import { area as size } from "../dist/geometry/shape.js"; size(dot);',
])("only a name is exposed by %s", (code) => {
  expect(lostTo(withCode(code))).toEqual(["area"]);
});

test.each([
  "use(import(`./geometry/${name}.json`));",
  "use(import(`plugin-${name}`));",
  'use(import.meta.glob("./*.css"));',
  'writeFileSync(`${__dirname}/other.ts`, "");',
  "use(path.join(__dirname, name), `${name}.ts`);",
  "use(solver.require(name), require.resolve(name), define([name]));",
])("nothing is exposed by %s", (code) => {
  const report = reportOn({ files: { ...program, ...withCode(code) } });
  expect([unproved(report), report.notices]).toEqual([[], []]);
});

test("an alias that leads only to declarations exposes the names that are imported through it", () => {
  const files = {
    "tsconfig.json": tsconfig({ paths: { geo: ["./types/geo.d.ts"] } }),
    "types/geo.d.ts": "export function area(shape: object): number;",
  };
  expect(lostTo(withCode('import { area as size } from "geo"; size({});', files))).toEqual(["area"]);
});

test.each([
  ['import { size } from "./old.cts"; size({ kind: "Dot" });', ["area"]],
  ['import * as old from "./old.cts"; old.default.size({ kind: "Dot" });', ["area"]],
  ['(await import("./old.cts")).default.size({ kind: "Dot" });', ["area"]],
  ['import old = require("./old.cts"); old.size({ kind: "Box" });', []],
])("what `export =` gives is called by %s", (code, names) => {
  const old = 'import { area } from "./geometry/shape.ts"; export = { size: area };';
  expect(lostTo(withCode(code, { "src/old.cts": old }))).toEqual(names);
});

describe("JSX calls its factory", () => {
  const factory = `import { area } from "./geometry/shape.ts";
    export const version = 1;
    export function jsx(tag: string, props: any) { return area(props.shape); }`;
  const element = '<p shape={{ kind: "Dot" }} />;';
  const runtime = { jsxImportSource: "ui", paths: { "ui/jsx-runtime": ["./src/factory.ts"] } };

  test.each<[string, object, string]>([
    ["imported", { jsxFactory: "jsx" }, 'import { jsx, version } from "./factory.ts"; use(version);'],
    ["declared beside it", { jsxFactory: "h" }, factory.replace("export function jsx", "function h")],
    ["named by a pragma", {}, '/** @jsx ui.jsx */ import * as ui from "./factory.ts"; use(ui.version);'],
    ["in a runtime of the project's own", runtime, 'import { version } from "./factory.ts"; use(version);'],
  ])("%s", (_, options, code) => {
    const files = { "src/view.tsx": code + element, "src/factory.ts": code.includes("./factory") ? factory : null };
    expect(lostTo({ ...files, "tsconfig.json": tsconfig({ jsx: "react", ...options }) })).toEqual(["area"]);
  });
});

test("a wholly computed specifier gets a notice", () => {
  const report = reportOn({ files: { ...program, ...withCode("use(import(name));") } });
  expect(report.notices).toEqual([expect.stringMatching(/^src\/main.ts:6:12: a wholly computed specifier/)]);
  expect(unproved(report)).toEqual([]);
});

describe("an import that depends on the platform brings the values of every choice", () => {
  const make = (kind: string): string => `${shapeType} export const make = (): Shape => ({ kind: "${kind}" });`;
  const choices = { "src/make.ts": make("Box"), "src/dots.ts": make("Dot") };
  const using = (specifier: string): string => `${main}import { make } from "${specifier}"; area(make());`;
  const alias = (node: string): Files => ({
    "package.json": { imports: { "#make": { node, default: "./src/make.ts" } } },
  });

  test.each<[string, string, Files]>([
    ["conditions of `imports`", "#make", alias("./src/dots.ts")],
    ["a condition that names a package", "#make", alias("native-make")],
    ["`browser`", "./make.ts", { "package.json": { browser: { "./dist/make.js": "./dist/dots.js" } } }],
    ["a platform's suffix", "./make", { "src/make.ios.ts": make("Dot") }],
    ["a replacement for one build", "./make", { "src/make.prod.ts": make("Dot") }],
    [
      "`moduleSuffixes`",
      "./make",
      {
        "tsconfig.json": tsconfig({ moduleSuffixes: [".desk", ""] }),
        "src/make.desk.ts": make("Box"),
        "src/make.ts": make("Dot"),
      },
    ],
    [
      "conditions of `exports`",
      "self",
      { "package.json": { name: "self", exports: { worker: "./src/dots.ts", default: "./src/make.ts" } } },
    ],
  ])("%s", (_, specifier, files) => {
    expect(lostTo({ ...choices, ...files, "src/main.ts": using(specifier) })).toEqual(["area"]);
  });

  test.each([
    'import { make } from "./barrel.ts"; area(make());',
    'import * as all from "./barrel.ts"; const { make } = all; area(make());',
    'const all = await import("./barrel.ts"); area(all.make());',
  ])("through a star, in %s", (code) => {
    const files = { "src/barrel.ts": 'export * from "#make";', "src/main.ts": main + code };
    expect(lostTo({ ...choices, ...alias("./src/dots.ts"), ...files })).toEqual(["area"]);
  });

  test("but a sibling that is imported by its own name is no choice", () => {
    const files = { "src/make.more.ts": make("Dot"), "src/main.ts": `${using("./make")} import "./make.more.ts";` };
    expect(lostTo({ ...choices, ...files })).toEqual([]);
  });

  test("but conditions that agree are followed", () => {
    expect(lostTo({ ...choices, ...alias("./dist/make.js"), "src/main.ts": using("#make") })).toEqual([]);
  });
});
