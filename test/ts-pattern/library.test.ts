// The lowering of ts-pattern against the library itself: no run of a random chain may contradict the report.
// For a longer search, set PATTERN_PROGRAMS and PATTERN_SEED.

import { compileFunction } from "node:vm";
import fc from "fast-check";
import { isMatching, match, NonExhaustiveError, P } from "ts-pattern";
import { beforeAll, expect, test } from "vitest";
import type { Clause, Site } from "../../src/core/findings.ts";
import { hasProof } from "../../src/report/report.ts";
import { checkFiles } from "../support/check.ts";
import { prelude, programs } from "./programs.ts";

const numRuns = Number(process.env.PATTERN_PROGRAMS ?? 400);
const seed = Number(process.env.PATTERN_SEED ?? 1);

const sources = fc
  .sample(programs, { seed, numRuns, unbiased: true })
  .map((program, index) => program.replaceAll("NAME", `f${index}`));
const lines = (prelude + sources.join("\n")).split("\n").map((line, index) => line.replaceAll("LINE", `${index + 1}`));

/** The lines whose handler has run, and those whose site has failed. */
const [ran, failed] = [new Set<number>(), new Set<number>()];
let proofs: Site[];
let dead: Clause[];

beforeAll(() => {
  const typed = lines.join("\n").replaceAll(/[«»]/g, "");
  const { sites, clauses } = checkFiles({ "main.ts": typed }, { rules: { "dead-case": "info", "non-null": "info" } });
  proofs = sites.filter(hasProof);
  dead = clauses;
  for (const luck of fc.sample(fc.infiniteStream(fc.boolean()), { seed, numRuns: 12, unbiased: true })) run(luck);
}, 600_000);

test("no site that has a proof fails", () => {
  expect(proofs.filter(({ location }) => failed.has(location.line)).map(programAround)).toEqual([]);
});

test("no clause that is said to be dead is selected", () => {
  expect(dead.filter(({ location }) => ran.has(location.line)).map(programAround)).toEqual([]);
});

test("proofs, dead clauses and failures are all common", () => {
  const [exhaustive, proved] = ["exhaustive", "proved"].map((wanted) =>
    proofs.filter(({ verdict }) => verdict === wanted),
  );
  for (const { length } of [exhaustive!, proved!, dead, [...failed]]) expect(length).toBeGreaterThan(numRuns / 10);
});

function run(luck: Iterator<boolean, boolean>): void {
  const lucky = (): boolean => luck.next().value;
  const own = new Error("a site failed");
  const ambient = {
    isMatching,
    match,
    P,
    lucky,
    word: lucky() ? "a" : "b",
    limit: lucky() ? 1 : NaN,
    anything: lucky() ? lucky : P.string,
    opaque: (value: unknown) => value,
    ran: (line: number) => ran.add(line),
    failed: (line: number) => (failed.add(line), own),
    ended(error: Error): void {
      if (error instanceof NonExhaustiveError) failed.add(Number(/programs:(\d+)/.exec(error.stack!)![1]));
      // `.when(anything)` may have been given no function.
      else if (error !== own && !error.message.endsWith("is not a function")) throw error;
    },
  };
  const script = lines.join("\n").replaceAll(/«.*?»/g, "");
  compileFunction(script, Object.keys(ambient), { filename: "programs" })(...Object.values(ambient));
}

function programAround({ rule, location: { line }, function: name }: Site | Clause): string {
  return `${rule} at ${lines[line - 1]}\n${sources[Number(name.slice(1))]}`;
}
