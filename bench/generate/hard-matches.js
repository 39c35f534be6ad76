// Single matches whose uncovered values, if listed case by case, are too many to hold.

import { failure } from "./marks.js";
import { range } from "./program.js";

/**
 * @typedef {object} HardMatch The match is there twice: once with a caller that it covers, once with one that it lacks.
 * @property {string} name
 * @property {string} description
 * @property {import("./program.js").Files} files
 */

/** @type {readonly HardMatch[]} */
export const hardMatches = [diagonal(200), pairs(50)];

/**
 * @param {number} width
 * @returns {HardMatch}
 */
function diagonal(width) {
  const tags = range(width).map((tag) => `"C${tag}"`);
  const tests = tags.map((tag) => `a === ${tag} && b === ${tag}`);
  const text = `type Tag = ${tags.join(" | ")};
${match("covered", "a: Tag, b: Tag", tests, false)}
${match("lacking", "a: Tag, b: Tag", tests, "C1")}
covered("C1", "C1");
lacking("C1", "C2");
`;
  return { name: "diagonal", description: `the diagonal of two unions of ${width}`, files: asModule(text) };
}

/**
 * @param {number} count
 * @returns {HardMatch}
 */
function pairs(count) {
  const names = range(count).map((index) => `b${index}`);
  const tests = range(count / 2).map((pair) => `flags.b${2 * pair} === true && flags.b${2 * pair + 1} === true`);
  const flags = (/** @type {(index: number) => boolean} */ isSet) =>
    `{ ${names.map((name, index) => `${name}: ${isSet(index)}`).join(", ")} }`;
  const text = `type Flags = { ${names.map((name) => `${name}: boolean`).join("; ")} };
${match("covered", "flags: Flags", tests, false)}
${match("lacking", "flags: Flags", tests, "false")}
covered(${flags((index) => index < 2)});
lacking(${flags((index) => index % 2 === 0)});
`;
  return { name: "pairs", description: `${count} booleans tested in pairs`, files: asModule(text) };
}

/**
 * @param {string} name
 * @param {string} parameters
 * @param {string[]} tests
 * @param {string | false} bug
 */
function match(name, parameters, tests, bug) {
  return `function ${name}(${parameters}): number {
  switch (true) {
${tests.map((test, index) => `    case ${test}: return ${index};`).join("\n")}
    default: ${failure(bug)}
  }
}`;
}

/** @param {string} text */
function asModule(text) {
  return { "main.ts": `${text}export {};\n` };
}
