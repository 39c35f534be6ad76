// However a project is kept, it gets the verdicts of a clean one.

import { expect, test } from "vitest";
import { runCheck } from "../../src/run/check.ts";
import { forThisTest } from "../support/project.ts";
import { keepings, layOut } from "./keepings.ts";

test.each(Object.entries(keepings))("%s", (_, keeping) => {
  const { sites, notices } = runCheck({ cwd: forThisTest(layOut(keeping)), paths: [keeping.path ?? "."] }).report;
  expect(notices).toEqual([]);
  expect(sites).toMatchObject([
    { function: "area", verdict: "proved", location: { line: 9, column: 7 } },
    {
      function: "label",
      verdict: "reachable",
      location: { line: 17, column: 7 },
      reaches: [{ value: "Line", origin: { line: 2 } }],
    },
  ]);
});
