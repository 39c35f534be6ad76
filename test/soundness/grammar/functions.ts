// Functions as values, predicates, and values that pass through code or types that the checker cannot see into.

import {
  block,
  body,
  box,
  condition,
  constant,
  declaring,
  effects,
  fn,
  given,
  list,
  maybe,
  predicate,
  result,
  rule,
  site,
  statement,
  term,
  variable,
  type Feature,
} from "./rule.ts";

// A stored function may come to call itself, so a call through a slot waits for the coin.
export const closures: Feature = {
  fn: [
    rule`(${condition} ? ${fn} : ${fn})`,
    rule`(function ($a: Term): Term { ${body(variable("$a"))} })`,
    rule`(($a: Term) => ($b: Term): Term => { ${body(variable("$a"), constant("$b"))} })(${given})`,
    rule`(($a: Term, $b: Term): Term => (${result(given, constant("$a"), constant("$b"))})).bind(undefined, ${given})`,
    rule`(function (this: Box, $a: Term): Term { const $b = this.item; this.item = $a; return $b; }).bind(${box})`,
  ],
  term: [
    rule`${fn}.call(undefined, ${given})`,
    rule`${fn}.apply(undefined, [${given}])`,
    rule`${fn}(...([${given}] as [Term]))`,
    rule`((): Term => { ${body()} })()`,
    rule`(function (this: Box): Term { return this.item; }).call(${box})`,
  ],
  maybe: [rule`(${condition} ? ${fn} : undefined)?.(${given})`],
  statement: [
    declaring(rule`const $f = ${fn};`, { fn: "$f" }),
    declaring(
      rule`let $f: (t: Term) => Term = ${fn};`,
      { term: rule`(coin() ? $f(${given}) : ${term})` },
      { statement: rule`$f = ${fn};` },
    ),
    declaring(rule`const $f = (): void => { ${effects()} };`, { statement: "$f();" }),
    declaring(rule`function $f($g: (t: Term) => Term, $a: Term): Term { ${body({ fn: "$g" }, variable("$a"))} }`, {
      term: rule`$f(${fn}, ${given})`,
    }),
    declaring(rule`const $c = <A, B, C>($f: (a: A) => B, $g: (b: B) => C) => ($a: A) => $g($f($a));`, {
      fn: rule`$c<Term, Term, Term>(${fn}, ${fn})`,
    }),
    declaring(
      rule`function $f($a: Term = ${result(given)}): Term { ${body(variable("$a"))} }`,
      { term: "$f()" },
      { term: rule`$f(${maybe})` },
    ),
    declaring(
      rule`function $m($a: Term) { return { get: () => $a, put($b: Term) { $a = $b; } }; } const $c = $m(${given});`,
      { term: "$c.get()" },
      { statement: rule`$c.put(${given});` },
    ),
  ],
};

export const handlers: Feature = {
  statement: [
    declaring(
      rule`const $h: Partial<Record<Term["kind"], (t: Term) => Term>> = { $A: ${fn}, $B: ${fn} };
        const $f = ($a: Term): Term => (coin() ? $h[$a.kind]?.($a) : undefined) ?? $a;`,
      { fn: "$f" },
      { statement: rule`$h[$C] = ${fn};` },
    ),
    declaring(rule`const $h = { p: ${fn}, q($a: Term): Term { ${body(constant("$a"))} } };`, {
      term: rule`$h[coin() ? "p" : "q"](${given})`,
    }),
    declaring(
      rule`const $h: ((t: Term) => Term)[] = [${fn}];`,
      { list: rule`$h.map(($f): Term => (coin() ? $f(${result(given)}) : { kind: $A }))` },
      { statement: rule`$h.push(${fn});` },
    ),
    declaring(
      rule`const $h = new Map<string, (t: Term) => Term>([["p", ${fn}]]);`,
      { term: rule`((coin() ? $h.get("p")?.(${given}) : undefined) ?? ${term})` },
      { statement: rule`$h.set("p", ${fn});` },
    ),
  ],
};

export const predicates: Feature = {
  predicate: [
    rule`(($a: Term) => $a.kind !== $K)`,
    rule`(($a: Term): boolean => ${result(condition, constant("$a"))})`,
    rule`(($a: Term): boolean => { const $c = $a.kind === $A; ${effects(variable("$a"))} return $c; })`,
  ],
  condition: [rule`${predicate}($x)`, rule`($x.kind === $y.kind)`, rule`($x.kind !== $y.kind)`, rule`($x === $y)`],
  list: [rule`(${list}.filter(${predicate}) as Term[])`],
  statement: [
    declaring(
      rule`function $p($a: Term): $a is Extract<Term, { kind: $A | $B }> { return $a.kind === $A || $a.kind === $B; }`,
      {
        predicate: "$p",
      },
    ),
    // Two liars.
    declaring(rule`function $p($a: Term): $a is Extract<Term, { kind: $A }> { return $a.kind !== $B; }`, {
      predicate: "$p",
    }),
    declaring(rule`function $p($a: Term): $a is Extract<Term, { kind: $A }> { return $a.kind === $A && coin(); }`, {
      predicate: "$p",
    }),
    declaring(rule`const $p = ${predicate};`, { predicate: "$p" }),
    rule`{ const $a = ${given} as Term; if (${predicate}($a)) { ${block({ term: "$a" })} const $b = $a as Term; ${site("$b")} }
      else { const $c = $a as Term; ${site("$c")} } }`,
    rule`{ const $a = ${given} as Term, $b = ${given} as Term;
      if ($a.kind === $b.kind && $a.kind !== $K) { ${statement} const $c = $b as Term; ${site("$c")} } }`,
    rule`{ const $c = $x.kind === $K; ${statement} if ($c) { const $a = $x as Term; ${site("$a")} } }`,
    rule`{ const $l = ${list}; if ($l.every(${predicate})) { ${statement} for (const $a of $l as Term[]) { ${site("$a")} } } }`,
  ],
};

export const disguises: Feature = {
  term: [
    rule`(${term} as unknown as Term)`,
    rule`((${box} as any).item as Term)`,
    rule`((${fn} as any)(${term}) as Term)`,
    rule`(${given} satisfies Term as Term)`,
    rule`structuredClone(${term})`,
    rule`Object.freeze({ held: ${term} }).held`,
    rule`(JSON.parse(JSON.stringify(${term})) as Term)`,
    rule`library<Term, Term>(${fn}, ${given})`,
  ],
  box: [rule`(<T,>($a: T): T => $a)(${box})`, rule`structuredClone(${box})`],
  statement: [
    rule`(${box} as any).item = ${term};`,
    rule`void String({ toString() { ${effects()} return ""; } });`,
    rule`void ("" + { valueOf() { ${effects()} return 0; } });`,
  ],
};
