// The entries that the user has named, on the command line or in settings.

import { InputError } from "../core/input-error.ts";
import { isCode, isFile, isWithin, real, relative, resolve } from "./files.ts";
import { matcher } from "./globs.ts";
import type { Module } from "./imports.ts";
import type { Layout } from "./layout.ts";
import { readSettings, type Settings } from "./settings.ts";

export interface NamedEntries {
  readonly modules: ReadonlySet<Module>;
  /** Whether they take the place of inference for a module. */
  readonly decide: (module: Module) => boolean;
}

/** An entry may be named from the current folder or from the project's. */
export function findEntry(name: string, cwd: string, root: string): string {
  const candidates = [resolve(cwd, name), resolve(root, name)].filter(isFile).map(real);
  const file = candidates.find((candidate) => isWithin(root, candidate)) ?? candidates[0];
  if (!file) throw new InputError(`no such entry: ${name}`);
  if (!isCode(file)) throw new InputError(`the entry ${name} is not a source file`);
  return file;
}

/** The files `given` replace the project's settings. Those of a workspace's packages add to either. */
export function namedEntries(
  { root, members }: Layout,
  modules: readonly Module[],
  given: readonly string[],
  settings: Settings,
): NamedEntries {
  const matching = (folder: string, pattern: string): Module[] => {
    const isMatch = matcher([pattern]);
    return modules.filter(({ syntax }) => isMatch(relative(folder, syntax.fileName)));
  };
  // A mistyped entry would leave code without callers, and so prove all of it.
  const inSettings = (pattern: string): Module[] => {
    const found = matching(root, pattern);
    if (found.length === 0) throw new InputError(`the entry ${pattern} matches no source file of the project`);
    return found;
  };
  const asGiven = (file: string): Module => {
    const found = modules.find(({ syntax }) => syntax.fileName === file);
    if (!found) throw new InputError(`the entry ${relative(root, file)} is not a source file of the project`);
    return found;
  };
  const own = given.length > 0 ? given.map(asGiven) : settings.entries.flatMap(inSettings);
  const added = members.flatMap(({ folder }) =>
    readSettings(folder, root).entries.flatMap((pattern) => matching(folder, pattern)),
  );
  const unnamed = members.filter(
    ({ folder, isApart }) => isApart && !own.some(({ syntax }) => isWithin(folder, syntax.fileName)),
  );
  return {
    modules: new Set([...own, ...added]),
    decide: ({ syntax }) => own.length > 0 && !unnamed.some(({ folder }) => isWithin(folder, syntax.fileName)),
  };
}
