// What is known of a name that comes from outside the program.

import type * as ast from "typescript/ast";
import type { Meaning, Names } from "../names/names.ts";

export type External = Meaning & { readonly is: "external" };

/** Equal only for uses that name the same thing. */
export function externalKey(names: Names, use: ast.Node, { from, path }: External): string {
  // An ambient declaration, or a relative path, may mean something else in another file.
  const isLocal = from === undefined ? names.platformName(use) === undefined : from.startsWith(".");
  return `${isLocal ? use.getSourceFile().path : ""} ${from} ${path}`;
}
