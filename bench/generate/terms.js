// The recursive union that most shapes work on. Their sites leave out `Sugar`, and their bugs let one through.

export const terms = `export type Term =
  | { kind: "Num"; value: number }
  | { kind: "Neg"; arg: Term }
  | { kind: "Add"; left: Term; right: Term }
  | { kind: "Sugar"; arg: Term };

export function parse(size: number): Term {
  if (size < 2) return { kind: "Num", value: size };
  if (size % 2 === 0) return { kind: "Add", left: parse(size / 2), right: parse(size / 2 - 1) };
  return { kind: size % 3 === 0 ? "Sugar" : "Neg", arg: parse(size - 1) };
}

export function desugar(t: Term): Term {
  switch (t.kind) {
    case "Num": return t;
    case "Neg": return { kind: "Neg", arg: desugar(t.arg) };
    case "Add": return { kind: "Add", left: desugar(t.left), right: desugar(t.right) };
    case "Sugar": return desugar(t.arg);
  }
}
`;

/** A term with every constructor but `Sugar`, at every depth. */
export const input = "desugar(parse(Math.floor(Math.random() * 100)))";

/**
 * One unit in 250 has a bug.
 * @param {number} index
 */
export function isPlanted(index) {
  return index % 250 === 125;
}

/**
 * @param {number} callee
 * @returns {string} The argument for a callee where `t` is a `Num`: `t`, or now and then the planted `Sugar`.
 */
export function leafFor(callee) {
  return isPlanted(callee) ? `t.value === 0 ? { kind: "Sugar", arg: t } : t` : "t";
}
