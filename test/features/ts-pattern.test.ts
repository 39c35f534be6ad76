// ts-pattern: what its patterns cover, and what flows into its handlers and out of its chains.

import { describe } from "vitest";
import { terms, termsAndNeed, testVariants } from "./variants.ts";

const imports = `import { match, P } from "ts-pattern";`;

/** A function `use` that fails unless one of the clauses matches. */
const chain = (type: string, ...patterns: string[]): string =>
  `const use = (x: ${type}) => match(x)${patterns.map((each) => `.with(${each}, () => 0)`).join("")}.run();`;

describe("patterns", () => {
  testVariants(
    { prelude: imports + terms, findings: ["pattern proved", "pattern reachable B"] },
    {
      "nested objects": `${chain("{ p: { t: Term }; u: Term }", `{ p: { t: { kind: "A" } } }`)} use({ p: { t: <<a() ~ b()>> }, u: b() });`,
      tuples: [
        `${chain("[Term, Term]", `[{ kind: "A" }, P._]`, `[P._, { kind: "A" }]`)} use([a(), c()]); use([b(), <<a() ~ c()>>]);`,
        "pattern proved",
        "pattern reachable B C",
      ],
      "several patterns in a clause": `${chain("Term", `{ kind: "A" }, { kind: "C" }`)} use(a()); use(<<c() ~ b()>>);`,
      "a guard that may go either way": `${chain("Term", `{ kind: "A" }`, `{ kind: "B" }, () => coin()`)} use(<<a() ~ b()>>);`,
      "a guard that can be read": `const use = (t: Term) => match(t).when((t) => t.kind !== "B", () => 0).run(); use(<<c() ~ b()>>);`,
      "P.when": `${chain("Term", `{ kind: P.when((kind) => kind !== "B") }`)} use(<<c() ~ b()>>);`,
      "P.select with a pattern": `${chain("{ t: Term }", `{ t: P.select({ kind: "A" }) }`)} use({ t: <<a() ~ b()>> });`,
      "P.union": `${chain("Term", `P.union({ kind: "A" }, { kind: "C" })`)} use(a()); use(<<c() ~ b()>>);`,
      "P.not": `${chain("Term", `{ kind: P.not("B") }`)} use(a()); use(<<c() ~ b()>>);`,
      "P.optional": `${chain("{ t?: Term }", `{ t: P.optional({ kind: "A" }) }`)} use({}); use({ t: <<a() ~ b()>> });`,
      "a key that must be present": [
        `${chain("{ t?: Term }", `{ t: P._ }`)} use(<<{ t: a() } ~ {}>>);`,
        "pattern proved",
        "pattern reachable undefined",
      ],
      "P.instanceOf": [
        `
      class Cat { purr() {} }
      class Kitten extends Cat { play() {} }
      class Dog { bark() {} }
      ${chain("Cat | Dog", "P.instanceOf(Cat)")} use(new <<Kitten ~ Dog>>());`,
        "pattern proved",
        "pattern reachable Dog",
      ],
      primitives: [
        `${chain("string | number | null", "P.string", "P.nullish")} use(""); use(<<null ~ Date.now()>>);`,
        "pattern proved",
        "pattern open number",
      ],
      "a pattern that cannot be read": `declare function pattern(): { kind: "B" }; ${chain("Term", `{ kind: "A" }`, "pattern()")} use(<<a() ~ b()>>);`,
      "a failing otherwise": `
      const use = (t: Term) => match(t).with({ kind: "A" }, () => 0).otherwise(() => { throw new Error(); });
      use(<<a() ~ b()>>);`,
    },
  );
});

describe("flows", () => {
  const prelude = `${imports}${termsAndNeed}const any = (): Term => (coin() ? a() : b());`;
  testVariants(
    { prelude, findings: ["switch proved", "switch reachable B"] },
    {
      "into a handler": `match(any()).with({ kind: <<"A" ~ P.string>> }, need).otherwise(() => {});`,
      "into otherwise": `
      const use = (t: Term) => match(t.kind).with(<<"B" ~ "C">>, () => {}).otherwise(() => need(t));
      use(any());`,
      "past an object pattern": `match(any()).with({ kind: <<"B" ~ "C">> }, () => {}).otherwise(need);`,
      "past an object pattern, into a wildcard": `match(any()).with({ kind: <<"B" ~ "C">> }, () => {}).with(P._, need).otherwise(() => {});`,
      "past an object pattern, which no function matches": `
      const callable = Object.assign(() => {}, { kind: "B" as const });
      match<Term>(<<any() ~ callable>>).with({ kind: "B" }, () => {}).otherwise(need);`,
      "past a guard that may refuse": `
      const use = (t: Term) => match(t.kind).with("B", <<() => {} ~ coin, () => {}>>).otherwise(() => need(t));
      use(any());`,
      "into a guard": `match(any()).with({ kind: <<"A" ~ "B">> }, (t) => (need(t), true), () => 0).otherwise(() => 0);`,
      "through a selection": `match({ t: a(), u: b() }).with({ <<t ~ u>>: P.select() }, (t) => need(t)).otherwise(() => {});`,
      "through named selections": `
      match([a(), b()] as const).with([P.select("t"), P.select("u")], ({ t, u }) => need(<<t ~ u>>)).otherwise(() => {});`,
      "beside a selection": `match({ t: a(), u: b() }).with({ u: P.select() }, (_, whole) => need(whole.<<t ~ u>>)).otherwise(() => {});`,
      "out of the chain": `need(match(any()).with({ kind: "A" }, (t) => t).otherwise((t) => <<a() ~ t>>));`,
      "out of a clause that is never selected": `need(match(a()).with({ kind: <<"C" ~ "A">> }, b).otherwise(a));`,
    },
  );
});
