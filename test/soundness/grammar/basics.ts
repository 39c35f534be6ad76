// What every program may use: constructors, variables, branches and plain functions.

import {
  block,
  body,
  colour,
  condition,
  constant,
  declaring,
  fn,
  given,
  jump,
  place,
  result,
  rule,
  site,
  statement,
  suspension,
  term,
  variable,
  type Feature,
} from "./rule.ts";

export const basics: Feature = {
  given: [
    rule`{ kind: $A }`,
    rule`{ kind: "Wrap", inner: ${given} }`,
    rule`{ kind: "Pair", left: ${given}, right: ${given} }`,
    ...Array.from({ length: 5 }, () => rule`${term}`),
  ],
  term: [
    rule`(${given} as Term)`,
    rule`(${condition} ? ${term} : ${term})`,
    rule`${fn}(${given})`,
    rule`${suspension}`,
  ],
  colour: [rule`(${condition} ? ${colour} : ${colour})`],
  condition: [rule`coin()`, rule`($x.kind === $K)`, rule`($x.kind !== $K)`],
  fn: [
    rule`(($a: Term): Term => (${result(given, constant("$a"))}))`,
    rule`(($a: Term): Term => { ${body(variable("$a"))} })`,
  ],
  statement: [
    declaring(rule`const $a: Term = ${given};`, { term: "$a" }),
    declaring(rule`const $a = ${given} as Term;`, constant("$a")),
    declaring(rule`let $a: Term = ${given};`, { term: "$a", place: "$a" }),
    declaring(rule`let $a = ${given} as Term;`, variable("$a")),
    declaring(rule`function $f($a: Term): Term { ${body(variable("$a"))} }`, { fn: "$f" }),
    rule`${place} = ${given};`,
    rule`if (${condition}) { ${block()} }`,
    rule`if (${condition}) { ${block()} } else { ${block()} }`,
    rule`if (${condition}) { ${jump} }`,
    rule`{ const $a = ${term} as Term; ${site("$a")} }`,
    // What the test showed may or may not outlive the statement.
    rule`if ($x.kind === $A) { ${statement} { const $a = $x as Term; ${site("$a")} } }`,
  ],
};
