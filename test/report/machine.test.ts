// The formats that programs read: JSON, GitHub's annotations and SARIF.

import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import type { Log } from "sarif";
import { describe, expect, test } from "vitest";
import { readJsonObject } from "../../src/project/files.ts";
import { render } from "../../src/report/formats.ts";
import { renderGithub } from "../../src/report/github.ts";
import { lineHashes } from "../../src/report/line-hashes.ts";
import type { CheckReport } from "../../src/report/report.ts";
import { renderSarif } from "../../src/report/sarif.ts";
import { renderStepSummary } from "../../src/report/step-summary.ts";
import { at, hostile, hostileSite, not, open, proved, reachable, redundant, reportOf, view } from "./sample.ts";

test("JSON gives back the report, and holds no control character but its line ends", async () => {
  const report = reportOf({ sites: [hostileSite] });
  const json = await render("json", report, view);
  expect(JSON.parse(json)).toEqual(report);
  expect(json.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});

const times = <Item>(length: number, item: Item): Item[] => Array.from({ length }, () => ({ ...item }));
const early = { ...redundant, location: at("src/dnf.ts", 1, 1, 2) };

describe("GitHub", () => {
  test("has errors first, and says how many it will not show", () => {
    const lines = renderGithub(reportOf({ sites: times(13, reachable), clauses: times(11, early) }), view).split("\n");
    expect(lines.slice(0, 24).map((line) => line.split(" ")[0])).toEqual([
      ...Array<string>(13).fill("::error"),
      ...Array<string>(11).fill("::warning"),
    ]);
    expect(lines[24]).toMatch(/^::notice .*with 3 more errors and 1 more warning\.$/);
  });

  test("has a summary of all findings, within its limit on size", () => {
    const summaryOf = (length: number): string =>
      renderStepSummary(reportOf({ sites: times(length, reachable) }), view);
    expect(summaryOf(13).match(/^\| error \| switch \|/gm)).toHaveLength(13);
    const full = summaryOf(20_000);
    expect(Buffer.byteLength(full)).toBeLessThan(2 ** 20);
    expect(full).toContain(`no room here for ${20_000 - full.match(/^\| error/gm)!.length} more findings`);
  });

  test("makes no markup of the program's text in the summary", () => {
    const site = { ...hostileSite, function: `${hostile} | *a* @b` };
    const row =
      renderStepSummary(reportOf({ sites: [site] }), view)
        .trimEnd()
        .split("\n")
        .at(-1) ?? "";
    expect(row.replace(/<\/?code>|&#\d+;/g, "")).toMatch(/^(?:\|[\w ,./]+){4}\|$/);
  });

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

  test("has accepted findings only under --verbose, and last", () => {
    const report = reportOf({ sites: [{ ...reachable, suppressed: { by: "baseline" } }], clauses: [redundant] });
    const results = (verbose: boolean): unknown =>
      (JSON.parse(renderSarif(report, { ...view, verbose })) as Log).runs[0]?.results;
    expect(results(false)).toMatchObject([{ ruleId: "redundant" }]);
    expect(results(true)).toMatchObject([{ ruleId: "redundant" }, { suppressions: [{ kind: "external" }] }]);
  });

  test("describes every rule as GitHub requires", () => {
    const text = { text: expect.stringMatching(/^.{20,1024}$/s) };
    const { rules = [] } = logOf({}).runs[0]!.tool.driver;
    expect(rules.length).toBeGreaterThan(12);
    for (const rule of rules) expect(rule).toMatchObject({ shortDescription: text, fullDescription: text, help: text });
  });

  test("keeps within GitHub's limit on results, errors first", () => {
    const [run] = logOf({ sites: [reachable], clauses: times(25_001, early) }).runs;
    expect([run?.results?.length, run?.results?.[0]?.level]).toEqual([25_000, "error"]);
    expect(run?.invocations?.[0]?.toolExecutionNotifications?.[0]?.message.text).toContain("left out 2 results");
  });

  test.each([
    ["many ways", times(3000, not), 10_000],
    ["one long way", [{ ...not, trace: times(12_000, not.trace[0]!) }], 10_000],
  ])("keeps within GitHub's limit on the steps of %s", (_, reaches, total) => {
    const flows = logOf({ sites: [{ ...reachable, reaches }] }).runs[0]?.results?.[0]?.codeFlows ?? [];
    const steps = flows.flatMap(({ threadFlows }) => threadFlows[0]?.locations ?? []);
    expect([steps.length, steps.at(-1)?.location?.message?.text]).toEqual([total, "fails in toDnf"]);
  });

  test("hashes a line as GitHub's upload action does", () => {
    // These values are from the tests of github/codeql-action.
    expect(lineHashes([""])).toEqual(["c129715d7a2bc9a3:1"]);
    expect(lineHashes([" a", "b", "  \t\tc", " d"]).slice(0, 2)).toEqual(["271789c17abda88f:1", "54703d4cd895b18:1"]);
    expect(lineHashes(Array<string>(10).fill("Lorem ipsum dolor sit amet."))[2]).toBe("a7f2ff13bc495cf2:3");
    expect(logOf({ sites: [reachable] }).runs[0]?.results?.[0]?.partialFingerprints?.primaryLocationLineHash).toBe(
      lineHashes(view.linesOf("src/dnf.ts"))[1],
    );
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
    expect(before).toMatchObject({ "matchproof/v1": expect.stringMatching(/^[\da-f]{64}:1$/) });
    expect(after.runs[0]?.results?.[0]?.partialFingerprints).toEqual(before);
  });
});
