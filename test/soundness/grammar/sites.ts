// The sites. Each calls `failed` or `fail` just if it fails, and ends its line; the line's number is filled in later.

import { given, it, rule, site, type Feature, type Rule, type Sort } from "./rule.ts";

/** Most failures are caught on the spot, so that one run tries many sites. */
export const sites: Feature = {
  site: [
    rule`try { switch ($x.kind) { case $A: break; default: throw failed($x.kind);\n } } catch {}`,
    rule`try { switch ($x.kind) { $cases break; default: throw failed($x.kind);\n } } catch {}`,
    rule`try { switch ($x.kind) { $cases fail($x.kind);\n } } catch {}`,
    rule`try { const { kind: $a } = $x; switch ($a) { $cases break; default: fail($a);\n } } catch {}`,
    rule`try { if ($x.kind === $A || $x.kind === $B) throw failed($x.kind);\n } catch {}`,
    rule`try { if ($x.kind === "Wrap" && $x.inner.kind !== $A) throw failed($x.inner.kind);\n } catch {}`,
    rule`try { if ($x.kind === "Tint" && $x.colour !== $R) throw failed($x.colour);\n } catch {}`,
    rule`if (coin()) { switch ($x.kind) { $cases break; default: throw failed($x.kind);\n } }`,
    rule`{ if ($x.kind !== $A && $x.kind !== $B) failed($x.kind); void ($x as Extract<Term, { kind: $A | $B }>);\n }`,
    rule`{ function $f($c: boolean): asserts $c { if (!$c) throw new Error(); }\n
      try { if ($x.kind === $A) failed($A); $f($x.kind !== $A);\n } catch {} }`,
    rule`{ const $f = ($a: Term): void => {
      try { switch ($a.kind) { case "Wrap": case "Pair": case "Many": case $A: break; default: throw failed($a.kind);\n } } catch {}
      if (!coin()) return;
      if ($a.kind === "Wrap") $f($a.inner);
      else if ($a.kind === "Pair") $f(coin() ? $a.left : $a.right);
      else if ($a.kind === "Many") $a.items.forEach($f);
    }; $f($x); }`,
  ],
};

const ofTerm = rule`{ const $a = ${it} as Term; ${site("$a")} }`;
const ofElements = rule`for (const $a of [...${it}]) { ${site("$a")} }`;

/** At the end of a block, each thing that it declared is used, and what comes out of it is taken to a site. */
export const observers: Partial<Record<Sort, Rule>> = {
  term: ofTerm,
  list: ofElements,
  set: ofElements,
  sequence: ofElements,
  maybe: rule`{ const $a = ${it} as Term | undefined; if ($a === undefined) failed("undefined"); void $a!;\n
    if ($a) { ${site("$a")} } }`,
  colour: rule`try { const $a = ${it} as Colour; switch ($a) { case $R: break; default: throw failed($a);\n } } catch {}`,
  box: rule`{ const $b = ${it}; const $a = (coin() ? $b.item : $b.spare) as Term; ${site("$a")} }`,
  map: rule`for (const $a of [...${it}.values()]) { ${site("$a")} }`,
  table: rule`for (const $a of Object.values(${it})) { ${site("$a")} }`,
  promise: rule`${it}.then(($a) => { ${site("$a")} }).catch(() => {});`,
  fn: rule`{ const $a = ${it}(${given}) as Term; ${site("$a")} }`,
  predicate: rule`{ const $a = ${given} as Term; if (${it}($a) === coin()) { const $b = $a as Term; ${site("$b")} } }`,
  service: rule`{ const $s = ${it}; const $a = $s.run(${given}); ${site("$a")} const $b = $s.state as Term; ${site("$b")} }`,
};
