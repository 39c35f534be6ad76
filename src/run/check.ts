// The `check` command from end to end, on the calling thread: load, analyse, grade, suppress.

import { InputError } from "../core/input-error.ts";
import { isFile, resolve } from "../project/files.ts";
import { matcher } from "../project/globs.ts";
import type { Project } from "../project/project.ts";
import { rules } from "../project/settings.ts";
import { lineReader } from "../report/excerpts.ts";
import { byPosition, countErrors, isNeverCalled, isSite, type CheckReport, type Finding } from "../report/report.ts";
import { count } from "../report/wording.ts";
import { analyse } from "./analyse.ts";
import { applyBaseline, entriesFor, readBaseline, writeBaseline, type Entry } from "./baseline.ts";
import { defaultLevels, gradeClause, gradeSite, type Policy } from "./grade.ts";
import { applyComments } from "./ignore.ts";
import type { CheckOptions } from "./options.ts";
import type { CheckResult, Observer } from "./protocol.ts";
import { withProject } from "./with-project.ts";

export function runCheck(options: CheckOptions, observer: Observer = {}, { withBaseline = true } = {}): CheckResult {
  const started = performance.now();
  return withProject({ ...options, paths: options.paths ?? [] }, observer, (project) => {
    const load = performance.now() - started;
    const { settings } = project;
    const policy: Policy = {
      levels: { ...defaultLevels, ...settings.rules, ...options.rules },
      strict: options.strict ?? false,
    };
    // Before the analysis, so that a bad file is refused without the wait.
    const baseline = withBaseline ? openBaseline(project, options) : undefined;
    const analysis = analyse(project, {
      rules: new Set(rules.filter((rule) => policy.levels[rule] !== "off")),
      deliberate: [...settings.deliberate, ...(options.deliberate ?? [])],
      onProgress: observer.onProgress,
    });

    const ignore = [...settings.ignore, ...(options.ignore ?? [])];
    const isIgnored = matcher(ignore);
    const sources = project.sources.filter(({ path, selected }) => selected && !isIgnored(path));
    const reported = new Set(sources.map(({ path }) => path));
    const wanted = <F extends Finding>(all: F[]): F[] =>
      all.filter(({ location }) => reported.has(location.file)).toSorted(byPosition);
    const sites = wanted(analysis.sites).flatMap((site) => gradeSite(site, policy));
    const clauses = wanted(analysis.clauses).flatMap((clause) => gradeClause(clause, policy));
    const findings = [...sites, ...clauses];

    const comments = applyComments(sources, findings, policy);
    const texts = textsFor(project, [...findings.flatMap(filesOf), ...comments.map(({ location }) => location.file)]);
    const unreported = new Set(project.sources.map(({ path }) => path).filter((path) => !reported.has(path)));
    const isUnjudged = (entry: Entry): boolean =>
      unreported.has(entry.file) || rules.some((rule) => rule === entry.rule && policy.levels[rule] === "off");
    const notices = baseline ? settleBaseline(baseline, findings, texts, isUnjudged) : [];

    const report: CheckReport = {
      version: 1,
      sites,
      clauses,
      comments,
      notices: [...project.notices, ...idlePatterns(ignore, project), ...notices],
      everyExportIsPublic: project.everyExportIsPublic,
      neverCalled: sites.filter(isNeverCalled).length,
      errors: countErrors(findings, comments),
      stats: {
        files: project.sources.length,
        lines: project.sources.reduce((sum, { syntax }) => sum + countLines(syntax.text), 0),
        functions: analysis.functions,
        components: analysis.components,
        largestSummary: analysis.largestSummary,
        ms: { load, ...analysis.ms, total: performance.now() - started },
      },
    };
    return { report, root: project.root, texts };
  });
}

function idlePatterns(ignore: readonly string[], { sources }: Project): string[] {
  const paths = sources.map(({ path }) => path);
  return ignore
    .filter((pattern) => !paths.some(matcher([pattern])))
    .map((pattern) => `${JSON.stringify(pattern)} in "ignore" matches no source file of the project`);
}

interface Baseline {
  readonly file: string;
  readonly entries: readonly Entry[];
  readonly update: boolean;
}

function openBaseline({ root, settings }: Project, options: CheckOptions): Baseline | undefined {
  const update = options.updateBaseline ?? false;
  const file =
    options.baseline === undefined
      ? settings.baseline && resolve(root, settings.baseline)
      : resolve(options.cwd ?? ".", options.baseline);
  if (file) return { file, update, entries: update && !isFile(file) ? [] : readBaseline(file) };
  if (update) throw new InputError('--update-baseline needs --baseline FILE, or "baseline" in the settings');
  return undefined;
}

/** Applies the baseline, after updating it if that was asked for. Entries that this run cannot judge are kept. */
function settleBaseline(
  { file, entries, update }: Baseline,
  findings: readonly Finding[],
  texts: ReadonlyMap<string, string>,
  isUnjudged: (entry: Entry) => boolean,
): string[] {
  const linesOf = lineReader(texts);
  const current = update ? [...entries.filter(isUnjudged), ...entriesFor(findings, linesOf)] : entries;
  if (update) writeBaseline(file, current);
  const stale = applyBaseline(current, findings, linesOf).filter((entry) => !isUnjudged(entry));
  if (update) return [`wrote ${count(current.length, "finding")} to ${file}`];
  return stale.length > 0
    ? [`the baseline has ${count(stale.length, "finding")} that this run did not; --update-baseline drops such entries`]
    : [];
}

function filesOf(finding: Finding): string[] {
  const reaches = isSite(finding) ? finding.reaches : [];
  const places = reaches.flatMap(({ origin, trace }) => [origin, ...trace.map(({ location }) => location)]);
  const represented = (isSite(finding) && finding.standsFor) || [];
  return [finding.location, ...places, ...represented.map(({ location }) => location)].map(({ file }) => file);
}

function textsFor({ sources }: Project, files: readonly string[]): Map<string, string> {
  const wanted = new Set(files);
  return new Map(sources.filter(({ path }) => wanted.has(path)).map(({ path, syntax }) => [path, syntax.text]));
}

function countLines(text: string): number {
  let lines = text === "" || text.endsWith("\n") ? 0 : 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  return lines;
}
