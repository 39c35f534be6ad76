// Settings, ignore comments and the baseline, through a whole check.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { CheckReport } from "../../src/report/report.ts";
import { runCheck } from "../../src/run/check.ts";
import type { CheckOptions } from "../../src/run/options.ts";
import { checkFiles } from "../support/check.ts";
import { writeFiles, type Files } from "../support/project.ts";
import { buggy, lights, scratch, sound } from "./support.ts";

describe("settings", () => {
  test("set levels, which the command line overrides", () => {
    const files = { ...buggy, "matchproof.json": { rules: { switch: "info" } } };
    expect(checkFiles(files)).toMatchObject({ errors: 0, sites: [{ severity: "info" }, { verdict: "proved" }] });
    expect(checkFiles(files, { rules: { switch: "error" } }).errors).toBe(1);
    expect(checkFiles(files, { rules: { switch: "off" } }).sites).toEqual([]);
  });

  test("drop the findings in an ignored file, but not the values that it builds", () => {
    expect(checkFiles({ ...buggy, "matchproof.json": { ignore: ["light*.ts"] } }).sites).toEqual([]);
    expect(checkFiles({ ...buggy, "matchproof.json": { ignore: ["main.ts"] } }).errors).toBe(1);
  });

  test("get a notice for a pattern that matches nothing", () => {
    expect(checkFiles({ ...buggy, "matchproof.json": { ignore: ["*.ts", "scr/**"] } }).notices).toEqual([
      '"scr/**" in "ignore" matches no source file of the project',
    ]);
  });

  test("name the errors that are deliberate", () => {
    const source = `${lights.replace("new Error", "new Refusal")}class Refusal extends Error {}`;
    const { sites } = checkFiles({ ...buggy, "lights.ts": source, "matchproof.json": { deliberate: ["Refusal"] } });
    expect(sites.map((site) => site.function)).toEqual(["stop"]);
  });
});

describe("an ignore comment", () => {
  const commented = (files: Files, comment: string): Files => ({
    ...files,
    "lights.ts": lights.replace("default:", `default: // matchproof-ignore ${comment}`),
  });
  const warnings = ({ comments }: CheckReport): string[] => comments.map(({ message }) => message);

  test("suppresses its finding, and keeps the verdict", () => {
    const report = checkFiles(commented(buggy, "switch: amber never comes"));
    expect(report).toMatchObject({ errors: 0, comments: [] });
    expect(report.sites[0]).toMatchObject({
      verdict: "reachable",
      suppressed: { by: "comment", reason: "amber never comes" },
    });
  });

  test("gets a warning when it is no longer needed, which --strict fails on", () => {
    const files = commented(sound, "switch: amber never comes");
    expect(checkFiles(files)).toMatchObject({
      errors: 0,
      comments: [
        { location: { file: "lights.ts", line: 6, column: 14 }, message: expect.stringContaining("no longer needed") },
      ],
    });
    expect(checkFiles(files, { strict: true }).errors).toBe(1);
    expect(checkFiles(files, { rules: { switch: "off" } }).comments).toEqual([]);
  });

  test("suppresses nothing of another rule, or of a misspelt one", () => {
    expect(checkFiles(commented(buggy, "cast: why")).errors).toBe(1);
    const report = checkFiles(commented(buggy, "swich: why"));
    expect([report.errors, ...warnings(report)]).toEqual([1, 'unknown rule "swich"; did you mean "switch"?']);
  });

  test("that is nearly one gets a warning, and prose gets none", () => {
    const misses = [
      "// matchproof-ignore-next-line",
      "// matchproof-disable switch",
      "// matchproof ignore switch: why",
      "// @matchproof-ignore switch: why",
      "// Matchproof: Ignore",
      "// matchprof-ignore switch: why",
      "// matchproof-ingore switch: why",
      "/** matchproof-ignore switch: why */",
      "/// matchproof-ignore switch: why",
    ];
    const prose = ["// matchproof ignores this", "// matches allow this", 'export const a = "// matchproof-disable";'];
    const report = checkFiles({ ...sound, "notes.ts": [...misses, ...prose].join("\n") });
    expect(report.comments.map(({ location, message }) => [location.line, message])).toEqual(
      misses.map((_, index) => [index + 1, expect.stringContaining("this comment ignores nothing")]),
    );
  });

  test("should give a reason", () => {
    expect(warnings(checkFiles(commented(buggy, "switch")))).toEqual([expect.stringContaining("gives no reason")]);
  });
});

