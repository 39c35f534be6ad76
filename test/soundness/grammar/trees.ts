// Recursion over nested unions, and the literal union inside them.

import { block, body, colour, constant, declaring, fn, given, list, result, rule, term, type Feature } from "./rule.ts";

// A write can make a tree cyclic, so each recursive call waits for the coin, which in the end always says no.
export const trees: Feature = {
  given: [rule`{ kind: "Many", items: ${list} }`, rule`{ kind: "Tint", colour: ${colour} }`],
  term: [
    rule`($x.kind === "Wrap" ? $x.inner : ${term})`,
    rule`($x.kind === "Pair" ? (coin() ? $x.left : $x.right) : ${term})`,
    rule`(($x.kind === "Wrap" ? { ...$x, inner: ${given} } : $x) as Term)`,
    rule`($x.kind === "Wrap" && $x.inner.kind === $K ? $x.inner : ${term})`,
  ],
  list: [rule`($x.kind === "Many" ? $x.items : ${list})`],
  colour: [rule`($x.kind === "Tint" ? $x.colour : ${colour})`],
  condition: [rule`(${colour} as Colour === $R)`, rule`($x.kind === "Wrap" && $x.inner.kind !== $K)`],
  statement: [
    declaring(rule`let $a = ${colour} as Colour;`, { colour: "$a" }, { statement: rule`$a = ${colour};` }),
    declaring(
      rule`function $f($t: Term): Term {
        switch ($t.kind) {
          case "Wrap": return coin() ? { kind: "Wrap", inner: $f($t.inner) } : { kind: $B };
          case "Pair": return coin() ? { kind: "Pair", left: $f($t.right), right: $f($t.left) } : { kind: $B };
          case "Many": return { kind: "Many", items: coin() ? $t.items.map($f) : [] };
          case $A: return ${result(given, { term: "$t" })};
          default: return $t;
        }
      }`,
      { fn: "$f" },
    ),
    declaring(
      rule`function $f($t: Term): Term { ${body(constant("$t"), { term: rule`(coin() ? $g(${given}) : $t)` })} }
        function $g($u: Term): Term { ${body(constant("$u"), { term: rule`(coin() ? $f(${given}) : $u)` })} }`,
      { fn: "$f" },
    ),
    declaring(
      rule`function $f($t: Term, $u: Term): Term { return coin() ? $f($u, ${result(given, constant("$t"))}) : $t; }`,
      { term: rule`$f(${given}, ${given})` },
    ),
    declaring(
      rule`function $f($t: Term): Term { switch ($t.kind) { case $A: case $B: throw failed($t.kind);\n default: return $t; } }`,
      { fn: "$f" },
    ),
    rule`switch ($x.kind) {
      case "Wrap": { const $a = $x.inner; ${block(constant("$a"))} break; }
      case "Pair": { const { left: $b, right: $c } = $x; ${block(constant("$b"), constant("$c"))} }
      case $A: { ${block()} break; }
      default: { ${block()} }
    }`,
    declaring(rule`let $a = ${given} as Term; while ($a.kind === "Wrap" && coin()) $a = $a.inner;`, { term: "$a" }),
    declaring(
      rule`const $a = ${fn}(${fn}({ kind: "Wrap", inner: { kind: "Wrap", inner: ${given} } }));`,
      constant("$a"),
    ),
  ],
};
