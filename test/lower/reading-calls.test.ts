// A call is marked as one that only reads by what its callee resolves to, and not by how that is spelt.

import { expect, test } from "vitest";
import { lower } from "../../src/lower/index.ts";
import { loadProject } from "../../src/project/load.ts";
import { inProject } from "../support/check.ts";

const library = `export declare function isLeaf(x: unknown): x is { leaf: true };
export declare function allOf<T>(x: unknown, test: (item: unknown) => item is T): x is T[];
export declare function merge(x: unknown): boolean;
export declare class Path { isRoot(): this is { root: true }; has(x: unknown): boolean; prune(): boolean }`;

const prelude = `import path, { join as under } from "node:path"; import assert from "node:assert";
import * as util from "node:util"; import * as kit from "kit"; import { isLeaf, merge, type Path } from "kit";
declare const text: string, list: object[], set: Set<object>, item: object, at: Path, loose: any;
declare const shaped: { trim(): string }, callback: () => string;`;

const reading = [
  `text.trim()`,
  `text?.toUpperCase()`,
  `text.replace("a", "b")`,
  `list.includes(item)`,
  `set.has(item)`,
  `item.hasOwnProperty("a")`,
  `Math.max(1, 2)`,
  `parseInt(text)`,
  `new Date(text)`,
  `JSON.parse(text)`,
  `console.group(item)`,
  `path.join(text)`,
  `under(text)`,
  `util.inspect(item)`,
  `assert.notEqual(item, list)`,
  `isLeaf(item)`,
  `kit.isLeaf(item)`,
  `!at.isRoot()`,
];

const acting = [
  `list.push(item)`,
  `list.concat(item)`,
  `list.map(callback)`,
  `text.replace("a", callback)`,
  `text.replace(...(["a", callback] as const))`,
  `JSON.parse(text, callback)`,
  `Reflect.get(item, text)`,
  `new Proxy(item, {})`,
  `util.inherits(item, list)`,
  `assert.throws(callback)`,
  `merge(item)`,
  `kit.allOf(item, isLeaf)`,
  `at.has(item)`,
  `!at.prune()`,
  `shaped.trim()`,
  `loose.trim()`,
  `const Math = loose; Math.max(item)`,
  `Math.min = loose; Math.min(1)`,
  `String.prototype.trimEnd = loose; text.trimEnd()`,
];

test("the calls of readers are marked, and no others", () => {
  const rows = [...reading, ...acting];
  const main = prelude + rows.map((row, index) => `export function f${index}() { ${row}; }`).join("\n");
  const kit = { "kit/index.d.ts": library };
  const tsconfig = { compilerOptions: { strict: true, types: ["node"], paths: { kit: ["./kit/index.d.ts"] } } };
  const marked = inProject({ "main.ts": main, "tsconfig.json": tsconfig, ...kit }, (folder) => {
    const project = loadProject({ paths: [folder] });
    try {
      const { functions } = lower(project, { rules: new Set(), deliberate: [] }).program;
      return rows.filter((_, index) =>
        functions.find(({ name }) => name === `f${index}`)!.values.some((one) => one.op === "call" && one.readsOnly),
      );
    } finally {
      project.close();
    }
  });
  expect(marked).toEqual(reading);
});
