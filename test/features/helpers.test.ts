// Functions that assert or fail without being declared to, and `node:assert`.

import { describe, expect, test } from "vitest";
import { verdictsOf } from "../lower/support.ts";
import { terms, termsAndNeed, testVariants } from "./variants.ts";

const prelude = `${terms}
type A = { kind: "A" };
function fail(): never { throw new Error(); }
function assert(condition: unknown): asserts condition { if (!condition) throw new Error(); }
`;

const using = (helper: string, call: string): string =>
  `${helper} const use = (t: Term) => { ${call}; }; use(<<a() ~ b()>>);`;
const ensuring = (body: string): string =>
  using(`function ensure(ok: boolean, why = "") { ${body} }`, `ensure(t.kind === "A")`);

describe("a helper that fails unless its argument holds", () => {
  testVariants(
    { prelude, findings: ["assert proved", "assert reachable B"] },
    {
      "by an if": ensuring(`if (!ok) throw new Error(why);`),
      "after an early return": ensuring(`if (ok) return; coin(); fail();`),
      "by an operator": ensuring(`ok || fail();`),
      "by another assertion": ensuring(`assert(ok);`),
      "around another, of a library's guard": [
        `declare function isText(x: unknown): x is string; function ensure(ok: unknown) { assert(ok); }
        const use = (x: string | null | 1) => { ensure(isText(x)); }; use(<<"" ~ 1>>);`,
        "assert proved",
        "assert reachable number",
      ],
      "in second place": using(
        `const ensure = (why: string, ok: boolean) => ok ? undefined : fail();`,
        `ensure("", t.kind === "A")`,
      ),
      "or unless it does not": using(
        `function refuse(bad: boolean): void { if (bad) fail(); }`,
        `refuse(t.kind !== "A")`,
      ),
      "as a method": using(
        `class Checker { insist(ok: boolean): void { if (!ok) fail(); } }`,
        `new Checker().insist(t.kind === "A")`,
      ),
      "but not one that fails for another reason too": [ensuring(`if (!ok || coin()) fail();`), "", ""],
      "nor one that may let it pass": [ensuring(`if (!ok && coin()) fail();`), "", ""],
    },
  );
});

describe("what gets past an assertion", () => {
  const past = (body: string, call: string): string =>
    `function must(ok: unknown${body} const use = (t: Term) => { ${call}; need(t); }; use(a()); use(b());`;
  testVariants(
    {
      prelude: termsAndNeed,
      findings: ["switch proved; assert reachable B", "switch reachable B; assert reachable B"],
    },
    {
      "with a default": past(`<< ~ = true>>): asserts ok { if (!ok) throw 0; }`, `must(t.kind === "A" || undefined)`),
      "that changes its argument": past(
        `): asserts ok { << ~ ok = true;>> if (!ok) throw 0; }`,
        `must(t.kind === "A")`,
      ),
      "that uses its argument": [
        `function must(t: Term | undefined): asserts t { if (!t) throw 0; need(t); } must(<<a() ~ b()>>);`,
        "switch proved",
        "switch reachable B",
      ],
      "whose place another object's function takes": [
        `class Log { stop(): void { throw 0; } } const stop = () => {};
        const use = (log: Log, t: Term) => { if (t.kind !== "A") log.stop(); need(t); }; use({ stop }, <<a() ~ b()>>);`,
        "switch proved; guard proved",
        "switch reachable B; guard reachable B",
      ],
      "that gives its argument back": [
        `function must<T>(x: T | undefined): T { if (!x) throw 0; return x; } need(must(<<a() ~ b()>>));`,
        "switch proved",
        "switch reachable B",
      ],
    },
  );
});

