// What `equivalent` counts as the same, what it does not, and what it refuses.

import { expect, test } from "vitest";
import type { Equivalence } from "../../src/core/findings.ts";
import { InputError } from "../../src/core/input-error.ts";
import { equivalent } from "../../src/coverage/index.ts";
import { functionNamed, withProgram } from "./lowered.ts";

const prelude = `
import { match, P } from "ts-pattern";
type Side = "left" | "right";
type List = { kind: "Nil" } | { kind: "Cons"; head: number; tail: List };
interface Counter { count: number }
class Cat { name = ""; purr() {} }
class Dog { bark() {} }
declare function log(value: unknown): void;
function bump(counter: Counter) { counter.count++; }
`;

/** `SELF` is the function itself. The last column is the counterexample, or "same", or part of the refusal. */
const rows: readonly (readonly [what: string, parameters: string, left: string, right: string, answer: string])[] = [
  ["a tag and its value", "s: Side", "return s;", `return s === "left" ? "left" : "right";`, "same"],
  [
    "a stored result",
    "s: Side",
    `let n = 1; if (s === "left") n = 2; return n + 1;`,
    `return s === "right" ? 1 + 1 : 2 + 1;`,
    "same",
  ],
  [
    "failures in other words",
    "s: Side",
    `if (s === "left") throw new Error("a"); return 1;`,
    `if (s === "right") return 1; log(s); throw new RangeError(s);`,
    "same",
  ],
  [
    "recursion",
    "l: List",
    `return l.kind === "Nil" ? 0 : 1 + SELF(l.tail);`,
    `return match(l).with({ kind: "Cons" }, ({ tail }) => 1 + SELF(tail)).otherwise(() => 0);`,
    "same",
  ],
  ["like callbacks", "xs: number[], k: number", "return xs.map((x) => x + k);", "return xs.map((y) => y + k);", "same"],
  ["mirrored comparisons", "a: string, b: string", "return a < b ? 1 : 2;", "return b <= a ? 2 : 1;", "same"],
  [
    "tuple patterns",
    "p: [Side, Side]",
    `return match(p).with(["left", P._], () => 1).otherwise(() => 2);`,
    `return p[0] === "left" ? 1 : 2;`,
    "same",
  ],
  ["NaN", "a: number", "return a < 0 ? 1 : 2;", "return a >= 0 ? 2 : 1;", "NaN"],
  ["equal operands", "a: bigint, b: bigint", "return a < b;", "return a <= b;", "0n, 0n"],
  ["other operands", "a: number, b: number", "return a;", "return b;", "0, 1"],
  ["unlike callbacks", "xs: number[]", "return xs.map((x) => x + 1);", "return xs.map((x) => x + 2);", "[]"],
  [
    "a deep difference",
    "l: List",
    `return l.kind === "Cons" && l.tail.kind === "Cons";`,
    "return false;",
    `{ kind: "Cons", head: 1, tail: { kind: "Cons", head: 2, tail: { kind: "Nil" } } }`,
  ],
  ["a length", "xs: Side[]", "return xs.length > 1;", "return xs.length > 2;", `["left", "left"]`],
  ["a missing key", "o: { side?: Side }", `return "side" in o;`, "return o.side !== undefined;", "{ side: undefined }"],
  [
    "a class",
    "p: Cat | Dog",
    "return p instanceof Cat;",
    "return false;",
    `Object.assign(Object.create(Cat.prototype), { name: "s1" })`,
  ],
  ["a read of undefined", "c?: Counter", "return c!.count;", "return c?.count;", "undefined"],
  [
    "a read moved past a write",
    "c: Counter",
    "const { count } = c; bump(c); return count;",
    "bump(c); return c.count;",
    "{ count: 0 }",
  ],
  [
    "two arrays that look alike",
    "",
    "const a: 1[] = [], b: 1[] = []; log(a); return b;",
    "const a: 1[] = []; log(a); return a;",
    "",
  ],
  [
    "an effect before a failure",
    "s: Side",
    `log(1); if (s === "left") throw 0;`,
    `if (s === "left") throw 0; log(1);`,
    `"left"`,
  ],
  [
    "a loop",
    "xs: number[]",
    "for (const x of xs) log(x);",
    "for (const x of xs) log(x);",
    "cannot compare l19: it has a loop, a try, an await or a yield",
  ],
  [
    "a size read before a change",
    "s: Set<1>",
    "const { size } = s; s.clear(); return size;",
    "s.clear(); return s.size;",
    "new Set()",
  ],
  [
    "a copy made before a change",
    "c: Counter",
    "const copy = { ...c }; bump(c); return copy;",
    "bump(c); return { ...c };",
    "{ count: 1 }",
  ],
  ["a name for a path", "c: Cat", "const { name } = c; log(1); return name;", "log(1); return c.name;", "same"],
];

const define = (name: string, parameters: string, body: string): string =>
  `function ${name}(${parameters}): any { ${body.replaceAll("SELF", name)} }\n`;
const text =
  prelude +
  rows
    .map(
      ([, parameters, left, right], index) =>
        define(`l${index}`, parameters, left) + define(`r${index}`, parameters, right),
    )
    .join("");

const answers = withProgram(text, (program) =>
  rows.map((_, index): Equivalence | string => {
    try {
      return equivalent(program, functionNamed(program, `l${index}`), functionNamed(program, `r${index}`));
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }),
);

test.each(rows.map(([what, , , , answer], index) => [what, answer, index] as const))("%s", (_, expected, index) => {
  const answer = answers[index]!;
  expect(typeof answer === "string" ? answer : answer.equivalent ? "same" : answer.counterexample?.join(", ")).toBe(
    expected,
  );
});

test("it says what each side does", () => {
  const index = rows.findIndex(([what]) => what === "an effect before a failure");
  expect(answers[index]).toMatchObject({ outcomes: ["runs log(1), then fails", "fails"] });
});
