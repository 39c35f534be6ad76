// Negation normal form: no implications, and no negations but those inside literals.

import type { Formula } from "./formula.ts";

export function nnf(f: Formula): Formula {
  switch (f.kind) {
    case "Lit":
      return f;
    case "Not":
      return nnfOfNegation(f.arg);
    case "And":
      return { kind: "And", left: nnf(f.left), right: nnf(f.right) };
    case "Or":
      return { kind: "Or", left: nnf(f.left), right: nnf(f.right) };
    case "Imp":
      return { kind: "Or", left: nnfOfNegation(f.left), right: nnf(f.right) };
  }
}

function nnfOfNegation(f: Formula): Formula {
  switch (f.kind) {
    case "Lit":
      return { kind: "Lit", literal: { atom: f.literal.atom, positive: !f.literal.positive } };
    case "Not":
      return nnf(f.arg);
    case "And":
      return { kind: "Or", left: nnfOfNegation(f.left), right: nnfOfNegation(f.right) };
    case "Or":
      return { kind: "And", left: nnfOfNegation(f.left), right: nnfOfNegation(f.right) };
    case "Imp":
      return { kind: "And", left: nnf(f.left), right: nnfOfNegation(f.right) };
  }
}
