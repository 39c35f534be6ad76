// Which failures are sites, and what declared types alone say of each.

import { expect, test } from "vitest";
import { cover } from "../../src/coverage/index.ts";
import { withProgram } from "./lowered.ts";

const prelude = `
import { match, P } from "ts-pattern";
type Formula = { kind: "Lit" } | { kind: "Not"; arg: Formula } | { kind: "And"; left: Formula; right: Formula };
type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };
type Side = "left" | "right";
interface Door { state: "open" | "shut" }
enum Only { One }
class Animal {}
class Cat extends Animal { purr() {} }
class Dog extends Animal { bark() {} }
declare function touch(value: unknown): void;
function slam(door: Door) { door.state = "shut"; }
`;

/** Parameters, a body, and its one site as "rule: what is missing". */
const rows: readonly (readonly [what: string, parameters: string, body: string, site: string | undefined])[] = [
  ["a flag", "on: boolean", "if (on) throw 0;", undefined],
  ["a plain string", "s: string", `switch (s) { case "a": return; default: throw 0; }`, undefined],
  ["a range check", "n: number", "if (n < 0 || n > 9) throw 0;", undefined],
  ["the length of a string", "s: string", "if (s.length === 0) throw 0;", undefined],
  ["the length of anything", "x: any", "if (x.length !== 1) throw 0;", undefined],
  ["a counter", "on: boolean, m: number", "const n = on ? 0 : m; if (n === 0) throw 0;", undefined],
  ["a boolean tag", "r: Result<1, 2>", "if (!r.ok) throw 0;", "guard: false"],
  ["an alternative with no value", "r: Result<1, never>", "if (!r.ok) throw 0;", "guard: exhaustive"],
  ["an enum of one", "o: Only", "switch (o) { case Only.One: return; default: throw 0; }", "switch: exhaustive"],
  ["a look-alike", "r: Result<1, never[]>", "if (!r.ok) throw 0;", "guard: false"],
  ["a null check", "s?: string", "if (s === undefined) throw 0;", "non-null: undefined"],
  ["a length check", "xs: 1[]", "if (xs.length < 1) throw 0;", "empty: []"],
  ["typeof on unknown", "x: unknown", `if (typeof x === "symbol") throw 0;`, "guard: symbol"],
  ["a subclass", "x: Animal", "if (x instanceof Cat) throw 0;", "guard: Cat"],
  [
    "a superclass first",
    "x: Cat | 1",
    "if (x instanceof Animal) return; if (x instanceof Cat) throw 0;",
    "guard: exhaustive",
  ],
  [
    "classes",
    "x: Cat | Dog",
    "if (x instanceof Cat) return; if (x instanceof Dog) return; throw 0;",
    "guard: exhaustive",
  ],
  [
    "a nested match",
    "f: Formula",
    `if (f.kind === "Not" && f.arg.kind !== "Lit") throw 0;`,
    "guard: Not(arg: Not); Not(arg: And)",
  ],
  ["two values", "a: Side, b: Side", `if (a === "left" && b === "right") throw 0;`, "guard: (left, right)"],
  [
    "equal tags",
    "a: Side, b: Side",
    `if (a !== b || a === "left") return; if (b !== "right") throw 0;`,
    "guard: exhaustive",
  ],
  ["a stored condition", "a: Side", `const ok = a === "left"; touch(a); if (!ok) throw 0;`, "guard: right"],
  [
    "a default",
    "a?: Side",
    `switch (a ?? "left") { case "left": case "right": return; default: throw 0; }`,
    "switch: exhaustive",
  ],
  [
    "a tag across a call",
    "f: Formula",
    `if (f.kind === "Lit") return; touch(f); if (f.kind === "Lit") throw 0;`,
    "guard: exhaustive",
  ],
  [
    "a written field across a call",
    "d: Door",
    `if (d.state === "shut") return; slam(d); if (d.state === "shut") throw 0;`,
    "guard: shut",
  ],
  [
    "an element",
    "xs: Side[]",
    `switch (xs[0]) { case "left": case "right": return; default: throw 0; }`,
    "switch: undefined",
  ],
  [
    "an element in a variable",
    "xs: Side[], on: boolean",
    `let x: Side = "left"; if (on) x = xs[0]; switch (x) { case "left": case "right": return; default: throw 0; }`,
    "switch: undefined",
  ],
  [
    "an element that is there",
    "xs: Side[]",
    `if (xs.length === 0) return; switch (xs[0]) { case "left": case "right": return; default: throw 0; }`,
    "switch: exhaustive",
  ],
  [
    "an element that was there",
    "xs: Side[]",
    `if (xs.length === 0) return; touch(xs); switch (xs[0]) { case "left": case "right": return; default: throw 0; }`,
    "switch: undefined",
  ],
  [
    "ordered strings",
    "a: string, b: string",
    "if (a < b) return; if (b < a) return; if (a === b) return; throw 0;",
    "guard: exhaustive",
  ],
  ["ordered numbers", "a: number, b: number", "if (a < b) return; if (a >= b) return; throw 0;", "guard: NaN"],
  ["ordered objects", "a: Date, b: Date", "if (a < b) return; if (a >= b) return; throw 0;", "guard: (Date, Date)"],
  [
    "adjacent bigints",
    "n: bigint",
    "if (n < 0n) return; if (n === 0n) return; if (n >= 1n) return; throw 0;",
    "guard: exhaustive",
  ],
  [
    "a product of flags",
    "p: boolean, q: boolean",
    "switch (true) { case p && q: case !p: return; default: throw 0; }",
    "switch: (true, false)",
  ],
  [
    "a pattern on anything",
    "r: Result<unknown, 1>",
    "match(r).with({ ok: true, value: P.select() }, () => 1).run();",
    "pattern: false",
  ],
];

