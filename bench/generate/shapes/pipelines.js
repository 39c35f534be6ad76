// Stages joined by shared combinators. A proof must keep each use of `compose`, `map` and `filter` apart from the rest.

import { failure } from "../marks.js";
import { childrenOf } from "../program.js";
import { input, terms } from "../terms.js";

const combinators = `
export function compose<A, B, C>(first: (a: A) => B, second: (b: B) => C): (a: A) => C {
  return (a) => second(first(a));
}

export function twice<A>(step: (a: A) => A, start: A): A {
  return step(step(start));
}

export function isLeaf(t: Term): boolean {
  return t.kind === "Num";
}
`;

/** @type {import("../program.js").Shape} */
export const pipelines = {
  name: "pipelines",
  functionsPerUnit: 5,
  shared: terms + combinators,
  main: (refer) => `${refer(0)}([${input}]);`,
  unit(index, units, refer) {
    const isPlanted = index % 50 === 25;
    const stages = isPlanted ? `strip${index}, wrap${index}` : `wrap${index}, strip${index}`;
    const others = childrenOf(index, units).map((child) => ` + ${refer(child)}(ts)`);
    return `function wrap${index}(t: Term): Term {
  return t.kind === "Add" ? { kind: "Sugar", arg: t } : t;
}
function strip${index}(t: Term): Term {
  return t.kind === "Sugar" ? { kind: "Neg", arg: t.arg } : t;
}
function weigh${index}(t: Term): number {
  switch (t.kind) {
    case "Num": case "Neg": case "Add": return ${index};
    default: ${failure(isPlanted && "Sugar")}
  }
}
export function ${refer(index)}(ts: Term[]): number {
  const staged = ts.map(compose(${stages}));
  const leaves = staged.filter(isLeaf).length + weigh${index}(twice(strip${index}, parse(ts.length)));
  return staged.map(weigh${index}).reduce((sum, weight) => sum + weight, leaves)${others.join("")};
}`;
  },
};
