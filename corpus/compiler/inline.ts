// The second pass: replaces each variable by its definition, so that no `Let` or `Var` is left.

import type { Expr } from "./syntax.ts";

/** `scope` holds trees that are already inlined. A variable that it lacks is 0. */
export function inline(e: Expr, scope: ReadonlyMap<string, Expr>): Expr {
  switch (e.tag) {
    case "Const":
      return e;
    case "Var":
      return scope.get(e.name) ?? { tag: "Const", value: 0 };
    case "Let": {
      const inner = new Map(scope);
      inner.set(e.name, inline(e.value, scope));
      return inline(e.body, inner);
    }
    case "Add":
    case "Mul":
      return { tag: e.tag, left: inline(e.left, scope), right: inline(e.right, scope) };
    default:
      throw new Error(`${e.tag} was not desugared`);
  }
}
