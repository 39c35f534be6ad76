// The declarations that every generated program starts with, and the simplest expression of each of its types.

import type { Sort } from "./rule.ts";

/** Leaves have no fields, so a program may overwrite any term's tag with a leaf's and still be true to its types. */
export const leafTags = ["A", "B", "C", "D", "E", "F"];
export const tags = [...leafTags, "Wrap", "Pair", "Many", "Tint"];
export const colours = ["Red", "Green", "Blue", "Grey"];

/** The ambient functions and the import are supplied by execute.ts. */
export const prelude = `import { match, P } from "ts-pattern";
type Colour = ${colours.map((name) => `"${name}"`).join(" | ")};
type Term =
  | ${leafTags.map((tag) => `{ kind: "${tag}" }`).join(" | ")}
  | { kind: "Wrap"; inner: Term }
  | { kind: "Pair"; left: Term; right: Term }
  | { kind: "Many"; items: Term[] }
  | { kind: "Tint"; colour: Colour };
interface Box { item: Term; spare: Term; extra?: Term }
interface Service { state: Term; run(t: Term): Term }
declare function coin(): boolean;
declare function failed(line: number, constructor: string): Error;
declare function fail(line: number, constructor: string): never;
declare function library<A, B>(callback: (a: A) => B, argument: A): B;
`;

/** What fills a hole when a program is deep enough, or is being shrunk. The other sorts exist only as bindings. */
export const simplest: Partial<Record<Sort, string>> = {
  term: `({ kind: $A } as Term)`,
  given: `{ kind: $A }`,
  maybe: `(coin() ? undefined : ({ kind: $A } as Term))`,
  colour: `($R as Colour)`,
  box: `({ item: { kind: $A }, spare: { kind: $B } } as Box)`,
  list: `([{ kind: $A }] as Term[])`,
  map: `new Map<string, Term>()`,
  set: `new Set<Term>()`,
  table: `({} as Record<string, Term>)`,
  sequence: `([{ kind: $A }] as Term[])`,
  promise: `Promise.resolve<Term>({ kind: $A })`,
  fn: `((t: Term): Term => t)`,
  predicate: `((t: Term) => t.kind === $A)`,
  service: `({ state: { kind: $A }, run: (t: Term) => t } as Service)`,
  condition: `coin()`,
  statement: ``,
  site: ``,
};