describe("a baseline", () => {
  const check = (cwd: string, options: CheckOptions = {}): CheckReport =>
    runCheck({ cwd, baseline: "ci/known.json", ...options }).report;
  const stored = (folder: string): unknown => JSON.parse(readFileSync(join(folder, "ci/known.json"), "utf8"));
  const calls = (...lines: string[]): Files => ({
    "main.ts": ['import { go, stop } from "./lights.ts";', ...lines].join("\n"),
  });

  function accepted(): string {
    const folder = scratch(buggy);
    expect(check(folder, { updateBaseline: true }).errors).toBe(0);
    return folder;
  }

  test("holds its version and no line numbers", () => {
    const folder = accepted();
    const entry = {
      file: "lights.ts",
      function: "go",
      rule: "switch",
      code: expect.stringContaining('throw new Error("not green")'),
    };
    expect(stored(folder)).toEqual({ version: 1, findings: [{ ...entry, verdict: "reachable", values: ["amber"] }] });
    expect(readdirSync(join(folder, "ci"))).toEqual(["known.json"]);
  });

  test("survives edits that move lines", () => {
    const folder = accepted();
    writeFiles(folder, {
      "lights.ts": `\n\n${lights.replaceAll("  ", "\t")}`,
      ...calls("", 'stop("red");', 'go("amber");'),
    });
    expect(check(folder)).toMatchObject({ errors: 0, notices: [], sites: [{ suppressed: { by: "baseline" } }, {}] });
  });

  test("accepts neither a new site nor a new constructor at an old one", () => {
    const folder = accepted();
    writeFiles(folder, calls('go("amber");', 'stop("amber");'));
    expect(check(folder).errors).toBe(1);
    writeFiles(folder, calls('go("amber");', 'go("red");'));
    expect(check(folder).errors).toBe(1);
  });

  test("tells of findings that have gone, and drops them on an update", () => {
    const folder = accepted();
    writeFiles(folder, sound);
    expect(check(folder).notices).toEqual([
      expect.stringContaining("the baseline has 1 finding that this run did not"),
    ]);
    check(folder, { updateBaseline: true });
    expect(stored(folder)).toEqual({ version: 1, findings: [] });
  });

  test("keeps what an update could not judge", () => {
    const folder = accepted();
    check(folder, { updateBaseline: true, rules: { switch: "off" } });
    check(folder, { updateBaseline: true, ignore: ["lights.ts"] });
    expect(check(folder).errors).toBe(0);
  });

  test("may be named in the settings", () => {
    const folder = accepted();
    writeFiles(folder, { "matchproof.json": { baseline: "ci/known.json" } });
    expect(check(folder, { baseline: undefined }).errors).toBe(0);
  });

  test.each([
    [{ version: 2, findings: [] }, "has format version 2, and this matchproof reads 1"],
    [{ version: 1, findings: [{ file: 1 }] }, "is not a matchproof baseline"],
    [{ name: "something else" }, "is not a matchproof baseline"],
  ])("%j is refused, and not overwritten", (json, cause) => {
    const folder = scratch({ ...buggy, "ci/known.json": json });
    expect(() => check(folder, { updateBaseline: true })).toThrow(cause);
    expect(stored(folder)).toEqual(json);
  });

  test("that is missing is not taken for an empty one", () => {
    expect(() => check(scratch(buggy))).toThrow("--update-baseline creates it");
  });
});
