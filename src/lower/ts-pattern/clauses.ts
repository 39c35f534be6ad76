// Reads the clauses of a chain: the patterns, the guard and the handler of each `.with` and `.when`.

import type * as ast from "typescript/ast";
import type { Context } from "../emit/context.ts";
import { erased, isFunction } from "../syntax.ts";
import type { Link } from "./library.ts";
import { ANY, both, expressionsOf, type Pattern } from "./patterns.ts";
import { patternOf, sortsOf } from "./reading.ts";

export interface Clause {
  readonly link: Link;
  /** One of them must match. */
  readonly patterns: readonly Pattern[];
  readonly guard: ast.Node | undefined;
  readonly handler: ast.Node;
}

export function clauseOf(cx: Context, link: Link): Clause {
  const { method, args } = link;
  const [first, second, handler] = [args[0]!, args[1]!, args.at(-1)!];
  if (method === "when") return { link, patterns: [ANY], guard: first, handler: second };
  const patterns = args.slice(0, -1).map((each) => patternOf(cx, each));
  const [pattern, doubtful] = patterns;
  if (args.length !== 3 || doubtful?.form !== "unread" || doubtful.node !== second)
    return { link, patterns, guard: undefined, handler };

  // The library takes the second of three arguments for a guard if it is a function.
  const sorts = isFunction(erased(second)) || cx.names.function(second) ? new Set(["function"]) : sortsOf(cx, second);
  if (!sorts.has("function")) return { link, patterns, guard: undefined, handler };
  if (sorts.size === 1) return { link, patterns: [pattern!], guard: second, handler };
  return { link, patterns: [both(pattern!, doubtful), doubtful], guard: undefined, handler };
}

/** In the order in which they are evaluated. */
export function argumentsOf({ patterns, guard, handler }: Clause): ast.Node[] {
  return [...patterns.flatMap(expressionsOf), ...(guard ? [guard] : []), handler];
}
