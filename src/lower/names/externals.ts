// What is known of a name that comes from outside the program.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { erased, syntax } from "../syntax.ts";
import { MAX_ALIASES, type Meaning, type Names } from "./names.ts";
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

/** The member of a package that the expression always is: by an import, or through constants that `require` gives. */
export function packageMember(names: Names, expression: ast.Node, aliases = 0): PackageMember | undefined {
  const node = erased(expression);
  const imported = importedMember(names.of(node));
  if (imported || aliases > MAX_ALIASES) return imported;
  const memberOf = (owner: ast.Node | undefined, name: string | undefined): PackageMember | undefined => {
    const whole = owner && packageMember(names, owner, aliases + 1);
    return whole && name !== undefined ? { ...whole, path: [...whole.path, name] } : undefined;
  };
  if (node.kind === SyntaxKind.PropertyAccessExpression) return memberOf(node.expression, node.name.text);
  if (node.kind === SyntaxKind.CallExpression) {
    const from = names.platformName(node.expression) === "require" && node.arguments[0] && names.key(node.arguments[0]);
    return from && !names.moduleNamed(node.getSourceFile(), from)
      ? importedMember({ is: "external", from, path: [] })
      : undefined;
  }
  const definition = node.kind === SyntaxKind.Identifier ? names.definition(node) : undefined;
  if (definition?.kind !== SyntaxKind.BindingElement)
    return definition && packageMember(names, definition, aliases + 1);
  const { propertyName, name, parent, dotDotDotToken } = definition;
  const isPlain = parent.kind === SyntaxKind.ObjectBindingPattern && !dotDotDotToken;
  const holder = syntax(parent.parent);
  return isPlain && holder.kind === SyntaxKind.VariableDeclaration
    ? memberOf(holder.initializer, names.propertyName(propertyName ?? name!))
    : undefined;
}
