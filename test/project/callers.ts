// A small program whose two matches are safe by all that `src/main.ts` does, for other files to call into.

import { runCheck } from "../../src/run/check.ts";
import type { CheckReport } from "../../src/report/report.ts";
import { forThisTest, strictOptions, type Files } from "../support/project.ts";
import { layOut, type Keeping } from "./keepings.ts";

export const shapeType = 'export type Shape = { kind: "Dot" } | { kind: "Box" };';

/** An exported function that fails on a Dot. */
export const partial = (name: string, modifiers = "export"): string =>
  `${modifiers} function ${name}(shape: { kind: "Dot" } | { kind: "Box" }): number {
    switch (shape.kind) { case "Box": return 1; default: throw new Error("no ${name}"); }
  }`;

export const tsconfig = (options: object = {}, include = ["src"]): object => ({
  compilerOptions: { ...strictOptions, ...options },
  include,
});

export const main = `import { area, side } from "./geometry/shape.ts";
area({ kind: "Box" });
side({ kind: "Box" });
`;

export const program: Files = {
  "package.json": { type: "module" },
  "tsconfig.json": tsconfig(),
  "src/geometry/shape.ts": [shapeType, partial("area"), partial("side")].join("\n"),
  "src/main.ts": main,
};

export function reportOn(keeping: Keeping): CheckReport {
  return runCheck({ cwd: forThisTest(layOut(keeping)), paths: [keeping.path ?? "."] }).report;
}

/** The functions whose match has no proof, by name. */
export function unproved({ sites }: CheckReport): string[] {
  if (sites.length === 0) throw new Error("the program has no sites");
  return sites.flatMap((site) => (site.verdict === "proved" ? [] : [site.function])).toSorted();
}

/** What `files` cost the program in proofs. */
export const lostTo = (files: Files): string[] => unproved(reportOn({ files: { ...program, ...files } }));
