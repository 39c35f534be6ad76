// The results as Markdown tables, aligned so that they also read well on a terminal.

import { targets } from "../targets.js";

/** @import { CheckTiming, GeneratedResult, Results, Timing } from "../suites.js" */

const checkColumns = ["runs", "whole, s", "load", "lower", "analyse", "peak MB", "largest summary"];
const scoreColumns = ["bugs found", "safe sites proved"];

/**
 * @param {Results} results
 * @returns {string} A section for each kind of input that was measured.
 */
export function tables(results) {
  const { shapes, matches, projects, unfinished } = results;
  return [
    section(
      "Real projects: matchproof",
      ["project", "lines", "functions", ...checkColumns],
      projects.map(({ name, check }) => [
        name,
        count(check.stats.lines),
        count(check.stats.functions),
        ...cells(check),
      ]),
    ),
    section(
      "Real projects: beside other tools",
      ["project", "matchproof", "tsc", "typescript-eslint", "oxlint"],
      projects.map(({ name, check, tsc, eslint, oxlint }) => [name, ...[check, tsc, eslint, oxlint].map(cost)]),
    ),
    section(
      "Generated programs",
      ["shape", "functions", ...checkColumns, ...scoreColumns],
      shapes.flatMap(({ name, sizes }) => sizes.map((result) => [name, count(result.size), ...scoredCells(result)])),
    ),
    section(
      "Hard matches",
      ["match", ...checkColumns, ...scoreColumns],
      matches.map((result) => [result.description, ...scoredCells(result)]),
    ),
    section(
      "Not finished",
      ["input", "cause"],
      unfinished.map(({ name, cause }) => [name, cause]),
    ),
    section(
      "Targets",
      ["input", "measure", "measured", "at most", "outcome"],
      targets(results).map(({ subject, measure, value, limit }) => [
        subject,
        measure,
        Number.isInteger(value) ? count(value) : value.toFixed(2),
        String(limit),
        value <= limit ? "met" : "**missed**",
      ]),
    ),
  ].join("");
}

/** @param {CheckTiming} check */
function cells({ runs, ms, bytes, stats }) {
  const times = [ms, stats.ms.load, stats.ms.lower, stats.ms.analyse].map(seconds);
  return [String(runs), ...times, megabytes(bytes), count(stats.largestSummary)];
}

/** @param {GeneratedResult} result */
function scoredCells({ check, score: { found, bugs, proved, safe } }) {
  return [...cells(check), `${count(found)} of ${count(bugs)}`, `${count(proved)} of ${count(safe)}`];
}

/** @param {Timing | undefined} timing */
function cost(timing) {
  return timing ? `${seconds(timing.ms)} s, ${megabytes(timing.bytes)} MB` : "not run";
}

/** @param {number} ms */
function seconds(ms) {
  return (ms / 1000).toFixed(2);
}

/** @param {number} bytes */
function megabytes(bytes) {
  return Number.isNaN(bytes) ? "?" : count(Math.round(bytes / 1e6));
}

/** @param {number} value */
function count(value) {
  return value.toLocaleString("en-US");
}

/**
 * A column is aligned to the right if its first cell starts with a digit.
 * @param {string} title
 * @param {string[]} header
 * @param {string[][]} rows
 */
function section(title, header, rows) {
  if (rows.length === 0) return "";
  const columns = header.map((name, index) => {
    const body = rows.map((row) => row[index] ?? "");
    const width = Math.max(...[name, ...body].map((cell) => cell.length));
    const isNumeric = /^\d/.test(body[0] ?? "");
    const rule = (isNumeric ? ":" : "").padStart(width, "-");
    return [name, rule, ...body].map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lines = Array.from({ length: rows.length + 2 }, (_, line) => columns.map((column) => column[line]));
  return `### ${title}\n\n${lines.map((line) => `| ${line.join(" | ")} |\n`).join("")}\n`;
}
