// One command at the top of a workspace checks all its packages.

import { expect, test } from "vitest";
import type { Files } from "../support/project.ts";
import { partial, reportOn, tsconfig, unproved } from "./callers.ts";

const aliased = tsconfig({ paths: { "@/*": ["./src/*"] } });
/** Both packages have the alias `@`, and the app brings a Dot to the library. */
const workspace: Files = {
  "package.json": { private: true, workspaces: ["packages/*"] },
  "tsconfig.json": tsconfig({}, ["scripts"]),
  "scripts/release.ts": "export {};",
  "packages/lib/package.json": { name: "lib", private: true, main: "dist/index.js" },
  "packages/lib/tsconfig.json": aliased,
  "packages/lib/src/index.ts": 'export * from "@/shape";',
  "packages/lib/src/shape.ts": `${partial("area")}\n${partial("side")}`,
  "packages/app/package.json": { name: "app", private: true },
  "packages/app/tsconfig.json": aliased,
  "packages/app/src/shape.ts": 'export const dot = { kind: "Dot" } as const;',
  "packages/app/src/main.ts":
    'import { area, side } from "lib"; import { dot } from "@/shape"; area(dot); side({ kind: "Box" });',
};
const bare = { "package.json": { private: true } };

test.each<[string, Files]>([
  ["npm's list", {}],
  ["Yarn's", { "package.json": { workspaces: { packages: ["./packages/lib/", "packages/app"] } } }],
  ["pnpm's", { ...bare, "pnpm-workspace.yaml": "# Ours\npackages:\n  - 'packages/**'\n  - .\n" }],
  ["Lerna's", { ...bare, "lerna.json": { packages: ["packages/*"] } }],
  ["no tsconfig at the top", { "tsconfig.json": null }],
  ["a tsconfig at the top that includes everything", { "tsconfig.json": tsconfig({}, ["."]) }],
  ["entries that are named for the top", { "matchproof.json": { entries: ["scripts"] } }],
])("values are followed across packages, with %s", (_, more) => {
  const { sites, notices } = reportOn({ files: { ...workspace, ...more } });
  expect([sites.map(({ verdict }) => verdict), notices]).toEqual([["reachable", "proved"], []]);
});

const tool = { "packages/tool/package.json": { name: "tool" }, "packages/tool/index.ts": partial("tool") };

test.each<[string, Files, string[]]>([
  ["a package with no tsconfig is checked", tool, ["area", "tool"]],
  [
    "one that the list takes back is not",
    { ...tool, "package.json": { workspaces: ["packages/*", "!**/tool"] } },
    ["area"],
  ],
  [
    "entries for the top leave a package its own",
    { ...tool, "matchproof.json": { entries: ["scripts"] } },
    ["area", "tool"],
  ],
  [
    "a package's settings add entries",
    { "packages/lib/matchproof.json": { entries: ["src/shape.ts"] } },
    ["area", "side"],
  ],
])("%s", (_, more, names) => {
  expect(unproved(reportOn({ files: { ...workspace, ...more } }))).toEqual(names);
});

test("a package whose tsconfig is broken is named, and still counts as a caller", () => {
  const report = reportOn({ files: { ...workspace, "packages/app/tsconfig.json": { extends: "./.built/base.json" } } });
  expect(report.notices[0]).toMatch(/^the package packages\/app is not checked: .*base\.json/);
  expect(unproved(report)).toEqual(["area", "side"]);
});

test("the tsconfig at the top, by its name, is checked alone", () => {
  expect(reportOn({ files: workspace, path: "tsconfig.json" }).stats.files).toBe(1);
});

test.each<[Files, string]>([
  [{ "pnpm-workspace.yaml": "packages: [" }, "pnpm-workspace.yaml is not valid YAML"],
  [{ "packages/app/matchproof.json": { entires: [] } }, 'packages/app/matchproof.json: unknown key "entires"'],
])("%j is refused", (more, cause) => {
  expect(() => reportOn({ files: { ...workspace, ...more } })).toThrow(cause);
});
