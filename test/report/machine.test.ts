// The formats that programs read: JSON, GitHub's annotations and SARIF.

import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import type { Log } from "sarif";
import { describe, expect, test } from "vitest";
import { readJsonObject } from "../../src/project/files.ts";
import { render } from "../../src/report/formats.ts";
import { renderGithub } from "../../src/report/github.ts";
import type { CheckReport } from "../../src/report/report.ts";
import { renderSarif } from "../../src/report/sarif.ts";
import { at, hostile, hostileSite, open, proved, reachable, redundant, reportOf, view } from "./sample.ts";

test("JSON gives back the report, and holds no control character but its line ends", async () => {
  const report = reportOf({ sites: [hostileSite] });
  const json = await render("json", report, view);
  expect(JSON.parse(json)).toEqual(report);
  expect(json.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});

describe("GitHub", () => {
  test("has one annotation for each listed finding, with the constructor's way", () => {
    const sites = [reachable, proved, open, { ...reachable, suppressed: { by: "baseline" } as const }];
    const lines = renderGithub(reportOf({ sites, clauses: [redundant] }), { ...view, pathOf: (file) => `app/${file}` });
    expect(lines.split("\n")).toEqual([
      "::error file=app/src/dnf.ts,line=2,endLine=2,col=11,endColumn=49,title=matchproof switch::" +
        "`Not` can reach an incomplete match in toDnf" +
        "%0Aapp/src/nnf.ts:1:10: `Not` is built here, when nnf is given Imp" +
        "%0Aapp/src/nnf.ts:1:3: returned from nnf" +
        "%0Aapp/src/main.ts:1:7: passed to toDnf",
      expect.stringMatching(/^::warning file=app\/src\/dnf.ts,line=3,.*title=matchproof redundant::no value/),
      "4 sites: 1 proved, 2 reachable, 1 open",
      "",
    ]);
  });

  test("keeps the program's text inside its annotation", () => {
    const [annotation = "", ...rest] = renderGithub(reportOf({ sites: [hostileSite] }), view).split("\n");
    expect(rest).toEqual(["1 site: 1 reachable", ""]);
    expect(annotation).toMatch(/^::error file=<\/script><img src=x>100%25%2C%0A%3A%3Aerror%3A%3A\\u001b[^,:]*,line=1,/);
    expect(annotation).not.toMatch(/\p{Cc}/u);
  });
});

describe("SARIF", () => {
  const logOf = (parts: Partial<CheckReport>): Log => JSON.parse(renderSarif(reportOf(parts), view)) as Log;

  test("fits its schema", () => {
    const file = createRequire(import.meta.url).resolve("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
    // The schema has a pattern that is not valid under the Unicode flag.
    const ajv = addFormats.default(new Ajv.default({ strict: false, unicodeRegExp: false }));
    const validate = ajv.compile(readJsonObject(file));
    const sites = [reachable, hostileSite, { ...reachable, suppressed: { by: "comment", reason: "known" } as const }];
    const comments = [{ severity: "warn", location: reachable.location, message: "not needed" } as const];
    for (const log of [logOf({}), logOf({ sites, clauses: [redundant], comments, notices: [hostile] })]) {
      expect(validate(log) || validate.errors).toBe(true);
    }
    expect(validate({ ...logOf({}), version: "3" })).toBe(false);
  });

  test("has a code flow from the origin to the failure", () => {
    const [run] = logOf({ sites: [reachable, proved, open] }).runs;
    expect(run?.results).toMatchObject([{ ruleId: "switch", ruleIndex: 0, level: "error" }]);
    const steps = run?.results?.[0]?.codeFlows?.[0]?.threadFlows[0]?.locations ?? [];
    expect(
      steps.map(({ location }) => [location?.physicalLocation?.artifactLocation?.uri, location?.message?.text]),
    ).toEqual([
      ["src/nnf.ts", "`Not` is built here, when nnf is given Imp"],
      ["src/nnf.ts", "returned from nnf"],
      ["src/main.ts", "passed to toDnf"],
      ["src/dnf.ts", "fails in toDnf"],
    ]);
  });

  test("makes no link or placeholder of the program's text", () => {
    const result = logOf({ sites: [hostileSite] }).runs[0]?.results?.[0];
    expect(result?.message.text).toContain("\\[link\\](x){{0}}");
    expect(decodeURIComponent(result?.locations?.[0]?.physicalLocation?.artifactLocation?.uri ?? "")).toBe(hostile);
  });

  test("keeps a fingerprint when the code moves", () => {
    const moved = { ...reachable, location: at("src/dnf.ts", 3, 11, 49) };
    const linesOf = (file: string): string[] => ["", ...view.linesOf(file)];
    const after = JSON.parse(renderSarif(reportOf({ sites: [moved] }), { ...view, linesOf })) as Log;
    const before = logOf({ sites: [reachable] }).runs[0]?.results?.[0]?.partialFingerprints;
    expect(before).toEqual({ "matchproof/v1": expect.stringMatching(/^[\da-f]{64}:1$/) });
    expect(after.runs[0]?.results?.[0]?.partialFingerprints).toEqual(before);
  });
});
