// Works out from the paths on the command line which projects to load, and where their root is.

import { InputError } from "../core/input-error.ts";
import { isCode, isDeclaration, isFile, isFolder, isWithin, parent, real, resolve } from "./files.ts";
import { nearestTsconfig, tsconfigIn, type Tsconfig, type Tsconfigs } from "./tsconfig.ts";

export interface Layout {
  readonly root: string;
  /** The projects that have files, with the one whose options count most in front. */
  readonly configs: readonly Tsconfig[];
  /** The files and folders asked about, where they are only a part of what must be loaded to judge them. */
  readonly selection: readonly string[] | undefined;
}

export function findLayout(tsconfigs: Tsconfigs, paths: readonly string[], cwd: string): Layout {
  const parts = (paths.length > 0 ? paths : ["."]).map((path) => layoutOf(tsconfigs, path, cwd));
  return {
    root: commonFolder(parts.map(({ root }) => root)),
    configs: [...new Set(parts.flatMap(({ configs }) => configs))].filter(({ files }) => files.length > 0),
    selection: parts.some(({ selection }) => selection)
      ? parts.flatMap(({ selection, root }) => selection ?? [root])
      : undefined,
  };
}

function layoutOf(tsconfigs: Tsconfigs, given: string, cwd: string): Layout {
  const path = real(resolve(cwd, given));
  const whole = (root: string, configs: Tsconfig[]): Layout => ({ root, configs, selection: undefined });

  if (isFolder(path)) {
    const own = tsconfigIn(path);
    if (own) return whole(path, tsconfigs.withReferences(own));
    return partOfProject(tsconfigs, path, path) ?? whole(path, projectsBelow(tsconfigs, path));
  }
  if (!isFile(path)) throw new InputError(`no such file or folder: ${given}`);
  const folder = parent(path);
  if (path.endsWith(".json")) return whole(folder, tsconfigs.withReferences(path));
  if (!isCode(path)) throw new InputError(`${given} is not a folder, a tsconfig or a source file`);
  const layout = partOfProject(tsconfigs, path, folder) ?? whole(folder, [strayFile(tsconfigs, path)]);
  return { ...layout, selection: [path] };
}

/** A part of a project is judged with the rest of it, which holds its callers. */
function partOfProject(tsconfigs: Tsconfigs, path: string, folder: string): Layout | undefined {
  const file = nearestTsconfig(folder);
  if (!file) return undefined;
  const configs = tsconfigs.withReferences(file);
  const included = configs.some(({ files }) => files.some((source) => isWithin(path, source)));
  return included ? { root: parent(file), configs, selection: [path] } : undefined;
}

/** A file that no project includes still borrows the options and the declarations of the nearest. */
function strayFile(tsconfigs: Tsconfigs, path: string): Tsconfig {
  const file = nearestTsconfig(parent(path));
  if (!file) return tsconfigs.standalone(parent(path), [path]);
  const config = tsconfigs.read(file);
  const files = [path, ...config.files.filter(isDeclaration)];
  return { ...config, files, options: { ...config.options, allowJs: true } };
}

/** The projects in a folder that has no tsconfig: those in its subfolders, and one for the files left over. */
function projectsBelow(tsconfigs: Tsconfigs, root: string): Tsconfig[] {
  const inferred = tsconfigs.infer(root);
  const owners = new Map<string, string>();
  for (const folder of new Set(inferred.files.map(parent))) {
    const owner = nearestTsconfig(folder);
    if (owner && isWithin(root, owner)) owners.set(folder, owner);
  }
  const nested = [...new Set(owners.values())].flatMap((file) => tsconfigs.withReferences(file));
  return [...nested, { ...inferred, files: inferred.files.filter((file) => !owners.has(parent(file))) }];
}

/** The deepest folder that has all of `folders` within it. */
export function commonFolder(folders: readonly string[]): string {
  let common = folders[0] ?? "/";
  for (const folder of folders) {
    while (!isWithin(common, folder) && parent(common) !== common) common = parent(common);
  }
  return common;
}
