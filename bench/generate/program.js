// Turns a shape into the files of a multi-module program of a given size.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * @typedef {Record<string, string>} Files Each file's text by its name.
 *
 * @typedef {(index: number) => string} Refer The name of a unit's function, which is imported if need be.
 *
 * @typedef {object} Shape A program is a row of numbered units. Unit `i` exports a function named `refer(i)`.
 * @property {string} name
 * @property {number} functionsPerUnit
 * @property {string} shared The text of shared.ts. Each module imports all that it exports.
 * @property {(index: number, units: number, refer: Refer) => string} unit
 * @property {(refer: Refer) => string} main The text of main.ts, the only entry.
 */

const functionsPerModule = 100;

const tsconfig = {
  compilerOptions: {
    strict: true,
    target: "es2023",
    lib: ["es2023"],
    module: "preserve",
    moduleResolution: "bundler",
    types: [],
    allowImportingTsExtensions: true,
    noEmit: true,
  },
};

/**
 * @param {Shape} shape
 * @param {number} functions
 * @returns {Files}
 */
export function generate(shape, functions) {
  const units = Math.ceil(functions / shape.functionsPerUnit);
  const unitsPerModule = Math.ceil(functionsPerModule / shape.functionsPerUnit);
  const moduleOf = (/** @type {number} */ index) => `m${Math.floor(index / unitsPerModule)}.ts`;
  const sharedImport = `import { ${exportsOf(shape.shared).join(", ")} } from "./shared.ts";`;

  /** @type {Files} */
  const files = { "shared.ts": shape.shared };
  /**
   * @param {string} file
   * @param {(refer: Refer) => string} write
   */
  const addModule = (file, write) => {
    /** @type {Map<string, Set<string>>} */
    const imports = new Map();
    const body = write((index) => {
      const home = moduleOf(index);
      if (home !== file) imports.set(home, (imports.get(home) ?? new Set()).add(`f${index}`));
      return `f${index}`;
    });
    const header = [...imports].map(([home, names]) => `import { ${[...names].join(", ")} } from "./${home}";`);
    files[file] = [sharedImport, ...header, body].join("\n");
  };

  for (let first = 0; first < units; first += unitsPerModule) {
    const indices = range(Math.min(unitsPerModule, units - first)).map((offset) => first + offset);
    addModule(moduleOf(first), (refer) => indices.map((index) => shape.unit(index, units, refer)).join("\n"));
  }
  addModule("main.ts", shape.main);
  return files;
}

/**
 * Replaces the folder by a project of these files.
 * @param {string} folder
 * @param {Files} files
 */
export function writeProject(folder, files) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(tsconfig));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

/** @param {number} length */
export function range(length) {
  return Array.from({ length }, (_, index) => index);
}

/**
 * @param {number} index
 * @param {number} units
 * @returns {number[]} The unit's children in a binary tree. Calling them is a shallow way to reach every unit.
 */
export function childrenOf(index, units) {
  return [2 * index + 1, 2 * index + 2].filter((child) => child < units);
}

/** @param {string} text */
function exportsOf(text) {
  const declarations = text.matchAll(/^export (type|const|let|function) (\w+)/gm);
  return [...declarations].map(([, keyword, name]) => (keyword === "type" ? `type ${name}` : name));
}
