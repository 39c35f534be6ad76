// Lists the files around a project that may hold code.

import { readdirSync, type Dirent } from "node:fs";
import { homedir } from "node:os";
import { basename } from "node:path";
import { ancestors, causeOf, exists, isFile, isFolder, isWithin, real, resolve } from "../files.ts";
import { readerFor } from "../requests/embedded.ts";
import { isTestFile, isTestFolder } from "../tests.ts";
import { ignoresIn, ignoresNothing, type Ignores } from "./gitignore.ts";
import type { Packages } from "./packages.ts";

const workspaceFiles = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];
/** These hold nothing that was written for the project, whether or not a .gitignore says so. */
const foreignFolder = /^(?:node_modules|\.git|\.yarn)$/;
/** Beside a package.json, that is. Further down they are names like any other. */
const outputFolder = /^(?:dist|coverage)$/;

/** The folder whose files can import those of `root`: its repository, or else its workspace, or else its package. */
export function topFolder(root: string, packages: Packages): string {
  let top: string | undefined;
  for (const folder of ancestors(root)) {
    if (basename(folder) === "node_modules" || folder === resolve(homedir())) break;
    if (exists(resolve(folder, ".git"))) return folder;
    const manifest = packages.in(folder);
    if (manifest?.hasWorkspaces || workspaceFiles.some((name) => isFile(resolve(folder, name)))) top = folder;
    else if (manifest) top ??= folder;
  }
  return top ?? root;
}

export interface Survey {
  readonly top: string;
  /** The folders on the way to it are entered, whatever their names. */
  readonly root: string;
  readonly includeTests: boolean;
}

/** Real paths, in a fixed order. A folder that cannot be listed gets a notice. */
export function listFiles({ top, root, includeTests }: Survey): { files: string[]; notices: string[] } {
  const files = new Set<string>();
  const notices: string[] = [];
  const entered = new Set<string>();

  const entriesOf = (folder: string): Dirent[] => {
    try {
      return readdirSync(folder, { withFileTypes: true }).toSorted((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      notices.push(`cannot look for callers in ${folder}: ${causeOf(error)}`);
      return [];
    }
  };
  const enter = (folder: string, above: Ignores): void => {
    const place = real(folder);
    if (entered.has(place) || (folder !== top && isWithin(place, top))) return;
    entered.add(place);
    const entries = entriesOf(folder);
    const ignores = ignoresIn(folder, above);
    const isPackage = folder === root || entries.some(({ name }) => name === "package.json");
    for (const entry of entries) {
      const { name } = entry;
      const path = `${folder.replace(/\/$/, "")}/${name}`;
      const isLink = entry.isSymbolicLink();
      if (isLink ? isFolder(path) : entry.isDirectory()) {
        const holdsTests = !includeTests && isTestFolder(path);
        const isForeign = foreignFolder.test(name) || (isPackage && outputFolder.test(name));
        if (isWithin(path, root)) enter(path, ignores(path, true) ? ignoresNothing : ignores);
        else if (!isForeign && !holdsTests && !ignores(path, true)) enter(path, ignores);
      } else if (readerFor(path) && (includeTests || !isTestFile(name)) && !ignores(path, false)) {
        if (isLink ? isFile(path) : entry.isFile()) files.add(isLink || place !== folder ? real(path) : path);
      }
    }
  };
  enter(top, ignoresNothing);
  return { files: [...files], notices };
}
