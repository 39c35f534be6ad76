// What a report says beside a verdict: where a constructor is built, its way to the site, and preconditions.

import { beforeAll, expect, test } from "vitest";
import type { Location, Site } from "../../src/core/findings.ts";
import { checkFiles } from "../support/check.ts";

const needing = (name: string): string =>
  `export function ${name}(t: Term): void { switch (t.kind) { case "A": return; default: throw new Error(); } }`;

const files: Record<string, string> = {
  "term.ts": `export type Term = { kind: "A" } | { kind: "B" } | { kind: "C" };`,
  "sites.ts": `import type { Term } from "./term.ts";
${["direct", "stored", "mapped", "twice", "given", "parsed", "loaded", "mixed", "unused"].map(needing).join("\n")}`,
  "build.ts": `import type { Term } from "./term.ts";
export function step(t: Term): Term {
  return t.kind === "C" ? { kind: "B" } : { kind: "A" };
}`,
  "store.ts": `import type { Term } from "./term.ts";
export class Store {
  private held: Term = { kind: "A" };
  put(t: Term) { this.held = t; }
  get() { return this.held; }
}`,
  "main.ts": `import { step } from "./build.ts";
import { direct, given, loaded, mapped, mixed, parsed, stored, twice } from "./sites.ts";
import { Store } from "./store.ts";
import type { Term } from "./term.ts";
direct(step({ kind: "C" }));
const store = new Store();
store.put({ kind: "C" });
stored(store.get());
[0].map((): Term => ({ kind: "B" })).forEach((t) => mapped(t));
twice({ kind: "B" });
twice({ kind: "A" });
twice({ kind: "B" });
export function api(t: Term) { if (t.kind !== "C") given(t); }
parsed(JSON.parse("{}"));
declare function load(): Term;
loaded(load());
export function both(t: Term) { mixed(t.kind === "C" ? { kind: "C" } : t); }`,
};

let sites: readonly Site[];
beforeAll(() => void ({ sites } = checkFiles(files)), 120_000);

const siteIn = (name: string): Site => sites.find((site) => site.function === name)!;

const place = ({ file, line }: Location): string => `${file}:${line}`;
const excerpt = ({ file, line, column, endColumn }: Location): string =>
  files[file]!.split("\n")[line - 1]!.slice(column - 1, endColumn - 1);

/** Each constructor that reaches the site in the function, followed by its way there. */
const waysTo = (name: string): string[][] =>
  siteIn(name).reaches.map(({ value, source, origin, trace }) => [
    `${value} from ${source} ${place(origin)} ${excerpt(origin)}`,
    ...trace.map(({ location, note }) => `${place(location)} ${note}`),
  ]);

test("a trace follows a result and an argument across modules", () => {
  expect(waysTo("direct")).toMatchInlineSnapshot(`
    [
      [
        "B from program build.ts:3 { kind: "B" }",
        "build.ts:3 returned from step",
        "main.ts:5 passed to direct",
      ],
    ]
  `);
  expect(siteIn("direct").reaches[0]?.when).toMatchInlineSnapshot(`"when step is given C"`);
});

test("a trace follows a value through a field", () => {
  expect(waysTo("stored")).toMatchInlineSnapshot(`
    [
      [
        "C from program main.ts:7 { kind: "C" }",
        "main.ts:7 passed to Store.put",
        "store.ts:4 stored in .held",
        "store.ts:5 read from .held",
        "store.ts:5 returned from Store.get",
        "main.ts:8 passed to stored",
      ],
    ]
  `);
});

test("a trace shows no step inside a model", () => {
  const [[origin, ...steps] = []] = waysTo("mapped");
  expect(origin).toBe(`B from program main.ts:9 { kind: "B" }`);
  expect([steps[0], steps.at(-1)]).toEqual(["main.ts:9 returned from a callback", "main.ts:9 passed to mapped"]);
  expect(steps.filter((step) => !step.startsWith("main.ts:9 "))).toEqual([]);
});

test("each place that builds the constructor is an origin", () => {
  expect(waysTo("twice")).toMatchInlineSnapshot(`
    [
      [
        "B from program main.ts:10 { kind: "B" }",
        "main.ts:10 passed to twice",
      ],
      [
        "B from program main.ts:12 { kind: "B" }",
        "main.ts:12 passed to twice",
      ],
    ]
  `);
});

test("the program's constructors and the outside's are told apart", () => {
  expect(siteIn("mixed").verdict).toBe("reachable");
  expect(waysTo("mixed")).toMatchInlineSnapshot(`
    [
      [
        "C from program main.ts:17 { kind: "C" }",
        "main.ts:17 passed to mixed",
      ],
      [
        "B from outside main.ts:17 t: Term",
        "main.ts:17 passed to mixed",
      ],
    ]
  `);
});

test("an open site's precondition names the constructors that get there, and where they come in", () => {
  expect(["given", "parsed", "loaded"].map(siteIn).map(({ verdict, reason }) => `${verdict}: ${reason}`))
    .toMatchInlineSnapshot(`
    [
      "open: safe if no B is passed to api from outside",
      "open: safe if no B or C is returned from JSON.parse",
      "open: safe if no B or C is returned from load",
    ]
  `);
  expect(waysTo("given")).toMatchInlineSnapshot(`
    [
      [
        "B from outside main.ts:13 t: Term",
        "main.ts:13 passed to given",
      ],
    ]
  `);
});

test("a proof that rests on the lack of calls says so", () => {
  expect(siteIn("unused")).toMatchObject({ verdict: "proved", reason: "never called", missing: ["B", "C"] });
});

test("a field that is read while its object is being built has no proof, however many calls lie between", () => {
  const [site] = checkFiles({
    "main.ts": `abstract class Widget { constructor() { this.draw(); } abstract draw(): void; }
      class Badge extends Widget {
        private tone: "calm" | "loud" = "calm";
        draw() { switch (this.tone) { case "calm": return; default: throw new Error(); } }
      }
      new Badge();
      export {};`,
  }).sites;
  expect(site).toMatchObject({ verdict: "reachable", reaches: [{ value: "undefined" }] });
});

test("a site with a witness is an error, and one without is a warning that says what is missing", () => {
  const { sites: both } = checkFiles({
    "main.ts": `type Mode = "on" | "off";
      const one = (mode: Mode) => { switch (mode) { case "on": return; default: throw new Error(); } };
      const two = (mode: Mode) => { switch (mode) { case "on": return; default: throw new Error(); } };
      one("off");
      two(\`o\${Math.random()}\` as Mode);
      export const off: Mode = "off";`,
  });
  expect(both).toMatchObject([
    { evidence: "witnessed", severity: "error", reaches: [{ value: "off", evidence: "witnessed" }] },
    { evidence: "possible", severity: "warn", reason: expect.stringContaining("computed") },
  ]);
});
