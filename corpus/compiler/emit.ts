// The last pass: instructions for a stack machine.

import type { Expr } from "./syntax.ts";

export function emit(e: Expr): string[] {
  switch (e.tag) {
    case "Const":
      return [`push ${e.value}`];
    case "Add":
      return [...emit(e.left), ...emit(e.right), "add"];
    case "Mul":
      return [...emit(e.left), ...emit(e.right), "mul"];
    default:
      throw new Error(`no instruction for ${e.tag}`);
  }
}
