// What `matchproof types` says of a function.

import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { describeRefinement } from "../../src/run/analyse.ts";
import { runTypes } from "../../src/run/inspect.ts";
import { withProject } from "../../src/run/with-project.ts";
import { inProject } from "../support/check.ts";
import { repository } from "../support/project.ts";

test("nnf returns just what toDnf requires", () => {
  const typesOf = (target: string): string => runTypes(join(repository, "corpus/normal-form", target)).answer;
  expect(typesOf("nnf.ts#nnf")).toBe(`nnf  nnf.ts:5
  requires  nothing
  returns   only And, Lit and Or, at every depth
`);
  expect(typesOf("dnf.ts#toDnf")).toBe(`toDnf  dnf.ts:6
  requires  f: only And, Lit and Or, at every depth
  or fails  at dnf.ts:15
  returns   an array
            result[]: a non-empty array
`);
});

const prelude = `type Light = "red" | "amber" | "green";
function go(light: Light): boolean { if (light === "red") throw new Error(); return light === "green"; }
function value(t: Term): number { if (t.kind !== "Num") throw new Error(); return t.value; }
function undo(op: Op): Op { switch (op) { case Op.INSERT: return Op.REMOVE; case Op.REMOVE: return Op.INSERT; default: throw new Error(); } }
type Term = { kind: "Num"; value: number } | { kind: "Neg"; arg: Term } | { kind: "Sum"; items: Term[] };
enum Op { INSERT, REMOVE, MOVE }
const zero: Term = { kind: "Num", value: 0 };
value({ kind: "Neg", arg: zero });
`;

