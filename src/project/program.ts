// Builds the one compiler program that holds all of the checked code.

import type { StringLiteralLikeNode } from "typescript/ast";
import { createFileSystemLayer } from "typescript/fs";
import { ModuleKind } from "typescript/sync";
import type {
  API,
  APIRequestGenerator,
  CreateSnapshotProgramParams,
  ModuleResolutionEntry,
  Program,
  ResolutionMode,
  Snapshot,
  SyntheticProjectId,
} from "typescript/sync";
import { combine } from "./compiler-options.ts";
import { askAll } from "./compiler.ts";
import { recoverText } from "./encoding.ts";
import { isCode, isDeclaration, isInstalled, isTypeScript, parent } from "./files.ts";
import { findImports, type Import, type Module } from "./imports.ts";
import { checkFile, checkTree } from "./limits.ts";
import type { Workspace } from "./workspace.ts";

export interface Compilation {
  readonly program: Program;
  /** The files with the user's own code, in order of name. */
  readonly modules: readonly Module[];
}

export interface Inputs {
  readonly root: string;
  readonly files: readonly string[];
  readonly models: readonly string[];
}

/**
 * A lone project is compiled once. But its imports may show that more belongs to the program (a file that only
 * `require` names), or that the compiler should look elsewhere (another project's `paths`, a package's sources, a link), and
 * a file may turn out to be in Latin-1. It is then compiled again, until nothing is new. A resolver that called back
 * would save those rounds, but the compiler deadlocks when such a callback asks it anything.
 */
export function compile(api: API, workspace: Workspace, { root, files, models }: Inputs): Compilation {
  const isOwn = (file: string): boolean => isCode(file) && !isInstalled(root, file) && !models.includes(file);
  const roots = new Set(files.map((file) => workspace.identities.nameOf(file)));
  const redirects = new Map<string, ModuleResolutionEntry>();
  const recovered = new Map<string, string>();
  // Each of these only grows, so their sum tells whether a round has found anything.
  const knowledge = (): number => roots.size + redirects.size + recovered.size + workspace.configs.length;
  for (const file of files) if (isCode(file)) checkFile(root, file);

  const build = builder(api, recovered);
  for (;;) {
    const known = knowledge();
    const options = combine(api, workspace.configs);
    const moduleResolutions = { fallback: "resolve" as const, entries: [...redirects.values()] };
    const moduleResolver = redirects.size > 0 ? api.createModuleResolver(options, { moduleResolutions }) : undefined;
    const program = build({ rootFiles: [...roots, ...models], compilerOptions: options, options: { moduleResolver } });

    const names = new Set<string>(program.getSourceFileNames().filter(isOwn).toSorted());
    for (const name of names) if (!roots.has(name)) checkFile(root, name);
    // Trees travel as binary, which a batch would have to wrap in base 64.
    const trees = [...names].flatMap((name) => program.getSourceFile(name) ?? []);
    for (const tree of trees) checkTree(root, tree);
    const modules = findImports(api, program, workspace, trees);

    for (const tree of trees) {
      const text = recoverText(tree);
      if (text !== undefined) recovered.set(tree.fileName, text);
    }
    for (const [key, entry] of findRedirects(api, program, workspace, modules)) {
      if (!redirects.has(key)) redirects.set(key, entry);
    }
    for (const { target } of modules.flatMap(({ imports }) => imports)) {
      if (target && isOwn(target) && !names.has(target) && (options.allowJs || isTypeScript(target))) roots.add(target);
    }
    for (const file of workspace.configs.flatMap((config) => config.files)) if (isDeclaration(file)) roots.add(file);
    if (knowledge() === known) return { program, modules };
  }
}

/** Makes a program, and after that reconfigures it, which keeps the trees that have been fetched. `texts` replace files. */
function builder(api: API, texts: ReadonlyMap<string, string>): (params: CreateSnapshotProgramParams) => Program {
  let last: { snapshot: Snapshot; id: SyntheticProjectId } | undefined;
  return (params) => {
    if (last) {
      last.snapshot = last.snapshot.update({
        reconfigurePrograms: [{ ...params, id: last.id }],
        fileSystem: texts.size > 0 ? createFileSystemLayer([...texts]) : undefined,
        ensurePrograms: true,
      });
    } else {
      const snapshot = api.createSnapshot({ createPrograms: [params] });
      last = { snapshot, id: snapshot.operation.createdPrograms[0].id };
    }
    const program = last.snapshot.getProgram(last.id);
    if (!program) throw new Error("the compiler lost its program");
    return program;
  };
}

/** The imports that the workspace resolves otherwise than the compiler did, each under its folder and specifier. */
function findRedirects(
  api: API,
  program: Program,
  workspace: Workspace,
  modules: readonly Module[],
): Map<string, ModuleResolutionEntry> {
  const found = new Map<string, ModuleResolutionEntry>();
  function* compare({ specifier, target }: Import, file: string): APIRequestGenerator<void> {
    const { text } = specifier;
    const folder = parent(file);
    const isRelative = text.startsWith(".");
    // A relative import starts from where a linked file really is. Any other may depend on its project's options.
    const start = isRelative ? parent(workspace.identities.realPath(file)) : folder;
    const mayDiffer = isRelative ? start !== folder : workspace.configs.length > 1;
    const wanted =
      (mayDiffer ? yield* workspace.resolve(text, start, yield* modeOf(program, specifier)) : undefined) ??
      workspace.settle(text, folder, target);
    if (!wanted || wanted === target) return;
    found.set(`${folder}\0${text}`, {
      moduleName: text,
      containingDirectory: folder,
      result: { resolvedFileName: wanted },
    });
  }
  askAll(
    api,
    modules.flatMap(({ syntax, imports }) => imports.map((each) => compare(each, syntax.fileName))),
  );
  return found;
}

function* modeOf(program: Program, specifier: StringLiteralLikeNode): APIRequestGenerator<ResolutionMode | undefined> {
  const mode = yield* program.getModeForUsageLocation.gen(specifier.getSourceFile().fileName, specifier);
  return mode === ModuleKind.CommonJS || mode === ModuleKind.ESNext ? mode : undefined;
}
