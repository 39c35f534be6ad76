// The form of the tables in rows/, and the program that a row stands for.

/**
 * Statements that hand values to `see`; the constructors that `see` gets when they run; and one that the analysis must
 * prove absent, although the statements build it or, for `undefined`, a less exact model would give it.
 */
export type Row = readonly [statements: string, arrives: string, absent: "A" | "B" | "C" | "undefined"];

/** A row's name is that of the member which it tries, and may go on after a space. */
export type Rows = Readonly<Record<string, Row>>;

/** `see` has the program's one site, which fails for every constructor that a row can build. */
export const programOf = ([statements]: Row): string => `/// <reference lib="esnext" />
type Term = { kind: "A" } | { kind: "B" } | { kind: "C" } | { kind: "Handled" };
declare function failed(site: number, constructor: string): Error;
function see(t: Term | undefined): boolean {
  const kind = t?.kind;
  try {
    switch (kind) { case "Handled": break; default: throw failed(0, String(kind)); }
  } catch {}
  return true;
}
const a = (): Term => ({ kind: "A" });
const b = (): Term => ({ kind: "B" });
const c = (): Term => ({ kind: "C" });
${statements}
export {};
`;
