// The few things that the benchmark asks of npm and of the disk.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";

/**
 * @param {string} folder
 * @param {...string} args
 * @returns {string} What npm printed.
 */
export function npm(folder, ...args) {
  return execFileSync("npm", [...args, "--loglevel=error"], { cwd: folder, encoding: "utf8" });
}

/**
 * Installs the folder's dependencies and these packages, and runs none of their scripts.
 * @param {string} folder
 * @param {readonly string[]} packages
 */
export function install(folder, packages) {
  npm(folder, "install", "--ignore-scripts", "--legacy-peer-deps", "--no-audit", "--no-fund", ...packages);
}

/**
 * @param {string} file
 * @param {unknown} value
 */
export function writeJson(file, value) {
  writeFileSync(file, `${JSON.stringify(value, null, 2)}\n`);
}
