// Finds the imports that lead to different code on different platforms.

import { isCode, isDeclaration, parent, resolve } from "../files.ts";
import type { Module } from "../imports.ts";
import type { Surroundings } from "./surroundings.ts";

/**
 * The modules that `specifier` may lead to, unless that is always `target`, which the compiler chose. To follow that
 * one would hide the values of the others.
 */
export function forkOf(around: Surroundings, specifier: string, from: string, target: Module): Module[] | undefined {
  const { catalogue, packages, aliases, variants, locator } = around;
  const file = target.syntax.fileName;
  const conditions = specifier.startsWith(".") ? [] : aliases.byManifest(specifier, parent(from));
  const swaps = packages
    .around(parent(file))
    .flatMap(({ folder, swaps: pairs }) =>
      pairs
        .filter(([original]) => isFileName(original) && catalogue.behind(folder, original).includes(target))
        .map(([, substitute]) => resolve(folder, substitute)),
    );
  const choices = [...conditions.filter((path) => !isDeclaration(path)), ...swaps].map((path) => locator.path(path));
  const modules = new Set([target, ...choices.flatMap((choice) => choice.modules), ...variants.of(target, specifier)]);
  // Of a package's conditions, one that has no source is another build of the same. Of an alias's, it is other code.
  const mayDiffer = specifier.startsWith("#") || swaps.length > 0;
  const leaves =
    mayDiffer && choices.length + swaps.length > 1 && choices.some((choice) => choice.modules.length === 0);
  return modules.size > 1 || leaves ? [...modules] : undefined;
}

const isFileName = (name: string): boolean => name.startsWith(".") || isCode(name);
