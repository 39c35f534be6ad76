// How the constructors that a site leaves out, and those that reach it, are printed.

import { expect, test } from "vitest";
import { onlyA, sitesOf } from "./support.ts";

const use = (type: string, subject: string, label: string, argument: string): string =>
  `function use(x: ${type}) { switch (${subject}) { case ${label}: break; default: throw new Error(); } } use(${argument});`;

test.each([
  ["a number under typeof", use("string | number", "typeof x", `"string"`, "3"), ["number"], ["number"]],
  ["a boolean under typeof", use("string | boolean", "typeof x", `"string"`, "true"), ["boolean"], ["boolean"]],
  ["a number that is matched itself", use("1 | 3", "x", "1", "3"), ["3"], ["3"]],
  ["a parameter with a default", use(`"a" | "b" = "a"`, "x", `"a"`, `"b"`), ["b"], ["b"]],
  ["a value with a fallback", use(`"a" | "b" | null`, `x ?? "a"`, `"a"`, `"b"`), ["b"], ["b"]],
  ["the empty string", use(`"" | "a"`, "x", `"a"`, `""`), [`""`], [`""`]],
  [
    "a field whose type is only a hint",
    `class C {} class D extends C { held = b(); } function f(c: C) { if (c instanceof D) ${onlyA("c.held")} } f(new D());`,
    ["B"],
    ["B"],
  ],
  [
    "what only lies beyond a hint",
    `class C {} class D extends C { held = b(); }
    function f(c: C) { if (c instanceof D) switch (c.held.kind) { case "A": case "B": break; default: throw new Error(); } }
    f(new D());`,
    ["other"],
    [],
  ],
])("%s", (_, code, missing, reaching) => {
  const printed = sitesOf(code).map((site) => [site.missing, site.reaches.map(({ value }) => value)]);
  expect(printed).toEqual([[missing, reaching]]);
});
