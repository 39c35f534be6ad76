// The commands, as a shell sees them.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rules } from "../../src/project/settings.ts";
import { formats } from "../../src/report/formats.ts";
import { defaultLevels } from "../../src/run/grade.ts";
import { buggy, lights, matchproof, scratch, sound } from "./support.ts";

test("a safe program exits with 0", async () => {
  expect(await matchproof(scratch(sound))).toEqual({
    code: 0,
    stdout: "2 sites: 2 proved; no incomplete match is reachable\n",
    stderr: "",
  });
});

test("a reachable failure exits with 1, and is told without colour in a pipe", async () => {
  const { code, stdout, stderr } = await matchproof(scratch(buggy), ["check", "."]);
  expect({ code, stderr }).toEqual({ code: 1, stderr: "" });
  expect(stdout).toMatch(/^error\[switch\]: `amber` can reach an incomplete match in go\n {2}lights.ts:7:7\n/);
  expect(stdout).toMatch(/built at +main.ts:2:4 +"amber"/);
});

test("NO_COLOR wins over FORCE_COLOR", async () => {
  const folder = scratch(sound);
  expect((await matchproof(folder, [], { FORCE_COLOR: "1" })).stdout).toContain("\u001b[");
  expect((await matchproof(folder, [], { FORCE_COLOR: "1", NO_COLOR: "1" })).stdout).not.toContain("\u001b[");
});

test("--entry opens a module, --rule sets levels, and --strict fails on what has no proof", async () => {
  const folder = scratch(sound);
  const args = [
    "--entry",
    "lights.ts",
    "--entry",
    "main.ts",
    "--rule",
    "cast=off",
    "--rule",
    "switch=warn",
    "--format",
    "json",
  ];
  const lenient = await matchproof(folder, args);
  expect(lenient.code).toBe(0);
  expect(JSON.parse(lenient.stdout)).toMatchObject({ version: 1, sites: [{ verdict: "open" }, { verdict: "open" }] });
  expect((await matchproof(folder, [...args, "--strict"])).code).toBe(1);
});

test("--output leaves the report and nothing else, with paths from the current folder", async () => {
  const folder = scratch({ "app/tsconfig.json": {}, "app/lights.ts": `${lights}go("red");` });
  expect(await matchproof(folder, ["app", "--format", "github", "--output", "out/report.txt"])).toEqual({
    code: 1,
    stdout: "",
    stderr: "",
  });
  expect(readdirSync(join(folder, "out"))).toEqual(["report.txt"]);
  expect(readFileSync(join(folder, "out/report.txt"), "utf8")).toMatch(/^::error file=app\/lights.ts,line=7,/);
});

test("missing code is named on standard error, and no proof rests on it", async () => {
  const folder = scratch({
    ...sound,
    "broken.ts": 'import { go } from "./lights.ts";\n/* go("red");',
    "lost.ts": 'import { light } from "./gone.ts";\nimport { stop } from "./lights.ts";\nstop(light);',
  });
  const { stdout, stderr } = await matchproof(folder, ["--format", "json"]);
  expect(stderr).toMatch(
    /^matchproof: broken.ts:2:\d+: syntax error.*\nmatchproof: lost.ts:1:23: .*"\.\/gone.ts".*\n$/,
  );
  const unproved = { verdict: expect.stringMatching(/open|unknown/) };
  expect(JSON.parse(stdout)).toMatchObject({ sites: [unproved, unproved] });
});

test("an expression 5,000 terms deep changes nothing", async () => {
  const deep = `export const sum = (n: number): number => n${" + n".repeat(5000)};
    export const nested = ${"(1 + ".repeat(5000)}1${")".repeat(5000)};`;
  expect(await matchproof(scratch({ ...sound, "deep.ts": deep }))).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("2 proved"),
  });
});

test("a folder that is nearly a command is checked", async () => {
  expect((await matchproof(scratch({ "type/a.ts": lights }), ["type"])).code).toBe(0);
});

test.each([["--help"], ["check --help"]])("%s lists the rules and the levels, with examples", async (args) => {
  const { stdout } = await matchproof(scratch({}), args.split(" "));
  for (const rule of rules) expect(stdout).toMatch(new RegExp(`^  ${rule} +${defaultLevels[rule]} +\\S`, "m"));
  expect(stdout).toMatch(/^ {2}info +counted.*Examples:\n {2}matchproof/ms);
});

test("the github format adds its findings to the step's summary", async () => {
  const folder = scratch({ ...buggy, "summary.md": "Earlier\n" });
  await matchproof(folder, ["--format", "github"], { GITHUB_STEP_SUMMARY: "summary.md" });
  expect(readFileSync(join(folder, "summary.md"), "utf8")).toMatch(/^Earlier\n### matchproof.*<code>amber<\/code>/s);
});

test.each(formats)("a very long line is excerpted in %s", async (format) => {
  const long = "x".repeat(400_000);
  const code = `function go(light: "a" | "${long}") { switch (light) { case "a": return; default: throw new Error("${long}"); } }`;
  const { code: exit, stdout } = await matchproof(scratch({ "a.ts": `${code} go("${long}"); export {};` }), [
    "--format",
    format,
  ]);
  expect(exit).toBe(1);
  expect(stdout).toContain("x…");
  expect(stdout.length).toBeLessThan(100_000);
});

test("types prints what a function requires", async () => {
  const { code, stdout } = await matchproof(scratch(sound), ["types", "lights.ts#go"]);
  expect(code).toBe(0);
  expect(stdout).toContain("green");
});

test("equiv exits with 0 for the same function, and with 1 and a counterexample for another", async () => {
  const folder = scratch(sound);
  expect(await matchproof(folder, ["equiv", "lights.ts#go", "lights.ts#go"])).toMatchObject({
    code: 0,
    stdout: "lights.ts#go and lights.ts#go are equivalent\n",
  });
  const { code, stdout } = await matchproof(folder, ["equiv", "lights.ts#go", "lights.ts#stop", "--format", "json"]);
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    equivalent: false,
    counterexample: [expect.stringMatching(/red|green/)],
  });
});

test.each([
  [["nowhere"], "no such file or folder: nowhere"],
  [["chekc", "."], 'unknown command "chekc"; did you mean "check"?'],
  [["check", "chekc"], "no such file or folder: chekc"],
  [["--verbos"], "unknown option '--verbos' (Did you mean --verbose?)"],
  [["--format", "jsno"], 'unknown format "jsno"; did you mean "json"?'],
  [["--rule", "swich=off"], 'unknown rule "swich"; did you mean "switch"?'],
  [["--rule", "switch"], '--rule takes NAME=error|warn|info|off, not "switch"'],
  [["--output", "main.ts/report"], "cannot write main.ts/report: not a directory"],
  [["--update-baseline"], '--update-baseline needs --baseline FILE, or "baseline" in the settings'],
  [["types", "main.ts"], 'expected FILE#NAME, not "main.ts"'],
])("%j gets one line and exit code 2", async (args, cause) => {
  expect(await matchproof(scratch(sound), args)).toEqual({ code: 2, stdout: "", stderr: `matchproof: ${cause}\n` });
});
