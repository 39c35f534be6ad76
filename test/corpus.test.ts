// Pins the verdicts on the examples in corpus/.

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCheck } from "../src/run/check.ts";
import { repository } from "./support/project.ts";

const corpus = join(repository, "corpus");

/** Each incomplete site as "function: verdict" with the constructors that reach it, then each clause's rule. */
const verdicts: Record<string, string[]> = {
  compiler: ["emit: proved", "inline: proved"],
  inbox: ["isLetter: predicate"],
  "normal-form": ["toDnf: proved"],
  "normal-form-bug": ["toDnf: reachable Not"],
  "op-log": ["applyTo: proved", "invert: reachable checkpoint"],
  pages: ["shelf: redundant"],
  reducer: ["view: proved"],
  shell: ["describe: proved"],
};

function findingsOf(example: string) {
  const { sites, clauses } = runCheck({ cwd: join(corpus, example) }).report;
  return { sites: sites.filter(({ verdict }) => verdict !== "exhaustive"), clauses };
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
    const { sites, clauses } = findingsOf(example);
    const found = sites.map((site) =>
      [`${site.function}:`, site.verdict, ...new Set(site.reaches.map(({ value }) => value))].join(" "),
    );
    expect([...found, ...clauses.map(({ function: name, rule }) => `${name}: ${rule}`)]).toEqual(expected);
  });
});

test("the bug in the normal form is traced from the line that has it", { timeout: 60_000 }, () => {
  const [site] = findingsOf("normal-form-bug").sites;
  expect(site?.location.file).toBe("dnf.ts");
  expect(site?.reaches).toMatchObject([{ value: "Not", source: "program", origin: { file: "nnf.ts", line: 16 } }]);
  expect(site?.reaches[0]?.trace.map(({ location }) => location.file)).toContain("main.ts");
});
