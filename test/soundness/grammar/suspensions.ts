// Async functions and generators, which let other code run in the middle of their own.

import {
  block,
  body,
  constant,
  declaring,
  effects,
  fn,
  given,
  inAsync,
  promise,
  result,
  rule,
  sequence,
  site,
  term,
  variable,
  type Bindings,
  type Feature,
} from "./rule.ts";

// Every promise gets a handler, since a rejection without one would end the test's own process.
export const promises: Feature = {
  promise: [
    rule`Promise.resolve<Term>(${given})`,
    rule`new Promise<Term>(($r) => $r(${result(given)}))`,
    rule`(async (): Promise<Term> => { ${body(inAsync)} })()`,
    rule`${promise}.then<Term, never>(${fn})`,
    rule`${promise}.then<Term, never>(($a) => ${result(promise, constant("$a"))})`,
    rule`${promise}.finally(() => { ${effects()} })`,
    rule`Promise.reject<Term>(new Error()).catch((): Term => (${result(given)}))`,
    rule`Promise.all([Promise.resolve(${term}), ${promise}]).then<Term, never>(([$a, $b]): Term => (coin() ? $a : $b))`,
    rule`Promise.race<Term>([${term}, ${promise}])`,
  ],
  statement: [
    declaring(rule`const $p = ${promise}; $p.catch(() => {});`, { promise: "$p" }),
    declaring(rule`async function $f($a: Term): Promise<Term> { ${body(variable("$a"), inAsync)} }`, {
      promise: rule`$f(${given})`,
    }),
    declaring(
      rule`let $r = (_: Term): void => {}; const $p = new Promise<Term>(($s) => { $r = $s; });`,
      { promise: "$p" },
      { statement: rule`$r(${given});` },
    ),
    rule`(async () => { ${effects(inAsync)} })().catch(() => {});`,
    rule`(async () => { if ($x.kind === $A) { await null; const $a = $x as Term; ${site("$a")} } })().catch(() => {});`,
    rule`(async () => { for await (const $a of (async function* (): AsyncGenerator<Term> { yield ${result(given, inAsync)}; })())
      { ${effects(constant("$a"), inAsync)} } })().catch(() => {});`,
  ],
};

const inGenerator: Bindings = { suspension: rule`((yield ${given}) ?? ${term})` };

export const generators: Feature = {
  sequence: [
    rule`(function* (): Generator<Term> { yield* ${result(sequence)}; yield ${result(given)}; })()`,
    rule`({ *[Symbol.iterator](): Generator<Term> { yield ${result(given)}; } })`,
  ],
  statement: [
    declaring(
      rule`function* $g($a: Term): Generator<Term, Term, Term | undefined> { yield $a; ${body(variable("$a"), inGenerator)} }`,
      { sequence: rule`$g(${given})` },
    ),
    declaring(
      rule`function* $g(): Generator<Term, Term, Term> { const $a = yield ${result(given)}; ${body(constant("$a"), inGenerator)} }
        const $i = $g(); $i.next();`,
      { term: rule`($i.next(${given}).value ?? ${term})` },
      { term: rule`($i.return(${given}).value ?? ${term})` },
    ),
    rule`for (const $a of ${sequence}) { if (!coin()) break; ${block(constant("$a"))} }`,
  ],
};
