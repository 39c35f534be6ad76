// Comparisons of variables, sums and constants, taken together.

import { describe, expect, test } from "vitest";
import { equivOf } from "../support/check.ts";
import { testVariants } from "./variants.ts";

/** A function with a clause for each guard, which fails if none holds. */
const chain = (parameters: string, ...guards: string[]): string =>
  `export function f(${parameters}) { ${guards.map((guard) => `if (${guard}) return;`).join(" ")} throw new Error(); }`;

const cases = (parameters: string, ...guards: string[]): string =>
  `export function f(${parameters}) { switch (true) { ${guards.map((guard, at) => `case ${guard}: return ${at};`).join(" ")} } return -1; }`;

describe("exhaustiveness", () => {
  testVariants(
    { prelude: "", findings: ["guard exhaustive", "guard open bigint"] },
    {
      "bigints have no gaps": chain("n: bigint, m: bigint", "n <= m - 1n", "<<n >= m ~ n > m>>"),
      "a length is whole": [
        chain("s: string[]", "s.length < 1", "s.length === 1", "<<s.length >= 2 ~ s.length > 2>>"),
        "guard exhaustive",
        "guard open [_, ...]",
      ],
      "a range check is no site": [
        `export function f(n: bigint, m: bigint) { if (n < m || n > m <<+ 1n ~ + 9n>>) throw new Error(); }`,
        "",
        "",
      ],
    },
  );
});

describe("redundancy", () => {
  testVariants(
    { prelude: "", findings: ["redundant", ""] },
    {
      "order is transitive": cases("a: string, b: string, c: string", "a >= b", "<<b >= c ~ b < c>>", "a >= c"),
      "so is equality": cases("a: number, b: number, c: number", "a !== b", "<<b !== c ~ b > c>>", "a !== c"),
      "through constants": cases("a: number, b: number", "a > 1.5 && b < <<1.5 ~ 1.75>> && a < b"),
      "a difference of lengths is exact": cases(
        "s: string[], t: string",
        "s.length - t.length - <<1 ~ 0>> >= s.length",
      ),
      "NaN is not forgotten": cases(
        "n: number",
        "<<Number.isNaN(n) ~ n === Infinity>>",
        "n + 1 < 5",
        "n + 1 >= 5",
        "n !== 7",
      ),
      "a sum of numbers is rounded": cases("n: number", "<<n + 1 < n ~ n + 1 <= n>>"),
      "a difference has the sign of the order": cases("a: number, b: number", "a < b", "<<a - b < 0 ~ a - b <= 0>>"),
      "an even number is not odd": cases("a: bigint, b: bigint", "2n * a - <<2n ~ 3n>> * b === 1n"),
    },
  );
  testVariants(
    { prelude: "", findings: ["", "overlap"], rules: { overlap: "warn" } },
    { "clauses that share no value": cases("a: bigint, b: bigint", "a < b", "a > b - <<1n ~ 2n>>") },
  );
});

describe("equiv", () => {
  const compare = (type: string, left: string, right: string) =>
    equivOf(
      {
        "main.ts": [left, right]
          .map((guard, at) => `export function f${at}(a: ${type}, b: ${type}) { return ${guard} ? "yes" : "no"; }`)
          .join("\n"),
      },
      "main.ts#f0",
      "main.ts#f1",
    );

  test("knows what lies between two bigints", () => {
    expect(compare("bigint", "a < b", "a + 1n <= b").equivalent).toBe(true);
  });

  test("gives arguments whose sums do differ", () => {
    const [a, b] = compare("number", "a + b > 100", "b + a > 101").counterexample!.map(Number);
    expect([a! + b! > 100, a! + b! > 101]).toEqual([true, false]);
  });
});
