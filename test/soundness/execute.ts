// Runs a generated program many times, with other luck each time, and records which sites fail.

import { createContext, Script } from "node:vm";
import { match, P } from "ts-pattern";

/** The constructors that a site failed for, by the site's line. */
export type Failures = Map<number, Set<string>>;

const runs = 24;

/** The most runs that go to looking for the failures that are expected. */
const searchingRuns = 1500;

/** After this many tosses the coin always says no, which ends every loop and recursion that waits for it. */
const tossesPerRun = 300;

/** For the rare program that calls itself without end through an accessor or method. What it did till then counts. */
const timeoutMs = 500;

/** @param expected The lines that are said to fail. It tries more luck, with coins of several biases, until they have. */
export function execute(javaScript: string, expected: readonly number[] = []): Failures {
  const failures: Failures = new Map();
  const failed = (line: number, constructor: unknown) => {
    // A getter that changes its answer between a test and a read can yield a value that is not of its type at all.
    if (typeof constructor === "string") failures.set(line, (failures.get(line) ?? new Set()).add(constructor));
    return new Error("a site failed");
  };
  const ambient = {
    failed,
    fail(line: number, constructor: unknown): never {
      throw failed(line, constructor);
    },
    library: (callback: (argument: unknown) => unknown, argument: unknown) => callback(argument),
    structuredClone,
    match,
    P,
    coin: () => false,
  };
  // With a queue of its own, the context runs its promises to their end before `runInContext` returns.
  const context = createContext(ambient, { microtaskMode: "afterEvaluate" });
  const script = new Script(`"use strict"; try { ${javaScript} } catch {}`);
  try {
    for (let run = 1; run <= runs || (run <= searchingRuns && !expected.every((line) => failures.has(line))); run++) {
      ambient.coin = coin(run, run <= runs ? 0.5 : [0.5, 0.2, 0.8, 0.05][run % 4]!);
      script.runInContext(context, { timeout: timeoutMs });
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  }
  return failures;
}

/** A seeded coin, from a linear congruential generator. */
function coin(seed: number, odds: number): () => boolean {
  let state = Math.imul(seed, 0x9e3779b9);
  let tosses = 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return tosses++ < tossesPerRun && (state >>> 0) / 2 ** 32 >= 1 - odds;
  };
}
