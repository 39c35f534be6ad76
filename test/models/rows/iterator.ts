import type { Rows } from "../row.ts";

export const iterator: Rows = {
  "Generator#next": [
    `function* g() { yield a(); return b(); } const i = g(); c(); see(i.next().value); see(i.next().value); see(i.next().value);`,
    "A B undefined",
    "C",
  ],
  "Generator#next sends": [
    `function* g(): Generator<Term, void, Term> { see(yield c()); } const i = g(); i.next(); i.next(a());`,
    "A",
    "C",
  ],
  "Generator#next through yield*": [
    `function* f(): Generator<Term, Term, Term> { see(yield c()); return b(); } function* g() { see(yield* f()); } const i = g(); i.next(); i.next(a());`,
    "A B",
    "C",
  ],
  "Generator#return": [
    `function* g(): Generator<Term, Term> { yield a(); return a(); } g().return(c()); see(g().return(b()).value);`,
    "B",
    "C",
  ],
  "Generator#throw": [
    `function* g() { try { yield a(); } catch { yield b(); } return a(); } const i = g(); i.next(); see(i.throw(c()).value);`,
    "B",
    "C",
  ],
  "Generator#@@iterator": [
    `function* g() { yield a(); yield* [b()]; return c(); } for (const t of g()) see(t);`,
    "A B",
    "C",
  ],
  "Generator#@@asyncIterator": [
    `async function* g() { yield a(); yield Promise.resolve(b()); return c(); } (async () => { for await (const t of g()) see(t); })();`,
    "A B",
    "C",
  ],

  "Generator#map": [`for (const t of [c()].values().map(b)) see(t);`, "B", "C"],
  "Generator#flatMap": [`for (const t of [c()].values().flatMap(() => [a(), b()])) see(t);`, "A B", "C"],
  "Generator#filter": [`for (const t of [a(), c()].values().filter((t) => t.kind !== "C")) see(t);`, "A", "C"],
  "Generator#find": [
    `for (const xs of [[c(), b()], [c()]]) see(xs.values().find((t) => t.kind === "B"));`,
    "B undefined",
    "C",
  ],
  "Generator#every": [`c(); if ([a()].values().every(see)) see(b());`, "A B", "C"],
  "Generator#some": [`c(); if ([a()].values().some(see)) see(b());`, "A B", "C"],
  "Generator#forEach": [`[a(), b()].values().forEach((t) => (see(t), c()));`, "A B", "C"],
  "Generator#take": [`[c()].values().take(1); for (const t of [a(), b()].values().take(1)) see(t);`, "A", "C"],
  "Generator#drop": [`[c()].values().drop(1); for (const t of [a(), b()].values().drop(1)) see(t);`, "B", "C"],
  "Generator#reduce": [`see([c()].values().reduce<Term>((sum) => (see(sum), b()), a()));`, "A B", "C"],
  "Generator#toArray": [`[c()].values().toArray(); [a(), b()].values().toArray().forEach(see);`, "A B", "C"],
};
