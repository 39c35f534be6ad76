// What a function returns: one line for the result, and one for each place in it where constructors say something.

import { type Constructor, constructorName } from "../../core/constructors.ts";
import { AWAITED, LENGTH } from "../../core/fields.ts";
import type { Fact, ValueSet } from "../solution/objects.ts";
import type { Solution } from "../solution/solution.ts";
import { Reader } from "./reader.ts";
import { byDepth, extend, list } from "./wording.ts";

/** How far records and collections are looked into, and the most lines for what is in them. */
const MAX_DEPTH = 3;
const MAX_LINES = 12;
/** The most values that are followed down from a constructor. */
const MAX_VALUES = 2000;

export function resultOf(solution: Solution, result: ValueSet): string[] {
  const reader = new Reader(solution);
  const returned = reader.expand(result.facts);
  const isAsync = returned.length > 0 && returned.every((fact) => reader.classOf(fact)?.info.name === "Promise");
  const facts = isAsync ? returned.flatMap((fact) => reader.read(fact, AWAITED)) : returned;
  const { text } = phrase(reader, facts, "");
  const inner = inside(reader, facts, "result", 0);
  return [
    isAsync ? `a promise of ${text === "never" ? "nothing" : text}` : text,
    ...inner.slice(0, MAX_LINES),
    ...(inner.length > MAX_LINES ? [`and ${inner.length - MAX_LINES} more places`] : []),
  ];
}

function inside(reader: Reader, facts: readonly Fact[], path: string, depth: number): string[] {
  const holders = depth < MAX_DEPTH ? facts.filter((fact) => !reader.tagged(fact)) : [];
  return [...new Set(holders.flatMap((fact) => reader.fields(fact)))].flatMap((field) => {
    const held = holders.flatMap((fact) => (reader.fields(fact).includes(field) ? reader.read(fact, field) : []));
    const distinct = [...new Map(held.map((fact) => [fact.value, fact])).values()];
    const { text, isTelling } = phrase(reader, distinct, field);
    const here = extend(path, field);
    return [...(isTelling ? [`${here}: ${text}`] : []), ...inside(reader, distinct, here, depth + 1)];
  });
}

/** `isTelling` if it names constructors, and so may say more than a declared type does. */
function phrase(reader: Reader, facts: readonly Fact[], field: string): { text: string; isTelling: boolean } {
  if (facts.length === 0) return { text: "never", isTelling: false };
  if (facts.some((fact) => !reader.constructors(fact))) return { text: "anything", isTelling: false };
  const tagged = facts.filter((fact) => reader.tagged(fact));
  const others = facts.filter((fact) => !tagged.includes(fact));
  const arrays = others.filter((fact) => reader.classOf(fact)?.info.name === "Array");
  const plain = others.flatMap((fact) => (arrays.includes(fact) ? [] : reader.constructors(fact, field)!));
  const { named, loose } = namesOf(plain);
  const array = arrays.length > 0 ? [arrayName(reader, arrays)] : [];
  const names = [...tagged.flatMap((fact) => reader.tagged(fact)!.names), ...named];
  const isClosed = loose.length + array.length === 0 && names.some((name) => name !== "undefined" && name !== "null");
  const root = isClosed ? `only ${list(names, "and")}` : list([...names, ...loose, ...array], "or");
  return {
    text: byDepth(root, below(reader, tagged)),
    isTelling: isClosed || tagged.length > 0 || root === "a non-empty array",
  };
}

/** The literals that no whole sort includes, and words for the rest. */
function namesOf(constructors: readonly Constructor[]): { named: string[]; loose: string[] } {
  const sorts = new Set<string>(constructors.map(({ sort }) => sort));
  const has = (value: boolean): boolean => constructors.some((each) => each.sort === "literal" && each.value === value);
  if (has(true) && has(false)) sorts.add("boolean");
  const named = constructors.filter(
    (each) => each.sort === "absent" || (each.sort === "literal" && !sorts.has(typeof each.value)),
  );
  // The analysis does not follow arithmetic, so a sum may be any of three sorts, and a product either of two.
  const isComputed = sorts.has("number") && sorts.has("bigint");
  const loose = constructors.flatMap((each) => {
    if (each.sort === "literal" || each.sort === "absent") return [];
    if (isComputed && each.sort !== "object" && each.sort !== "function") return ["a primitive"];
    const name = constructorName(each);
    return [`${/^[aeio]/i.test(name) ? "an" : "a"} ${name}`];
  });
  return { named: named.map(constructorName), loose: sorts.has("boolean") ? [...loose, "a boolean"] : loose };
}

function arrayName(reader: Reader, arrays: readonly Fact[]): string {
  const lengths = arrays.flatMap((fact) => reader.read(fact, LENGTH));
  const mayBeEmpty = lengths.some((fact) =>
    (reader.constructors(fact) ?? [{ sort: "number" }]).some((each) =>
      each.sort === "literal" ? each.value === 0 : each.sort === "number" && !each.except?.includes(0),
    ),
  );
  return mayBeEmpty ? "an array" : "a non-empty array";
}

/** The constructors of the roots' own unions, at any depth below them. */
function below(reader: Reader, roots: readonly Fact[]): string | undefined {
  const unions = new Set(roots.map((fact) => reader.tagged(fact)!.union));
  const seen = new Map(roots.map((fact) => [fact.value, fact]));
  const names = new Set<string>();
  let hasUntyped = false;
  for (const fact of seen.values()) {
    if (seen.size > MAX_VALUES) return "anything";
    for (const child of reader.fields(fact).flatMap((field) => reader.read(fact, field))) {
      const tagged = reader.tagged(child);
      if (tagged && unions.has(tagged.union)) for (const name of tagged.names) names.add(name);
      hasUntyped ||= !reader.constructors(child);
      if (!seen.has(child.value)) seen.set(child.value, child);
    }
  }
  if (names.size === 0) return undefined;
  return `only ${list(hasUntyped ? [...names, "values of unknown type"] : names, "and")}`;
}
