// Which comments are directives, and which lines they cover.

import { expect, test } from "vitest";
import { findDirectives } from "../../src/project/directives.ts";
import { load } from "./support.ts";

function directivesIn(lines: string[], name = "a.ts"): unknown[] {
  return load({ [name]: lines.join("\n") })
    .sources.flatMap(findDirectives)
    .map(({ rules, reason, firstLine, lastLine }) => [rules.join(), reason, firstLine, lastLine]);
}

test("a comment covers the construct that follows it, or that begins its own line", () => {
  expect(
    directivesIn([
      "// matchproof-ignore switch, guard: see: the docs",
      "// More on why.",
      "switch (x) {",
      "  case 1: // matchproof-ignore redundant: kept",
      "    break;",
      "  default:",
      "    /* matchproof-ignore switch: checked */",
      "    throw new Error();",
      "}",
      "f(); // matchproof-ignore cast",
      "// matchproof-ignore",
    ]),
  ).toEqual([
    ["switch,guard", "see: the docs", 3, 9],
    ["redundant", "kept", 4, 5],
    ["switch", "checked", 8, 8],
    ["cast", "", 10, 10],
    ["", "", 11, 11],
  ]);
});

test("a comment above a function's JSDoc covers the function", () => {
  const lines = ["f();", "// matchproof-ignore cast: why", "/** Doc. */", "function f() {", "}"];
  expect(directivesIn(lines)).toEqual([["cast", "why", 4, 5]]);
});

test("the same words in a string, a template, JSX text or another comment are no directive", () => {
  const words = "// matchproof-ignore switch: no";
  const lines = [
    `"${words}";`,
    `\`\${1}\n${words}\`;`,
    `<p>\n${words}\n</p>;`,
    `/** Write\n${words} */`,
    `f(); // not ${words}`,
  ];
  expect(directivesIn(lines, "a.tsx")).toEqual([]);
});
