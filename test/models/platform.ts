// What the running Node has, by names such as `Map`, `Map.groupBy`, `Map#get` and `Map#@@iterator`.

export const newerThanNode20: readonly string[] = [
  "Array.fromAsync",
  "Map.groupBy",
  "Object.groupBy",
  "Promise.withResolvers",
  ...["Map", "WeakMap"].flatMap((owner) => [`${owner}#getOrInsert`, `${owner}#getOrInsertComputed`]),
  ..."union intersection symmetricDifference difference isSubsetOf isSupersetOf isDisjointFrom"
    .split(" ")
    .map((name) => `Set#${name}`),
  ..."map flatMap filter find every some forEach reduce take drop toArray"
    .split(" ")
    .map((name) => `Generator#${name}`),
];

/** No global stands for generators, and one model stands for both kinds. */
const generators: readonly object[] = [(function* () {})(), (async function* () {})()];

export function nodeHas(name: string): boolean {
  const [global = "", separator, member] = name.split(/([.#])/);
  const owner: { prototype?: object } | undefined = Reflect.get(globalThis, global);
  if (member === undefined) return owner !== undefined || global === "Generator";
  const key: PropertyKey = member.startsWith("@@") ? Reflect.get(Symbol, member.slice(2)) : member;
  const holders = global === "Generator" ? generators : [separator === "#" ? owner?.prototype : owner];
  return holders.some((holder) => holder !== undefined && key in holder);
}