/** A function's name, its declaration, and the lines on it, less the heading and those that say where it fails. */
const rows: readonly (readonly [name: string, source: string, ...lines: string[]])[] = [
  ["go", "", "requires light: only amber and green", "returns a boolean"],
  ["value", "", "requires t: only Num", "returns a number"],
  ["undo", "", "requires op: only INSERT and REMOVE", "returns only INSERT and REMOVE"],
  [
    "next",
    `const next = (l: Light): Light => (l === "red" ? "green" : "amber");`,
    "requires nothing",
    "returns only amber and green",
  ],
  [
    "invert",
    `type Edit = { type: Op.INSERT } | { type: Op.REMOVE };
    function invert(e: Edit): Edit { if (e.type !== Op.INSERT) throw new Error(); return { type: Op.REMOVE }; }`,
    "requires e: only INSERT",
    "returns only REMOVE",
  ],
  [
    "unwrap",
    `function unwrap<T>(r: { ok: true; value: T } | { ok: false }) { if (!r.ok) throw new Error(); return r.value; }`,
    "requires r.ok: only true",
    "returns anything",
  ],
  [
    "text",
    `function text(x: unknown) { if (typeof x !== "string") throw new Error(); return x; }`,
    "requires x: only string",
    "returns a string",
  ],
  [
    "grow",
    `class Dot { x = 0; } class Disc { r = 1; } class Ring { h = 1; }
    function grow(s: Dot | Disc | Ring) { if (s instanceof Ring) throw new Error(); return s instanceof Dot ? new Disc() : s; }`,
    "requires s: only Disc and Dot",
    "returns only Disc",
  ],

  [
    "operand",
    `const operand = (t: Term) => (t.kind === "Neg" ? value(t.arg) : 0);`,
    "requires t.arg: only Num",
    "returns a number",
  ],
  [
    "negate",
    `const negate = (t: Term): Term => (t.kind === "Neg" ? { ...t, arg: zero } : { kind: "Neg", arg: zero });`,
    "requires nothing",
    "returns only Neg at the root; only Num below it",
  ],
  [
    "strip",
    `const strip = (t: Term): Term => t.kind === "Neg" ? strip(t.arg) : t.kind === "Sum" ? { kind: "Sum", items: t.items.map(strip) } : t;`,
    "requires nothing",
    "returns only Num and Sum, at every depth",
  ],
  [
    "nest",
    `interface If { kind: "If"; otherwise?: If | { kind: "Stop" } }
    const nest = (otherwise: If): If => ({ kind: "If", otherwise });`,
    "requires nothing",
    "returns only If at the root; only If and Stop below it",
  ],
  [
    "walk",
    `type Tree = { light: Light; left?: Tree; right?: Tree };
    function walk(tree?: Tree): void { if (tree) { go(tree.light); walk(tree.left); walk(tree.right); } }`,
    "requires tree.**.light: only amber and green",
    "returns undefined",
  ],

  [
    "visit",
    `function visit(x: any): void { if (typeof x === "symbol") throw new Error(); if (x) { visit(x.a); visit(x.b); } }`,
    "requires x: no symbol",
    "x.**: no symbol",
    "returns undefined",
  ],
  [
    "route",
    `const route = (r: { from: Light; to: Light }, { t }: { t: Term }) => ({ go: go(r.to), n: value(t), zero });`,
    "requires r.to: only amber and green",
    "arguments[1].t: only Num",
    "returns an object",
    "result.zero: only Num",
  ],
  [
    "total",
    `const total = (ts: Term[]) => ts.map(value).reduce((m, n) => m + n) > 0;`,
    "requires ts: a non-empty array",
    "ts[]: only Num",
    "returns a boolean",
  ],
  [
    "heads",
    `const heads = (rows: number[][]) => rows.map((row) => row[0]!);`,
    "requires rows[]: a non-empty array",
    "returns an array",
  ],
  ["single", `const single = (n: number) => [n];`, "requires nothing", "returns a non-empty array"],
  [
    "numbers",
    `const numbers = (ts: Term[]) => ts.filter((t) => t.kind === "Num");`,
    "requires nothing",
    "returns an array",
    "result[]: only Num",
  ],
  [
    "later",
    `async function later(t: Promise<Term>): Promise<Term> { return { kind: "Num", value: value(await t) }; }`,
    "requires (await t): only Num",
    "returns a promise of only Num",
  ],
  ["zeros", `function* zeros() { yield zero; }`, "requires nothing", "returns a Generator", "result[]: only Num"],

  [
    "Log.replay",
    `class Log { private ops: Op[] = []; replay() { this.ops.forEach((op) => this.revert(op)); } private revert(op: Op) { undo(op); } }`,
    "requires this.ops[]: only INSERT and REMOVE",
    "returns undefined",
  ],
  [
    "Signal.of",
    `class Signal { static of(l: Light) { this.check(l); return new Signal(); } static check(l: Light) { go(l); } }`,
    "requires l: only amber and green",
    "returns only Signal",
  ],
  [
    "Task.run",
    `abstract class Task { abstract light(): Light; run() { return go(this.light()); } }`,
    "requires what is returned from this.light: no red",
    "returns a boolean",
  ],
  [
    "inner",
    `function outer(t: Term) { const inner = () => value(t); return inner; }`,
    "requires t: only Num",
    "returns a number",
  ],
  [
    "ask",
    `const ask = (make: () => Term) => value(make());`,
    "requires what is returned from make: no Neg or Sum",
    "returns a number",
  ],
  ["stop", `function stop(): never { throw new Error(); }`, "requires nothing", "returns never"],
];

const others = `
const both = (l: Light, t: Term) => go(l) && value(t) > 0;
const broken = () => go("red");`;

const described = new Map<string, string>();

beforeAll(() => {
  const text = `${prelude}${others}\n${rows.map(([, source]) => source).join("\n")}\nexport {};`;
  inProject({ "main.ts": text }, (folder) =>
    withProject({ paths: [folder] }, {}, (project) => {
      for (const name of ["both", "broken", ...rows.map(([each]) => each)])
        described.set(name, describeRefinement(project, { path: "main.ts", name }));
    }),
  );
}, 120_000);

test.each(rows)("%s", (name, _, ...expected) => {
  const lines = described.get(name)!.trim().split("\n").slice(1);
  expect(lines.map((line) => line.trim().replace(/ +/, " ")).filter((line) => !line.startsWith("or fails"))).toEqual(
    expected,
  );
});

test("the sites behind the requirements are named", () => {
  expect(described.get("both")).toBe(`both  main.ts:10
  requires  l: only amber and green
            t: only Num
  or fails  at main.ts:2 or main.ts:3
  returns   a boolean
`);
});

test("a failure that no argument can prevent is not passed over", () => {
  expect(described.get("broken")).toContain("  may fail  at main.ts:2, on red from main.ts:11\n");
});
