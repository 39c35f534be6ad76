// Lowers one source text and checks its matches, with no inference behind it.

import { clauseRules, siteRules, type Rule } from "../../src/core/findings.ts";
import type { Fn, Program } from "../../src/core/program.ts";
import { lower } from "../../src/lower/index.ts";
import { loadProject } from "../../src/project/load.ts";
import { remove, writeProject } from "../support/project.ts";

export const everyRule: ReadonlySet<Rule> = new Set([...siteRules, ...clauseRules]);

/** The compiler runs only during `use`, so all questions about types must be asked there. */
export function withProgram<Result>(
  text: string,
  use: (program: Program) => Result,
  rules: ReadonlySet<Rule> = everyRule,
): Result {
  const folder = writeProject({ "main.ts": `${text}\nexport {};` });
  const project = loadProject({ paths: [folder] });
  try {
    return use(lower(project, { rules, deliberate: [] }).program);
  } finally {
    project.close();
    remove(folder);
  }
}

export function functionNamed({ functions }: Program, name: string): Fn {
  return functions.find((fn) => fn.named && fn.name === name && !fn.span.source.model)!;
}
