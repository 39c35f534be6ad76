// Rewriting passes over unions of many constructors, where the sets no longer fit in a machine word.

import { failure } from "../marks.js";
import { childrenOf, range } from "../program.js";

const widths = [10, 500, 50, 200, 100];
const passes = 18;

/** @type {import("../program.js").Shape} */
export const unions = {
  name: "unions",
  functionsPerUnit: passes + 2,
  shared: widths.map(family).join("\n"),
  main: (refer) => `${refer(0)}(Math.floor(Math.random() * 1000));`,
  unit(index, units, refer) {
    const width = /** @type {number} */ (widths[index % widths.length]);
    const isPlanted = index % 12 === 6;
    const rewritten = range(passes).reduce((value, step) => `pass${index}_${step}(${value})`, `make${width}(seed)`);
    const others = childrenOf(index, units).map((child) => ` + ${refer(child)}(seed)`);
    return [
      // The first pass removes the constructor that the match leaves out. A bug is a later pass that brings it back.
      pass(`pass${index}_0`, width, width - 1, 0),
      ...range(passes - 1).map((step) => {
        const from = (index + step) % (width - 1);
        const to = isPlanted && step === passes - 2 ? width - 1 : (from + 1) % (width - 1);
        return pass(`pass${index}_${step + 1}`, width, from, to);
      }),
      match(`match${index}`, width, isPlanted),
      `export function ${refer(index)}(seed: number): number {
  return match${index}(${rewritten})${others.join("")};
}`,
    ].join("\n");
  },
};

/** @param {number} width */
function family(width) {
  const alternatives = range(width).map((tag) => `  | { op: "U${width}_${tag}"; size: number }`);
  const cases = range(width - 1).map((tag) => `    case ${tag}: return { op: "U${width}_${tag}", size: seed };`);
  return `export type U${width} =
${alternatives.join("\n")};

export function make${width}(seed: number): U${width} {
  switch (seed % ${width}) {
${cases.join("\n")}
    default: return { op: "U${width}_${width - 1}", size: seed };
  }
}
`;
}

/**
 * @param {string} name
 * @param {number} width
 * @param {number} from
 * @param {number} to
 */
function pass(name, width, from, to) {
  return `function ${name}(u: U${width}): U${width} {
  return u.op === "U${width}_${from}" ? { op: "U${width}_${to}", size: u.size + 1 } : u;
}`;
}

/**
 * @param {string} name
 * @param {number} width
 * @param {boolean} isPlanted
 */
function match(name, width, isPlanted) {
  return `function ${name}(u: U${width}): number {
  switch (u.op) {
    ${range(width - 1)
      .map((tag) => `case "U${width}_${tag}":`)
      .join(" ")} return u.size;
    default: ${failure(isPlanted && `U${width}_${width - 1}`)}
  }
}`;
}
