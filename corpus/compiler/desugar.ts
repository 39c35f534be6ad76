// The first pass: writes `Negate` and `Sum` in terms of `Add` and `Mul`.

import type { Expr } from "./syntax.ts";

export function desugar(e: Expr): Expr {
  switch (e.tag) {
    case "Const":
    case "Var":
      return e;
    case "Let":
      return { ...e, value: desugar(e.value), body: desugar(e.body) };
    case "Add":
    case "Mul":
      return { tag: e.tag, left: desugar(e.left), right: desugar(e.right) };
    case "Negate":
      return { tag: "Mul", left: { tag: "Const", value: -1 }, right: desugar(e.operand) };
    case "Sum":
      return e.terms.map(desugar).reduce((left, right) => ({ tag: "Add", left, right }), { tag: "Const", value: 0 });
  }
}
