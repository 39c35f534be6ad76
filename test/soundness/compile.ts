// Type-checks generated programs and turns them into JavaScript, all in one run of tsc.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inProject } from "../support/check.ts";
import { repository } from "../support/project.ts";

export interface Compiled {
  /** Without its import and export, so that it runs as a script. */
  readonly script: string;
  /** As tsc prints them: "TS2367: This comparison appears...". */
  readonly errors: readonly string[];
}

const tsc = [
  join(repository, "node_modules/typescript/bin/tsc"),
  ..."--pretty false --noEmit false --allowImportingTsExtensions false --outDir out".split(" "),
];

export function compile(sources: readonly string[]): Compiled[] {
  return inProject(Object.fromEntries(sources.map((source, index) => [`${index}.ts`, source])), (cwd) => {
    const { stdout } = spawnSync(process.execPath, tsc, { cwd, encoding: "utf8", maxBuffer: Infinity });
    const errors = [...stdout.matchAll(/^(\d+)\.ts\(.*?\): error (.*)$/gm)];
    return sources.map((_, index) => ({
      script: readFileSync(join(cwd, `out/${index}.js`), "utf8").replaceAll(/^(import|export) .*/gm, ""),
      errors: errors.filter(([, file]) => Number(file) === index).map(([, , message]) => message ?? ""),
    }));
  });
}
