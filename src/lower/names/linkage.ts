// What `import` and `export` declarations say. Those of types alone say nothing.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { literalOf, syntax } from "../syntax.ts";
import { DEFAULT, type Import, type ModuleScope } from "./scopes.ts";

export function importOf(specifier: ast.Node, name: string | undefined): Import {
  return { from: specifier.getSourceFile(), specifier: String(literalOf(syntax(specifier))?.value), name };
}

/** Each name that the declaration brings in, with what it stands for. */
export function importsOf({ importClause, moduleSpecifier }: ast.ImportDeclaration): [ast.Identifier, Import][] {
  if (importClause === undefined || importClause.phaseModifier === SyntaxKind.TypeKeyword) return [];
  const { name, namedBindings } = importClause;
  const names: [ast.Identifier, string | undefined][] = name ? [[name, DEFAULT]] : [];
  if (namedBindings?.kind === SyntaxKind.NamespaceImport) names.push([namedBindings.name, undefined]);
  else {
    for (const element of namedBindings?.elements ?? []) {
      if (!element.isTypeOnly) names.push([element.name, (element.propertyName ?? element.name).text]);
    }
  }
  return names.map(([local, exported]) => [local, importOf(moduleSpecifier, exported)]);
}

export function noteExports({ exports, stars }: ModuleScope, node: ast.ExportDeclaration): void {
  const { exportClause, moduleSpecifier, isTypeOnly } = node;
  if (isTypeOnly) return;
  if (exportClause?.kind === SyntaxKind.NamedExports) {
    for (const element of exportClause.elements) {
      const { text } = element.propertyName ?? element.name;
      if (!element.isTypeOnly) exports.set(element.name.text, moduleSpecifier ? importOf(moduleSpecifier, text) : text);
    }
  } else if (moduleSpecifier !== undefined) {
    const whole = importOf(moduleSpecifier, undefined);
    if (exportClause) exports.set(exportClause.name.text, whole);
    else stars.push(whole);
  }
}
