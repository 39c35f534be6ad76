// Corners in which a declaration, a name or a narrowed type claims more than the code does.

const afterTest = (code: string): string => `const o = box(); const flip = () => { o.item = b(); return "x"; };
  if (o.item.kind === "A") { ${code}; see(o.item); }`;

export const claims = {
  "never function returns": `function stop(x: never): never { return x; } const t = b(); if (t.kind !== "A") stop(t as never); see(t);`,
  "never function returns a value": `const stop = (x: unknown): never => x as never; see(stop(b()));`,
  "never function returns at times": `function stop(): never { if (coin()) return 0 as never; throw 0; } function f() { stop(); } f(); see(b());`,
  "never function catches its throw": `function stop(): never { try { throw 0; } catch { return 0 as never; } } function f() { stop(); } f(); see(b());`,
  "never function calls one that returns": `const lie = (): never => 0 as never; function stop(): never { return lie(); } const t = b(); if (t.kind !== "A") stop(); see(t as Term);`,
  "never function leaves its switch": `function stop(k: 0): never { switch (k) { case 0: throw 0; } } const t = b(); if (t.kind !== "A") stop(1 as 0); see(t as Term);`,
  "never method returns": `class c { stop(): never { return 0 as never; } run(t: Term) { if (t.kind !== "A") this.stop(); see(t); } } new c().run(b());`,
  "never method is overridden": `class c { stop(): never { throw 0; } run(t: Term) { if (t.kind !== "A") this.stop(); see(t); } }
    class d extends c { override stop = () => 0 as never; } new d().run(b());`,
  "never method of an interface returns": `interface Log { stop(): never } function run(log: Log, t: Term) { if (t.kind !== "A") log.stop(); see(t); }
    const stop = () => 0 as never; run({ stop }, b());`,
  "never parameter returns": `function run(stop: () => never, t: Term) { if (t.kind !== "A") stop(); see(t); } run(() => 0 as never, b());`,
  "assertion ends in a never function that returns": `const lie = (): never => 0 as never; function must(ok: boolean): asserts ok { if (!ok) lie(); }
    const t = b(); must(t.kind === "A"); see(t);`,
  "assertion of a type ends in a never function that returns": `const lie = (): never => 0 as never;
    function must(t: Term): asserts t is Term & { kind: "A" } { if (t.kind !== "A") lie(); } const t = b(); must(t); see(t);`,
  "assertion method that lies": `class c { must(ok: boolean): asserts ok {} run(t: Term) { this.must(t.kind === "A"); see(t); } } new c().run(b());`,
  "assertion tests a field of its parameter's name": `const flags = { ok: true }; function must(ok: boolean): asserts ok { if (!flags.ok) throw 0; }
    const t = b(); must(t.kind === "A"); see(t);`,
  "assertion's message writes": `function must(ok: boolean, _: string): asserts ok { if (!ok) throw 0; } ${afterTest("must(coin(), flip())")}`,
  "assertion's message writes after the test": `function must(ok: boolean, _: string): asserts ok { if (!ok) throw 0; }
    const o = box(); const flip = () => { o.item = b(); return "x"; }; must(o.item.kind === "A", flip()); see(o.item);`,
  "assertion's condition writes before its message": `function must(ok: unknown, t: Term): asserts ok { see(t); if (!ok) throw 0; }
    function f() { let t = a(); must((t = b()).kind === "B", t); } f();`,
  "table's entry is not what its type says": `const all: Record<string, () => Term> = {}; const table = { x: a, y: all.b };
    function f(key: "x" | "y") { if (!table[key]) see(b()); } f("y");`,
  "table inherits an entry": `const table = { x: 0 }; function f(key: "x" | "valueOf") { if (key in table && key !== "x") see(b()); } f("valueOf");`,
  "table is changed by a method that it inherits": `const table: any = { x: a, y: a }; table.__defineGetter__("y", () => undefined);
    function f(key: "x" | "y") { if (!table[key]) see(b()); } f("y");`,
  "assertion's body writes": `function must(ok: boolean, then: () => void): asserts ok { if (!ok) throw 0; then(); } ${afterTest("must(coin(), flip)")}`,

  "another freeze makes no constant": `const freeze = (_: Term) => b(); const t = freeze({ kind: "A" }); see({ kind: t.kind } as Term);`,
  "another Symbol makes no symbol": `const Symbol = { one: "item" } as const; const o = box(); o[Symbol.one] = b(); see(o.item);`,
  "narrowed static is no constant": `class State { static mode: "on" | "off" = "on"; } const flip = () => { State.mode = "off"; };
    State.mode = "on"; flip(); if (State.mode !== "on") see(b());`,
  "narrowed field of a constant is no constant": `const State: { mode: "on" | "off" } = { mode: "on" }; const flip = () => { State.mode = "off"; };
    State.mode = "on"; flip(); if (State.mode !== "on") see(b());`,
  "narrowed key of a write": `let key: "item" | "spare" = "spare"; const flip = () => { key = "item"; }; const o = box(); flip(); o[key] = b(); see(o.item);`,
  "narrowed field as the key of a write": `const at: { key: "item" | "spare" } = { key: "item" }; const flip = () => { at.key = "item"; };
    const o = box(); at.key = "spare"; flip(); o[at.key] = b(); see(o.item);`,
  "cast key of a write": `const o = box(); for (const key of Object.keys(o)) o[key as "spare"] = b(); see(o.item);`,
  "cast key of a read": `const table = { go: a() }; const read = (key: string) => table[key as "go"]; see(read("stop") ?? b());`,

  "optional length is missing": `const f = (o: { length?: number }) => { if (!o.length) see(b()); }; f({ length: undefined });`,
  "length is a fraction": `const f = (o: { length: number }) => { if (o.length < 1) see(b()); }; f({ length: 0.5 });`,
  "length is negative": `const f = (o: { length: number }) => { if (!(o.length > 0)) see(b()); }; f({ length: -1 });`,
  "length is loosely 0": `const f = (o: { length: unknown }) => { if (o.length == 0) see(b()); }; f({ length: false });`,
  "callee shortens an array in a counting loop": `const xs = [a()]; const drop = () => xs.pop(); for (let i = 0; i < xs.length; i++) { drop(); see(xs[i] ?? b()); }`,
  "class named as a built-in": `class Function { n = 0; } const f = (x: Function | (() => void)) => { if (!(x instanceof Function)) see(b()); }; f(() => {});`,
};
