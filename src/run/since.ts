// `check --since`: two whole checks, of the work tree and of a copy of an earlier revision, and their difference.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { InputError } from "../core/input-error.ts";
import { causeOf, exists, isFolder, parent, real, resolve } from "../project/files.ts";
import { readSettings } from "../project/settings.ts";
import { lineReader } from "../report/excerpts.ts";
import { findingsOf } from "../report/report.ts";
import type { Side } from "../since/counterparts.ts";
import { Repository } from "../since/git.ts";
import { regrade } from "../since/regrade.ts";
import { Revision } from "../since/revision.ts";
import { runCheck } from "./check.ts";
import { defaultLevels } from "./grade.ts";
import type { CheckOptions } from "./options.ts";
import type { CheckResult, Observer } from "./protocol.ts";

export function runCheckSince(name: string, options: CheckOptions, observer: Observer = {}): CheckResult {
  const started = performance.now();
  if (options.updateBaseline) throw new InputError("--update-baseline records all findings, so it takes no --since");
  const cwd = resolve(options.cwd ?? ".");
  const paths = (options.paths?.length ? options.paths : ["."]).map((path) => existing(cwd, path));
  // Before the analysis, so that a bad revision is refused without the wait.
  const [first = cwd] = paths;
  const revision = new Revision(new Repository(isFolder(first) ? first : parent(first)), name);
  const places = paths.flatMap((path) => revision.placeOf(path) ?? []);

  const now = runCheck(options, observer);
  const { notices, comments, stats } = now.report;
  if (comments.length === 0 && !findingsOf(now.report).some(({ severity }) => severity)) return now;
  if (places.length === 0) {
    const notice = `none of this code was there at ${name}, so every finding is new`;
    return { ...now, report: { ...now.report, notices: [...notices, notice] } };
  }

  const settings = readSettings(now.root);
  const entries = (options.entries ?? [])
    .flatMap((entry) => [resolve(now.root, entry), resolve(cwd, entry)].find(exists) ?? [])
    .flatMap((entry) => revision.placeOf(real(entry)) ?? []);
  const before = inScratch(observer, (scratch) => {
    const replica = revision.layOut(scratch);
    const earlier: CheckOptions = {
      cwd: scratch,
      paths: places.map((path) => replica.pathOf(path)),
      entries: entries.map((path) => replica.pathOf(path)),
      // A rule that has been turned on since must not make old sites look new.
      rules: { ...defaultLevels, ...settings.rules, ...options.rules },
      deliberate: [...settings.deliberate, ...(options.deliberate ?? [])],
    };
    try {
      return runCheck(earlier, observer, { withBaseline: false });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`cannot check ${name}: ${error.message.replaceAll(scratch, "")}`);
    }
  });
  const report = regrade(sideOf(before), sideOf(now));
  return {
    ...now,
    report: { ...report, stats: { ...stats, ms: { ...stats.ms, total: performance.now() - started } } },
  };
}

const sideOf = ({ report, texts }: CheckResult): Side => ({ report, linesOf: lineReader(texts) });

function existing(cwd: string, given: string): string {
  const path = real(resolve(cwd, given));
  if (!exists(path)) throw new InputError(`no such file or folder: ${given}`);
  return path;
}

function inScratch<Result>(observer: Observer, use: (folder: string) => Result): Result {
  let folder: string;
  try {
    folder = real(mkdtempSync(resolve(tmpdir(), "matchproof-since-")));
  } catch (error) {
    throw new InputError(`--since cannot make a folder in ${tmpdir()}: ${causeOf(error)}`);
  }
  try {
    observer.onScratch?.(folder);
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