const text =
  prelude + rows.map(([, parameters, body], index) => `function f${index}(${parameters}) { ${body} }`).join("\n");

const sites = withProgram(text, (program) => {
  const { exhaustive, obligations } = cover(program, new Set(["switch", "guard", "pattern", "non-null", "empty"]));
  return [
    ...exhaustive.map(({ fn, rule }) => [fn.name, `${rule}: exhaustive`]),
    ...obligations.map(({ fn, rule, missing }) => [fn.name, `${rule}: ${missing.join("; ")}`]),
  ];
});

test.each(rows.map(([what, , , site], index) => [what, site, index] as const))("%s", (_, site, index) => {
  expect(sites.filter(([name]) => name === `f${index}`).map(([, found]) => found)).toEqual(
    site === undefined ? [] : [site],
  );
});

test("matches whose uncovered values are too many to list still get a verdict", () => {
  const tags = Array.from({ length: 200 }, (_, index) => `"t${index}"`);
  const flags = Array.from({ length: 50 }, (_, index) => `p${index}`);
  const match = (name: string, parameters: string, tests: readonly string[]): string =>
    `function ${name}(${parameters}) { switch (true) { ${tests.map((one) => `case ${one}: return;`).join(" ")} default: throw 0; } }`;
  const diagonal = tags.map((tag) => `a === ${tag} && b === ${tag}`);
  const neighbours = flags.slice(1).map((flag, index) => `${flag} !== p${index}`);
  const booleans = flags.map((flag) => `${flag}: boolean`).join();
  const source = [
    `type Tag = ${tags.join(" | ")};`,
    match("diagonal", "a: Tag, b: Tag", diagonal),
    match("square", "a: Tag, b: Tag", [...diagonal, "a !== b"]),
    match(
      "pairs",
      booleans,
      flags.slice(1).map((flag, index) => `${flag} && p${index}`),
    ),
    match("cycle", booleans, [...neighbours, "p0 === true && p49 === true", "p0 === false && p49 === false"]),
  ].join("\n");
  const { exhaustive, obligations, undecided } = withProgram(source, (program) =>
    cover(program, new Set(["switch", "redundant"])),
  );
  expect(undecided).toEqual([]);
  expect(exhaustive.map(({ fn }) => fn.name)).toEqual(["square", "cycle"]);
  expect(obligations.map(({ fn, missing }) => [fn.name, missing.at(-1)])).toEqual([
    ["diagonal", "..."],
    ["pairs", "..."],
  ]);
});
