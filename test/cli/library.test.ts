// `check` from the built package, in a process of its own so that anything it printed would show.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { repository } from "../support/project.ts";
import { buggy, scratch, startNode } from "./support.ts";

test("check resolves to the report or rejects with the cause, and neither prints nor exits", async () => {
  const script = `
    import { check, InputError } from "${pathToFileURL(join(repository, "dist/index.js")).href}";
    const refusal = (options) => check(options).catch((error) => error instanceof InputError && error.message);
    const { sites, errors, notices } = await check({ paths: ["."], rules: { switch: "warn" } });
    const refusals = await Promise.all([{ paths: ["nowhere"] }, { entrys: [] }, { paths: "." }, { strict: 1 }].map(refusal));
    console.log(JSON.stringify({ verdicts: sites.map((site) => site.verdict), errors, notices: notices.length, refusals }));`;
  const folder = scratch({ ...buggy, "lost.ts": 'import "./gone.ts";' });
  const { code, stdout, stderr } = await startNode(folder, ["--input-type=module", "--eval", script]).outcome;
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(JSON.parse(stdout)).toEqual({
    verdicts: ["reachable", "proved"],
    errors: 0,
    notices: 1,
    refusals: [
      "no such file or folder: nowhere",
      'unknown option "entrys"; did you mean "entries"?',
      'options: "paths" must be a list of non-empty strings',
      'options: "strict" must be a boolean',
    ],
  });
});
