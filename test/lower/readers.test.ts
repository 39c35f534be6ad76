// The list of the built-ins that only read, held against the standard library's declarations and against Node.

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { cached } from "../../src/core/cached.ts";
import {
  exportsWithCallback,
  functionsWithCallback,
  GLOBAL,
  methodsWithCallback,
  type Readers,
  readingExports,
  readingFunctions,
  readingMethods,
} from "../../src/lower/platform/readers.ts";
import { isStandardFile } from "../../src/lower/types/declarations.ts";

const require = createRequire(import.meta.url);
const compiler = require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
const folder = join(dirname(compiler), "lib");
const files = readdirSync(folder).filter((file) => /^lib\.(?:es.*|dom)\.d\.ts$/.test(file));

/** For each interface or namespace, the text of each overload of each method. */
const declared = new Map<string, Map<string, string[]>>();
for (const file of files) {
  const text = readFileSync(join(folder, file), "utf8").replaceAll(/\/\*[^]*?\*\//g, "");
  const note = (owner: string, body: string, pattern: RegExp): void => {
    const methods = cached(declared, owner, () => new Map<string, string[]>());
    for (const [overload, name = ""] of body.matchAll(pattern)) cached(methods, name, () => []).push(overload);
  };
  for (const [, owner = "", body = ""] of text.matchAll(
    /^(?:interface|declare namespace) (\w+)[^\n]*\{\s*$([^]*?)^\}/gm,
  )) {
    note(owner, body, /^ {4}(?:function )?(?!new\b)(\w+)[<(][^;]*;/gm);
  }
  note(GLOBAL, text, /^declare (?:function|var) (\w+)[^;]*;/gm);
}

const interfaces = new Map([
  ["console", "Console"],
  ["performance", "Performance"],
]);
const interfaceOf = (global: string): string =>
  interfaces.get(global) ?? (declared.has(`${global}Constructor`) ? `${global}Constructor` : global);

const entries = (readers: Readers, rename = (owner: string): string => owner): [string, string][] =>
  [...readers].flatMap(([owner, names]) => [...names].map((name): [string, string] => [rename(owner), name]));

const unconditional = [...entries(readingMethods), ...entries(readingFunctions, interfaceOf)];
const listed = [...unconditional, ...entries(methodsWithCallback), ...entries(functionsWithCallback, interfaceOf)];

test("the compiler's own files are taken for the standard library, and a package's are not", () => {
  expect(files.filter((file) => !isStandardFile(join(folder, file).replaceAll("\\", "/")))).toEqual([]);
  expect(["/app/node_modules/kit/lib.d.ts", "/app/node_modules/kit/lib/lib.d.ts"].filter(isStandardFile)).toEqual([]);
});

test("every reader is declared", () => {
  expect(listed.filter(([owner, name]) => !declared.get(owner)?.has(name))).toEqual([]);
});

test("no reader takes a callback, gives its receiver back, or is called for an effect", () => {
  const mayAct = (owner: string, overload: string): boolean =>
    /\w\??: \(.*=>|\): this;/.test(overload) || (owner !== "Console" && overload.endsWith(": void;"));
  const acting = unconditional.filter(([owner, name]) =>
    declared
      .get(owner)!
      .get(name)!
      .some((overload) => mayAct(owner, overload)),
  );
  expect(acting).toEqual([]);
});

test("a reader of a collection is declared on its read-only form too", () => {
  const writing = ["Array", "Map", "Set"].flatMap((owner) =>
    [...readingMethods.get(owner)!].filter((name) => !declared.get(`Readonly${owner}`)!.has(name)),
  );
  expect(writing).toEqual([]);
});

// A method that a new compiler declares shows up here, and is no reader until somebody has judged it.
test("the other methods of the same owners are known", () => {
  const owners = new Set(listed.map(([owner]) => owner).filter((owner) => owner !== GLOBAL && owner !== "Performance"));
  const others = [...owners].map((owner) => {
    const isOther = (name: string): boolean => !listed.some((each) => each[0] === owner && each[1] === name);
    return [owner, ...[...declared.get(owner)!.keys()].filter(isOther).sort()].join(" ");
  });
  expect(others.join("\n")).toMatchInlineSnapshot(`
    "Array concat copyWithin every fill filter find findIndex findLast findLastIndex flatMap forEach map pop push reduce reduceRight reverse shift some sort splice toSorted toSpliced unshift with
    ReadonlyArray concat every filter find findIndex findLast findLastIndex flatMap forEach map reduce reduceRight some toSorted toSpliced with
    Map clear delete forEach getOrInsert getOrInsertComputed set
    ReadonlyMap forEach
    Set add clear delete difference forEach intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union
    ReadonlySet difference forEach intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union
    WeakMap delete getOrInsert getOrInsertComputed set
    WeakSet add delete
    Object valueOf
    Function apply bind call
    String anchor big blink bold fixed fontcolor fontsize italics link small strike sub sup
    Number
    BigInt
    Boolean
    Symbol
    RegExp compile
    Date setDate setFullYear setHours setMilliseconds setMinutes setMonth setSeconds setTime setUTCDate setUTCFullYear setUTCHours setUTCMilliseconds setUTCMinutes setUTCMonth setUTCSeconds toTemporalInstant
    ArrayConstructor from fromAsync of
    ArrayBufferConstructor
    BigIntConstructor
    DateConstructor
    Math sumPrecise
    NumberConstructor
    ObjectConstructor assign create defineProperties defineProperty entries freeze fromEntries getOwnPropertyDescriptor getOwnPropertyDescriptors getPrototypeOf groupBy preventExtensions seal setPrototypeOf values
    Reflect apply construct defineProperty deleteProperty get getOwnPropertyDescriptor getPrototypeOf preventExtensions set setPrototypeOf
    RegExpConstructor
    StringConstructor
    SymbolConstructor
    Console
    JSON"
  `);
});

test("every reader among Node's modules is there", () => {
  const exports = [...entries(readingExports), ...entries(exportsWithCallback)];
  expect(exports.filter(([module, name]) => typeof require(`node:${module}`)[name] !== "function")).toEqual([]);
});
