// Checks a few lines of code that may use a small union.

import type { Site } from "../../src/core/findings.ts";
import type { CheckOptions } from "../../src/run/options.ts";
import { checkFiles } from "../support/check.ts";

const prelude = `export {};
type Term = { kind: "A"; n: number } | { kind: "B"; n: string };
const a = (): Term => ({ kind: "A", n: 0 });
const b = (): Term => ({ kind: "B", n: "" });
`;

/** A statement that fails unless the term is an `A`. */
export const onlyA = (term: string): string => `switch (${term}.kind) { case "A": break; default: throw new Error(); }`;

export function sitesOf(code: string, rules: CheckOptions["rules"] = {}): readonly Site[] {
  return checkFiles({ "main.ts": prelude + code }, { rules }).sites;
}

/** Each site as its rule, its verdict, and the constructors that reach it. */
export function verdictsOf(code: string, rules: CheckOptions["rules"] = {}): string[] {
  return sitesOf(code, rules).map(({ rule, verdict, reaches }) =>
    [rule, verdict, ...new Set(reaches.map(({ value }) => value))].join(" "),
  );
}
