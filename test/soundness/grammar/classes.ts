// Classes, overriding, and objects that implement an interface without saying so.

import {
  body,
  boxNamed,
  condition,
  constant,
  declaring,
  effects,
  fn,
  given,
  result,
  rule,
  service,
  term,
  variable,
  type Feature,
} from "./rule.ts";

export const classes: Feature = {
  service: [
    rule`({ state: ${given}, run($a: Term): Term { const $s: Service = this; ${body(constant("$a"), variable("$s.state"))} } } as Service)`,
    rule`({ state: ${given}, run: ${fn} } as Service)`,
    rule`((${condition} ? ${service} : ${service}) as Service)`,
  ],
  term: [rule`${service}.run(${given})`, rule`${service}.state`],
  place: [rule`${service}.state`],
  statement: [
    declaring(rule`const $s: Service = ${service};`, { service: "$s", path: "$s.state" }),
    declaring(rule`const $s = ${service}; const $f = $s.run.bind($s);`, { service: "$s" }, { fn: "$f" }),
    declaring(rule`function $f($s: Service): Term { ${body({ service: "$s" })} }`, { term: rule`$f(${service})` }),
    declaring(
      rule`class $c { constructor(public state: Term) {}
        run($a: Term): Term { const $s = this; ${body(constant("$a"), variable("$s.state"))} } }`,
      { service: rule`new $c(${given})` },
    ),
    declaring(
      rule`class $c implements Service { #$h: Term = ${result(given)};
        get state(): Term { return this.#$h; }
        set state($b: Term) { this.#$h = ${result(given, constant("$b"))}; }
        run = ($a: Term): Term => { const $s = this; ${body(constant("$a"), variable("$s.#$h"))} }; }`,
      { service: "new $c()" },
    ),
    declaring(
      rule`class $c { state: Term = ${result(given)};
          run($a: Term): Term { this.state = this.step($a); return this.state; }
          protected step($a: Term): Term { ${body(constant("$a"))} } }
        class $d extends $c {
          protected override step($a: Term): Term { const $b = super.step(${result(given, constant("$a"))}); ${body(constant("$b"))} } }`,
      { service: "new $c()" },
      { service: "new $d()" },
    ),
    declaring(
      rule`abstract class $c { state: Term;
          constructor($a: Term) { this.state = this.run($a); }
          abstract run(t: Term): Term; }
        class $d extends $c { run($a: Term): Term { ${body(constant("$a"))} } }
        class $e extends $c { override state: Term = ${result(given)};
          constructor() { super(${result(given)}); }
          run($a: Term): Term { return $a; } }`,
      { service: rule`new $d(${given})` },
      { service: "new $e()" },
    ),
    declaring(
      rule`class $c { static held: Term = ${result(given)};
        static { ${effects()} }
        static swap($a: Term): Term { const $b = this.held; this.held = $a; return $b; } }`,
      variable("$c.held"),
      { term: rule`$c.swap(${given})` },
    ),
    declaring(
      rule`class $c<T> { private readonly items: T[] = [];
        put($a: T): this { this.items.push($a); return this; }
        take($a: T): T { return this.items.shift() ?? $a; } }
        const $q = new $c<Term>();`,
      { term: rule`$q.take(${given})` },
      { statement: rule`$q.put(${given}).put(${given});` },
    ),
    declaring(
      rule`class $c { spare: Term = ${result(given)}; constructor(public item: Term) {} } const $b: Box = new $c(${given});`,
      boxNamed("$b"),
    ),
    rule`{ class $c { left = ${result(term)}; } class $d { right = ${result(term)}; }
      const $a = ((): $c | $d => (${result(condition)} ? new $c() : new $d()))();
      try { if ($a instanceof $d) throw failed("$d");\n } catch {} }`,
  ],
};
