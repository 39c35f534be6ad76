// The compiler's public face. Its caller may pass any tree at all.

import { desugar } from "./desugar.ts";
import { emit } from "./emit.ts";
import { inline } from "./inline.ts";
import type { Expr } from "./syntax.ts";

export function compile(program: Expr): string {
  return emit(inline(desugar(program), new Map())).join("\n");
}
