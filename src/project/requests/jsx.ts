// What a file's JSX calls once it is compiled. The file itself shows no such call.

import type { SourceFile } from "typescript/ast";
import type { CompilerOptions } from "typescript/sync";

export interface JsxTargets {
  /** The names in the file's scope that hold the factories of elements and of fragments. */
  readonly factories: readonly string[];
  /** The specifiers of the modules from which the compiler imports `runtimeExports`. */
  readonly runtimes: readonly string[];
}

export const runtimeExports: readonly string[] = ["jsx", "jsxs", "jsxDEV", "Fragment", "createElement"];

/** Under any of `projects`, since a file may belong to several. */
export function jsxTargetsOf({ fileName, text }: SourceFile, projects: readonly CompilerOptions[]): JsxTargets {
  if (/\.[cm]?ts$/.test(fileName)) return { factories: [], runtimes: [] };
  const pragmas = (pattern: RegExp): (string | undefined)[] => [...text.matchAll(pattern)].map(([, value]) => value);
  const factories = [
    ...pragmas(/@jsx(?:frag)?\s+([\w$]+)/gi),
    ...projects.flatMap(({ jsxFactory, jsxFragmentFactory, reactNamespace }) => [
      jsxFactory ?? reactNamespace ?? "React",
      jsxFragmentFactory,
    ]),
  ];
  const sources = [...pragmas(/@jsxImportSource\s+([^\s*]+)/gi), ...projects.map((each) => each.jsxImportSource)];
  return {
    factories: [...new Set(factories)].flatMap((name) => name?.split(".", 1) ?? []),
    runtimes: [...new Set(sources)].flatMap((source) =>
      source ? [source, `${source}/jsx-runtime`, `${source}/jsx-dev-runtime`] : [],
    ),
  };
}
