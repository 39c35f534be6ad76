// A function's refinement, for a person to read: what it requires of its arguments, and what it returns. Both come from
// the searches that judge a site, on a run that starts with a call of this function.

import type { Fn, Program } from "../../core/program.ts";
import { type Coverage } from "../../coverage/index.ts";
import { Flow } from "../flow/index.ts";
import { knowledgeFrom } from "../preconditions/context.ts";
import { withHubs } from "../preconditions/effects.ts";
import { Schemes } from "../schemes/schemes.ts";
import { requirementsOf } from "./requirements.ts";
import { Results } from "./results.ts";
import { lineOf, Vocabulary } from "./wording.ts";

/** The requirements together are enough, but may ask for more than is needed. The result holds even if they are broken. */
export function describe(program: Program, coverage: Coverage, fn: Fn): string {
  const flow = new Flow(program, new Schemes(program), fn);
  const entry = flow.entry!;
  const copies = new Set([entry]);
  for (const { calls } of copies)
    for (const { edges } of [...calls.values()].flat().flatMap(withHubs))
      for (const { callee } of edges) copies.add(callee);
  const knowledge = { ...knowledgeFrom(flow), scope: { entry, copies } };
  const vocabulary = new Vocabulary(coverage.obligations);

  const { requires, orFails, mayFail, unknown } = requirementsOf(knowledge, vocabulary, coverage);
  const sections: [heading: string, lines: readonly string[]][] = [
    ["requires", requires.length > 0 ? requires : ["nothing"]],
    ["or fails", orFails],
    ["may fail", mayFail],
    ["unknown", unknown],
    ["returns", new Results(knowledge, vocabulary, entry).lines()],
  ];
  const body = sections.flatMap(([heading, lines]) =>
    lines.map((line, index) => `  ${(index === 0 ? heading : "").padEnd(10)}${line}\n`),
  );
  return `${fn.name}  ${lineOf(fn.span)}\n${body.join("")}`;
}
