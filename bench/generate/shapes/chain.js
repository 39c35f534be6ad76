// One call chain as deep as the program. Summaries that inherit their callees' sites make it quadratic.

import { failure } from "../marks.js";
import { input, isPlanted, leafFor, terms } from "../terms.js";

/** @type {import("../program.js").Shape} */
export const chain = {
  name: "chain",
  functionsPerUnit: 1,
  shared: terms,
  main: (refer) => `${refer(0)}(${input});`,
  unit(index, units, refer) {
    if (index === units - 1) return last(refer(index));
    const next = refer(index + 1);
    return `export function ${refer(index)}(t: Term): number {
  switch (t.kind) {
    case "Num": return ${next}(${leafFor(index + 1)});
    case "Neg": case "Add": return ${next}(t) + 1;
    default: ${failure(isPlanted(index) && "Sugar")}
  }
}`;
  },
};

/** @param {string} name */
function last(name) {
  return `export function ${name}(t: Term): number {
  switch (t.kind) {
    case "Num": case "Neg": return 0;
    default: ${failure("Add")}
  }
}`;
}
