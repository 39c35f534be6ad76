// The earlier revision is checked in the same surroundings as the work tree.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { forThisTest, writeFiles, writeFolder, type Files } from "../support/project.ts";
import { calling, commit, git, link, outcomes, partial, program } from "./support.ts";
import { repositoryOf, shapeType, sinceHead, tsconfig } from "./support.ts";

const within = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
const making = (kind: string): string => `export const made = { kind: "${kind}" } as const;`;
const using = (specifier: string): Files => ({
  "tsconfig.json": tsconfig,
  "main.ts": `import { made } from "${specifier}";\n${shapeType()}${partial("area").replace("export ", "")}area(made);`,
});

describe("a package in a workspace", () => {
  const workspace = (): string => {
    const folder = repositoryOf({
      "tsconfig.json": null,
      ".gitignore": "node_modules",
      "package.json": { private: true, workspaces: ["*"] },
      ...within("app", { "package.json": { name: "app" }, ...using("@acme/lib") }),
      ...within("lib", { "package.json": { name: "@acme/lib", main: "index.ts" }, "index.ts": making("Box") }),
    });
    link(folder, "node_modules/@acme/lib", "../../lib");
    return folder;
  };

  test("imports the earlier state of another", () => {
    const folder = workspace();
    writeFiles(folder, { "lib/index.ts": making("Dot") });
    expect(outcomes(sinceHead(join(folder, "app")))).toEqual(["area: lost-proof"]);
  });

  test("may have been moved", () => {
    const folder = commit(workspace(), { "lib/index.ts": making("Dot") });
    git(folder, "mv", "app", "web");
    expect(outcomes(sinceHead(folder, { paths: ["web"], entries: ["main.ts"] }))).toEqual(["area: since"]);
  });

  test("may be new", () => {
    const folder = workspace();
    writeFiles(folder, within("web", program("Dot")));
    expect(sinceHead(folder, { paths: ["web"] })).toMatchObject({
      errors: 1,
      notices: ["none of this code was there at HEAD, so every finding is new"],
    });
  });
});

test.each(["repo", "."])("installed packages are found in %s", (place) => {
  const types = { "node_modules/shapes/index.d.ts": shapeType() };
  const area = `import type { Shape } from "shapes";\n${partial("area")}`;
  const home = forThisTest(writeFolder({ "repo/tsconfig.json": tsconfig, "repo/area.ts": area }));
  const folder = commit(join(home, "repo"));
  writeFiles(join(home, place), types);
  expect(outcomes(sinceHead(folder))).toEqual(["area: since"]);
});

test("generated files are there, and import the earlier sources", () => {
  const folder = repositoryOf({
    ...using("./generated/index.ts"),
    "tsconfig.json": { extends: "./.cache/tsconfig.json" },
    ".gitignore": "generated\n.cache",
    ".cache/tsconfig.json": tsconfig,
    "generated/index.ts": 'export { made } from "../made.ts";',
    "made.ts": making("Box"),
  });
  writeFiles(folder, { "made.ts": making("Dot") });
  expect(outcomes(sinceHead(folder))).toEqual(["area: lost-proof"]);
});

test("a committed link leads to the earlier file", () => {
  const folder = repositoryOf({ ...using("./alias/made.ts"), "store/made.ts": making("Box") });
  link(folder, "alias", join(folder, "store"));
  writeFiles(commit(folder), { "store/made.ts": making("Dot") });
  expect(outcomes(sinceHead(folder))).toEqual(["area: lost-proof"]);
});

test("a submodule is at its earlier commit", () => {
  const folder = forThisTest(writeFolder(using("./vendor/made.ts")));
  commit(join(folder, "vendor"), { "made.ts": making("Box") });
  commit(folder);
  commit(join(folder, "vendor"), { "made.ts": making("Dot") });
  expect(outcomes(sinceHead(folder))).toEqual(["area: lost-proof"]);
});

test("a file may have become an ignored folder", () => {
  const folder = repositoryOf({ ...program("Dot"), tools: "#!/bin/sh\n" });
  git(folder, "rm", "tools");
  writeFiles(folder, { ".gitignore": "/tools", "tools/a.ts": "export {};" });
  expect(outcomes(sinceHead(folder))).toEqual(["area: since"]);
});

test("an entry that is new is left out of the earlier check", () => {
  const folder = repositoryOf(program("Box"));
  writeFiles(folder, { "more.ts": calling("area", ["Dot"]) });
  expect(outcomes(sinceHead(folder, { entries: ["main.ts", "more.ts"] }))).toEqual(["area: lost-proof"]);
});

test("a revision that cannot be checked is named", () => {
  const folder = repositoryOf({ ...program("Dot"), "package.json": "{" });
  rmSync(join(folder, "package.json"));
  expect(() => sinceHead(folder)).toThrow(`cannot check HEAD: ${folder}/package.json is not valid JSON`);
});
