// The targets, and whether the results meet them. A target whose inputs were not measured is left out.

import { exponent } from "./statistics.js";

/** @import { CheckTiming, RealResult, Results } from "./suites.js" */

/**
 * @typedef {object} Target
 * @property {string} subject
 * @property {string} measure
 * @property {number} value
 * @property {number} limit The most that `value` may be.
 */

const comparedWithEslint = new Set(["merge-tree", "vega-lite", "tanstack-db"]);

/**
 * @param {Results} results
 * @returns {Target[]}
 */
export function targets({ shapes, projects, unfinished }) {
  const all = [...shapes.flatMap(shapeTargets), ...projects.flatMap(projectTargets)];
  const finishing = { subject: "all", measure: "inputs that did not finish", value: unfinished.length, limit: 0 };
  return [...all.filter(({ value }) => !Number.isNaN(value)), finishing];
}

/**
 * @param {Results["shapes"][number]} shape
 * @returns {Target[]}
 */
function shapeTargets({ name: subject, sizes }) {
  const growth = (/** @type {(check: CheckTiming) => number} */ figure) =>
    exponent(sizes.map(({ check }) => [check.stats.functions, figure(check)]));
  const timeAt = (/** @type {number} */ wanted) => sizes.find(({ size }) => size === wanted)?.check.ms ?? NaN;
  const unknown = sizes.reduce((sum, { score }) => sum + score.unknown, 0);
  return [
    { subject, measure: "exponent of analysis time", value: growth(({ stats }) => stats.ms.analyse), limit: 1.1 },
    { subject, measure: "exponent of memory", value: growth(({ bytes }) => bytes), limit: 1.1 },
    { subject, measure: "time at 20,000 / time at 2,000", value: timeAt(20_000) / timeAt(2_000), limit: 12 },
    { subject, measure: "`unknown` verdicts", value: unknown, limit: 0 },
  ];
}

/**
 * @param {RealResult} project
 * @returns {Target[]}
 */
function projectTargets({ name: subject, check, tsc, eslint }) {
  if (subject === "effect") {
    return [
      { subject, measure: "whole check / tsc", value: check.ms / tsc.ms, limit: 5 },
      { subject, measure: "peak memory, GB", value: check.bytes / 1e9, limit: 4 },
    ];
  }
  if (!eslint || !comparedWithEslint.has(subject)) return [];
  return [
    { subject, measure: "whole check / typescript-eslint", value: check.ms / eslint.ms, limit: 0.6 },
    { subject, measure: "analysis / tsc", value: check.stats.ms.analyse / tsc.ms, limit: 1 },
  ];
}
