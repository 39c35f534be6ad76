// Functions as values, and those that suspend.

import { termsAndNeed, testVariants } from "./variants.ts";

testVariants(
  { prelude: termsAndNeed, findings: ["switch proved", "switch reachable B"] },
  {
    "two calls of one function": `const id = <T,>(x: T) => x; const x = id(a()), y = id(b()); need(<<x ~ y>>);`,
    "two calls with a callback": `
    function apply(f: (t: Term) => void, t: Term) { f(t); }
    apply(need, a());
    apply(<<() => {} ~ need>>, b());`,
    "a returned closure": `const always = (t: Term) => () => t; const f = always(a()), g = always(b()); need(<<f ~ g>>());`,
    composition: `
    type Step = (t: Term) => Term;
    const then = (f: Step, g: Step): Step => (t) => g(f(t));
    need(then(<<b, a ~ a, b>>)(c()));`,
    "a table of handlers": `
    const handlers = { first: need, second(_: Term) {} };
    handlers.first(a());
    handlers.<<second ~ first>>(b());`,
    "listeners in an array": `
    const strict: ((t: Term) => void)[] = [need], lax: typeof strict = [() => {}];
    for (const listener of strict) listener(a());
    for (const listener of <<lax ~ strict>>) listener(b());`,
    "a function in a Map": `new Map([["k", (t: Term, u: Term) => need(<<t ~ u>>)]]).get("k")?.(a(), b());`,
    bind: `function second(_: Term, t: Term) { need(t); } second.bind(null, <<b() ~ a()>>)(<<a() ~ b()>>);`,
    call: `function use(this: Term, _: Term) { need(this); } use.call(<<a(), b() ~ b(), a()>>);`,
    apply: `function use(this: Term, t: Term) { need(t); } use.apply(<<b(), [a()] ~ a(), [b()]>>);`,
    "a default argument": `function use(t = b()) { need(t); } use(<<a() ~ >>);`,
    "a rest parameter": `function use(_: Term, ...ts: Term[]) { ts.forEach(need); } use(<<b(), a() ~ a(), b()>>);`,
    "mutual recursion": `
    function even(n: number): Term { return n > 0 ? odd(n - 1, b()) : a(); }
    function odd(n: number, t: Term): Term { return n > 0 ? even(n - 1) : <<a() ~ t>>; }
    need(even(3));`,
    await: `
    const later = async (t: Term) => t;
    async function main() { const x = await later(a()), y = await later(b()); need(<<x ~ y>>); }
    void main();`,
    "a write while a function waits": `
    const o = { x: a() };
    async function main() { const { x } = o; if (x.kind === "A" && o.x.kind === "A") { await 0; need(<<x ~ o.x>>); } }
    void main();
    o.x = b();`,
    "a generator that filters": `
    function* without(ts: Term[]) { for (const t of ts) if (t.kind !== <<"B" ~ "C">>) yield t; }
    for (const t of without([a(), b()])) need(t);`,
    "a timer": `setTimeout((t: Term, _: Term) => need(t), 0, <<a(), b() ~ b(), a()>>);`,
  },
);
