// What the outside gets hold of, it may call with any value of the declared types.

import { expect, test } from "vitest";
import { checkFiles } from "../support/check.ts";
import { termsAndNeed, testVariants } from "./variants.ts";

testVariants(
  { prelude: termsAndNeed, findings: ["switch proved", "switch open B C"] },
  {
    "an export": `<<const ~ export const>> use = (t: Term) => need(t); use(a());`,
    "an export that tests its argument": [
      `export function use(t: Term) { if (<<t.kind === "A" ~ t.kind !== "C">>) need(t); }`,
      "switch proved",
      "switch open B",
    ],
    "a function that an export returns": `export const make = () => <<() => need(a()) ~ need>>;`,
    "a function deep in an exported object": `export const api = { handlers: [{ run: <<() => need(a()) ~ need>> }] };`,
    "a function given to a library": `declare function on(f: (t: Term) => void): void; on((t) => need(<<a() ~ t>>));`,
    "a function given to the outside's callback": `export function lend(take: (f: (t: Term) => void) => void) { take((t) => need(<<a() ~ t>>)); }`,
    "the result of the outside's callback": `export function use(make: () => Term) { const t = make(); need(<<a() ~ t>>); }`,
    "a method of an exported class": `export class Service { start() { this.use(a()); } <<private ~ public>> use(t: Term) { need(t); } }`,
    "a method that the outside may override": `export class Service { start() { need(this.make()); } <<private ~ protected>> make(): Term { return a(); } }`,
    "a field that the outside may write": `export class Service { <<readonly ~ public>> t: Term = a(); start() { need(this.t); } }`,
    "a method of a returned instance": `
    class Service { use(t: Term) { need(t); } }
    export function start() { const service = new Service(); service.use(a()); return <<0 ~ service>>; }`,
    "a method that a library's base class may call": `
    declare class Widget {}
    class Plain {}
    class Mine extends <<Plain ~ Widget>> { render(t: Term) { need(t); } }
    new Mine().render(a());`,
    "JSON.parse": `const t: Term = JSON.parse("{}"); if (<<t.kind === "A" ~ coin()>>) need(t);`,
    "a caught exception": `try { coin(); } catch (error) { need(<<a() ~ error as Term>>); }`,
    "a value of the program, beside the outside's": [
      `export function use(t: Term) { need(t); } use(<<a() ~ b()>>);`,
      "switch open B C",
      "switch reachable B C",
    ],
  },
);

// A write to an outside collection may reach any that has escaped, so each of these needs a project of its own.
// A client is taken to leave plain data as it is, but a library that is given it is not.
test.each([
  ["[a()]", "Term[]", "sum.length", "proved"],
  ["[a()]", "Term[]", "sum.push(b())", "reachable"],
  ['new Map([["first", a()]])', "any", 'sum.has("next")', "proved"],
  ['new Map([["first", a()]])', "Map<string, Term>", 'sum.set("next", b())', "reachable"],
])("%s, handed back by a client as %s, and then %s, is %s", (collection, type, use, verdict) => {
  const program = `${termsAndNeed}
    export const ts = ${collection};
    export const step = (sum: ${type}) => ${use};
    export const run = () => ts.forEach((t) => need(t));`;
  expect(checkFiles({ "main.ts": program }).sites).toMatchObject([{ verdict }]);
});
