// A small report, built by hand, for the formats to render.

import type { Location, Reach } from "../../src/core/findings.ts";
import { lineReader } from "../../src/report/excerpts.ts";
import type { CheckReport, GradedClause, GradedSite, View } from "../../src/report/report.ts";

/** Markup, a percent sign, a workflow command on a line of its own, and terminal escapes. */
export const hostile = "</script><img src=x>100%,\n::error::\u001b[2J\u009b[link](x){0}";

const texts = new Map([
  ["src/dnf.ts", 'switch (f.kind) {\n\tdefault: throw new Error("not in normal form");\n\tcase "Or": break;\n}'],
  ["src/nnf.ts", '  return { kind: "Not", arg: nnf(f.left) };'],
  ["src/main.ts", "toDnf(nnf(formula));"],
  [hostile, hostile.replace("\n", " ")],
]);

export function at(file: string, line: number, column: number, endColumn: number): Location {
  return { file, line, column, endLine: line, endColumn };
}

export const not: Reach = {
  value: "Not",
  source: "program",
  origin: at("src/nnf.ts", 1, 10, 43),
  when: "when nnf is given Imp",
  trace: [
    { location: at("src/nnf.ts", 1, 3, 44), note: "returned from nnf" },
    { location: at("src/main.ts", 1, 7, 19), note: "passed to toDnf" },
  ],
};

export const reachable: GradedSite = {
  rule: "switch",
  verdict: "reachable",
  severity: "error",
  location: at("src/dnf.ts", 2, 11, 49),
  function: "toDnf",
  missing: ["Not", "Imp"],
  handles: ["Lit", "And", "Or"],
  reaches: [not],
};
export const proved: GradedSite = { ...reachable, verdict: "proved", severity: undefined, reaches: [] };
export const exhaustive: GradedSite = { ...proved, verdict: "exhaustive", missing: [] };
export const unknown: GradedSite = { ...proved, verdict: "unknown", severity: "warn", reason: "too many clauses" };
export const open: GradedSite = {
  ...reachable,
  rule: "assert",
  verdict: "open",
  severity: "info",
  reason: "f must be Lit, And or Or",
  reaches: [{ value: "Imp", source: "outside", origin: at("src/main.ts", 1, 11, 18), trace: [] }],
};
export const redundant: GradedClause = {
  rule: "redundant",
  severity: "warn",
  location: at("src/dnf.ts", 3, 2, 12),
  function: "toDnf",
};

const nowhere = at(hostile, 1, 1, 60);
export const hostileSite: GradedSite = {
  ...reachable,
  location: nowhere,
  function: hostile,
  handles: [hostile],
  reason: hostile,
  reaches: [
    {
      value: hostile,
      source: "program",
      origin: nowhere,
      when: hostile,
      trace: [{ location: nowhere, note: hostile }],
    },
  ],
};

export function reportOf(parts: Partial<CheckReport>): CheckReport {
  const ms = { load: 1, lower: 1, analyse: 1, total: 3 };
  const stats = { files: 3, lines: 6, functions: 2, components: 2, largestSummary: 1, ms };
  return {
    version: 1,
    sites: [],
    clauses: [],
    comments: [],
    notices: [],
    everyExportIsPublic: false,
    neverCalled: 0,
    errors: 0,
    stats,
    ...parts,
  };
}

export const view: View = { linesOf: lineReader(texts), pathOf: (file) => file, verbose: false, colour: false };
