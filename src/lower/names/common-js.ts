// Reads `module.exports` and `exports` as the two variables that they are, where a file shows all their uses. In any
// other file they are values from outside, so what it exports escapes.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { syntax } from "../syntax.ts";
import { Binding, type CommonJs, type ModuleScope, Scope, THIS } from "./scopes.ts";

const MODULE_EXPORTS = "module.exports";

/** Declares the variables in the file's scope, if it is such a file. `uses` are those of all its names. */
export function declareCommonJs(
  file: ast.SourceFile,
  { scope, exports }: ModuleScope,
  uses: readonly { readonly node: ast.Node; readonly name: string; readonly scope: Scope }[],
): CommonJs | undefined {
  if (file.externalModuleIndicator || !file.commonJsModuleIndicator) return undefined;
  if (scope.bindings.has("module") || scope.bindings.has("exports")) return undefined;
  const free = (name: string): typeof uses => uses.filter((use) => use.name === name && !use.scope.lookup(name));
  const [modules, aliases] = [free("module"), free("exports")];
  // At the top level, `this` is a third name for the exports. `typeof` asks whether the file runs as a script instead.
  const isProbed = aliases.some(({ node }) => node.parent.kind === SyntaxKind.TypeOfExpression);
  if (free(THIS).length > 0 || isProbed || !modules.every(({ node }) => hidesNothing(node))) return undefined;

  const declare = (name: string): Binding => {
    const binding = new Binding(name, scope, syntax(file.endOfFileToken));
    binding.loose = true;
    scope.bindings.set(name, binding);
    return binding;
  };
  const [module, exported, alias] = [declare("module"), declare(MODULE_EXPORTS), declare("exports")];
  module.members = new Scope(scope, file, true, false);
  module.members.bindings.set("exports", exported);
  exports.set("export=", MODULE_EXPORTS);

  const accesses = modules.filter(({ node }) => isExports(node.parent));
  // A function might run before the assignment, wherever it is written.
  const isReplaced =
    accesses.every((use) => use.scope.owner === file) &&
    accesses[0] !== undefined &&
    !!assignedAtTop(accesses[0].node.parent);
  const holders = [...aliases.map(({ node }) => node), ...accesses.map(({ node }) => node.parent)];
  return { module, exported, alias, isReplaced, fields: unreadFields(holders) };
}

/** A read of a member, or a comparison as in `require.main === module`. */
function hidesNothing({ parent }: ast.Node): boolean {
  const node = syntax(parent);
  if (node.kind !== SyntaxKind.BinaryExpression) return node.kind === SyntaxKind.PropertyAccessExpression;
  const { kind } = node.operatorToken;
  return kind >= SyntaxKind.EqualsEqualsToken && kind <= SyntaxKind.ExclamationEqualsEqualsToken;
}

function isExports(access: ast.Node): boolean {
  const node = syntax(access);
  return node.kind === SyntaxKind.PropertyAccessExpression && node.name.text === "exports";
}

/** The fields that the top level assigns to through `holders`, and that the file itself cannot read before that. */
function unreadFields(holders: readonly ast.Node[]): Map<string, ast.Node> {
  const fields = new Map<string, ast.Node>();
  const read = new Set<string>();
  for (const { parent } of holders) {
    const access = syntax(parent);
    if (access.kind !== SyntaxKind.PropertyAccessExpression) return new Map();
    const value = assignedAtTop(access);
    if (value) fields.set(access.name.text, value);
    else read.add(access.name.text);
  }
  return new Map([...fields].filter(([name]) => !read.has(name)));
}

/** The value in `target = value;`, if that is a statement of the file itself, and so runs whenever the file does. */
function assignedAtTop(target: ast.Node): ast.Node | undefined {
  const node = syntax(target.parent);
  if (node.kind !== SyntaxKind.BinaryExpression || node.operatorToken.kind !== SyntaxKind.EqualsToken) return undefined;
  const isAtTop =
    node.parent.kind === SyntaxKind.ExpressionStatement && node.parent.parent.kind === SyntaxKind.SourceFile;
  return node.left === target && isAtTop ? node.right : undefined;
}
