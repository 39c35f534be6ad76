// A call of an assertion is a site however its body is written, and so is a failure that a predicate selects.

import { describe } from "vitest";
import { terms, testVariants } from "./variants.ts";

const prelude = `${terms}
type A = { kind: "A" };
function fail(): never { throw new Error(); }
function assert(condition: boolean): asserts condition { if (!condition) throw new Error(); }
`;

const asserting = (body: string): string =>
  `function assertA(t: Term): asserts t is A { ${body} } const use = (t: Term) => { assertA(t); }; use(<<a() ~ b()>>);`;

describe("assertions", () => {
  testVariants(
    { prelude, findings: ["assert proved", "assert reachable B"] },
    {
      "an if that throws": asserting(`if (t.kind !== "A") throw new Error();`),
      "an if that calls a failure": asserting(`if (t.kind !== "A") fail();`),
      "an early return": asserting(`if (t.kind === "A") return; fail();`),
      "a switch": asserting(`switch (t.kind) { case "A": return; default: throw new Error(); }`),
      "a logical operator": asserting(`t.kind === "A" || fail();`),
      "a conditional": asserting(`return t.kind === "A" ? undefined : fail();`),
      "another assertion": asserting(`assert(t.kind === "A");`),
      "a test that cannot be read": [
        asserting(`if (!/A/.test(t.kind)) fail();`),
        "assert open false",
        "assert reachable B",
      ],
      "a loop": [
        asserting(`for (const each of [t]) if (each.kind !== "A") fail();`),
        "assert open",
        "assert reachable B",
      ],
      "a condition, and something more": [
        `function check(ok: boolean): asserts ok { if (!ok || coin()) fail(); } const use = (t: Term) => check(t.kind === "A"); use(<<a() ~ b()>>);`,
        "assert open",
        "assert reachable B",
      ],
      "a body that checks less than it claims": `
      function assertA(t: Term): asserts t is A { if (t.kind === "B") fail(); }
      assertA(<<c() ~ b()>>);`,
      "a condition whose failure is a call": `
      function check(condition: boolean): asserts condition { if (!condition) fail(); }
      check(<<a() ~ b()>>.kind === "A");`,
    },
  );
});

describe("an assertion that no call stands for keeps its own sites", () => {
  testVariants(
    { prelude, findings: ["guard proved", "guard reachable B"] },
    {
      "as a callback": `
      function assertA(t: Term): asserts t is A { if (t.kind !== "A") fail(); }
      [<<a() ~ b()>>].forEach(assertA);`,
      "of every element": `
      function assertAll(ts: Term[]): asserts ts is A[] { for (const t of ts) if (t.kind !== "A") fail(); }
      assertAll([<<a() ~ b()>>]);`,
    },
  );
});

describe("predicates with statements", () => {
  testVariants(
    { prelude, findings: ["guard proved", "guard reachable B"] },
    {
      "an if": `function ok(t: Term) { if (t.kind === "A") return true; return false; } if (!ok(<<a() ~ b()>>)) fail();`,
      "a switch": `
      function ok(t: Term) { switch (t.kind) { case "A": return true; default: return false; } }
      if (!ok(<<a() ~ b()>>)) fail();`,
      "a chain that goes on after one, to an opaque test": [
        `function big(n: number) { if (n > 9) return true; return false; }
        function use(t: Term, n: number) { if (t.kind === "A") return; if (big(n)) return; fail(); }
        use(<<a() ~ b()>>, 0);`,
        "guard proved",
        "guard open",
      ],
    },
  );
});

describe("an assertion on whether a conversion gives anything", () => {
  testVariants(
    { prelude, rules: { "non-null": "error" }, findings: ["non-null proved", "non-null reachable object undefined"] },
    {
      "is a test for null": `
      const toA = (t: Term) => (t.kind === "A" ? t : undefined);
      const isA = (t: Term) => toA(t) !== undefined;
      function use(t?: Term) { assert(t === undefined || isA(t)); }
      use(); use(<<a() ~ b()>>);`,
    },
  );
});
