// Tests on programs that come in two variants, one safe and one not. `<<this ~ that>>` marks where they differ.

import { beforeAll, expect, test } from "vitest";
import type { Site } from "../../src/core/findings.ts";
import type { CheckReport } from "../../src/report/report.ts";
import type { CheckOptions } from "../../src/run/options.ts";
import { compile, type Compiled } from "../soundness/compile.ts";
import { checkFiles } from "../support/check.ts";

export const terms = `
type Term = { kind: "A" } | { kind: "B" } | { kind: "C" };
const a = (): Term => ({ kind: "A" });
const b = (): Term => ({ kind: "B" });
const c = (): Term => ({ kind: "C" });
declare function coin(): boolean;
`;

/** `need` fails for all but an A. */
export const termsAndNeed = `${terms}
function need(t: Term): void { switch (t.kind) { case "A": return; default: throw new Error(); } }
`;

/** The findings on the safe variant, and on the other. */
type Findings = readonly [safe: string, unsafe: string];

interface Suite extends Pick<CheckOptions, "rules"> {
  readonly prelude: string;
  /** For each program that does not state its own. */
  readonly findings: Findings;
}

/** Declares a test for each program. Each variant is an entry module of one project. */
export function testVariants(
  { prelude, findings, ...options }: Suite,
  programs: Readonly<Record<string, string | readonly [program: string, ...Findings]>>,
): void {
  const rows = Object.entries(programs).map(([name, row], index) => {
    const [program, ...expected] = typeof row === "string" ? [row, ...findings] : row;
    return [name, program, expected, [2 * index, 2 * index + 1]] as const;
  });
  const sources = rows.flatMap(([, program]) =>
    ["$1", "$2"].map((side) => `${prelude}${program.replaceAll(/<<(.*?) ~ (.*?)>>(?!>)/g, side)}\nexport {};\n`),
  );
  let compiled: readonly Compiled[];
  let report: CheckReport;

  beforeAll(() => {
    compiled = compile(sources);
    report = checkFiles(Object.fromEntries(sources.map((source, index) => [`${index}.ts`, source])), options);
  }, 120_000);

  test.each(rows)("%s", (_name, _program, expected, variants) => {
    expect(variants.flatMap((index) => compiled[index]!.errors)).toEqual([]);
    expect(variants.map((index) => findingsIn(report, `${index}.ts`))).toEqual(expected);
  });
}

/** Such as "switch proved; cast reachable A B; dead-case". */
function findingsIn({ sites, clauses }: CheckReport, file: string): string {
  return [
    ...sites.filter(({ location }) => location.file === file).map(summarise),
    ...clauses.filter(({ location }) => location.file === file).map(({ rule }) => rule),
  ].join("; ");
}

function summarise({ rule, verdict, reaches, reason }: Site): string {
  const values = [...new Set(reaches.map(({ value }) => value))].sort();
  // A proof that rests on "never called" alone must not pass for a real one.
  return [rule, verdict, ...values, ...(verdict === "proved" && reason ? [`(${reason})`] : [])].join(" ");
}
