// Loads a project: from the paths that the user gave to the sources, their imports and their entries.

import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { API } from "typescript/sync";
import { InputError } from "../core/input-error.ts";
import { startCompiler } from "./compiler.ts";
import { isCode, isFile, isFolder, isTest, isWithin, real, relative, resolve } from "./files.ts";
import { matcher } from "./globs.ts";
import type { Module } from "./imports.ts";
import { findLayout, type Layout } from "./layout.ts";
import { compile } from "./program.ts";
import type { Project, Source } from "./project.ts";
import { findBoundary } from "./public/index.ts";
import { readSettings, type Settings } from "./settings.ts";
import { Tsconfigs } from "./tsconfig.ts";
import { Workspace } from "./workspace.ts";

export interface LoadOptions {
  /** Folders, tsconfig files or source files. None means `cwd`. */
  readonly paths: readonly string[];
  /** The entry modules, in place of those in the settings or in package.json. */
  readonly entries?: readonly string[];
  /** What relative paths start from. */
  readonly cwd?: string;
  /** Told the id of the compiler's process as soon as there is one. */
  readonly onCompilerStart?: (pid: number) => void;
}

const modelFolder = real(resolve(fileURLToPath(import.meta.url), "../../../lib"));

/** The caller must `close` the project. Throws an `InputError` if there is none to load. */
export function loadProject(options: LoadOptions): Project {
  const cwd = resolve(options.cwd ?? ".");
  const { api, pid } = startCompiler(cwd);
  try {
    if (pid !== undefined) options.onCompilerStart?.(pid);
    return load(api, cwd, options);
  } catch (error) {
    api.close();
    throw error;
  }
}

function load(api: API, cwd: string, options: LoadOptions): Project {
  const tsconfigs = new Tsconfigs(api);
  const layout = findLayout(tsconfigs, options.paths, cwd);
  const { root } = layout;
  const settings = readSettings(root);
  const named = (options.entries ?? []).map((entry) => findEntry(entry, cwd, root));
  const files = rootFiles(layout, settings);
  if (!files.some(isCode)) throw new InputError(`no source files to check in ${root}`);

  const workspace = new Workspace(api, tsconfigs, root, layout.configs);
  const given = named.map((file) => workspace.identities.nameOf(file));
  const models = modelFiles();
  const { program, modules } = compile(api, workspace, { root, files: [...files, ...given], models });
  const chosen = chosenEntries(root, modules, given, settings);
  const { includeTests } = settings;
  const boundary = findBoundary(api, { root, tsconfigs, workspace, program, modules, chosen, includeTests });

  const selected = layout.selection && selectedModules(layout.selection, modules);
  const sources = [...boundary.standings].map(([module, { followed, ...standing }]): Source => ({
    ...standing,
    syntax: module.syntax,
    path: relative(root, module.syntax.fileName),
    selected: selected?.has(module) ?? true,
    imports: new Map([...followed].map(([specifier, { syntax }]) => [specifier, syntax])),
  }));

  return {
    root,
    api,
    program,
    checker: program.getProject().checker,
    sources: sources.toSorted((a, b) => (a.path < b.path ? -1 : 1)),
    models: models.flatMap((file) => program.getSourceFile(file) ?? []),
    settings,
    notices: boundary.notices,
    everyExportIsPublic: boundary.everyExportIsPublic,
    close: () => api.close(),
  };
}

/** The files that the tsconfigs include, less the tests that were not asked for by name. */
function rootFiles({ root, configs, selection }: Layout, { includeTests }: Settings): string[] {
  const isWanted = (file: string): boolean =>
    includeTests || !isTest(relative(root, file)) || (selection?.includes(file) ?? false);
  return [...new Set(configs.flatMap(({ files }) => files))].filter(isWanted);
}

function modelFiles(): string[] {
  const names = isFolder(modelFolder) ? readdirSync(modelFolder) : [];
  return names
    .filter((name) => name.endsWith(".ts"))
    .toSorted()
    .map((name) => resolve(modelFolder, name));
}

/** An entry may be named from the current folder or from the project's. */
function findEntry(name: string, cwd: string, root: string): string {
  const candidates = [resolve(cwd, name), resolve(root, name)].filter(isFile).map(real);
  const file = candidates.find((candidate) => isWithin(root, candidate)) ?? candidates[0];
  if (!file) throw new InputError(`no such entry: ${name}`);
  if (!isCode(file)) throw new InputError(`the entry ${name} is not a source file`);
  return file;
}

/** The entries that the user named, on the command line or else in the settings. */
function chosenEntries(
  root: string,
  modules: readonly Module[],
  given: readonly string[],
  settings: Settings,
): Module[] {
  const files = modules.map(({ syntax }): string => syntax.fileName);
  const matches = (pattern: string): string[] => {
    const isMatch = matcher([pattern]);
    const found = files.filter((file) => isMatch(relative(root, file)));
    // A mistyped entry would leave code without callers, and so prove all of it.
    if (found.length === 0) throw new InputError(`the entry ${pattern} matches no source file of the project`);
    return found;
  };
  const stray = given.find((file) => !files.includes(file));
  if (stray) throw new InputError(`the entry ${relative(root, stray)} is not a source file of the project`);
  const chosen = new Set(given.length > 0 ? given : settings.entries.flatMap(matches));
  return modules.filter(({ syntax }) => chosen.has(syntax.fileName));
}

/** The modules within `selection`, and all that they import. */
function selectedModules(selection: readonly string[], modules: readonly Module[]): Set<Module> {
  const byName = new Map(modules.map((module) => [module.syntax.fileName as string, module]));
  const selected = new Set(modules.filter(({ syntax }) => selection.some((path) => isWithin(path, syntax.fileName))));
  for (const { imports } of selected) {
    for (const { target } of imports) {
      const imported = target && byName.get(target);
      if (imported) selected.add(imported);
    }
  }
  return selected;
}
