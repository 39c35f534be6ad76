// Pins the verdicts on the examples in corpus/.

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCheck } from "../src/run/check.ts";
import { repository } from "./support/project.ts";

const corpus = join(repository, "corpus");

/** Each site as "function: verdict", followed by the constructors that reach it. */
const verdicts: Record<string, string[]> = {
  compiler: ["emit: proved", "inline: proved"],
  "normal-form": ["toDnf: proved"],
  "normal-form-bug": ["toDnf: reachable Not"],
  "op-log": ["applyTo: proved", "invert: reachable checkpoint"],
  reducer: ["view: proved"],
  shell: ["describe: proved"],
};

function incompleteMatches(example: string) {
  return runCheck({ cwd: join(corpus, example) }).report.sites.filter(({ verdict }) => verdict !== "exhaustive");
}

test("every example has its verdicts pinned", () => {
  const folders = readdirSync(corpus, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).toSorted()).toEqual(Object.keys(verdicts));
});

describe.each(Object.entries(verdicts))("%s", { timeout: 60_000 }, (example, expected) => {
  test("compiles", () => {
    const tsc = join(repository, "node_modules/typescript/bin/tsc");
    const run = spawnSync(process.execPath, [tsc], { cwd: join(corpus, example), encoding: "utf8" });
    expect(run).toMatchObject({ status: 0, stdout: "" });
  });

  test("has its verdicts", () => {
    const found = incompleteMatches(example).map((site) =>
      [`${site.function}:`, site.verdict, ...new Set(site.reaches.map(({ value }) => value))].join(" "),
    );
    expect(found).toEqual(expected);
  });
});

test("the bug in the normal form is traced from the line that has it", { timeout: 60_000 }, () => {
  const [site] = incompleteMatches("normal-form-bug");
  expect(site?.location.file).toBe("dnf.ts");
  expect(site?.reaches).toMatchObject([{ value: "Not", source: "program", origin: { file: "nnf.ts", line: 16 } }]);
  expect(site?.reaches[0]?.trace.map(({ location }) => location.file)).toContain("main.ts");
});
