// Holds the checker's verdicts on generated programs against what happens when they run.

import type { Site } from "../../src/core/findings.ts";
import { print, type Code } from "./code.ts";
import { compile } from "./compile.ts";
import { execute, type Failures } from "./execute.ts";

/** Checks a project of these files, with every rule for sites on. */
export type Checker = (files: Record<string, string>) => readonly Site[];

export interface Fault {
  readonly kind: "false proof" | "constructor not reported" | "site not reported" | "checker threw";
  readonly detail: string;
}

export interface Outcome {
  readonly program: Code;
  /** If there are any, the program is neither run nor checked. */
  readonly typeErrors: readonly string[];
  readonly sites: readonly Site[];
  readonly failures: Failures;
  readonly faults: readonly Fault[];
}

/** Starting the compiler costs more than checking a program, so this many share a project, as a module each. */
export const batchSize = 50;

export function judge(programs: readonly Code[], check: Checker): Outcome[] {
  const sources = programs.map((program, index) => print(program, `_${index}`));
  const compiled = compile(sources);
  const files = sources.flatMap((source, index) =>
    compiled[index]?.errors.length ? [] : [[fileName(index), source] as const],
  );
  const answers = checkEach(files, check);
  return compiled.map(({ script, errors }, index) => {
    const answer = answers.get(fileName(index)) ?? [];
    const witnessed =
      answer instanceof Error
        ? []
        : answer.filter(({ evidence, rule }) => evidence === "witnessed" && rule !== "unhandled");
    const failures: Failures =
      errors.length > 0
        ? new Map()
        : execute(
            script,
            witnessed.map(({ location }) => location.line),
          );
    const common = { program: programs[index] as Code, typeErrors: errors, failures };
    return answer instanceof Error
      ? { ...common, sites: [], faults: [{ kind: "checker threw", detail: answer.stack ?? answer.message }] }
      : { ...common, sites: answer, faults: faultsOf(answer, failures) };
  });
}

/** @returns Each file's sites, or the error that it alone makes the checker throw. */
function checkEach(files: readonly (readonly [string, string])[], check: Checker): Map<string, Site[] | Error> {
  const [first] = files;
  if (!first) return new Map();
  try {
    const sites = check(Object.fromEntries(files));
    return new Map(files.map(([name]) => [name, sites.filter(({ location }) => location.file === name)]));
  } catch (error) {
    if (files.length === 1) return new Map([[first[0], error as Error]]);
    const half = files.length >> 1;
    return new Map([...checkEach(files.slice(0, half), check), ...checkEach(files.slice(half), check)]);
  }
}

function faultsOf(sites: readonly Site[], failures: Failures): Fault[] {
  return [...failures].flatMap(([line, constructors]) =>
    [...constructors].flatMap((constructor) => {
      const kind = faultAt(
        sites.filter(({ location }) => location.line === line),
        constructor,
      );
      return kind ? [{ kind, detail: `line ${line} failed for ${constructor}` }] : [];
    }),
  );
}

/** @param sites Those on the line that failed. A line may hold harmless ones too, such as a cast. */
function faultAt(sites: readonly Site[], constructor: string): Fault["kind"] | undefined {
  if (sites.length === 0) return "site not reported";
  if (sites.every(hasProof)) return "false proof";
  const admits = ({ verdict, reaches }: Site) =>
    verdict === "unknown" || reaches.some(({ value }) => value === constructor);
  return sites.some(admits) ? undefined : "constructor not reported";
}

function hasProof({ verdict }: Site): boolean {
  return verdict === "proved" || verdict === "exhaustive";
}

function fileName(index: number): string {
  return `program${index}.ts`;
}
