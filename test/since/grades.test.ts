// What `--since` makes of a change.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lineReader } from "../../src/report/excerpts.ts";
import type { CheckReport, GradedSite } from "../../src/report/report.ts";
import type { CheckOptions } from "../../src/run/options.ts";
import { regrade } from "../../src/since/regrade.ts";
import { proved, reachable, reportOf, unknown } from "../report/sample.ts";
import { writeFiles, type Files } from "../support/project.ts";
import { calling, outcomes, partial, program, repositoryOf, shapeType, sinceHead } from "./support.ts";

/** `null` in `after` deletes a file. */
function change(before: Files, after: Files, options?: CheckOptions): CheckReport {
  const folder = repositoryOf(before);
  for (const [path, content] of Object.entries(after)) if (content === null) rmSync(join(folder, path));
  writeFiles(folder, after);
  return sinceHead(folder, options);
}

const library = (...more: string[]): Files => ({ "shape.ts": shapeType(...more) + partial("area") });
const edited = (edit: (text: string) => string): Files => ({ "shape.ts": edit(shapeType() + partial("area")) });

test.each<[string, Files, Files, string, number]>([
  ["nothing changes", program("Dot"), {}, "since", 0],
  ["fewer constructors arrive", program("Dot", "Disc"), program("Dot"), "since", 0],
  ["a constructor arrives at a proved site", program("Box"), program("Dot"), "lost-proof", 1],
  ["a proved site becomes public", program("Box"), { "main.ts": null }, "lost-proof", 1],
  ["a second constructor arrives", program("Dot"), program("Dot", "Disc"), "gained-constructor", 1],
  ["the type of an open site grows", library(), library("Arc"), "gained-constructor", 1],
  [
    "the program builds what only the outside could bring",
    library(),
    edited((text) => `${text}area({ kind: "Dot" });`),
    "gained-constructor",
    1,
  ],
  ["a new site is reachable", { "main.ts": "export {};" }, program("Dot"), "error", 1],
  ["a new site is open", { "main.ts": "export {};" }, library(), "info", 0],
  ["a site was never called", { ...library(), "main.ts": 'import "./shape.ts";' }, { "main.ts": null }, "info", 0],
  [
    "a comment accepts the loss",
    program("Box"),
    { ...program("Dot"), ...edited((text) => text.replace("default:", "$& // matchproof-ignore switch: known")) },
    "comment",
    0,
  ],
])("%s", (_, before, after, outcome, errors) => {
  const report = change(before, after);
  expect([outcomes(report), report.errors]).toEqual([[`area: ${outcome}`], errors]);
});

test("a loss is an error at any level but off", () => {
  const errorsAt = (level: "info" | "off"): number =>
    change(program("Box"), program("Dot"), { rules: { switch: level } }).errors;
  expect([errorsAt("info"), errorsAt("off")]).toEqual([1, 0]);
});

test("what was gained is named, and comes first", () => {
  expect(change(library(), library("Zig")).sites).toMatchObject([
    { verdict: "open", gained: ["Zig"], reaches: [{ value: "Zig" }, {}, {}] },
  ]);
});

test("to turn a rule on makes no old site new", () => {
  const before = { ...program("Dot"), "matchproof.json": { rules: { switch: "off" }, baseline: "lost.json" } };
  expect(outcomes(change(before, { "matchproof.json": null }))).toEqual(["area: since"]);
});

test("--strict fails only on a new clause or a new faulty comment", () => {
  const twice = (name: string): string =>
    `// matchproof-ignore switch: ${name}\n${partial(name)
      .replace("default:", 'case "Box": return 2;\ndefault:')
      .replace(/throw.*/, "return 0;")}`;
  const before = { "a.ts": shapeType() + twice("a") };
  expect(change(before, {}, { strict: true }).errors).toBe(0);
  expect(change(before, { "a.ts": shapeType() + twice("b") + twice("a") }, { strict: true })).toMatchObject({
    errors: 2,
    clauses: [{ function: "b" }, { function: "a", suppressed: { by: "since" } }],
    comments: [{ location: { line: 2 } }],
  });
});

test.each<[string, GradedSite, GradedSite, object]>([
  ["had a proof stays a warning", proved, unknown, { severity: "warn" }],
  ["had none is no worse", reachable, unknown, { severity: "warn", suppressed: { by: "since" } }],
  ["is now judged is no worse", unknown, reachable, { severity: "error", suppressed: { by: "since" } }],
])("a site that meets a limit and %s", (_, before, now, grade) => {
  const linesOf = lineReader(new Map());
  const report = regrade(
    { report: reportOf({ sites: [before] }), linesOf },
    { report: reportOf({ sites: [now] }), linesOf },
  );
  expect([report.sites, report.errors]).toEqual([[{ ...now, ...grade }], 0]);
});

describe("a site is known again", () => {
  const edits: [string, (kinds: string[]) => Files][] = [
    ["on other lines", () => edited((text) => `\n\n${text.replaceAll("  ", "\t").replaceAll("\n", "\r\n")}`)],
    ["with another message", () => edited((text) => text.replace("no area", "a box is needed"))],
    [
      "in a renamed file",
      (kinds) => ({
        "shape.ts": null,
        "geometry/area.ts": shapeType() + partial("area"),
        "main.ts": calling("area", kinds, "./geometry/area.ts"),
      }),
    ],
    [
      "in a renamed function",
      (kinds) => ({ "shape.ts": shapeType() + partial("size", "no area"), "main.ts": calling("size", kinds) }),
    ],
  ];

  test.each(edits)("%s", (_, edit) => {
    const after = (...kinds: string[]): string[] =>
      outcomes(change(program("Dot"), { ...program(...kinds), ...edit(kinds) })).map((each) => each.split(": ")[1]!);
    expect([after("Dot"), after("Dot", "Disc")]).toEqual([["since"], ["gained-constructor"]]);
  });

  test("beside a new twin", () => {
    const match = (name: string): string =>
      `switch (${name}.kind) {\ncase "Box":\nuse(${name}, ${name}Width);\nbreak;\ndefault:\nthrow new Error();\n}\n`;
    const both = (body: string): Files => ({
      "main.ts": `${shapeType()}function both(left: Shape, right: Shape) {\n${body}}\nboth({ kind: "Disc" }, { kind: "Dot" });`,
    });
    const report = change(both(match("right")), both(match("left").replace("default", 'case "Dot"') + match("right")));
    expect(report.sites.map(({ suppressed }) => suppressed?.by)).toEqual([undefined, "since"]);
  });

  test("but not in an unrelated function that takes its place", () => {
    const other = `export function label(code: "a" | "b" | "c"): string {
      switch (code) { case "a": return "first"; case "b": return "second"; default: throw new RangeError(code); }
    }`;
    expect(outcomes(change(program("Box"), { "shape.ts": other, "main.ts": null }))).toEqual(["label: info"]);
  });
});
