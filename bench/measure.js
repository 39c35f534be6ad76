// Runs commands in fresh processes, and records their time and memory.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename } from "node:path";
import { text } from "node:stream/consumers";
import { watchMemory } from "./memory.js";

/**
 * @typedef {object} Command A script for Node.
 * @property {string[]} args
 * @property {string} folder
 * @property {Record<string, string>} [env]
 * @property {number[]} exitCodes Those that mean that it did its work.
 *
 * @typedef {object} Run
 * @property {number} ms Wall time, from the start of the process to its end.
 * @property {number} bytes Peak memory.
 * @property {string} output
 *
 * @typedef {object} Effort
 * @property {number} repeats
 * @property {number} budgetMs A command is not repeated once its runs have taken this long.
 * @property {number} timeoutMs A run is stopped after this long.
 */

/** A command ran out of time or memory, or crashed. That is a result too, and does not end the benchmark. */
export class Unfinished extends Error {}

/**
 * The commands take turns, so that a slow spell of the machine falls on all of them.
 * @template {string} Name
 * @param {Partial<Record<Name, Command>>} commands
 * @param {Effort} effort
 * @returns {Promise<Record<Name, Run[]>>}
 */
export async function measureInTurn(commands, { repeats, budgetMs, timeoutMs }) {
  const entries = Object.entries(commands).map(([name, command]) => ({
    name,
    command: /** @type {Command} */ (command),
    runs: /** @type {Run[]} */ ([]),
  }));
  for (let round = 0; round < repeats; round++) {
    for (const { command, runs } of entries) {
      const spent = runs.reduce((sum, run) => sum + run.ms, 0);
      if (round === 0 || spent < budgetMs) runs.push(await measure(command, timeoutMs));
    }
  }
  return /** @type {Record<Name, Run[]>} */ (Object.fromEntries(entries.map(({ name, runs }) => [name, runs])));
}

/**
 * @param {Command} command
 * @param {number} timeout
 * @returns {Promise<Run>}
 */
async function measure({ args, folder, env, exitCodes }, timeout) {
  const start = performance.now();
  const child = spawn(process.execPath, args, {
    cwd: folder,
    timeout,
    env: { ...process.env, NODE_OPTIONS: "", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const peak = watchMemory(child.pid ?? NaN);
  const [[code, signal], output, errors] = await Promise.all([
    once(child, "close"),
    text(child.stdout),
    text(child.stderr),
  ]);
  const run = { ms: performance.now() - start, bytes: peak(), output };
  if (child.killed) throw new Unfinished(`${basename(args[0] ?? "")} was stopped after ${timeout / 1000} s`);
  if (!exitCodes.includes(code)) {
    const [cause] = (errors || output).trim().split("\n");
    throw new Unfinished(`${basename(args[0] ?? "")} ended with ${code ?? signal}: ${cause}`);
  }
  return run;
}
