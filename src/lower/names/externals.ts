// What is known of a name that comes from outside the program.

import type * as ast from "typescript/ast";
import type { Meaning, Names } from "./names.ts";
import { DEFAULT } from "./scopes.ts";

export type External = Meaning & { readonly is: "external" };

/** Equal only for uses that name the same thing. */
export function externalKey(names: Names, use: ast.Node, { from, path }: External): string {
  // An ambient declaration, or a relative path, may mean something else in another file.
  const isLocal = from === undefined ? names.platformName(use) === undefined : from.startsWith(".");
  return `${isLocal ? use.getSourceFile().path : ""} ${from} ${path.join()}`;
}

/** A member of a package. The default export of a module of Node is the module, whose `path` is then empty. */
export interface PackageMember {
  /** Without `node:`. */
  readonly module: string;
  readonly path: readonly string[];
}

export function importedMember(meaning: Meaning | undefined): PackageMember | undefined {
  if (meaning?.is !== "external" || meaning.from === undefined) return undefined;
  const { from, path } = meaning;
  return { module: from.replace(/^node:/, ""), path: path[0] === DEFAULT ? path.slice(1) : path };
}
