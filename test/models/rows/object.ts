import type { Row, Rows } from "../row.ts";

/** For a function that only answers a question about the object `o`, and must not make it an outside value. */
const asking = (question: string): Row => [`const o = { x: a(), y: c() }; if (${question}) see(o.x);`, "A", "C"];

export const object: Rows = {
  Object: [`Object(c()); see(Object(a()));`, "A", "C"],
  "Object.keys": [
    `const o: Record<string, Term> = { x: a(), y: b() }; for (const k of Object.keys({ x: c(), y: c() })) see(o[k]);`,
    "A B",
    "C",
  ],
  "Object.getOwnPropertyNames": asking(`Object.getOwnPropertyNames(o)[0] === "x"`),
  "Object.values": [`Object.values({ x: c() }); Object.values({ x: a(), y: b() }).forEach(see);`, "A B", "C"],
  "Object.entries": [
    `Object.entries({ x: c() }); for (const [, t] of Object.entries({ x: a(), y: b() })) see(t);`,
    "A B",
    "C",
  ],
  "Object.fromEntries": [
    `Object.fromEntries([["x", c()]]); const o = Object.fromEntries([["x", a()]]); see(o.x); see(o.y);`,
    "A undefined",
    "C",
  ],
  "Object.groupBy": [`Object.groupBy([a(), b()], () => c().kind).C?.forEach(see);`, "A B", "C"],
  "Object.assign": [`const o = { x: a() }; Object.assign(o, { x: b(), y: c() }); see(o.x);`, "B", "C"],
  "Object.create": [`see(Object.create({ x: a(), y: c() }).x);`, "A", "C"],
  "Object.create with descriptors": [`c(); see(Object.create(null, { x: { value: b() } }).x);`, "B", "C"],
  "Object.defineProperty": [
    `const o = { x: a() }; Object.defineProperty({}, "x", { value: c() }); see(Object.defineProperty(o, "x", { get: b }).x);`,
    "B",
    "C",
  ],
  "Object.defineProperties": [
    `const o = { x: a() }; Object.defineProperties({}, { x: { value: c() } }); see(Object.defineProperties(o, { x: { value: b() } }).x);`,
    "B",
    "C",
  ],
  "Object.setPrototypeOf": [
    `const o: { x?: Term } = {}; Object.setPrototypeOf(o, { x: b(), y: c() }); see(o.x);`,
    "B",
    "C",
  ],
  "Object.getPrototypeOf": [`see(Object.getPrototypeOf(Object.create({ x: a(), y: c() })).x);`, "A", "C"],
  "Object.freeze": [`see(Object.freeze({ x: a(), y: c() }).x);`, "A", "C"],
  "Object.seal": [`const o = { x: a(), y: c() }; Object.seal(o).x = b(); see(o.x);`, "B", "C"],
  "Object.preventExtensions": [
    `const o = { x: a(), y: c() }; Object.preventExtensions(o).x = b(); see(o.x);`,
    "B",
    "C",
  ],
  "Object.is": asking(`Object.is(o, o)`),
  "Object.hasOwn": asking(`Object.hasOwn(o, "x")`),
  "Object.isFrozen": asking(`!Object.isFrozen(o)`),
  "Object.isSealed": asking(`!Object.isSealed(o)`),
  "Object.isExtensible": asking(`Object.isExtensible(o)`),
  "Object#hasOwnProperty": asking(`o.hasOwnProperty("x")`),
  "Object#isPrototypeOf": asking(`!o.isPrototypeOf(o)`),
  "Object#propertyIsEnumerable": asking(`o.propertyIsEnumerable("x")`),
  "Object#toString": asking(`o.toString()`),
  "Object#toLocaleString": asking(`o.toLocaleString()`),
  "Object#valueOf": [`const o = { x: a(), y: c() }; see((o.valueOf() as typeof o).x);`, "A", "C"],

  structuredClone: [`see(structuredClone({ x: [a()], y: c() }).x[0]);`, "A", "C"],
  "structuredClone of an instance": [
    `class Box { x = a(); y = c(); } const copy: Box = structuredClone(new Box()); see(copy.x); if (!(copy instanceof Box)) see(b());`,
    "A B",
    "C",
  ],
  "structuredClone of a Set": [
    `structuredClone(new Set([c()])); structuredClone(new Set([a()])).forEach(see);`,
    "A",
    "C",
  ],

  "JSON.stringify": asking(`JSON.stringify(o)`),
  "JSON.stringify of undefined": [
    `if (JSON.stringify(c()) && JSON.stringify(undefined) === undefined) see(a());`,
    "A",
    "C",
  ],
  "JSON.stringify calls toJSON": [`JSON.stringify({ x: a(), toJSON() { see(this.x); return c(); } });`, "A", "C"],
};
