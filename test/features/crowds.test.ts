// What is said where flow widens: of values that meet more others than a set has room for.

import { expect, test } from "vitest";
import { CAPS } from "../../src/infer/flow/caps.ts";
import { checkFiles } from "../support/check.ts";

const prelude = `
type Term = { kind: "A"; size: number } | { kind: "B"; size: number };
const a = (): Term => ({ kind: "A", size: 1 });
const b = (): Term => ({ kind: "B", size: 1 });
function need(t: Term) { switch (t.kind) { case "A": return; default: throw new Error(); } }
`;

const sitesOf = (code: string) => checkFiles({ "main.ts": `${prelude}${code}\nexport {};` }).sites;
const verdictsOf = (code: string) =>
  sitesOf(code).map(({ rule, verdict, evidence }) => `${rule} ${evidence ?? verdict}`);

/** More objects than a set has room for, each made by `make`. */
const crowd = (make: (index: number) => string): string =>
  Array.from({ length: CAPS.objects + 2 }, (_, index) => make(index)).join(", ");

test("a constructor in a crowd is still followed along a way that holds together", () => {
  const [site] = sitesOf(`[${crowd(() => '{ kind: "A" as const, size: 0 }')}, b()].forEach((t) => need(t));`);
  expect(site).toMatchObject({
    evidence: "witnessed",
    severity: "error",
    reaches: [{ value: "B", origin: { line: 4 } }],
  });
});

test("a value of the wrong type is not lost in a crowd", () => {
  const terms = `[${crowd(() => '{ kind: "A" as const, size: 0 }')}, { kind: "Z" } as unknown as Term]`;
  expect(sitesOf(`for (const t of ${terms}) need(t);`)).toMatchObject([
    { verdict: "reachable", reaches: [{ value: "Z" }] },
  ]);
});

test("a caller's test proves a site however crowded its values are", () => {
  expect(
    verdictsOf(`for (const t of [${crowd(() => '{ kind: "B", size: 0 } as Term')}, a()]) if (t.kind !== "B") need(t);`),
  ).toEqual(["switch proved"]);
});

test("a write by a computed key is not lost in a crowd, and is a warning that says what is missing", () => {
  const [site] = sitesOf(`
    const settings: { size: number; term: Term } = { size: 0, term: a() };
    const all: object[] = [${crowd((index) => `{ field${index}: 0 }`)}, settings];
    export const put = (key: string) => { for (const each of all) (each as Record<string, unknown>)[key] = b(); };
    export const use = () => need(settings.term);`);
  expect(site).toMatchObject({
    verdict: "reachable",
    evidence: "possible",
    severity: "warn",
    reason: expect.stringContaining("too many values"),
  });
});

test("a library that is given a crowd may write to each object in it", () => {
  const code = `
    declare function merge(target: object): void;
    const settings: { size: number; term: Term } = { size: 0, term: a() };
    for (const each of [${crowd((index) => `{ field${index}: 0 }`)}, settings]) merge(each);
    need(settings.term);`;
  expect(verdictsOf(code)).toEqual(["switch open"]);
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
  expect(verdictsOf(code)).toEqual(["switch proved", "switch proved"]);
});

test.each([
  ["readonly", "proved"],
  ["", "proved"],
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

test("a combinator keeps its uses apart however many there are", () => {
  const uses = Array.from({ length: 3 * CAPS.copies }, () => "[b()].map(compose((t) => t, () => a())).forEach(need);");
  const code = `const compose = (f: (t: Term) => Term, g: (t: Term) => Term) => (t: Term) => g(f(t));
    ${uses.join("\n")}
    [a()].map(compose((t) => t, () => b()));`;
  expect(verdictsOf(code)).toEqual(["switch proved"]);
});
