// Each generated site says in a comment whether it can fail. This writes the marks, and holds a report against them.

/** @import { Site } from "../../src/core/findings.ts" */
/** @import { Files } from "./program.js" */

/**
 * @typedef {object} Score
 * @property {number} bugs Planted.
 * @property {number} found Bugs reported as reachable, with the right constructor.
 * @property {number} safe Sites that cannot fail.
 * @property {number} proved Safe sites with a proof.
 * @property {number} unknown Sites of either kind.
 */

/**
 * @param {string | false} bug The constructor that makes the site fail, if any does.
 * @returns {string} The site's failing statement, which must end its line.
 */
export function failure(bug) {
  return `throw new Error("unexpected"); // ${bug ? `bug: ${bug}` : "safe"}`;
}

/**
 * @param {Files} files
 * @param {readonly Site[]} sites
 * @returns {Score}
 */
export function score(files, sites) {
  const siteAt = new Map(sites.map((site) => [`${site.location.file}:${site.location.line}`, site]));
  const total = { bugs: 0, found: 0, safe: 0, proved: 0, unknown: 0 };
  for (const { place, bug } of marks(files)) {
    const site = siteAt.get(place);
    if (site?.verdict === "unknown") total.unknown++;
    if (bug) {
      total.bugs++;
      if (site?.verdict === "reachable" && site.reaches.some(({ value }) => value === bug)) total.found++;
    } else {
      total.safe++;
      if (site?.verdict === "proved" || site?.verdict === "exhaustive") total.proved++;
    }
  }
  return total;
}

/** @param {Files} files */
function* marks(files) {
  for (const [file, text] of Object.entries(files)) {
    for (const [index, line] of text.split("\n").entries()) {
      const mark = /\/\/ (?:safe|bug: (\w+))$/.exec(line);
      if (mark) yield { place: `${file}:${index + 1}`, bug: mark[1] };
    }
  }
}
