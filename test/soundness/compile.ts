// Type-checks generated programs and turns them into JavaScript, all in one run of tsc.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Compiled {
  readonly script: string;
  /** As tsc prints them: "TS2367: This comparison appears...". */
  readonly errors: readonly string[];
}

const tsc = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));

const compilerOptions = {
  strict: true,
  target: "es2023",
  lib: ["es2023", "webworker"],
  skipLibCheck: true,
  types: [],
  module: "esnext",
  outDir: "out",
};

export function compile(sources: readonly string[]): Compiled[] {
  const folder = mkdtempSync(join(tmpdir(), "matchproof-soundness-"));
  try {
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    for (const [index, source] of sources.entries()) writeFileSync(join(folder, `${index}.ts`), source);
    const { stdout } = spawnSync(process.execPath, [tsc, "--pretty", "false"], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const errors = [...stdout.matchAll(/^(\d+)\.ts\(.*?\): error (.*)$/gm)];
    return sources.map((_, index) => ({
      script: readFileSync(join(folder, `out/${index}.js`), "utf8").replace("export {};", ""),
      errors: errors.filter(([, file]) => Number(file) === index).map(([, , message]) => message ?? ""),
    }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
