// Works out from the paths on the command line which projects to load, and where their root is.

import { InputError } from "../core/input-error.ts";
import { isCode, isDeclaration, isFile, isFolder, isWithin, parent, real, relative, resolve } from "./files.ts";
import { membersOf } from "./members.ts";
import { nearestTsconfig, tsconfigIn, type Tsconfig, type Tsconfigs } from "./tsconfig.ts";

export interface Layout {
  readonly root: string;
  /** The projects that have files, with the one whose options count most in front. */
  readonly configs: readonly Tsconfig[];
  /** The files and folders asked about, where they are only a part of what must be loaded to judge them. */
  readonly selection: readonly string[] | undefined;
  /** The packages of the workspaces that were asked about. */
  readonly members: readonly Member[];
  readonly notices: readonly string[];
}

export interface Member {
  readonly folder: string;
  /** The workspace's own tsconfig leaves it out, so the entries that are named for that say nothing of it. */
  readonly isApart: boolean;
}

export function findLayout(tsconfigs: Tsconfigs, paths: readonly string[], cwd: string): Layout {
  const parts = (paths.length > 0 ? paths : ["."]).map((path) => layoutOf(tsconfigs, path, cwd));
  return {
    root: commonFolder(parts.map(({ root }) => root)),
    configs: [...new Set(parts.flatMap(({ configs }) => configs))].filter(({ files }) => files.length > 0),
    selection: parts.some(({ selection }) => selection)
      ? parts.flatMap(({ selection, root }) => selection ?? [root])
      : undefined,
    members: parts.flatMap(({ members }) => members),
    notices: parts.flatMap(({ notices }) => notices),
  };
}

function whole(root: string, configs: readonly Tsconfig[]): Layout {
  return { root, configs, selection: undefined, members: [], notices: [] };
}

function layoutOf(tsconfigs: Tsconfigs, given: string, cwd: string): Layout {
  const path = real(resolve(cwd, given));
  if (isFolder(path)) {
    const own = tsconfigIn(path);
    const members = membersOf(path);
    if (members.length > 0) return workspace(tsconfigs, path, own, members);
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

/** Each package under its own tsconfig, beside what the workspace has for itself. */
function workspace(tsconfigs: Tsconfigs, root: string, own: string | undefined, folders: readonly string[]): Layout {
  const above = own ? tsconfigs.withReferences(own) : projectsBelow(tsconfigs, root, folders);
  const covered = above.flatMap(({ files }) => files.filter(isCode));
  const members = folders.map((folder) => ({
    folder,
    isApart: own !== undefined && !covered.some((file) => isWithin(folder, file)),
  }));
  const notices: string[] = [];
  const below = members.flatMap(({ folder, isApart }) => {
    try {
      const file = tsconfigIn(folder);
      if (file) return tsconfigs.withReferences(file);
      const inner = folders.filter((other) => other !== folder && isWithin(folder, other));
      return isApart || !own ? projectsBelow(tsconfigs, folder, inner) : [];
    } catch (error) {
      // Its tsconfig may extend one that only its framework's build writes, which is no reason to refuse the others.
      if (!(error instanceof InputError)) throw error;
      notices.push(`the package ${relative(root, folder)} is not checked: ${error.message}`);
      return [];
    }
  });
  // The first has the last word on the options, and that must not be a config for a few scripts.
  const configs = [...above, ...below].toSorted((a, b) => b.files.length - a.files.length);
  return { root, configs, selection: undefined, members, notices };
}

/** A part of a project is judged with the rest of it, which holds its callers. */
function partOfProject(tsconfigs: Tsconfigs, path: string, folder: string): Layout | undefined {
  const file = nearestTsconfig(folder);
  if (!file) return undefined;
  const configs = tsconfigs.withReferences(file);
  const included = configs.some(({ files }) => files.some((source) => isWithin(path, source)));
  return included ? { ...whole(parent(file), configs), selection: [path] } : undefined;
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
function projectsBelow(tsconfigs: Tsconfigs, root: string, except: readonly string[] = []): Tsconfig[] {
  const inferred = tsconfigs.infer(root, except);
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
