// Writes, and the aliases through which they are seen.

import { termsAndNeed, testVariants } from "./variants.ts";

testVariants(
  { prelude: termsAndNeed, findings: ["switch proved", "switch reachable B"] },
  {
    "a write to one field": `const o = { x: a(), y: a() }; o.<<y ~ x>> = b(); need(o.x);`,
    "a write to one of two objects of a type": `
    const make = () => ({ x: a() });
    const [p, q] = [make(), make()];
    <<q ~ p>>.x = b();
    need(p.x);`,
    "a write through an alias": `const o = { x: a() }; const alias = <<{ ...o } ~ o>>; alias.x = b(); need(o.x);`,
    "a write by a callee": `
    function spoil(o: { x: Term }) { o.x = b(); }
    const p = { x: a() }, q = { x: a() };
    spoil(<<q ~ p>>);
    need(p.x);`,
    "a write below a shallow copy": `
    const o = { inner: { x: a() } };
    const copy = <<{ inner: { ...o.inner } } ~ { ...o }>>;
    copy.inner.x = b();
    need(o.inner.x);`,
    "a write to a tag": `const t = a(), u = a(); <<u ~ t>>.kind = "B"; need(t);`,
    "a spread that overrides the tag": `need(<<{ ...b(), kind: "A" } ~ { ...a(), kind: "B" }>>);`,
    "a computed write": `
    const p = { x: a(), y: a() }, q = { x: a(), y: a() };
    <<q ~ p>>[coin() ? "x" : "y"] = b();
    need(p.x);`,
    "a destructuring assignment": `let x = a(), y = b(); [x, y] = <<[x, y] ~ [y, x]>>; need(x);`,
    "a logical assignment": `const o: { x?: Term; y?: Term } = {}; o.y ??= b(); need((o.<<x ~ y>> ??= a()));`,
    "a local that is overwritten": `let t = b(); <<t = a() ~ if (coin()) t = a()>>; need(t);`,
    "a value from the last round of a loop": `let t = a(), u = a(); while (coin()) { need(t); <<u ~ t>> = b(); }`,
    "a value that only a catch sees": `
    function run(t: Term) { try { t = <<a() ~ b()>>; coin(); t = a(); } catch { need(t); } t = b(); }
    run(a());`,
    "a value that a finally leaves": `
    function run(t: Term) { try { t = a(); } finally { <<b() ~ t = b()>>; } need(t); }
    run(b());`,
    "a module-level variable": `
    let current = a(), other = a();
    function set() { <<other ~ current>> = b(); }
    function use() { need(current); }
    set(); use();`,
    "a captured variable": `
    function cell() { let t = a(); return { set(u: Term) { t = u; }, get: () => t }; }
    const p = cell(), q = cell();
    <<q ~ p>>.set(b());
    need(p.get());`,
    "an array that a callee fills": `
    function add(ts: Term[], t: Term) { ts.push(t); }
    const xs: Term[] = [], ys: Term[] = [];
    add(xs, a()); add(<<ys ~ xs>>, b());
    xs.forEach(need);`,
    "a write between a test and a use": `
    const o = { x: a() };
    function spoil() { o.x = b(); }
    const { x } = o;
    if (x.kind === "A" && o.x.kind === "A") { spoil(); need(<<x ~ o.x>>); }`,
    "a setter and its getter": `
    const o = { kept: a(), lost: a(), get x() { return this.kept; }, set x(t: Term) { this.<<lost ~ kept>> = t; } };
    o.x = b();
    need(o.x);`,
  },
);
