// Runs matchproof on a scratch project, in this process and straight from src/.

import { join } from "node:path";
import type { Equivalence } from "../../src/core/findings.ts";
import type { CheckReport } from "../../src/report/report.ts";
import { runCheck } from "../../src/run/check.ts";
import { runEquiv, runTypes } from "../../src/run/inspect.ts";
import type { CheckOptions } from "../../src/run/options.ts";
import { remove, writeProject, type Files } from "./project.ts";

/** `checkFiles({ "main.ts": "…" }, { rules: { empty: "error" } })`. */
export function checkFiles(files: Files, options: CheckOptions = {}): CheckReport {
  return inProject(files, (cwd) => runCheck({ cwd, ...options }).report);
}

/** `typesOf(files, "main.ts#nnf")`. */
export function typesOf(files: Files, target: string): string {
  return inProject(files, (folder) => runTypes(join(folder, target)).answer);
}

/** `equivOf(files, "main.ts#f", "main.ts#g")`. */
export function equivOf(files: Files, left: string, right: string): Equivalence {
  return inProject(files, (folder) => runEquiv(join(folder, left), join(folder, right)).answer);
}

export function inProject<Result>(files: Files, use: (folder: string) => Result): Result {
  const folder = writeProject(files);
  try {
    return use(folder);
  } finally {
    remove(folder);
  }
}
