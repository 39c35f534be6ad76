// Finds the places where code is missing from the program: behind a syntax error, or an import that leads nowhere.

import { isBuiltin } from "node:module";
import type { Node, SourceFile } from "typescript/ast";
import type { Program } from "typescript/sync";
import { isCode, isInstalled, relative } from "../files.ts";
import type { Import, Module } from "../imports.ts";
import { quoted } from "../requests/requests.ts";
import type { Exposure } from "./exposure.ts";
import { asset } from "./locator.ts";
import type { Surroundings } from "./surroundings.ts";

export interface Gaps {
  /** The modules that have a syntax error. */
  readonly broken: ReadonlySet<Module>;
  readonly notices: readonly string[];
}

/** What the code behind a syntax error may import goes into `exposure`. */
export function findGaps(around: Surroundings, exposure: Exposure, program: Program): Gaps {
  const { root, catalogue, locator } = around;
  const notices: string[] = [];

  const broken = new Set<Module>();
  const files = catalogue.modules.map(({ syntax }) => syntax.fileName);
  for (const { fileName, pos, text } of program.getSyntacticDiagnostics(files)) {
    const module = fileName && catalogue.file(fileName);
    if (!module || broken.has(module)) continue;
    broken.add(module);
    notices.push(`${placeAt(root, module.syntax, pos)}: syntax error: ${text}`);
    // The error may have swallowed an import, so any quoted word could be one.
    for (const [word] of module.syntax.text.matchAll(quoted)) {
      const { modules } = locator.locate({ by: "specifier", text: word }, fileName);
      for (const suspect of [...modules, ...catalogue.namesakes(word)]) exposure.add(suspect, "all");
    }
  }

  const named = new Set<string>();
  for (const { specifier, target } of lostImports(around, program)) {
    if (named.has(specifier.text)) continue;
    named.add(specifier.text);
    const fault = target ? "is JavaScript, and `allowJs` is off" : "does not resolve";
    const at = placeOf(root, specifier);
    notices.push(`${at}: the import "${specifier.text}" ${fault}; its values count as coming from outside`);
  }
  return { broken, notices };
}

export function placeOf(root: string, node: Node): string {
  return placeAt(root, node.getSourceFile(), node.getStart());
}

function placeAt(root: string, syntax: SourceFile, position: number): string {
  const { line, character } = syntax.getLineAndCharacterOfPosition(position);
  return `${relative(root, syntax.fileName)}:${line + 1}:${character + 1}`;
}

/** The imports that lead to no code and no declarations. */
function lostImports({ root, catalogue }: Surroundings, program: Program): Import[] {
  const candidates = catalogue.modules
    .flatMap(({ imports }) => imports)
    .filter(({ specifier, target }) =>
      target ? isCode(target) && !catalogue.file(target) && !isInstalled(root, target) : !asset.test(specifier.text),
    )
    .filter(({ specifier }) => !isBuiltin(specifier.text));
  if (candidates.length === 0) return [];
  // `declare module "name"` is no file, so only the checker knows of it.
  const symbols = program.getProject().checker.getSymbolAtLocation(candidates.map(({ specifier }) => specifier));
  return candidates.filter((_, index) => !symbols[index]);
}
