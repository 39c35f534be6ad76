// ts-pattern: what its patterns cover, and what flows into its handlers and out of its chains.

import { describe } from "vitest";
import { terms, termsAndNeed, testVariants } from "./variants.ts";

const imports = `import { isMatching, match, P } from "ts-pattern";`;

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

describe("what the types leave", () => {
  const open = (value: string): [string, string] => ["pattern exhaustive", `pattern open ${value}`];
  const exported = (type: string, ...patterns: string[]): string => `export ${chain(type, ...patterns)}`;
  testVariants(
    { prelude: imports + terms, findings: ["pattern exhaustive", "pattern open B"] },
    {
      "an array of its element type": exported("Term[]", `P.array({ kind: <<P.string ~ P.union("A", "C")>> })`),
      "arrays of one type or of another": [
        exported("<<string[] | number[] ~ (string | number)[]>>", "P.array(P.string)", "P.array(P.number)"),
        ...open("number string"),
      ],
      "empty, or a head and a rest": [exported("Term[]", "[]", "[P._, <<...P.array() ~ P._>>]"), ...open("[_, ...]")],
      "the last element": [
        exported("Term[]", "[]", `[...P.array(), { kind: <<P.string ~ P.not("B")>> }]`),
        ...open("B [_, ...]"),
      ],
      "a set": exported("Set<Term>", `P.set({ kind: <<P.string ~ P.not("B")>> })`),
      "a map": exported("Map<string, Term>", `P.map(P.string, { kind: <<P.string ~ P.not("B")>> })`),
      "ranges of bigints": [
        exported("bigint", "P.bigint.negative()", "P.bigint.between(0n, 9n)", "P.bigint.<<gte ~ gt>>(10n)"),
        ...open("bigint"),
      ],
      "ranges of numbers, and NaN": [
        exported("number", "P.number.lte(0)", "P.number.positive()", "<<NaN ~ P.nullish as never>>"),
        ...open("NaN"),
      ],
      "minus zero is not 0": [
        exported("number", "NaN", "<<P.number.between(0, 0) ~ 0>>", "P.number.positive()", "P.number.negative()"),
        ...open("number"),
      ],
      "nor is it in a constant": [`const zero = <<0 ~ -0>>; ${exported("0 | 1", "zero", "1")}`, ...open("0")],
      "lengths of strings": [
        exported("string", `""`, "P.string.length(1)", "P.string.minLength(<<2 ~ 3>>)"),
        ...open("string"),
      ],
      "prefixes of template types": [
        exported("`a:${string}` | `b:${string}`", `P.string.startsWith("a")`, `P.string.startsWith(<<"b:" ~ "b:c">>)`),
        ...open("string"),
      ],
      "suffixes and parts of template types and literals": [
        exported(
          "`${string}.ts` | `${string}/${string}` | 'x'",
          `P.string.endsWith("ts")`,
          `P.string.includes("/")`,
          `P.string.startsWith(<<"x" ~ "xy">>)`,
        ),
        "pattern exhaustive",
        "pattern open x; redundant",
      ],
      "whole numbers": [exported("1 | <<2 ~ 2.5>>", "P.number.int()"), ...open("2.5")],
      "a constant": `const some = { kind: P.union("A", <<"B" ~ "A">>) } as const; ${exported("Term", "some", `{ kind: "C" }`)}`,
      "a field of a constant": `
      const is = { a: { kind: "A" }, b: { kind: <<"B" ~ "A">> }, c: { kind: "C" } } as const;
      ${exported("Term", "P.union(is.a, is.b)", "is.c")}`,
      "a predicate in a constant": `
      const early = P.when((kind: unknown) => <<kind !== "C" ~ kind === "A">>);
      ${exported("Term", "{ kind: early as never }", `{ kind: "C" }`)}`,
      "a spread of constants": `
      const kinds = ["A", <<"B" ~ "A">>] as const;
      ${exported("Term", `{ kind: P.union(...kinds, "C") }`)}`,
      "a constant that may be changed": [
        `
      const any = { kind: P.string };
      export const change = () => <<0 ~ Object.assign(any, { kind: "A" })>>;
      ${exported("Term", "any")}`,
        ...open("object"),
      ],
    },
  );
});

