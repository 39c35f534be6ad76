// `npm run bench`: reads the options, measures the chosen inputs one after another, and prints the results.

import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { hardMatches } from "./generate/hard-matches.js";
import { generate } from "./generate/program.js";
import { shapes } from "./generate/shapes/index.js";
import { Unfinished } from "./measure.js";
import { realProjects } from "./real/projects.js";
import { writePage } from "./report/page.js";
import { tables } from "./report/tables.js";
import { measureGenerated, measureReal } from "./suites.js";

/** @import { Results } from "./suites.js" */

/**
 * @typedef {object} Options
 * @property {string[]} [shape]
 * @property {string[]} [match]
 * @property {string[]} [project]
 * @property {number[]} sizes
 * @property {number} repeats
 * @property {number} budget
 * @property {number} timeout
 * @property {string} dir
 * @property {true} [write]
 */

const options = /** @type {Options} */ (
  new Command("npm run bench --")
    .description("Times matchproof. With none of --shape, --match and --project, on every input.")
    .addOption(choice("--shape <names...>", "shapes of generated program", shapes))
    .addOption(choice("--match <names...>", "hard matches", hardMatches))
    .addOption(choice("--project <names...>", "real projects", realProjects))
    .option(
      "--sizes <list>",
      "numbers of functions",
      (list) => list.split(",").map(positive),
      [1e3, 2e3, 5e3, 2e4, 1e5],
    )
    .option("--repeats <count>", "runs of each command", positive, 3)
    .option("--budget <seconds>", "stop repeating a command once its runs have taken this long", positive, 12)
    .option("--timeout <seconds>", "stop a run after this long", positive, 420)
    .option("--dir <folder>", "where inputs and linters are kept", join(tmpdir(), "matchproof-bench"))
    .option("--write", "put the results into docs/performance.md")
    .parse()
    .opts()
);

const results = await measureAll(options);
process.stdout.write(tables(results));
if (options.write) writePage(results, ["npm run bench --", ...process.argv.slice(2)].join(" "));

const scores = [...results.shapes.flatMap(({ sizes }) => sizes), ...results.matches].map(({ score }) => score);
if (scores.some(({ found, bugs }) => found < bugs)) {
  console.error("A planted bug was not reported.");
  process.exitCode = 1;
}
if (results.unfinished.length > 0) process.exitCode = 1;

/**
 * @param {Options} options
 * @returns {Promise<Results>}
 */
async function measureAll({ shape, match, project, sizes, repeats, budget, timeout, dir }) {
  const effort = { repeats, budgetMs: budget * 1000, timeoutMs: timeout * 1000 };
  const scratch = resolve(dir, "generated");
  /** @type {<T extends { name: string }>(all: readonly T[], names?: string[]) => readonly T[]} */
  const chosen = (all, names) => ((shape ?? match ?? project) ? all.filter(({ name }) => names?.includes(name)) : all);

  /** @type {Results} */
  const measured = { shapes: [], matches: [], projects: [], unfinished: [] };
  for (const each of chosen(realProjects, project)) {
    const result = await attempt(each.name, measured, () => measureReal(each, resolve(dir), effort));
    if (result) measured.projects.push(result);
  }
  for (const { name, description, files } of chosen(hardMatches, match)) {
    const result = await attempt(name, measured, () => measureGenerated(files, join(scratch, name), effort));
    if (result) measured.matches.push({ description, ...result });
  }
  for (const each of chosen(shapes, shape)) {
    const bySize = [];
    for (const size of sizes) {
      const name = `${each.name}-${size}`;
      const folder = join(scratch, name);
      const result = await attempt(name, measured, () => measureGenerated(generate(each, size), folder, effort));
      // A larger program would only take longer to fail.
      if (!result) break;
      bySize.push({ size, ...result });
    }
    if (bySize.length > 0) measured.shapes.push({ name: each.name, sizes: bySize });
  }
  return measured;
}

/**
 * Shows progress, and records an input that does not finish.
 * @template {{ check: { ms: number } }} T
 * @param {string} name
 * @param {Results} measured
 * @param {() => Promise<T>} measure
 */
async function attempt(name, { unfinished }, measure) {
  process.stderr.write(`${name}: `);
  try {
    const result = await measure();
    console.error(`${Math.round(result.check.ms)} ms`);
    return result;
  } catch (error) {
    if (!(error instanceof Unfinished)) throw error;
    console.error(error.message);
    unfinished.push({ name, cause: error.message });
    return undefined;
  }
}

/**
 * @param {string} flags
 * @param {string} description
 * @param {readonly { name: string }[]} inputs
 */
function choice(flags, description, inputs) {
  return new Option(flags, description).choices(inputs.map(({ name }) => name));
}

/** @param {string} text */
function positive(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a positive whole number.");
  return Number(text);
}
