// The models in lib/, held against what Node does: each row is both run and checked.

import { beforeAll, describe, expect, test } from "vitest";
import type { Site } from "../../src/core/findings.ts";
import { compile, type Compiled } from "../soundness/compile.ts";
import { execute } from "../soundness/execute.ts";
import { checkFiles } from "../support/check.ts";
import { nodeHas } from "./platform.ts";
import { programOf } from "./row.ts";
import { tables } from "./rows/index.ts";

describe.each(Object.entries(tables))("%s", (_, table) => {
  const rows = Object.entries(table).map(([name, row], index) => [name, row, index] as const);
  const sources = rows.map(([, row]) => programOf(row));
  let compiled: readonly Compiled[];
  let sites: readonly Site[];

  beforeAll(() => {
    compiled = compile(sources);
    ({ sites } = checkFiles(Object.fromEntries(sources.map((source, index) => [`${index}.ts`, source]))));
  }, 120_000);

  test.each(rows)("%s", (name, [statements, arrives, absent], index) => {
    const { script, errors } = compiled[index]!;
    const arriving = arrives.split(" ");
    expect(errors).toEqual([]);
    if (absent !== "undefined") expect(statements).toMatch(new RegExp(`\\b${absent.toLowerCase()}\\b`));
    if (nodeHas(name.split(" ")[0]!)) expect(execute(script).get(0)).toEqual(new Set(arriving));

    const own = sites.filter(({ location }) => location.file === `${index}.ts`);
    const reported = own.flatMap(({ reaches }) => reaches.map(({ value }) => value));
    expect(own).toMatchObject([{ function: "see", verdict: "reachable" }]);
    expect(reported).toEqual(expect.arrayContaining(arriving));
    expect(reported).not.toContain(absent);
  });
});
