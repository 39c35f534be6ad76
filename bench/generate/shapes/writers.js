// Every function reads and writes the same state. Linking each writer to each reader makes it quadratic.

import { failure } from "../marks.js";
import { childrenOf } from "../program.js";
import { input, isPlanted, terms } from "../terms.js";

const state = `
export type Store = { focus: Term; draft: Term; history: Term[]; named: Map<string, Term> };

export const store: Store = { focus: zero(), draft: zero(), history: [], named: new Map() };

let latest: Term = zero();

export function remember(t: Term): void {
  latest = t;
}

export function recall(): Term {
  return latest;
}

function zero(): Term {
  return { kind: "Num", value: 0 };
}
`;

/** How to read and write each place that never holds a `Sugar`. Only `store.draft` does. */
const places = [
  { read: "store.focus", write: (/** @type {string} */ value) => `store.focus = ${value}` },
  { read: "recall()", write: (/** @type {string} */ value) => `remember(${value})` },
  {
    read: "store.history.pop() ?? store.focus",
    write: (/** @type {string} */ value) => `store.history.push(${value})`,
  },
  {
    read: 'store.named.get("it") ?? recall()',
    write: (/** @type {string} */ value) => `store.named.set("it", ${value})`,
  },
];

/** @type {import("../program.js").Shape} */
export const writers = {
  name: "writers",
  functionsPerUnit: 1,
  shared: terms + state,
  main: (refer) => `store.focus = ${input};\n${refer(0)}();`,
  unit(index, units, refer) {
    const [source, target] = [index, Math.floor(index / places.length)].map((turn) => places[turn % places.length]);
    const others = childrenOf(index, units).map((child) => ` ${refer(child)}();`);
    return `export function ${refer(index)}(): void {
  const t = ${isPlanted(index) ? "store.draft" : source?.read};
  switch (t.kind) {
    case "Num": case "Neg": ${target?.write('{ kind: "Add", left: t, right: t }')}; break;
    case "Add": ${index % 10 === 0 ? 'store.draft = { kind: "Sugar", arg: t }' : target?.write("t.left")}; break;
    default: ${failure(isPlanted(index) && "Sugar")}
  }
 ${others.join("")}
}`;
  },
};
