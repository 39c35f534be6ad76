// What the settings for large programs keep, and what they say where they widen.

import { beforeEach, expect, test, vi } from "vitest";
import type * as settings from "../../src/infer/precision.ts";
import { COARSE, FOCUSED } from "../../src/infer/precision.ts";
import { checkFiles } from "../support/check.ts";

const forced = vi.hoisted(() => ({ precision: {} as settings.Precision, steps: Infinity }));

vi.mock("../../src/infer/precision.ts", async (original): Promise<typeof settings> => {
  const real = await original<typeof settings>();
  return {
    ...real,
    stepsFor: () => forced.steps,
    withFinestPrecision: (program, run) => real.withFinestPrecision(program, () => run(forced.precision)),
  };
});

beforeEach(() => {
  Object.assign(forced, { precision: FOCUSED, steps: Infinity });
});

const prelude = `
type Term = { kind: "A"; size: number } | { kind: "B"; size: number };
const a = (): Term => ({ kind: "A", size: 1 });
const b = (): Term => ({ kind: "B", size: 1 });
function need(t: Term) { switch (t.kind) { case "A": return; default: throw new Error(); } }
`;

const sitesOf = (code: string) => checkFiles({ "main.ts": `${prelude}${code}\nexport {};` }).sites;
const verdictsOf = (code: string) => sitesOf(code).map(({ rule, verdict }) => `${rule} ${verdict}`);

/** One function that objects of many shapes go through, and then a box with a `B`. */
const crowd = `
let last: any;
function mix<T>(value: T): T { keep(value); return last; }
function keep(value: unknown) { last = value; }
${Array.from({ length: 20 }, (_, index) => `mix({ field${index}: ${index} });`).join("\n")}
const late = <T>(value: T): T => ({ one: { two: { three: value } } }).one.two.three;
const mixed: Term = mix(late(late({ item: b() }))).item;`;

test("a widened value makes a switch unknown, and never proved", () => {
  expect(verdictsOf(`${crowd} need(mixed);`)).toEqual(["switch unknown"]);
});

test("a widened value makes a guard reachable, and says so", () => {
  const site = sitesOf(`${crowd} function test(t: Term) { if (t.kind !== "A") throw new Error(); } test(mixed);`)[1];
  expect(site).toMatchObject({ rule: "guard", verdict: "reachable", reason: expect.stringContaining("keeps apart") });
  expect(site?.reaches).toMatchObject([{ value: "B", source: "program", origin: { line: 4 } }]);
  expect(site?.reaches[0]?.trace[0]?.note).toBe("widened to any value of its type");
});

test("a widened argument gets the declared type of its access path back", () => {
  const code = `${crowd}
    function use(box: { item: { kind: "A"; size: number } }) { need(box.item); }
    use(mix(late(late({ item: { kind: "A" as const, size: 1 } }))));`;
  expect(verdictsOf(code)).toEqual(["switch proved"]);
});

test("subclasses keep apart the tags that they pass to one base constructor", () => {
  const code = `
    abstract class Base { log: string[] = []; constructor(readonly kind: "x" | "y") { this.log.push(kind); this.start(); } start() {} }
    abstract class Middle extends Base {}
    class X extends Middle { constructor() { super("x"); } }
    class Y extends Middle { constructor() { super("y"); } }
    function onlyX(node: Base) { switch (node.kind) { case "x": return; default: throw new Error(); } }
    new Y();
    onlyX(new X());`;
  forced.precision = COARSE;
  expect(verdictsOf(code)).toEqual(["switch proved", "switch proved"]);
});

test("a program that runs out of steps under every setting has no proofs", () => {
  forced.steps = 100;
  expect(sitesOf("need(a());")).toMatchObject([{ verdict: "unknown", reason: expect.stringContaining("more steps") }]);
});

test("a value of the wrong type forbids a proof, but is no evidence of a failure", () => {
  expect(verdictsOf(`need({ kind: "Z" } as unknown as Term);`)).toEqual(["switch unknown"]);
});

test.each([
  ["readonly", "proved"],
  ["", "unknown"],
])("a write through a structural type, with a tag that is '%s', leaves a tested instance %s", (modifier, verdict) => {
  const code = `
    export class Leaf { ${modifier} kind: "leaf" | "fork" = "leaf"; }
    export function label(target: { kind: string }) { target.kind = "other"; }
    function onlyLeaf(node: Leaf) { switch (node.kind) { case "leaf": return; default: throw new Error(); } }
    export function visit(node: Leaf) { if (node.kind === "leaf") onlyLeaf(node); }`;
  expect(verdictsOf(code)[1]).toBe(`switch ${verdict}`);
});

test("a matched result with no type of its own does not see the writes to the tags of another union", () => {
  const code = `
    type Job = { kind: "queued" | "done"; size: number };
    export function finish(job: Job) { job.kind = "done"; }
    function keep(t: Term): Term { return t.kind === "B" ? a() : t; }
    export function run(input: any) { switch (keep(input).kind) { case "A": return; default: throw new Error(); } }`;
  expect(verdictsOf(code)[1]).toBe("switch proved");
});
