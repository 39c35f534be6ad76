// The library's face.

import type { CheckReport } from "./report/report.ts";
import { validateOptions, type CheckOptions } from "./run/options.ts";
import { Thread } from "./run/thread.ts";

export type { Location, Reach, Rule, Verdict } from "./core/findings.ts";
export { InputError } from "./core/input-error.ts";
export type { Level } from "./project/settings.ts";
export type { CheckReport as Report, GradedClause as Clause, GradedSite as Site } from "./report/report.ts";
export type { CheckOptions };

/**
 * Checks a project, and resolves to the report that `--format json` prints. It never prints and never exits the
 * process. It rejects with an `InputError` when the check cannot be done.
 */
export async function check(options: CheckOptions = {}): Promise<CheckReport> {
  validateOptions(options);
  const { report } = await new Thread({ ownsProcess: false }).run({ command: "check", options });
  return report;
}
