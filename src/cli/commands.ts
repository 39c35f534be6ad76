// What each command does with its parsed arguments. Each resolves to its exit code.

import { isWithin, real, relative, resolve } from "../project/files.ts";
import type { RuleLevels } from "../project/settings.ts";
import { renderEquivalence } from "../report/equivalence.ts";
import { lineReader, withShortTexts } from "../report/excerpts.ts";
import { render, type Format } from "../report/formats.ts";
import { printable, printableJson } from "../report/printable.ts";
import type { View } from "../report/report.ts";
import type { Thread } from "../run/thread.ts";
import { append, writeAtomically } from "../run/write-file.ts";
import { run, tell, wantsColour } from "./terminal.ts";

export interface CheckFlags {
  readonly format: Format;
  readonly output?: string;
  readonly verbose?: boolean;
  readonly entry?: string[];
  readonly rule?: RuleLevels;
  readonly strict?: boolean;
  readonly since?: string;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

export async function check(thread: Thread, paths: string[], flags: CheckFlags): Promise<number> {
  const { format, output, verbose = false, entry: entries, rule: rules, ...rest } = flags;
  const options = { paths, entries, rules, ...rest };
  const { report: whole, root, texts } = await run(thread, { command: "check", options });
  const report = withShortTexts(whole);
  report.notices.forEach(tell);

  // GitHub wants paths from the top of the repository, whichever folder the step runs in.
  const base = real(resolve((format === "github" || format === "sarif" ? process.env.GITHUB_WORKSPACE : ".") ?? "."));
  const view: View = {
    linesOf: lineReader(texts),
    pathOf: (file) => (isWithin(base, root) ? relative(base, resolve(root, file)) : file),
    verbose,
    colour: output === undefined && wantsColour(),
  };
  const text = await render(format, report, view);
  if (output === undefined) process.stdout.write(text);
  else writeAtomically(output, text);
  const summaryFile = format === "github" && process.env.GITHUB_STEP_SUMMARY;
  if (summaryFile) append(summaryFile, (await import("../report/step-summary.ts")).renderStepSummary(report, view));
  return report.errors > 0 ? 1 : 0;
}

export async function types(thread: Thread, target: string): Promise<number> {
  const { answer, notices } = await run(thread, { command: "types", target });
  notices.forEach(tell);
  process.stdout.write(`${answer.trimEnd().split("\n").map(printable).join("\n")}\n`);
  return 0;
}

export async function equiv(thread: Thread, left: string, right: string, format: "text" | "json"): Promise<number> {
  const { answer, notices } = await run(thread, { command: "equiv", left, right });
  notices.forEach(tell);
  process.stdout.write(format === "json" ? printableJson(answer) : renderEquivalence(answer, left, right));
  return answer.equivalent ? 0 : 1;
}
