// The phases after loading, composed: one function for each command.

import type { Clause, Equivalence, Location, Rule, Site } from "../core/findings.ts";
import { InputError } from "../core/input-error.ts";
import type { Failure, Fn, Program } from "../core/program.ts";
import { locate } from "../core/source.ts";
import { cover, equivalent, isSite, type Obligation } from "../coverage/index.ts";
import { describe } from "../infer/describe/index.ts";
import { infer, type Judgement } from "../infer/index.ts";
import { lower } from "../lower/index.ts";
import type { Project } from "../project/project.ts";

export interface AnalysisOptions {
  /** The rules that are on. */
  readonly rules: ReadonlySet<Rule>;
  /** Error classes and functions that are deliberate validation, and so no failures. */
  readonly deliberate: readonly string[];
  readonly onProgress?: (phase: "lower" | "analyse", done: number, total: number) => void;
}

export interface Analysis {
  readonly sites: Site[];
  readonly clauses: Clause[];
  readonly functions: number;
  readonly components: number;
  readonly largestSummary: number;
  /** `lower` includes all waiting for the compiler's types, whichever phase asks for them. */
  readonly ms: { readonly lower: number; readonly analyse: number };
}

/** `FILE#NAME`, with the file as a `Source.path`. */
export interface FunctionName {
  readonly path: string;
  readonly name: string;
}

const SYNTAX_ERROR: Judgement = { verdict: "unknown", reaches: [], reason: "its file has a syntax error" };

export function analyse(project: Project, options: AnalysisOptions): Analysis {
  const start = performance.now();
  const { program, typesMs } = lower(project, options, (done, total) => options.onProgress?.("lower", done, total));
  const [lowered, typesBefore] = [performance.now(), typesMs()];
  options.onProgress?.("analyse", 0, 2);
  const coverage = cover(program, options.rules);
  options.onProgress?.("analyse", 1, 2);
  const inference = infer(program);

  const broken = new Set(project.sources.filter((source) => source.broken).map((source) => source.path));
  const site = (obligation: Obligation, judgement: Judgement): Site | [] => {
    if (!isSite(obligation, judgement)) return [];
    const { fn, failure, rule, missing, handles } = obligation;
    const isProof = judgement.verdict === "exhaustive" || judgement.verdict === "proved";
    const { verdict, ...rest } = isProof && broken.has(fn.span.source.path) ? SYNTAX_ERROR : judgement;
    return {
      rule,
      verdict,
      location: locate(failure.span),
      function: fn.name,
      missing,
      handles,
      ...rest,
      ...representedBy(program, failure),
    };
  };
  const sites = [
    ...coverage.exhaustive.map((each) => site(each, { verdict: "exhaustive", reaches: [] })),
    ...coverage.obligations.map((each) => site(each, inference.judge(each))),
    ...coverage.undecided.map(({ obligation, limit }) =>
      site(obligation, { verdict: "unknown", reaches: [], reason: limit }),
    ),
  ].flat();
  const dead = coverage.live.filter(({ fn, clause }) => !inference.selects(fn, clause));
  const clauses = [
    ...coverage.clauses,
    ...dead.map(({ fn, clause }): Clause => ({ rule: "dead-case", location: locate(clause.span), function: fn.name })),
  ];

  const waited = typesMs() - typesBefore;
  return {
    sites: sites.sort(byPosition),
    clauses: clauses.sort(byPosition),
    functions: program.functions.filter(({ span }) => !span.source.model).length - project.sources.length,
    components: inference.components,
    largestSummary: inference.largestSummary,
    ms: { lower: lowered - start + waited, analyse: performance.now() - lowered - waited },
  };
}

function representedBy({ functions }: Program, { standsFor = [] }: Failure): Pick<Site, "standsFor"> {
  const places = standsFor.map(({ fn, span }) => ({
    location: locate(span ?? functions[fn]!.span),
    function: functions[fn]!.name,
  }));
  return places.length > 0 ? { standsFor: places } : {};
}

export function describeRefinement(project: Project, target: FunctionName): string {
  const rules = new Set<Rule>(["switch", "assert", "pattern", "guard", "cast", "empty", "non-null"]);
  const { program } = lower(project, { rules, deliberate: [] });
  return describe(program, cover(program, rules), find(program, target));
}

export function compare(project: Project, left: FunctionName, right: FunctionName): Equivalence {
  const { program } = lower(project, { rules: new Set(), deliberate: [] });
  return equivalent(program, find(program, left), find(program, right));
}

/** Of several functions of one name, the outermost. */
function find({ functions }: Program, { path, name }: FunctionName): Fn {
  const named = functions.filter((fn) => fn.named && fn.name === name && fn.span.source.path === path);
  const found = named.find(({ values }) => !values.some(({ op }) => op === "capture")) ?? named[0];
  if (found === undefined) throw new InputError(`${path} has no function named ${name}`);
  return found;
}

function byPosition({ location: a }: { location: Location }, { location: b }: { location: Location }): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
