// Turns the options that a project was written with into those that it is checked under.

import {
  ModuleKind,
  ModuleResolutionKind,
  ScriptTarget,
  type API,
  type CompilerOptions,
  type RawCompilerOptions,
} from "typescript/sync";
import { isRecord, resolve } from "./files.ts";
import type { Tsconfig } from "./tsconfig.ts";

/** Verdicts must not depend on how strict a project chose to be: without these, `undefined` is no constructor. */
const strictness: RawCompilerOptions = {
  strict: true,
  noImplicitAny: true,
  noImplicitThis: true,
  strictBindCallApply: true,
  strictBuiltinIteratorReturn: true,
  strictFunctionTypes: true,
  strictNullChecks: true,
  useUnknownInCatchVariables: true,
};

/** The options of one project, with what TypeScript 7 has dropped said in the terms that it has kept. */
export function modernise({ options, folder }: Tsconfig): RawCompilerOptions {
  return {
    ...options,
    ...strictness,
    ...moduleSystem(options),
    baseUrl: undefined,
    paths: absolutePaths(options, folder),
    // The models in lib/ speak of every built-in, however old the project's target.
    target: ScriptTarget.ESNext,
    lib: options.lib && [...options.lib, "lib.esnext.d.ts"],
    noLib: false,
    useDefineForClassFields: options.useDefineForClassFields ?? (options.target ?? Infinity) >= ScriptTarget.ES2022,
    // Up to version 5, the default was every package in @types.
    types: options.types ?? ["*"],
    allowImportingTsExtensions: true,
    noResolve: false,
    preserveSymlinks: false,
    traceResolution: false,
    outFile: undefined,
    noEmit: true,
  };
}

/** The options of one program that holds all of `configs`. The first has the last word. */
export function combine(api: API, configs: readonly Tsconfig[]): RawCompilerOptions {
  const all = configs.map(modernise);
  if (all.length === 1) return { ...all[0] };
  const union = (of: (options: RawCompilerOptions) => readonly string[] | undefined): string[] => [
    ...new Set(all.flatMap((options) => of(options) ?? [])),
  ];
  return {
    ...all[0],
    lib: all.every(({ lib }) => lib) ? union(({ lib }) => lib) : undefined,
    types: union(({ types }) => types),
    typeRoots: union((options) => api.getEffectiveTypeRoots(options)),
    jsx: all.find(({ jsx }) => jsx)?.jsx,
    jsxImportSource: all.find(({ jsx }) => jsx)?.jsxImportSource,
    allowJs: all.some(({ allowJs, checkJs }) => allowJs ?? checkJs),
    experimentalDecorators: all.some(({ experimentalDecorators }) => experimentalDecorators),
  };
}

function moduleSystem({ module, moduleResolution }: CompilerOptions): RawCompilerOptions {
  const followsNode = module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
  if (followsNode) return { moduleResolution: undefined };
  // What `node10` finds, `bundler` finds too, once it is as blind to package.json's `exports`.
  const predatesExports = moduleResolution !== undefined && moduleResolution < ModuleResolutionKind.Node16;
  return {
    module: ModuleKind.Preserve,
    moduleResolution: ModuleResolutionKind.Bundler,
    ...(predatesExports && { resolvePackageJsonExports: false }),
  };
}

/** `paths` with absolute targets, and with `baseUrl` as its last resort. */
export function absolutePaths(options: CompilerOptions, folder: string): Record<string, string[]> {
  const baseUrl = hiddenOption(options, "baseUrl");
  const base = baseUrl ?? hiddenOption(options, "pathsBasePath") ?? folder;
  const paths: Record<string, string[]> = {};
  for (const [pattern, targets] of Object.entries(options.paths ?? {})) {
    paths[pattern] = (targets ?? []).map((target) => resolve(base, target));
  }
  if (baseUrl) paths["*"] = [...(paths["*"] ?? []), resolve(baseUrl, "*")];
  return paths;
}

/** An option that the compiler parses, but leaves out of its declarations. */
function hiddenOption(options: unknown, name: "baseUrl" | "pathsBasePath"): string | undefined {
  const value = isRecord(options) ? options[name] : undefined;
  return typeof value === "string" ? value : undefined;
}
