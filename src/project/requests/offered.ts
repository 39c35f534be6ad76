// The names by which another file can ask for a file's values.

import * as ast from "typescript/ast";
import { ModifierFlags } from "typescript/ast";

export const isCommonJs = (file: ast.SourceFile): boolean =>
  !file.externalModuleIndicator && file.commonJsModuleIndicator !== undefined;

export const wordsOf = (text: string): Set<string> => new Set(text.match(/[\p{ID_Continue}$]+/gu));

/** What a module exports, but for its `export *`. A script offers all that it declares, as globals. */
export function offeredNames(file: ast.SourceFile): Set<string> {
  // Its exports are made as it runs, under any name that it spells, and are its default too.
  if (isCommonJs(file)) return wordsOf(file.text).add("default");
  const isScript = !file.externalModuleIndicator;
  return new Set(
    [...file.statements].flatMap((statement) => {
      if (ast.isExportAssignment(statement)) return ["default"];
      if (ast.isExportDeclaration(statement)) {
        const clause = statement.exportClause;
        return clause
          ? (ast.isNamedExports(clause) ? [...clause.elements] : [clause]).map(({ name }) => name.text)
          : [];
      }
      const flags = ast.canHaveModifiers(statement) ? statement.modifierFlags : ModifierFlags.None;
      if (flags & ModifierFlags.Default) return ["default"];
      if (!isScript && !(flags & ModifierFlags.Export)) return [];
      if (ast.isInterfaceDeclaration(statement) || ast.isTypeAliasDeclaration(statement)) return [];
      return ast.isVariableStatement(statement)
        ? [...statement.declarationList.declarations].flatMap(boundBy)
        : boundBy(statement);
    }),
  );
}

function boundBy(declaration: ast.Node & { readonly name?: ast.Node }): string[] {
  const { name } = declaration;
  if (name && ast.isBindingPattern(name)) return [...name.elements].flatMap(boundBy);
  return name && ast.isIdentifier(name) ? [name.text] : [];
}
