// Loops, jumps and exceptions.

import {
  block,
  condition,
  constant,
  declaring,
  effects,
  given,
  place,
  rule,
  sequence,
  term,
  variable,
  type Bindings,
  type Feature,
} from "./rule.ts";

const inLoop: Bindings[] = [{ jump: "break;" }, { jump: "continue;" }];
const inTry: Bindings = { jump: "throw new Error();" };

export const loops: Feature = {
  statement: [
    rule`while (coin()) { ${block(...inLoop)} }`,
    rule`do { ${block(...inLoop)} } while (coin());`,
    rule`for (let $a = ${given} as Term; coin(); $a = ${term}) { ${block(variable("$a"), ...inLoop)} }`,
    rule`for (let $i = 0; $i < 3; $i++) { ${block(...inLoop)} }`,
    rule`for (const $a of ${sequence}) { if (!coin()) break; ${block(constant("$a"), ...inLoop)} }`,
    rule`$l: while (coin()) { while (coin()) { ${block({ jump: "break $l;" }, { jump: "continue $l;" })} } ${block()} }`,
    rule`$l: { ${block({ jump: "break $l;" })} }`,
    // The value takes two rounds to arrive.
    declaring(
      rule`let $a = ${given} as Term, $b = $a as Term; while (coin()) { $a = $b; ${block(constant("$a"), ...inLoop)} $b = ${given}; }`,
      variable("$a"),
    ),
  ],
};

export const exceptions: Feature = {
  condition: [rule`(${condition} && ${condition})`, rule`(${condition} || ${condition})`, rule`(!${condition})`],
  term: [rule`(${place} = ${term})`],
  statement: [
    rule`try { ${block(inTry)} } catch { ${block()} }`,
    rule`try { ${block()} } finally { ${block()} }`,
    rule`try { ${block(inTry)} } catch { ${block()} } finally { ${block()} }`,
    rule`try { (() => { ${effects(inTry)} })(); ${block()} } catch { ${block()} }`,
    declaring(
      rule`let $a = ${given} as Term; try { $a = ${given}; if (coin()) throw new Error(); ${block(inTry)} $a = ${given}; } catch {}`,
      variable("$a"),
    ),
    rule`{ class $e extends Error { constructor(readonly payload: Term) { super(); } }
      try { ${block({ jump: rule`throw new $e(${given});` })} if (coin()) throw new $e(${given}); }
      catch ($c) { if ($c instanceof $e) { const $a = $c.payload; ${block(constant("$a"))} } } }`,
  ],
};
