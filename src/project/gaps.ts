// Finds the places where code is missing from the program, and the modules that the missing code might call.

import { isBuiltin } from "node:module";
import type { SourceFile } from "typescript/ast";
import type { Program } from "typescript/sync";
import { isCode, isInstalled, relative, stem } from "./files.ts";
import type { Import, Module } from "./imports.ts";

export interface Gaps {
  /** The files that have a syntax error. */
  readonly broken: ReadonlySet<string>;
  /** The modules that may have a caller whom the program does not show. */
  readonly exposed: readonly Module[];
  readonly notices: readonly string[];
}

/** What a bundler lets a module import that holds no code. */
const asset = /\.(?:css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf|json|html|txt|md)(?:\?.*)?$/;
const quoted = /(?<=["'])[^"'\s]+(?=["'])/g;

export function findGaps(root: string, program: Program, modules: readonly Module[]): Gaps {
  const notices: string[] = [];
  const place = (syntax: SourceFile, position: number): string => {
    const { line, character } = syntax.getLineAndCharacterOfPosition(position);
    return `${relative(root, syntax.fileName)}:${line + 1}:${character + 1}`;
  };
  /** The last segments of specifiers that were meant for some module, though it is not known which. */
  const suspects = new Set<string>();

  const broken = new Set<string>();
  const trees = new Map<string, SourceFile>(modules.map(({ syntax }) => [syntax.fileName, syntax]));
  for (const { fileName, pos, text } of program.getSyntacticDiagnostics([...trees.keys()])) {
    const syntax = fileName && trees.get(fileName);
    if (!syntax || broken.has(fileName)) continue;
    broken.add(fileName);
    notices.push(`${place(syntax, pos)}: syntax error: ${text}`);
    // The error may have swallowed an import, so any quoted word could be one.
    for (const [word] of syntax.text.matchAll(quoted)) suspects.add(moduleName(word));
  }

  const named = new Set<string>();
  for (const { specifier, target } of lostImports(root, program, modules, trees)) {
    suspects.add(moduleName(specifier.text));
    if (named.has(specifier.text)) continue;
    named.add(specifier.text);
    const fault = target ? "is JavaScript, and `allowJs` is off" : "does not resolve";
    const at = place(specifier.getSourceFile(), specifier.getStart());
    notices.push(`${at}: the import "${specifier.text}" ${fault}; its values count as coming from outside`);
  }

  return { broken, notices, exposed: modules.filter(({ syntax }) => suspects.has(moduleName(syntax.fileName))) };
}

/** The imports that lead to no code and no declarations. */
function lostImports(
  root: string,
  program: Program,
  modules: readonly Module[],
  trees: ReadonlyMap<string, SourceFile>,
): Import[] {
  const candidates = modules
    .flatMap(({ imports }) => imports)
    .filter(({ specifier, target }) =>
      target ? isCode(target) && !trees.has(target) && !isInstalled(root, target) : !asset.test(specifier.text),
    )
    .filter(({ specifier }) => !isBuiltin(specifier.text));
  if (candidates.length === 0) return [];
  // `declare module "name"` is no file, so only the checker knows of it.
  const symbols = program.getProject().checker.getSymbolAtLocation(candidates.map(({ specifier }) => specifier));
  return candidates.filter((_, index) => !symbols[index]);
}

/** The word by which an import would name a module: "parser" for both `parser.ts` and `parser/index.ts`. */
function moduleName(path: string): string {
  const name = stem(path).replace(/\/index$/, "");
  return name.slice(name.lastIndexOf("/") + 1).toLowerCase();
}
