// The rule `predicate`: the body of a type predicate against the type that it claims.

import { beforeAll, expect, test } from "vitest";
import type { CheckReport } from "../../src/report/report.ts";
import { headline } from "../../src/report/wording.ts";
import { checkFiles } from "../support/check.ts";

const prelude = `
type Pear = { kind: "Pear"; ripe: boolean };
type Plum = { kind: "Plum"; ripe: boolean; stone: number };
type Fruit = Pear | Plum | { kind: "Lime" };
type Named = { name: string };
type Counted = { count: number };
class Cat { purr() {} }
class Dog { bark() {} }
declare function check(value: unknown): boolean;
`;

/** A signature, the result that its body returns, and what is wrong with that. */
const rows: Readonly<Record<string, readonly [signature: string, result: string, finding: string]>> = {
  "a body that agrees": ["(x: Fruit): x is Pear | Plum", `x.kind !== "Lime"`, ""],
  "a yes outside the type": ["(x: Fruit): x is Pear", `x.kind !== "Lime"`, "yes Plum"],
  "a no inside the type": ["(x: Fruit): x is Pear | Plum", `x.kind === "Pear"`, "no Plum"],
  "the wrong tag": ["(x: Fruit): x is Pear", `x.kind === "Plum"`, "yes Plum, no Pear"],
  "a type that is written anew": [`(x: Fruit): x is { kind: "Pear" | "Lime" }`, `x.kind === "Pear"`, "no Lime"],
  "a yes for some values": ["(x: Fruit, n: number): x is Pear", `x.kind !== "Lime" && n > 3`, "yes Plum"],
  "a no for some values": ["(x: Fruit): x is Pear", `x.kind === "Pear" && x.ripe`, ""],
  "a call that cannot be read": ["(x: Fruit): x is Pear", `check(x)`, ""],
  "a lookup": ["(x: string | null, all: boolean[]): x is string", `all[Number(x)]`, ""],
  "a no whatever a call says": ["(x: Fruit): x is Plum", `check(x) && x.kind === "Lime"`, "no Plum"],
  literals: [`(x: "a" | "b" | "c"): x is "a" | "b"`, `["a", "c"].includes(x)`, "yes c, no b"],
  primitives: ["(x: string | number | null): x is string", `x !== null`, "yes number"],
  "null is no object": ["(x: Named | string | null): x is Named", `typeof x === "object"`, "yes null"],
  "a falsy string": ["(x: string | undefined): x is string", `!!x`, ""],
  classes: ["(x: Cat | Dog): x is Cat", `x instanceof Dog`, "yes Dog, no Cat"],
  "a key that tells objects apart": ["(x: Named | Counted): x is Named", `"name" in x`, ""],
  "the wrong key": ["(x: Named | Counted): x is Named", `"count" in x`, "yes { count }"],
  "one object with several tags": [`(x: { kind: "a" | "b" | "c" }): x is { kind: "a" }`, `x.kind !== "c"`, "yes b"],
  "a field that is no tag": ["(x: Pear | undefined): x is Pear", `x?.ripe === true`, ""],
  "a tag of type string": [
    `(x: (Named & { is: string }) | (Counted & { is: string })): x is Named & { is: string }`,
    `x.is === "named"`,
    "",
  ],
  "a subtype beside its type": [`(x: Named | (Named & { old: true })): x is Named`, `!("old" in x)`, ""],
  "no union": ["(x: unknown): x is string", `typeof x === "number"`, ""],
};

const inherited = `
abstract class Model { constructor(readonly type: "unit" | "layer") {} }
class Unit extends Model { mark = 0; constructor() { super("unit"); } }
class Layer extends Model { layers = []; constructor() { super("layer"); } }
export const isUnit = (model: Unit | Layer): model is Unit => model.type === "unit";
`;

const functions = Object.values(rows).map(
  ([signature, result], at) => `export function f${at}${signature} { return ${result}; }`,
);
let report: CheckReport;

beforeAll(() => {
  report = checkFiles({ "main.ts": prelude + inherited + functions.join("\n") });
});

const findingIn = (name: string) =>
  report.clauses.find((clause) => clause.rule === "predicate" && clause.function === name);

test.each(Object.entries(rows).map(([name, [, , finding]], at) => [name, finding, at] as const))(
  "%s",
  (_, expected, at) => {
    const { accepts = [], rejects = [] } = findingIn(`f${at}`) ?? {};
    expect([...accepts.map((one) => `yes ${one}`), ...rejects.map((one) => `no ${one}`)].join(", ")).toBe(expected);
  },
);

test("a class is not split by a tag whose type it inherits", () => {
  expect(findingIn("isUnit")).toBeUndefined();
});

test("it is a warning that names the constructors", () => {
  const finding = findingIn("f3")!;
  expect(finding.severity).toBe("warn");
  expect(headline(finding)).toBe(
    "f3 says yes to `Plum`, which its type leaves out, and no to `Pear`, which its type takes in",
  );
});
