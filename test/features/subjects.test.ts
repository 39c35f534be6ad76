// What a match may be on, beside a union of tags: symbols, classes, strings that are tags, and nothing at all.

import { describe } from "vitest";
import { testVariants } from "./variants.ts";

describe("unique symbols", () => {
  const prelude = `const ON = Symbol("on"), OFF = Symbol(); type Signal = typeof ON | typeof OFF;
    function need(signal: Signal) { switch (signal) { case ON: return; default: throw new Error(); } }
  `;
  testVariants(
    { prelude, findings: ["switch proved", "switch reachable OFF"] },
    {
      "as arguments": `need(<<ON ~ OFF>>);`,
      "as keys": `const table = { [ON]: ON, [OFF]: OFF } as const; need(table[<<ON ~ OFF>>]);`,
      "as computed keys": `const table: Record<Signal, Signal> = { [ON]: ON, [OFF]: <<ON ~ OFF>> };
        const read = (key: Signal) => table[key]; need(read(OFF));`,
      "as tags": [
        `type Event = { is: typeof ON } | { is: typeof OFF };
        function f(e: Event) { switch (e.is) { case ON: <<case OFF: ~ >> return; default: throw new Error(); } }
        f({ is: OFF }); need(ON);`,
        "switch proved; switch exhaustive",
        "switch proved; switch reachable OFF",
      ],
      "made by a function, so anew each time": [
        `const make = () => Symbol(); need(<<ON ~ make() === make() ? ON : OFF>>);`,
        "switch proved",
        "switch reachable OFF",
      ],
      "from the registry": `const X = Symbol.for("x"); need(<<X ~ Symbol.for("y")>> === Symbol.for("x") ? ON : OFF);`,
    },
  );
});

describe("classes", () => {
  const prelude = `class Leg { leg = 0; } class Walk extends Leg { steps = 0; } class Ride extends Leg { stops = 0; }
    class Hike extends Walk { peaks = 0; }
  `;
  const onWalk = `function f(leg: Walk | Ride) { switch (leg.constructor) { case Walk: return; default: throw new Error(); } }`;
  testVariants(
    { prelude, findings: ["cast proved", "cast reachable Ride"] },
    {
      "a switch on the constructor": [`${onWalk} f(new <<Walk ~ Ride>>());`, "switch proved", "switch reachable Ride"],
      "a subclass has another constructor": [
        `${onWalk} f(new <<Walk ~ Hike>>());`,
        "switch proved",
        "switch reachable Hike",
      ],
      "the outside may extend what it can name": [
        `<< ~ export >>class Sail { knots = 0; }
        export function f(leg: Sail | Walk) { if (leg.constructor !== Sail && !(leg instanceof Walk)) throw new Error(); }`,
        "guard exhaustive",
        "guard open Sail",
      ],
      "a cast down from a base": `const f = (leg: Leg) => leg as Walk; f(new <<Hike ~ Ride>>());`,
      "a cast down from a base that may be missing": `const f = (leg?: Leg) => leg as Walk; f(new <<Walk ~ Ride>>());`,
      "a cast down from an exported base": [
        `export abstract class Base { base = 0; } class One extends Base { one = 0; } class Two extends Base { two = 0; }
        const f = (x: Base) => x as One; f(new <<One ~ Two>>());`,
        "cast proved",
        "cast reachable Two",
      ],
      "a cast up": [`const f = (leg: Walk) => leg as Leg; f(new <<Walk ~ Hike>>());`, "", ""],
    },
  );
});

describe("a field of type string", () => {
  const prelude = `declare const typed: string; const isTram = (mode: string) => mode === "tram";
    function need(leg: { mode: string }) { switch (leg.mode) { case "walk": return; default: throw new Error(); } }
  `;
  testVariants(
    { prelude, findings: ["switch proved", "switch reachable tram"] },
    {
      "is a tag if it holds only literals": `const leg = { mode: <<"walk" ~ "tram">> }; need(leg); if (isTram(leg.mode)) leg.mode.at(0);`,
      "is none if it may hold any string": [`need({ mode: "tram" }); need({ mode: <<typed ~ typed + "s">> });`, "", ""],
    },
  );
});

describe("a switch with no cases", () => {
  testVariants(
    { prelude: `type Colour = "red" | "blue";\n`, findings: ["", ""], rules: { unhandled: "error" } },
    {
      "handles nothing": [
        `function f(colour: <<string ~ Colour>>) { switch (colour) {} } f("red");`,
        "",
        "unhandled reachable red",
      ],
      "fails in its default": [
        `function f(colour: <<number ~ Colour>>) { switch (colour) { default: throw new Error(); } } f(<<0 ~ "blue">>);`,
        "",
        "switch reachable blue",
      ],
    },
  );
});
