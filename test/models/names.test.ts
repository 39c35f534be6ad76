// The models in lib/ name only what the platform has, and the tables leave none of the main ones untried.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { repository } from "../support/project.ts";
import { newerThanNode20, nodeHas } from "./platform.ts";
import { tables } from "./rows/index.ts";

// The intrinsics have no bodies, and loading a model calls some.
vi.mock(
  "../../lib/intrinsics.ts",
  () => new Proxy({}, { has: () => true, get: (_, name) => (String(name).startsWith("$") ? () => {} : undefined) }),
);

function membersOf(holder: object, prefix: string): string[] {
  return Reflect.ownKeys(holder)
    .filter((key) => key !== "constructor" && typeof Object.getOwnPropertyDescriptor(holder, key)?.value === "function")
    .map((key) => prefix + (typeof key === "symbol" ? key.description!.replace("Symbol.", "@@") : key));
}

const files = readdirSync(join(repository, "lib")).filter((file) => file !== "intrinsics.ts");
const modules: Record<string, { prototype?: object }>[] = await Promise.all(
  files.map((file) => import(join(repository, "lib", file))),
);
const modelled = modules
  .flatMap((exports) => Object.entries(exports))
  .filter(([name]) => !name.startsWith("$"))
  .flatMap(([name, model]) => [name, ...membersOf(model, `${name}.`), ...membersOf(model.prototype ?? {}, `${name}#`)]);

test("every modelled name is in Node, or is listed as newer than Node 20", () => {
  expect(modelled.filter((name) => !nodeHas(name) && !newerThanNode20.includes(name))).toEqual([]);
  expect(newerThanNode20.filter((name) => !modelled.includes(name))).toEqual([]);
});

test("a name that Node lacks is noticed", () => {
  expect(["Bag", "Map.of", "Array#flatten", "Set#@@asyncIterator", "Generator#peek"].filter(nodeHas)).toEqual([]);
});

test("every modelled member of the collections, promises, iterators, Object and JSON has a row", () => {
  const tried = new Set(Object.values(tables).flatMap((rows) => Object.keys(rows).map((name) => name.split(" ")[0]!)));
  const wanted = modelled.filter((name) =>
    /^(?:Array|(?:Weak)?(?:Map|Set)|Promise|Generator|Object|JSON)[.#]/.test(name),
  );
  expect(wanted.filter((name) => !tried.has(name))).toEqual([]);
  expect([...tried].filter((name) => !modelled.includes(name))).toEqual([]);
});
