// Maps the name of a build output back to the source that it may have been built from.

import { isCode, isWithin, parent, relative, resolve, stem } from "./files.ts";
import { commonFolder } from "./layout.ts";
import type { Tsconfig } from "./tsconfig.ts";

/** Folders that builds write to, and that they sort their formats into. */
const buildFolder =
  /^(?:\.?(?:dist|build|out|lib)(?:[-_.].+)?|bin|src|es|esm?\d+|[cem]js|esm|umd|commonjs|d?ts|types|module|node|browser)$/;
const formatSuffix = /(?:\.(?:es|esm|[cm]js|umd|min|module|modern|node|browser|production|development))+$/;

/** Whether a path within a package starts with a folder that builds write to. */
export const isBuilt = (path: string): boolean => /^\.?(?:dist|build|out|lib|es|esm|cjs)(?:[-_.][^/]+)?\//.test(path);

export class Outputs {
  readonly #builds: readonly { readonly sources: string; readonly outputs: readonly string[] }[];

  constructor(configs: readonly Tsconfig[]) {
    this.#builds = configs.flatMap(({ options: { outDir, declarationDir, rootDir }, files, folder }) => {
      const outputs = [outDir, declarationDir].filter((output) => output !== undefined);
      const code = files.filter(isCode);
      // Without `rootDir`, TypeScript 5 starts from the sources' common folder, and later versions from the config's.
      const roots = rootDir ? [rootDir] : code.length > 0 ? [commonFolder(code.map(parent)), folder] : [];
      return roots.map((sources) => ({ sources, outputs }));
    });
  }

  /** The stems that the tsconfigs' own output folders lead back to. */
  declared(output: string): string[] {
    return this.#builds.flatMap(({ sources, outputs }) =>
      outputs
        .filter((folder) => isWithin(folder, output))
        .map((folder) => resolve(sources, relative(folder, stem(output)))),
    );
  }

  /**
   * The stems that `target` in a package.json may stand for, the likeliest first. Bundlers are told elsewhere where
   * to write, so this goes on to guess: `dist/esm/a.js` may be `src/esm/a` or `src/a`. A `*` passes through.
   */
  likely(packageFolder: string, target: string): string[] {
    const output = resolve(packageFolder, target);
    const roots = [resolve(packageFolder, "src"), ...this.#builds.map(({ sources }) => sources), packageFolder];
    const stems = [stem(output), ...this.declared(output)];
    const segments = relative(packageFolder, stem(output).replace(formatSuffix, "")).split("/");
    do {
      stems.push(...roots.filter((root) => isWithin(packageFolder, root)).map((root) => resolve(root, ...segments)));
    } while (buildFolder.test(segments.shift() ?? ""));
    const isFolderName = stem(output) === output && !target.includes("*");
    return [...new Set(isFolderName ? stems.flatMap((name) => [name, `${name}/index`]) : stems)];
  }
}
