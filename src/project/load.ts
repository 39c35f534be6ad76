// Loads a project: from the paths that the user gave to the sources, their imports and their entries.

import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { API } from "typescript/sync";
import { InputError } from "../core/input-error.ts";
import { startCompiler } from "./compiler.ts";
import { isCode, isFolder, isWithin, real, relative, resolve } from "./files.ts";
import type { Module } from "./imports.ts";
import { findLayout, type Layout } from "./layout.ts";
import { findEntry, namedEntries } from "./named-entries.ts";
import { compile } from "./program.ts";
import type { Project, Source } from "./project.ts";
import { findBoundary } from "./public/index.ts";
import { readSettings, type Settings } from "./settings.ts";
import { isTest } from "./tests.ts";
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
  const entries = (options.entries ?? []).map((entry) => findEntry(entry, cwd, root));
  const files = rootFiles(layout, settings);
  if (!files.some(isCode)) throw new InputError(`no source files to check in ${root}`);

  const workspace = new Workspace(api, tsconfigs, root, layout.configs);
  const given = entries.map((file) => workspace.identities.nameOf(file));
  const models = modelFiles();
  const { program, modules } = compile(api, workspace, { root, files: [...files, ...given], models });
  const named = namedEntries(layout, modules, given, settings);
  const { includeTests } = settings;
  const boundary = findBoundary(api, { root, tsconfigs, workspace, program, modules, named, includeTests });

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
    notices: [...layout.notices, ...boundary.notices],
    everyExportIsPublic: boundary.everyExportIsPublic,
    close: () => api.close(),
  };
}

/** The files that the tsconfigs include, less the tests that were not asked for by name. */
function rootFiles({ root, configs, selection }: Layout, { includeTests }: Settings): string[] {
  const asked = selection?.filter((path) => isTest(root, path)) ?? [];
  const isWanted = (file: string): boolean =>
    includeTests || !isTest(root, file) || asked.some((path) => isWithin(path, file));
  return [...new Set(configs.flatMap(({ files }) => files))].filter(isWanted);
}

function modelFiles(): string[] {
  const names = isFolder(modelFolder) ? readdirSync(modelFolder) : [];
  return names
    .filter((name) => name.endsWith(".ts"))
    .toSorted()
    .map((name) => resolve(modelFolder, name));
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
