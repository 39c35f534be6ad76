// Corners in which a read finds nothing, although its type says that it does.

const early = (code: string): string => `class c { constructor() { ${code}; } look() {} }
  class d extends c { item = a(); override look() { see(this.item ?? b()); } } new d();`;

export const unset = {
  "dictionary is read with a dot": `const d: Record<string, Term> = { x: a() }; see(d.y ?? b());`,
  "dictionary with computed keys is read with a dot": `const d: Record<string, Term> = { [String(0)]: a() }; see(d.y ?? b());`,
  "dictionary of entries is taken apart": `const { y = b() } = Object.fromEntries([["x", a()]]); see(y);`,
  "hole is no element": `if (!(1 in [a(), , a()])) see(b());`,
  "computed key sets no prototype": `see({ ["__proto__"]: b() }["__proto__"]);`,
  "module's let is read before it is set": `let t: Term; const get = () => t; see(get() ?? b()); t = a();`,
  "captured let is read before it is set": `function f() { let t!: Term; const get = () => t; see(get() ?? b()); t = a(); } f();`,
  "unset let is stored in a literal": `let t: Term | undefined; if ("t" in { t }) see(b());`,
  "unset let is spread over a field": `let t: Term | undefined; const over: { x?: Term | undefined } = { x: t };
    see({ x: a(), ...over }.x ?? b());`,
  "var of a loop is read before it is set": `const get = () => t; see(get() ?? b()); for (var t of [a()]) get();`,
  "var is declared after it is set": `t = b(); var t: Term; see(t);`,
  "constructor hands this to a function": `function show(x: c) { x.look(); } ${early("show(this)")}`,
  "constructor gives this another name": early("const self = this; self.look()"),
  "constructor runs an arrow": early("[0].forEach(() => this.look())"),
  "constructor runs a bound method": early("[0].forEach(this.look.bind(this))"),
  "constructor calls by a computed name": early(`this["look"]()`),
  "constructor runs an arrow in a field": `class c { get = () => this.item; first = this.get(); item = a(); } see(new c().first ?? b());`,
  "constructor runs a setter": `class c { constructor() { this.n = 0; } set n(_: number) { this.look(); } look() {} }
    class d extends c { item = a(); override look() { see(this.item ?? b()); } } new d();`,
  "constructor takes this apart": `class c { item: Term; constructor() { const { item } = this as c; see(item ?? b()); this.item = a(); } } new c();`,
  "mixin's constructor calls a method": `const mix = () => class { constructor() { this.look(); } look() {} };
    class d extends mix() { item = a(); override look() { see(this.item ?? b()); } } new d();`,
  "built-in constructor calls a method": `class d extends Set<number> { item = a(); override add() { see(this.item ?? b()); return this; } } new d([0]);`,
};
