// What the functions of `node:assert` check. A project need not have their declarations, which say less.

import type * as ast from "typescript/ast";
import { packageMember } from "../names/externals.ts";
import type { Names } from "../names/names.ts";

/** The first two arguments are equal, or if not `expect`, unequal. A `deep` comparison is this only with a primitive. */
export interface EqualityCheck {
  readonly is: "equal";
  readonly strict: boolean;
  readonly deep: boolean;
  readonly expect: boolean;
}

const equality = (strict: boolean, deep: boolean, expect: boolean): EqualityCheck => ({
  is: "equal",
  strict,
  deep,
  expect,
});

const checks = new Map<string, EqualityCheck | "ok" | "fail">([
  ["ok", "ok"],
  ["fail", "fail"],
  ["equal", equality(false, false, true)],
  ["notEqual", equality(false, false, false)],
  ["strictEqual", equality(true, false, true)],
  ["notStrictEqual", equality(true, false, false)],
  ["deepEqual", equality(false, true, true)],
  ["notDeepEqual", equality(false, true, false)],
  ["deepStrictEqual", equality(true, true, true)],
  ["notDeepStrictEqual", equality(true, true, false)],
]);

export function nodeAssertion(names: Names, callee: ast.Node): EqualityCheck | "ok" | "fail" | undefined {
  const member = packageMember(names, callee);
  if (member?.module !== "assert" && member?.module !== "assert/strict") return undefined;
  // The module is its own `ok`, and has itself in strict mode as `strict`.
  const [name = "ok", further] = member.path.filter((step) => step !== "strict");
  const check = further === undefined ? checks.get(name) : undefined;
  const isStrict = member.module === "assert/strict" || member.path.includes("strict");
  return typeof check === "object" && isStrict ? { ...check, strict: true } : check;
}
