// Dispatch on a tag through a table, a Map or a fold.

import { describe, expect, test } from "vitest";
import { sitesOf } from "../lower/support.ts";
import { terms, testVariants } from "./variants.ts";

const prelude = `${terms}
type Kind = Term["kind"];
type Handler = (t: Term) => number;
function fail(): never { throw new Error(); }
function assert(condition: unknown): asserts condition { if (!condition) throw new Error(); }
const one: Handler = () => 1;
`;

const findings = ["switch proved", "switch reachable B"] as const;
const using = (before: string, body: string): string =>
  `${before} function use(t: Term) { ${body} } use(c()); use(<<a() ~ b()>>);`;

describe("a missing entry", () => {
  const table = `const table: Partial<Record<Kind, Handler>> = { A: one, C() { return 3; } };`;
  const map = `const make = (): Handler => one; const map = new Map<Kind, Handler>([["A", one], ["C", make()]]);`;
  const tested = `const handler = table[t.kind]; if (!handler) fail(); return handler(t);`;
  testVariants(
    { prelude, findings },
    {
      "that is tested for": using(table, tested),
      "that is asserted": using(table, `const handler = table[t.kind]; assert(typeof handler === "function");`),
      "that has a failure for its default": using(table, `return (table[t.kind] ?? fail())(t);`),
      "that is claimed": using(table, `return table[t.kind]!(t);`),
      "that is called": using(
        `const table: Record<string, Handler> = { A: one, C: one };`,
        `const handler = table[t.kind]; return handler!(t);`,
      ),
      "that is undefined": using(`const table = { A: one, B: undefined, C: one };`, tested),
      "whose key is sought": using(table, `if (!(t.kind in table)) fail();`),
      "of a table of data": using(
        `const names: { [kind in Kind]?: string } = { A: "a", C: "c" };`,
        `return names[t.kind] ?? fail();`,
      ),
      "of a private field": `class Runner { private table: Partial<Record<Kind, Handler>> = { A: one };
        run(t: Term) { return this.table[t.kind]!(t); } } new Runner().run(<<a() ~ b()>>);`,
      "of a Map": using(map, `const handler = map.get(t.kind); if (handler) return handler(t); assert(false);`),
      "of a Map that has been asked": [
        using(map, `if (!map.has(t.kind)) fail(); return map.get(t.kind)!(t);`),
        "switch proved; switch exhaustive",
        "switch reachable B; switch exhaustive",
      ],
      "by a numeric enum": `enum Op { A, B } const table: { [op: number]: Handler | undefined } = { [Op.A]: one };
        const use = (op: Op) => table[op] ?? fail(); use(Op.<<A ~ B>>);`,
      "but not of a table that is changed or handed on": [
        using(`${table} <<table.B = one ~ Object.assign(table, {})>>;`, tested),
        "",
        "",
      ],
      "nor of a Map that is": [
        using(`${map} map.<<set("B", one) ~ delete("A")>>;`, `return map.get(t.kind) ?? fail();`),
        "",
        "",
      ],
      "nor of one that the outside can change": [using(`export ${table}`, tested), "", ""],
      "and an entry that is refused is a guard": [
        using(`const banned: Partial<Record<Kind, true>> = { B: true };`, `if (banned[t.kind]) fail();`),
        "guard proved",
        "guard reachable B",
      ],
    },
  );
});

describe("an entry that only fails", () => {
  const table = (entry: string): string => `const table: Record<Kind, Handler> = { A: one, B: ${entry}, C: one };`;
  const call = `return table[t.kind](t);`;
  testVariants(
    { prelude, findings },
    {
      "written out": using(table("() => { throw new Error(); }"), call),
      "by its name": using(table("fail"), call),
      "from a factory": using(
        `const todo = (what: string) => () => { throw new Error(what); }; ${table(`todo("B")`)}`,
        call,
      ),
      "in a Map": [
        using(
          `const map = new Map<Kind, Handler>([["A", one], ["B", fail], ["C", one]]);`,
          `return map.get(t.kind)!(t);`,
        ),
        "switch proved; switch exhaustive",
        "switch reachable B; switch exhaustive",
      ],
    },
  );

  test("the site is at the handler only if that answers for every call of it", () => {
    const lines = (more: string): number[] =>
      sitesOf(
        `const table = { A: () => 1, B: (): number => { throw new Error(); } };\nconst use = (t: Term) => table[t.kind](); use(a()); ${more}`,
      ).map(({ location }) => location.line);
    expect([lines(""), lines("table.B();")]).toEqual([[5], [6]]);
  });
});

describe("a handler that only fails, given to a fold", () => {
  const fold = `function fold<R>(t: Term, onA: () => R, onB: () => R): R { if (t.kind === "B") return onB(); return onA(); }`;
  const rows = `{ A: one, B: () => fail(), C: one }`;
  testVariants(
    { prelude, findings },
    {
      "as an argument": using(
        `${fold} fold(b(), coin, coin);`,
        `return fold(t, () => 1, () => { throw new Error(); });`,
      ),
      "through another fold": using(
        `${fold} const outer = (onB: () => number, t: Term) => fold(t, () => 1, onB);`,
        `return outer(fail, t);`,
      ),
      "in a table": using(
        `const fold = (t: Term, table: Record<Kind, Handler>) => table[t.kind](t);`,
        `return fold(t, ${rows});`,
      ),
      "in a table that has a name": using(
        `const table = ${rows}; const fold = (t: Term, rows: Record<Kind, Handler>) => rows[t.kind](t);`,
        `return fold(t, table);`,
      ),
      "whose result is tested": using(
        `const holds = (t: Term, onB: () => boolean): boolean => t.kind !== "B" || onB();`,
        `if (holds(t, fail)) coin();`,
      ),
      "in an object that is taken apart": using(
        `const fold = (t: Term, { A, B }: Record<Kind, Handler>) => (t.kind === "B" ? B(t) : A(t));`,
        `return fold(t, ${rows});`,
      ),
      "that gives a function": `const by = (table: Record<Kind, Handler>) => (t: Term) => table[t.kind](t);
        by({ A: one, B: one, C: one })(b()); [<<a() ~ b()>>].map(by(${rows}));`,
      "that calls itself": `type Tree = Term | { kind: "Fork"; parts: Tree[] };
        function walk(tree: Tree, onB: () => void): void {
          if (tree.kind === "Fork") for (const part of tree.parts) walk(part, onB);
          else if (tree.kind === "B") onB();
        }
        walk({ kind: "Fork", parts: [a(), <<c() ~ b()>>] }, fail);`,
      "but not to a function that hands it to other code": [
        using(
          `function run(t: Term, onB: () => void) { if (t.kind === "B") onB(); [0].forEach(onB); }`,
          `run(t, fail);`,
        ),
        "",
        "",
      ],
      "nor to one that calls it under another name": [
        using(
          `function run(t: Term, onB: () => void) { if (t.kind === "B") onB(); (onB || coin)(); }`,
          `run(t, fail);`,
        ),
        "",
        "",
      ],
      "nor to one that calls it whatever the tag": [
        using(
          `function run(t: Term, onError: () => void) { if (t.kind === "B") coin(); if (coin()) onError(); }`,
          `run(t, fail);`,
        ),
        "",
        "",
      ],
    },
  );
});