describe("chains in steps", () => {
  testVariants(
    {
      prelude: `${imports}${terms}declare function log(): number;`,
      findings: ["pattern proved", "pattern reachable C"],
    },
    {
      "a constant": `
      function use(t: Term) { const base = match(t).with({ kind: "A" }, () => log()); log(); return base.with({ kind: "B" }, log).run(); }
      use(a()); use(<<b() ~ c()>>);`,
      "a clause under a condition": `
      function use(t: Term) {
        let m: any = match(t).with({ kind: "A" }, () => 0);
        <<if (true) ~ if (coin())>> m = m.with({ kind: "C" }, () => 1);
        return m.run();
      }
      use(a()); use(c());`,
      "all cases, over two steps": [
        `
      export function use(t: Term) {
        const base = match(t).with({ kind: "A" }, log);
        return base.with({ kind: P.union("B", <<"C" ~ "B">>) }, log).run();
      }`,
        "pattern exhaustive",
        "pattern open C",
      ],
      "handlers that calls make": `
      declare function make(): () => number;
      const use = (t: Term) => match(t).with({ kind: "A" }, make()).with({ kind: "B" }, make()).run();
      use(a()); use(<<b() ~ c()>>);`,
      "curried handlers, on nested patterns": `
      const give = (n: number) => () => n;
      const use = (p: [Term, Term]) => match(p).with([{ kind: "A" }, P._], give(1)).with([P._, { kind: "A" }], give(2)).run();
      use([a(), b()]); use([c(), <<a() ~ c()>>]);`,
      "a step that leaves the function is not followed": [
        `
      declare function keep(value: unknown): void;
      function use(t: Term) { const base = match(t).with({ kind: "A" }, log); <<keep(0) ~ keep(base)>>; return base.run(); }
      use(a());`,
        "pattern proved",
        "",
      ],
    },
  );
});

describe("the library's own ways", () => {
  testVariants(
    { prelude: imports + termsAndNeed, findings: ["switch proved", "switch reachable B"] },
    {
      "a handler runs before the next clause is evaluated": `
      let t = a();
      const make = (_: void) => () => {};
      match(coin()).with(true, () => { t = <<a() ~ b()>>; }).with(false, make(need(t))).otherwise(() => {});`,
      "a guard with no body may refuse": `match(1.5).when(<<() => true ~ Number.isInteger>>, () => need(a())).otherwise(() => need(b()));`,
      "an optional pattern that cannot be read takes a missing key": `
      declare function optional(): ReturnType<typeof P.string.optional>;
      match<{ s?: string }>({}).with({ s: <<P.string ~ optional()>> }, () => need(b())).otherwise(() => need(a()));`,
      "a tuple with a name may have been changed": `
      const pair: [Term] = [a()];
      pair[0] = <<a() ~ b()>>;
      match(pair).with([{ kind: "B" }], () => need(b())).otherwise(() => need(a()));`,
      "and so may one that is written out under a type of its own": `
      match<[Term]>([a()])
        .when((pair) => ((pair[0] = <<a() ~ b()>>), false), () => {})
        .with([{ kind: "B" }], () => need(b()))
        .otherwise(() => need(a()));`,
      "a pattern beside one that selects gives the input": `
      match<any>(<<a() ~ b()>>).with({ t: P.select() }, { kind: P.string }, (t: any) => t && need(t)).otherwise(() => {});`,
      "P.shape selects nothing": `
      match<any>({ kind: <<"A" ~ "B">>, t: a() }).with(P.shape({ t: P.select() }), (t: any) => need(t)).otherwise(() => {});`,
      "the elements that match are gathered": `
      match([{ t: <<a() ~ b()>> }]).with(P.array({ t: P.select() }), (ts) => ts.forEach(need)).otherwise(() => {});`,
      "a predicate is given each element": `match([a(), <<a() ~ b()>>] as Term[]).with(P.array(P.when((t: Term) => (need(t), true))), () => {}).otherwise(() => {});`,
      "isMatching narrows": `for (const t of [a(), b()]) if (isMatching({ kind: <<"A" ~ P.string>> }, t)) need(t);`,
      "so does the function that it gives": `
      const fits = isMatching({ kind: <<"A" ~ P.string>> });
      for (const t of [a(), b()]) if (fits(t)) need(t);`,
    },
  );
});
