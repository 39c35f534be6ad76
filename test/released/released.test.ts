// What users keep for version 0.1.0 still works. That version (commit 4930edd) wrote project/baseline.json, printed
// the SARIF fingerprints in fingerprints.json, and accepted the project's settings and comments. Never write them anew.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Log } from "sarif";
import { expect, test } from "vitest";
import { lineReader } from "../../src/report/excerpts.ts";
import { findingsOf, type CheckReport } from "../../src/report/report.ts";
import { renderSarif } from "../../src/report/sarif.ts";
import { runCheck } from "../../src/run/check.ts";
import type { CheckResult } from "../../src/run/protocol.ts";
import { forThisTest, repository, writeProject } from "../support/project.ts";

const here = join(repository, "test/released");

function checkCopy(): CheckResult {
  const cwd = forThisTest(writeProject({}));
  cpSync(join(here, "project"), cwd, { recursive: true });
  return runCheck({ cwd });
}

const acceptedBy = (report: CheckReport, by: string | undefined): string[] =>
  findingsOf(report)
    .filter(({ severity, suppressed }) => severity && suppressed?.by === by)
    .map((finding) => `${finding.rule} in ${finding.function}`);

test("the settings, the comments and the baseline accept all that they did, and none is stale", () => {
  const { report } = checkCopy();
  expect(report).toMatchObject({ errors: 0, comments: [], notices: [] });
  expect(acceptedBy(report, undefined)).toEqual([]);
  expect(acceptedBy(report, "comment")).toEqual([
    "switch in width",
    "assert in diameter",
    "guard in height",
    "cast in height",
  ]);
  expect(acceptedBy(report, "baseline")).toEqual([
    "switch in area",
    "assert in radius",
    "pattern in size",
    "guard in Table.roll",
    "cast in side",
    "non-null in shout",
    "empty in first",
    "unhandled in grow",
    "redundant in corners",
  ]);
});

test("an alert in code scanning keeps its fingerprint", () => {
  const { report, texts } = checkCopy();
  const view = { linesOf: lineReader(texts), pathOf: (file: string) => file, verbose: true, colour: false };
  const { runs } = JSON.parse(renderSarif(report, view)) as Log;
  const fingerprints = runs[0]?.results?.map(({ partialFingerprints }) => partialFingerprints?.["matchproof/v1"]);
  const released = JSON.parse(readFileSync(join(here, "fingerprints.json"), "utf8")) as string[];
  expect(new Set(fingerprints)).toEqual(new Set(released));
});
