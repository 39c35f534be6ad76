// What a .gitignore file leaves out of a repository.

import { isFile, readText, relative, resolve } from "../files.ts";
import { globTest } from "../globs.ts";

/** Whether a path is ignored. The folders above it are taken not to be. */
export type Ignores = (path: string, isFolder: boolean) => boolean;

export const ignoresNothing: Ignores = () => false;

/** The rules in `folder`, over those of the folders above it. The last rule that matches decides. */
export function ignoresIn(folder: string, above: Ignores): Ignores {
  const file = resolve(folder, ".gitignore");
  if (!isFile(file)) return above;
  const rules = readText(file)
    .split("\n")
    .map((line) => line.trimEnd())
    .filter((line) => /^(?!#)!?\/?[^!/]/.test(line))
    .map((line) => {
      const glob = line.replace(/^!|\/$/g, "");
      const matches = globTest([glob.includes("/") ? glob.replace(/^\//, "") : `**/${glob}`]);
      return { matches, ignores: !line.startsWith("!"), onlyFolders: line.endsWith("/") };
    });
  return (path, isFolder) => {
    const name = relative(folder, path);
    const rule = rules.findLast(({ matches, onlyFolders }) => (isFolder || !onlyFolders) && matches(name));
    return rule ? rule.ignores : above(path, isFolder);
  };
}