describe("a checked cast", () => {
  const narrow = `const isA = (t: Term): t is A => t.kind === "A";
    function narrow<T, U extends T>(x: T, test: (x: T) => x is U): U { if (x !== undefined && test(x)) return x; throw new Error(); }`;
  testVariants(
    { prelude, findings: ["assert proved", "assert reachable B"] },
    {
      "by a named predicate": using(narrow, `String(narrow(t, isA).kind)`),
      "by a predicate that is written out": using(narrow, `narrow(t, (x): x is A => x.kind === "A")`),
      "by what the predicate does": [
        using(narrow, `narrow(t, (x): x is Term => x.kind !== "B")`),
        "assert proved; predicate",
        "assert reachable B; predicate",
      ],
      "that asserts": using(
        `function check<U extends Term>(x: Term, test: (x: Term) => x is U): asserts x is U { if (!test(x)) fail(); }`,
        `check(t, (x): x is A => x.kind === "A")`,
      ),
      "that is a method": using(
        `class Debug { static expect<T>(x: T, test: (x: T) => boolean): T { return test(x) ? x : fail(); } }`,
        `Debug.expect(t, (x) => x.kind === "A")`,
      ),
      "by a class": [
        `class One { one = 1; } class Two { two = 2; }
        const cast = <T>(x: unknown, to: new () => T): T => (x instanceof to ? x : fail());
        const use = (x: One | Two) => cast(x, One).one; use(new <<One ~ Two>>());`,
        "assert proved",
        "assert reachable Two",
      ],
      "but not one that gives something else": [
        using(
          `const attempt = (x: Term, test: (x: Term) => boolean) => (test(x) ? x : undefined);`,
          `attempt(t, (x) => x.kind === "A")`,
        ),
        "",
        "",
      ],
    },
  );
});

describe("a call of a function that always throws", () => {
  const inDefault = (helper: string, call: string): string =>
    using(helper, `switch (t.kind) { case "A": break; default: ${call}; }`);
  const method = (members: string, rest = ""): string =>
    inDefault(`class Log { ${members} } ${rest} const log = new Log();`, "log.stop()");
  testVariants(
    { prelude, findings: ["switch proved", "switch reachable B"] },
    {
      "declared to give a result": inDefault(`function todo(): number { throw new Error(); }`, "return todo()"),
      "on either side of a test": inDefault(`function die(): void { if (coin()) throw 0; else fail(); }`, "die()"),
      "that is async": inDefault(`async function die(): Promise<number> { throw 0; }`, "return die()"),
      "that is a method": method(`stop(): void { throw 0; }`),
      "that is a method in an argument": inDefault(
        `class Log { static stop(): string { throw 0; } }`,
        "String(Log.stop())",
      ),
      "that is a field": method(`stop = (): void => fail();`),
      "beside another class's method of the name": method(
        `stop(): void { throw 0; }`,
        `class Other { stop(): void {} }`,
      ),
      "and is one site with the throw that takes its result": inDefault(
        `function die(): Error { throw 0; }`,
        "throw die()",
      ),
      "but not of a method that a subclass replaces": [
        method(`stop(): void { throw 0; }`, `class Quiet extends Log { override stop(): void {} }`),
        "",
        "",
      ],
      "nor of a loop that never ends": [
        inDefault(`function serve(): void { for (;;) if (coin()) throw 0; }`, "serve()"),
        "",
        "",
      ],
    },
  );
});

describe("node:assert, with no declarations", () => {
  test.each([
    `assert(t.kind === "A")`,
    `assert.ok(t.kind === "A")`,
    `assert.strictEqual(t.kind, "A")`,
    `assert.strict.equal("A", t.kind, "why")`,
    `assert.notEqual(t.kind, "B")`,
    `whole.deepStrictEqual(t.kind, "A")`,
    `notDeepEqual(t.kind, "B")`,
    `required.equal(t.kind, "A")`,
    `ok(t.kind === "A")`,
  ])("%s", (call) => {
    const code = `import assert from "node:assert"; import * as whole from "assert"; import { notDeepEqual } from "node:assert/strict";
      const required = require("node:assert"), { ok } = require("assert").strict;
      function safe(t: Term) { ${call}; } safe(a());
      function unsafe(t: Term) { ${call}; if (t.kind === "B") assert.fail(); } unsafe(b());`;
    expect(verdictsOf(code)).toEqual(["assert proved", "assert reachable B", "guard exhaustive"]);
  });
});
