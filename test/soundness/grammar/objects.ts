// Records: building and reading them, and each way of writing to one through an alias.

import {
  body,
  box,
  boxNamed,
  colour,
  condition,
  constant,
  declaring,
  effects,
  given,
  maybe,
  place,
  result,
  rule,
  site,
  statement,
  table,
  term,
  variable,
  type Feature,
} from "./rule.ts";

export const records: Feature = {
  box: [
    rule`({ item: ${given}, spare: ${given} } as Box)`,
    rule`({ item: ${given}, spare: ${given}, extra: ${given} } as Box)`,
    rule`({ ...${box}, item: ${given} } as Box)`,
    rule`({ extra: ${given}, ...${box} } as Box)`,
    rule`(${condition} ? ${box} : ${box})`,
  ],
  term: [
    rule`${box}.item`,
    rule`${box}.spare`,
    rule`${box}[coin() ? "item" : "spare"]`,
    rule`(${maybe} ?? ${term})`,
    rule`(${maybe} || ${term})`,
    rule`({ ...${term}, kind: $A } as Term)`,
    rule`({ ...${term} } as Term)`,
  ],
  maybe: [
    rule`${box}.extra`,
    rule`(${condition} ? ${box} : undefined)?.item`,
    rule`(${condition} ? ${term} : undefined)`,
  ],
  condition: [rule`(${box}.extra?.kind === $K)`],
  statement: [
    declaring(rule`const $b: Box = { item: ${given}, spare: ${given} };`, boxNamed("$b")),
    declaring(rule`const $b = ${box};`, boxNamed("$b")),
    declaring(rule`const $a = ${maybe};`, { maybe: "($a as Term | undefined)" }),
    declaring(rule`const { item: $a, extra: $b = ${term} } = ${box};`, constant("$a"), { term: "$b" }),
    declaring(rule`const { item: $a, ...$r } = ${box};`, constant("$a"), constant("$r.spare")),
    declaring(rule`const [$a, $b]: [Term, Term] = [${given}, ${given}];`, { term: "$a" }, { term: "$b" }),
    declaring(rule`const $o = { nested: { box: ${box} } };`, boxNamed("$o.nested.box")),
    declaring(rule`function $f($b: Box): Term { ${body(boxNamed("$b"))} }`, { term: rule`$f(${box})` }),
    declaring(rule`function $f($a: Term): Box { return ${result(box, constant("$a"))}; }`, { box: rule`$f(${given})` }),
    declaring(
      rule`function $f({ item: $a, extra: $b = ${result(term)} }: Box): Term { ${body(variable("$a"), { term: "$b" })} }`,
      { term: rule`$f(${box})` },
    ),
  ],
};

export const writes: Feature = {
  place: [rule`${box}.item`, rule`${box}.spare`, rule`${box}["item"]`],
  term: [rule`${box}.item`, rule`(${box}.extra ??= ${given})`],
  box: [rule`(Object.assign(${box}, { spare: ${term} }) as Box)`],
  statement: [
    declaring(rule`const $b: Box = { item: ${given}, spare: ${given}, extra: ${given} };`, boxNamed("$b"), {
      maybe: "$b.extra",
    }),
    declaring(rule`let $b = ${box};`, boxNamed("$b"), { statement: rule`$b = ${box};` }),
    declaring(rule`function $f($b: Box, $c: Box): void { ${effects(boxNamed("$b"), boxNamed("$c"))} }`, {
      statement: rule`$f(${box}, ${box});`,
    }),
    rule`${box}.item = ${given};`,
    rule`${box}.extra = ${maybe};`,
    rule`delete ${box}.extra;`,
    rule`{ const $k: "item" | "spare" = coin() ? "item" : "spare"; ${box}[$k] = ${given}; }`,
    rule`Object.assign(${box}, { item: ${term} });`,
    rule`Object.assign(${box}, ${box});`,
    rule`{ const $w: { item: Term } = ${box}; $w.item = ${given}; }`,
    rule`(<T extends { item: Term }>($w: T, $a: Term) => { $w.item = $a; })(${box}, ${given});`,
    rule`(<T, K extends keyof T>($w: T, $k: K, $a: T[K]) => { $w[$k] = $a; })(${box}, "item", ${given});`,
    rule`[${place}, ${place}] = [${term}, ${term}];`,
    rule`({ item: ${place} } = ${box});`,
    rule`if ($x.kind === "Wrap") $x.inner = ${given};`,
    rule`if ($x.kind === "Pair") $x.left = ${given};`,
    rule`if ($x.kind === "Many") $x.items.push(${given});`,
    rule`if ($x.kind === "Tint") $x.colour = ${colour};`,
    rule`{ const $b = ${box}; const $k = $b.item.kind; ${statement} if ($k === $A) { const $a = $b.item as Term; ${site("$a")} } }`,
  ],
};

export const tagWrites: Feature = {
  statement: [
    rule`(${term} as Term).kind = $A;`,
    rule`{ const $a = ${term} as Term; if ($a.kind === $A) ($a as Term).kind = $B; }`,
    rule`{ const $w: { kind: Term["kind"] } = ${term}; $w.kind = coin() ? $A : $B; }`,
    rule`Object.assign(${term}, { kind: $A as Term["kind"] });`,
    declaring(rule`function $f($a: Term): Term { $a.kind = $A; return $a; }`, { fn: "$f" }),
  ],
};

export const accessors: Feature = {
  box: [
    rule`({ spare: ${given}, get item(): Term { ${body()} }, set item($a: Term) { ${effects(constant("$a"))} } } as Box)`,
    rule`({ spare: ${given}, get item(): Term { return this.spare; }, set item($a: Term) { this.spare = $a; } } as Box)`,
  ],
  term: [rule`${box}.item`],
  statement: [declaring(rule`const $b = ${box};`, boxNamed("$b")), rule`${box}.item = ${given};`],
};

export const tables: Feature = {
  table: [
    rule`({ p: ${given}, q: ${given} } as Record<string, Term>)`,
    rule`({ ...${table}, [coin() ? "p" : "q"]: ${term} } as Record<string, Term>)`,
    rule`Object.fromEntries<Term>(Object.entries(${table}).map(([$k, $a]): [string, Term] => [$k, ${result(given, constant("$a"))}]))`,
  ],
  maybe: [rule`(${table}.p as Term | undefined)`, rule`(${table}[coin() ? "p" : "q"] as Term | undefined)`],
  term: [rule`(${table}.p ?? ${term})`],
  list: [rule`Object.values(${table})`],
  statement: [
    declaring(rule`const $t = ${table};`, { table: "$t" }),
    rule`${table}.p = ${given};`,
    rule`${table}[coin() ? "p" : "q"] = ${given};`,
    rule`delete ${table}.p;`,
    rule`{ const $t = ${table}, $u = ${table}; for (const $k in $t) $u[$k] = $t[$k]; }`,
  ],
};
