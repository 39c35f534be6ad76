// A shallow call graph in which functions have many callers. Analysing a callee once for each call makes it explode.

import { failure } from "../marks.js";
import { childrenOf } from "../program.js";
import { input, isPlanted, leafFor, terms } from "../terms.js";

/** The last twentieth of the units are helpers, which the others call at scattered places. */
const helperShare = 1 / 20;
const strides = [7919, 104729, 1299709];

/** @type {import("../program.js").Shape} */
export const wide = {
  name: "wide",
  functionsPerUnit: 1,
  shared: terms,
  main: (refer) => `${refer(0)}(${input});`,
  unit(index, units, refer) {
    const helpers = Math.ceil(units * helperShare);
    const scattered = index < units - helpers ? strides.map((stride) => units - 1 - ((index * stride) % helpers)) : [];
    const onLeaf = childrenOf(index, units).map((child) => `${refer(child)}(${leafFor(child)})`);
    const onSum = scattered.map((helper, side) => `${refer(helper)}(t.${side % 2 ? "left" : "right"})`);
    return `export function ${refer(index)}(t: Term): number {
  switch (t.kind) {
    case "Num": return ${sum(onLeaf)};
    case "Neg": return ${refer(units - 1)}(t.arg);
    case "Add": return ${sum([...childrenOf(index, units).map((child) => `${refer(child)}(t.left)`), ...onSum])};
    default: ${failure(isPlanted(index) && "Sugar")}
  }
}`;
  },
};

/** @param {string[]} operands */
function sum(operands) {
  return operands.join(" + ") || "0";
}
