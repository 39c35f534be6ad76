// The rules that are not errors by default, where the verdict depends on the whole program.

import { describe } from "vitest";
import { terms, testVariants } from "./variants.ts";

describe("cast", () => {
  testVariants(
    { prelude: terms, findings: ["cast proved", "cast reachable B"] },
    {
      "to one alternative": `const asA = (t: Term) => t as { kind: "A" }; b(); asA(<<a() ~ b()>>);`,
      "to a smaller union": `const cast = (t: Term) => t as Exclude<Term, { kind: "B" }>; cast(a()); cast(<<c() ~ b()>>);`,
      "of a tag": `const tag = (t: Term) => t.kind as "A" | "C"; tag(<<c() ~ b()>>);`,
      "after a filter": `[a(), b()].filter((t) => t.kind !== <<"B" ~ "C">>).map((t) => t as { kind: "A" });`,
      "to a class": [
        `
      class Cat { purr() {} }
      class Dog { bark() {} }
      const cat = (pet: Cat | Dog) => pet as Cat;
      cat(new <<Cat ~ Dog>>());`,
        "cast proved",
        "cast reachable Dog",
      ],
    },
  );
});

describe("non-null", () => {
  testVariants(
    { prelude: terms, rules: { "non-null": "error" }, findings: ["non-null proved", "non-null reachable undefined"] },
    {
      "an argument that is left out": `const kind = (t?: Term) => t!.kind; kind(a()); kind(<<b() ~ >>);`,
      "an optional field": `const kind = (o: { t?: Term }) => o.t!.kind; kind(<<{ t: a() } ~ {}>>);`,
      "a deleted field": `const o: { t?: Term; u?: Term } = { t: a(), u: a() }; delete o.<<u ~ t>>; o.t!;`,
      "a search that may miss": `const use = (t: Term | undefined) => t!; use([a()].find(coin)<< ?? b() ~ >>);`,
      "a guard that tests only for null": [
        `
      function use(t: Term | null) { if (t === null) throw new Error(); }
      use(<<a() ~ coin() ? a() : null>>);`,
        "non-null proved",
        "non-null reachable null",
      ],
    },
  );
});

describe("unhandled", () => {
  testVariants(
    { prelude: terms, rules: { unhandled: "error" }, findings: ["unhandled proved", "unhandled reachable C"] },
    {
      "a switch that goes on": `
      function log(t: Term) { switch (t.kind) { case "A": case "B": coin(); } coin(); }
      [a(), <<b() ~ c()>>].forEach(log);`,
      "an enum": [
        `
      enum Op { INSERT, REMOVE, MOVE }
      function log(op: Op) { switch (op) { case Op.INSERT: coin(); break; case Op.REMOVE: break; } }
      log(Op.<<REMOVE ~ MOVE>>);`,
        "unhandled proved",
        "unhandled reachable MOVE",
      ],
    },
  );
});

describe("empty", () => {
  testVariants(
    { prelude: terms, rules: { empty: "error" }, findings: ["empty proved", "empty reachable []"] },
    {
      risers: [
        `
      export function risers(xs: number[]): number[][] {
        if (xs.length === 0) return [];
        if (xs.length === 1) return <<[xs] ~ []>>;
        const [x = 0, y = 0, ...rest] = xs;
        const runs = risers([y, ...rest]);
        const first = runs[0]!;
        return x <= y ? [[x, ...first], ...runs.slice(1)] : [[x], ...runs];
      }`,
        "empty proved",
        "empty reachable []",
      ],
      "a second pop": [
        `
      function drop(ts: Term[]) { if (ts.length === 0) return; ts.pop()!; <<if (ts.length > 0)  ~ >>ts.pop()!; }
      drop([a()]);`,
        "empty exhaustive; empty exhaustive",
        "empty exhaustive; empty reachable []",
      ],
      "the last element of a mapped array": `const last = (ts: Term[]) => ts.at(-1)!; last([a()].<<map(b) ~ filter(coin)>>);`,
      "reduce with no start": `const sum = (ns: number[]) => ns.reduce((m, n) => m + n); sum(<<[1] ~ []>>);`,
      "a spread beside an element": `const first = (ts: Term[]) => ts[0]!; const none: Term[] = []; first([...none<<, a() ~ >>]);`,
      "an array that an alias empties": `
      const first = (ts: Term[]) => ts[0]!;
      const ts = [a()], alias = <<[...ts] ~ ts>>;
      alias.length = 0;
      first(ts);`,
      "a failing test of the length": `function use(ts: Term[]) { if (ts.length === 0) throw new Error(); } use(<<[a()] ~ []>>);`,
    },
  );
});

describe("dead-case", () => {
  const prelude = `import { match } from "ts-pattern";${terms}`;
  const label = `function label(t: Term) { switch (t.kind) { case "A": return 1; case "B": return 2; case "C": return 3; } }`;
  testVariants(
    { prelude, rules: { "dead-case": "warn" }, findings: ["", "dead-case"] },
    {
      "a constructor that is filtered out": `${label} [a(), b(), c()].filter(<<coin ~ (t) => t.kind !== "B">>).forEach(label);`,
      "a constructor that only the outside brings": `<<export  ~ >>${label} label(a()); label(c());`,
      "a constructor that only a write brings": `${label} const o = { t: a(), u: a() }; if (coin()) o.<<t ~ u>> = b(); label(o.t); label(c());`,
      "a clause of a chain": `
      const label = (t: Term) => match(t).with({ kind: "B" }, () => 1).otherwise(() => 0);
      label(a()); label(<<b() ~ c()>>);`,
    },
  );
});
