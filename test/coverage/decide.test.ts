// Which of the arriving constructors a failing site names.

import { expect, test } from "vitest";
import type { Constructor, Literal } from "../../src/core/constructors.ts";
import { cover, decide, nameAt } from "../../src/coverage/index.ts";
import { withProgram } from "./lowered.ts";

const { obligations } = withProgram(
  `type Side = "left" | "right";
  type Order = { kind: "Sent"; side: Side } | { kind: "Back"; side: Side } | { kind: "Lost" };
  enum Step { Up, Down }
  function single(step: Step) { if (step !== Step.Up) throw 0; }
  function either(a: Side, b: Side) { if (a !== "left" || b !== "left") throw 0; }
  function both(a: Side, b: Side) { if (a === "right" && b === "right") throw 0; }
  function nested(o: Order) { if (o.kind === "Lost" || (o.kind === "Back" && o.side === "left")) throw 0; }
  function flagged(a: Side, strict: boolean) { if (a === "left" || strict) throw 0; }
  function ordered(a: number, b: number) { if (a < b) return; if (a >= b) return; throw 0; }
  function first(xs: string[]) { return xs[0]!; }`,
  (program) => cover(program, new Set(["guard", "empty"])),
);

/** The names that are reported, if any combination fails. */
function report(name: string, ...lists: (readonly (Literal | Constructor)[])[]): string[] | undefined | "unknown" {
  const obligation = obligations.find(({ fn }) => fn.name === name)!;
  const arriving = lists.map((list) =>
    list.map((one): Constructor => (typeof one === "object" && one !== null ? one : { sort: "literal", value: one })),
  );
  const decision = decide({ obligation, arriving });
  if (typeof decision !== "object") return decision;
  return decision.flatMap((indices, subject) =>
    indices.map((index) => nameAt(obligation, subject, arriving[subject]![index]!)),
  );
}

test("a constructor has the name that its declared type gives it", () => {
  expect(report("single", [0])).toBeUndefined();
  expect(report("single", [0, 1])).toEqual(["Down"]);
  expect(report("first", [0, 2])).toEqual(["[]"]);
});

test("a constructor that arrives twice is named twice, in the order of arrival", () => {
  expect(report("single", [7, 0, 1, 7])).toEqual(["7", "Down", "7"]);
});

test("what the declared type rules out still counts", () => {
  expect(report("single", [0, undefined])).toEqual(["undefined"]);
  expect(report("single", [{ sort: "number" }])).toEqual(["number"]);
  expect(report("both", [{ sort: "string", unmentioned: true }], ["right"])).toBeUndefined();
});

test("no test of a subject to which nothing arrives has an outcome", () => {
  expect(report("either", ["left"], [])).toBeUndefined();
  expect(report("either", ["right"], [])).toEqual(["right"]);
});

test("a constructor that only stands by is not named, and each part of a combination is", () => {
  expect(report("either", ["left"], ["left", "right"])).toEqual(["right"]);
  expect(report("both", ["left", "right"], ["left", "right"])).toEqual(["right", "right"]);
  expect(report("both", ["left", "right"], ["left"])).toBeUndefined();
});

test("the tag on the way to a nested match is not named", () => {
  expect(report("nested", ["Sent", "Back"], ["left", "right"])).toEqual(["left"]);
  expect(report("nested", ["Lost", "Back"], ["left"])).toEqual(["Lost", "left"]);
});

test("a flag is named only where no constructor is at fault", () => {
  expect(report("flagged", ["left", "right"], [true, false])).toEqual(["left"]);
  expect(report("flagged", ["right"], [true, false])).toEqual(["true"]);
});

test("a number that fails only as NaN is named so", () => {
  expect(report("ordered", [1, 2], [3])).toBeUndefined();
  expect(report("ordered", [1], [3, { sort: "number" }])).toEqual(["NaN"]);
});
