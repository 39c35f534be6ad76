// Measures one input: a generated program, whose verdicts are scored, or a real project, beside the peers.

import { fileURLToPath } from "node:url";
import { score } from "./generate/marks.js";
import { writeProject } from "./generate/program.js";
import { measureInTurn } from "./measure.js";
import { installLinters, peerCommands } from "./real/peers.js";
import { layOut } from "./real/projects.js";
import { median } from "./statistics.js";

/** @import { Report, Stats } from "../src/core/findings.ts" */
/** @import { Score } from "./generate/marks.js" */
/** @import { Files } from "./generate/program.js" */
/** @import { Command, Effort, Run } from "./measure.js" */
/** @import { RealProject } from "./real/projects.js" */

/**
 * @typedef {object} Timing Medians.
 * @property {number} runs
 * @property {number} ms
 * @property {number} bytes
 *
 * @typedef {Timing & { stats: Stats }} CheckTiming With the median of each phase in `stats.ms`.
 *
 * @typedef {{ check: CheckTiming, score: Score }} GeneratedResult
 *
 * @typedef {object} RealResult
 * @property {string} name
 * @property {CheckTiming} check
 * @property {Timing} tsc
 * @property {Timing} oxlint
 * @property {Timing | undefined} eslint
 *
 * @typedef {object} Results
 * @property {{ name: string, sizes: (GeneratedResult & { size: number })[] }[]} shapes
 * @property {(GeneratedResult & { description: string })[]} matches
 * @property {RealResult[]} projects
 * @property {{ name: string, cause: string }[]} unfinished
 */

const launcher = fileURLToPath(new URL("../bin/matchproof.js", import.meta.url));

/**
 * @param {Files} files
 * @param {string} folder
 * @param {Effort} effort
 * @returns {Promise<GeneratedResult>}
 */
export async function measureGenerated(files, folder, effort) {
  writeProject(folder, files);
  const runs = await measureInTurn({ check: checkCommand(folder) }, effort);
  const { timing, sites } = summariseChecks(runs.check);
  return { check: timing, score: score(files, sites) };
}

/**
 * @param {RealProject} project
 * @param {string} workspace
 * @param {Effort} effort
 * @returns {Promise<RealResult>}
 */
export async function measureReal(project, workspace, effort) {
  const folder = layOut(project, workspace);
  const peers = peerCommands(project, folder, installLinters(workspace));
  const runs = await measureInTurn({ check: checkCommand(folder), ...peers }, effort);
  return {
    name: project.name,
    check: summariseChecks(runs.check).timing,
    tsc: summarise(runs.tsc),
    oxlint: summarise(runs.oxlint),
    eslint: peers.eslint && summarise(runs.eslint),
  };
}

/**
 * @param {string} folder
 * @returns {Command}
 */
function checkCommand(folder) {
  return { args: [launcher, "check", ".", "--format", "json"], folder, exitCodes: [0, 1] };
}

/**
 * @param {readonly Run[]} runs
 * @returns {Timing}
 */
function summarise(runs) {
  return { runs: runs.length, ms: median(runs.map(({ ms }) => ms)), bytes: median(runs.map(({ bytes }) => bytes)) };
}

/** @param {readonly Run[]} runs At least one. They differ only in their times. */
function summariseChecks(runs) {
  const reports = runs.map(({ output }) => /** @type {Report} */ (JSON.parse(output)));
  const { sites, stats } = /** @type {Report} */ (reports[0]);
  const phase = (/** @type {keyof Stats["ms"]} */ name) => median(reports.map((report) => report.stats.ms[name]));
  const ms = { load: phase("load"), lower: phase("lower"), analyse: phase("analyse"), total: phase("total") };
  return { sites, timing: { ...summarise(runs), stats: { ...stats, ms } } };
}
