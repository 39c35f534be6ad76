// A test narrows by what its body does, whatever its type claims.

import { termsAndNeed, testVariants } from "./variants.ts";

const prelude = `${termsAndNeed}
const any = (): Term => (coin() ? a() : b());
const t = any();
`;

testVariants(
  { prelude, findings: ["switch proved", "switch reachable B"] },
  {
    "a plain boolean function": `const ok = (t: Term) => t.kind !== <<"B" ~ "C">>; if (ok(t)) need(t);`,
    "a type guard that lies": [
      `
    function isA(t: Term): t is { kind: "A" } { return t.kind <<=== "A" ~ !== "C">>; }
    if (isA(t)) need(t);`,
      "switch proved",
      "switch reachable B; predicate",
    ],
    "the false side": `const isB = (t: Term) => t.kind === "B"<< ~  && coin()>>; if (!isB(t)) need(t);`,
    "a predicate with a switch": `
    function ok(t: Term) { switch (t.kind) { case "A": case <<"C" ~ "B">>: return true; default: return false; } }
    if (ok(t)) need(t);`,
    "a predicate that calls another": `
    const isB = (t: Term) => t.kind === "B";
    const ok = (t: Term) => !isB(t) <<&& ~ ||>> coin();
    if (ok(t)) need(t);`,
    "a predicate on its second argument": `
    const ok = (_: Term, t: Term) => t.kind === "A";
    const u = any();
    if (ok(<<u, t ~ t, u>>)) need(t);`,
    "a predicate as a parameter": `
    function keep(ts: Term[], ok: (t: Term) => boolean) { const out: Term[] = []; for (const t of ts) if (ok(t)) out.push(t); return out; }
    keep([t], (t) => t.kind !== <<"B" ~ "C">>).forEach(need);`,
    "a named predicate in filter": `const isA = (t: Term) => t.kind === "A"; [t].filter(<<isA ~ () => coin()>>).map((t) => t).forEach(need);`,
    "every, but not some": `const ts = [t, any()]; if (ts.<<every ~ some>>((t) => t.kind === "A")) ts.forEach(need);`,
    find: `const found = [t].find((t) => t.kind !== <<"B" ~ "C">>); if (found) need(found);`,
    "a list of tags": `if (["A", <<"C" ~ "B">>].includes(t.kind)) need(t);`,
    "a list of tags that is left": `if (![<<"B" ~ "A">>, "C"].includes(t.kind)) need(t);`,
    "a read-only list of tags": `
    const kinds: <<readonly ~ >> string[] = ["A"]; << ~ kinds.push("B");>>
    if (kinds.includes(t.kind)) need(t);`,
    "a constant list of tags": `
    const kinds = ["A", <<"C" ~ "B">>] as const;
    if ((kinds as readonly string[]).includes(t.kind)) need(t);`,
    "a read-only set of tags": `
    const kinds: <<ReadonlySet ~ Set>><string> = new Set(["A"]); << ~ kinds.add("B");>>
    if (kinds.has(t.kind)) need(t);`,
    "equal tags": `const u = any(); if (t.kind <<=== ~ !==>> u.kind && u.kind === "A") need(t);`,
    "a test of an alias": `
    function run(args: { t: Term; u: Term }) { const op = args.<<t ~ u>>; if (op.kind === "A") need(args.t); }
    run({ t: any(), u: any() });`,
    "a test of an alias at the top level": `
    const args = { t: any(), u: any() };
    const op = args.<<t ~ u>>;
    if (op.kind === "A") need(args.t);`,
    "a test of a tag that only objects get to": `
    function run(x: Term | string) { if (typeof x === "object" && x.kind === <<"B" ~ "C">>) return; if (typeof x !== "string") need(x); }
    run(t); run("");`,
    "a test before the value is wrapped": `
    const use = (args: { t: Term }) => need(args.t);
    function run(t: Term) { const args = { t }; if (t.kind !== <<"B" ~ "C">>) use(args); }
    run(t);`,
    "an assertion": [
      `
    function check(condition: boolean): asserts condition { if (!condition) throw new Error(); }
    function run(t: Term) { check(t.kind === "A"); need(t); }
    run(<<a() ~ t>>);`,
      "switch proved; assert proved",
      "switch proved; assert reachable B",
    ],
  },
);
