// The check against real runs, on a project whose tests run some of its failures.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import type { CheckReport } from "../../src/report/report.ts";
import { runCheck } from "../../src/run/check.ts";
import { type Outcome, startNode } from "../cli/support.ts";
import { remove, repository, writeFiles, writeProject } from "../support/project.ts";

const shapes = `import { match } from "ts-pattern";
export type Shape = { kind: "Dot" } | { kind: "Disc" } | { kind: "Box"; side: number };
function fail(): never { throw new Error(); }
export function thrown(s: Shape) { if (s.kind === "Box") throw new Error(); }
export function spared(s: Shape) { if (s.kind === "Box") throw new Error(); }
export const called = (s: Shape) => (s.kind === "Box" ? fail() : 0);
export const uncalled = (s: Shape) => (s.kind === "Box" ? fail() : 0);
export const cast = (s: Shape) => (s as Extract<Shape, { kind: "Box" }>).side;
export const chain = (s: Shape) => match(s).with({ kind: "Dot" }, () => 0).with({ kind: "Box" }, () => 1).run();
export function cases(s: Shape) { switch (s.kind) { case "Box": return 2; case "Dot": case "Disc": return 1; } }
export function forgotten(s: Shape) { return (s as Extract<Shape, { kind: "Box" }>).side; }
`;

const main = `import { called, cases, cast, chain, spared, thrown, uncalled } from "./shapes.ts";
for (const use of [called, cases, chain, spared, thrown, uncalled]) use({ kind: "Dot" });
cast({ kind: "Box", side: 1 });
`;

const tests = `import { expect, test } from "vitest";
import "./main.ts";
import { called, cases, chain, forgotten, thrown } from "./shapes.ts";
test("boxes", () => {
  expect(() => thrown({ kind: "Box", side: 1 })).toThrow();
  expect(() => called({ kind: "Box", side: 1 })).toThrow();
  expect(chain({ kind: "Box", side: 1 }) + cases({ kind: "Box", side: 1 }) + forgotten({ kind: "Box", side: 1 })).toBe(4);
});
`;

const whatRan = [
  "shapes.ts:4:58  guard proved, in thrown",
  "shapes.ts:6:57  guard proved, in called",
  "shapes.ts:11:47  cast never called, in forgotten",
  "shapes.ts:9:76  dead-case, in chain",
  "shapes.ts:10:53  dead-case, in cases",
];

let project: string;

beforeAll(() => {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tools"], { cwd: repository });
  project = writeProject({ "shapes.ts": shapes, "main.ts": main, "shapes.test.ts": tests });
});
afterAll(() => remove(project));

const runs = (...args: string[]): Promise<Outcome> =>
  startNode(project, [join(repository, "tools/dist/runs/main.js"), ".", ...args]).outcome;

const listed = (word: string, { stdout }: Outcome): string[] =>
  Array.from(stdout.matchAll(new RegExp(`^${word}  (.*)`, "gm")), ([, finding]) => finding!);

test("what has run refutes the report, and what only may have failed does not", async () => {
  const outcome = await runs();
  expect(listed("refuted", outcome)).toEqual(whatRan);
  expect(outcome.stdout).toContain("10 claims, 7 tried: 5 refuted, 0 excused");
  expect(outcome.code).toBe(1);
});

test("a test's own call of an internal function is an excuse", async () => {
  const outcome = await runs("--tests", "shapes.test.ts");
  expect(listed("excused", outcome)).toEqual(whatRan);
  expect(outcome.code).toBe(0);
});

test("a stored report and stored coverage are used as they are, and to load nothing fails", async () => {
  const report: CheckReport = runCheck({ cwd: project }).report;
  writeFiles(project, { "report.json": report, "coverage.json": {} });
  const outcome = await runs("--report", "report.json", "--coverage", "coverage.json");
  expect(outcome).toEqual({ code: 1, stdout: "7 claims, 0 tried: 0 refuted, 0 excused\n", stderr: "" });
});
