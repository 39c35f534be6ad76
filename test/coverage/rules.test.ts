// The examples in docs/rules.md are reported as their comments say.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { clauseRules, siteRules } from "../../src/core/findings.ts";
import { checkFiles } from "../support/check.ts";
import { repository } from "../support/project.ts";

const [introduction = "", ...sections] = readFileSync(join(repository, "docs/rules.md"), "utf8").split(/^### /m);
const codeIn = (text: string): string[] => Array.from(text.matchAll(/^```ts\n([^]*?)^```/gm), ([, code]) => code!);
const examples = sections.flatMap((section) =>
  codeIn(section.split(/^## /m)[0]!).map((code) => [section.split("\n")[0]!, code] as const),
);

test("every rule has an example", () => {
  expect([...new Set(examples.map(([rule]) => rule))]).toEqual([...siteRules, ...clauseRules]);
});

test.each(examples)("%s", (rule, code) => {
  const text = codeIn(introduction).join("") + code;
  const lines = text.split("\n");
  const index = lines.findIndex((line) => line.includes("// "));
  const [before, mark] = lines[index]!.split("// ");
  // A comment on a line of its own marks the next one.
  const line = index + (before!.trim() === "" ? 2 : 1);

  const { sites, clauses } = checkFiles({ "main.ts": text }, { rules: { [rule]: "error" } });
  const failing = sites.filter((site) => site.rule === rule && site.reaches.length > 0);
  const found = [
    ...failing.map(({ location, verdict, reaches }) => ({
      location,
      finding: `${verdict}: ${[...new Set(reaches.map(({ value }) => value))].join()}`,
    })),
    ...clauses.filter((clause) => clause.rule === rule).map(({ location }) => ({ location, finding: rule })),
  ];
  expect(found.map(({ location, finding }) => [location.line <= line && line <= location.endLine, finding])).toEqual([
    [true, mark],
  ]);
});
