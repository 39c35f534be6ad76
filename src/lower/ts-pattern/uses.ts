// Where a variable is used, if all of those places can be seen.

import type * as ast from "typescript/ast";
import { ModifierFlags, NodeFlags, SyntaxKind } from "typescript/ast";
import type { Context } from "../emit/context.ts";
import type { Binding } from "../names/scopes.ts";
import { contains, erased, hasModifier } from "../syntax.ts";

/** A `let` or `const` with a name and an initialiser. */
export interface Declared {
  readonly binding: Binding;
  readonly declaration: ast.VariableDeclaration;
  readonly initializer: ast.Node;
}

/** The variable that an expression names, or that is declared under that name. */
export function variableOf(cx: Context, name: ast.Node): Declared | undefined {
  const meaning = cx.names.of(erased(name));
  if (meaning?.is !== "binding") return undefined;
  const { binding } = meaning;
  const { declaration } = binding;
  if (declaration.kind !== SyntaxKind.VariableDeclaration || declaration.initializer === undefined) return undefined;
  const isPlain = !binding.loose && (declaration.parent.flags & NodeFlags.BlockScoped) !== 0;
  return isPlain ? { binding, declaration, initializer: declaration.initializer } : undefined;
}

/** The identifiers that read or assign the variable; undefined if another file may name it. */
export function usesOf(cx: Context, { binding, declaration }: Declared): ast.Node[] | undefined {
  const { bindings, modules } = cx.shared.binder;
  const file = declaration.getSourceFile();
  const isListed = [...modules.get(file)!.exports.values()].includes(binding.name);
  const isExported = isListed || hasModifier(declaration.parent.parent, ModifierFlags.Export);
  if (binding.scope.global && (isExported || file.externalModuleIndicator === undefined)) return undefined;
  const uses: ast.Node[] = [];
  contains(binding.scope.owner, (node) => {
    if (node.kind === SyntaxKind.Identifier && node !== declaration.name && bindings.get(node) === binding)
      uses.push(node);
    return false;
  });
  return uses;
}
