// State in instances, dispatch of methods, and classes as constructors.

import { describe } from "vitest";
import { termsAndNeed, testVariants } from "./variants.ts";

describe("members", () => {
  testVariants(
    { prelude: termsAndNeed, findings: ["switch proved", "switch reachable B"] },
    {
      "a parameter property": `
      class Box { constructor(readonly t: Term) {} }
      const p = new Box(a()), q = new Box(b());
      need(<<p ~ q>>.t);`,
      "private state behind a test": `
      class Log {
        #ts: Term[] = [];
        add(t: Term) { if (t.kind !== <<"B" ~ "C">>) this.#ts.push(t); }
        replay() { for (const t of this.#ts) need(t); }
      }
      const log = new Log();
      log.add(a()); log.add(b()); log.replay();`,
      "an override": `
      class Base { make() { return b(); } run() { need(this.make()); } }
      class Derived extends Base { override make() { return a(); } }
      new <<Derived ~ Base>>().run();`,
      "a call of super": `
      class Base { use(t: Term) { need(t); } }
      class Derived extends Base { override use(t: Term) { super.use(<<a() ~ t>>); } }
      new Derived().use(b());`,
      "an argument of the base constructor": `
      class Base { constructor(protected t: Term, protected u: Term) {} }
      class Derived extends Base { constructor() { super(a(), b()); } run() { need(this.<<t ~ u>>); } }
      new Derived().run();`,
      "a static field": `
      class Registry { static t = a(); static u = a(); static set(t: Term) { this.<<u ~ t>> = t; } }
      Registry.set(b());
      need(Registry.t);`,
      "an inherited getter": `
      class Base { t = a(); u = b(); get current() { return this.<<t ~ u>>; } }
      need(new (class extends Base {})().current);`,
      "a structural implementer": `
      interface Source { next(): Term }
      class Good implements Source { next() { return a(); } }
      class Bad { next() { return b(); } }
      const drain = (source: Source) => need(source.next());
      new Bad().next();
      drain(new <<Good ~ Bad>>());`,
      "a visitor": `
      interface Visitor { leaf(t: Term): void; branch(t: Term): void }
      class Leaf { accept(v: Visitor) { v.leaf(a()); } }
      class Branch { accept(v: Visitor) { v.<<branch ~ leaf>>(b()); } }
      for (const node of [new Leaf(), new Branch()]) node.accept({ leaf: need, branch() {} });`,
    },
  );
});

describe("matches", () => {
  const prelude = `
    abstract class Shape { abstract readonly tag: "dot" | "disc" | "ring" }
    class Dot extends Shape { readonly tag = "dot"; }
    class Disc extends Shape { readonly tag: "disc" | "ring" = "disc"; radius = 1; }
    class Ring extends Disc { override readonly tag = "ring"; hole = 1; }`;
  testVariants(
    { prelude, findings: ["guard proved", "guard reachable Dot"] },
    {
      "instanceof, which a subclass passes": `
      function radius(s: Shape) { if (s instanceof Disc) return s.radius; throw new Error(); }
      radius(new <<Ring ~ Dot>>());`,
      "instanceof, which the base class does not pass": [
        `
      function hole(s: Shape) { if (s instanceof Ring) return s.hole; throw new Error(); }
      hole(new <<Ring ~ Disc>>());`,
        "guard proved",
        "guard reachable Disc",
      ],
      "a tag that a subclass overrides": [
        `
      function solid(s: Shape) { switch (s.tag) { case "dot": case "disc": return; default: throw new Error(); } }
      solid(new <<Disc ~ Ring>>());`,
        "switch proved",
        "switch reachable ring",
      ],
      typeof: [
        `
      function size(x: string | number | Shape) { switch (typeof x) { case "string": case "object": return; default: throw new Error(); } }
      size(new Dot()); size(<<"1" ~ Math.random() * 2>>);`,
        "switch proved",
        "switch reachable number",
      ],
    },
  );
});
