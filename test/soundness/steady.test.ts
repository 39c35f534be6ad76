// A verdict depends on the code that can affect the site: not on other code, the order of files, or the other rules.

import { sample } from "fast-check";
import { expect, test } from "vitest";
import { siteRules } from "../../src/core/findings.ts";
import type { CheckOptions } from "../../src/run/options.ts";
import { checkFiles } from "../support/check.ts";
import { print } from "./code.ts";
import { programs } from "./generate.ts";

const sources = sample(programs, { seed: 11, numRuns: 8 }).map(
  (program, index) => [`program${index}.ts`, print(program, `_${index}`)] as const,
);
const files = Object.fromEntries(sources);

function verdictsOf(all: Record<string, string>, options: CheckOptions = {}): string[] {
  const sites = checkFiles(all, options).sites.filter(({ rule }) =>
    ["switch", "assert", "pattern", "guard", "cast"].includes(rule),
  );
  return sites.map(
    ({ location, rule, verdict, evidence, severity }) =>
      `${location.file}:${location.line} ${rule} ${verdict} ${evidence} ${severity}`,
  );
}

const listing = (names: readonly string[]): string =>
  JSON.stringify({
    compilerOptions: { strict: true, target: "es2023", module: "preserve", moduleResolution: "bundler" },
    files: names,
  });

test("no verdict moves with unrelated code, with the files reversed, or with more rules on", () => {
  const names = Object.keys(files);
  const plain = verdictsOf({ ...files, "tsconfig.json": listing(names) });
  expect(plain.filter((line) => line.includes("proved")).length).toBeGreaterThan(5);
  expect(plain.filter((line) => line.includes("witnessed")).length).toBeGreaterThan(5);

  const unrelated = Array.from(
    { length: 500 },
    (_, index) => `export const sum${index} = (n: number) => [n, ${index}].map((each) => each * 2);`,
  ).join("\n");
  expect(
    verdictsOf({ ...files, "unrelated.ts": unrelated, "tsconfig.json": listing(["unrelated.ts", ...names]) }),
  ).toEqual(plain);
  expect(verdictsOf({ ...files, "tsconfig.json": listing(names.toReversed()) })).toEqual(plain);
  const rules = Object.fromEntries(
    [...siteRules.slice(5), "dead-case" as const].map((rule) => [rule, "warn" as const]),
  );
  expect(verdictsOf({ ...files, "tsconfig.json": listing(names) }, { rules })).toEqual(plain);
});
