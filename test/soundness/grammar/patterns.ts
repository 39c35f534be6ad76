// ts-pattern chains, both as sites and as ways for a value to travel.

import { body, box, constant, given, list, predicate, result, rule, term, type Feature } from "./rule.ts";

export const patterns: Feature = {
  site: [
    rule`try { match($x).with({ kind: $A }, { kind: $B }, () => 0).otherwise(() => { throw failed($x.kind); });\n } catch {}`,
    rule`try { if ($x.kind === $A) failed($A); match($x).with({ kind: P.not($A) }, () => 0).run();\n } catch {}`,
  ],
  term: [
    rule`match<Term, Term>(${given})
      .with({ kind: P.union($A, $B) }, ($a) => (${result(given, { term: "$a" })}))
      .with({ kind: "Wrap", inner: P.select() }, ($b) => (${result(given, constant("$b"))}))
      .otherwise(($c) => $c)`,
    rule`match<Term, Term>(${given})
      .with({ kind: "Pair", left: P.select("l"), right: { kind: $A } }, ({ l: $a }) => $a)
      .when(${predicate}, ($b: Term): Term => { ${body(constant("$b"))} })
      .otherwise(($c) => $c)`,
    rule`match<[Term, Term], Term>([${term}, ${term}])
      .with([{ kind: $A }, P._], ([, $a]) => $a)
      .with([P.select(), P.not({ kind: $B })], ($b) => $b)
      .otherwise(() => (${result(given)}))`,
    rule`match<Box, Term>(${box})
      .with({ extra: P.optional({ kind: $A }) }, ($b) => $b.item)
      .otherwise(($c) => $c.extra ?? $c.spare)`,
    rule`match<Term[], Term>(${list})
      .with([P.select(), ...P.array()], ($a) => $a)
      .otherwise(() => (${result(given)}))`,
  ],
};
