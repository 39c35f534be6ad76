// One recursive component as large as the program, so that no order of callees before callers exists.

import { failure } from "../marks.js";
import { input, isPlanted, leafFor, terms } from "../terms.js";

/** @type {import("../program.js").Shape} */
export const cycle = {
  name: "cycle",
  functionsPerUnit: 1,
  shared: terms,
  main: (refer) => `${refer(0)}(${input});`,
  unit(index, units, refer) {
    const following = (index + 1) % units;
    const [next, far] = [refer(following), refer((7 * index + 3) % units)];
    return `export function ${refer(index)}(t: Term): Term {
  switch (t.kind) {
    case "Num": return Math.random() < 0.5 ? t : ${next}(${leafFor(following)});
    case "Neg": return { kind: "Neg", arg: ${far}(${next}(t.arg)) };
    case "Add": return { kind: "Add", left: ${next}(t.left), right: ${far}(t.right) };
    default: ${failure(isPlanted(index) && "Sugar")}
  }
}`;
  },
};
