// Tells tests from the code that they try. That a module has a test says nothing of who else uses it.

import { basename } from "node:path";
import { ancestors, isFile, isWithin, parent, resolve } from "./files.ts";

export const isTestFile = (file: string): boolean => /\.(?:test|spec|stories|story)\.[^/]*$/.test(file);

/** Further from a package.json, `test` is a name like any other: a test runner has such a folder of sources. */
export function isTestFolder(folder: string): boolean {
  const name = basename(folder);
  return name === "__tests__" || (/^(?:tests?|e2e)$/.test(name) && isFile(resolve(parent(folder), "package.json")));
}

/** Of a file or a folder. What lies above `root` does not count, since a project may be the fixture of another. */
export function isTest(root: string, path: string): boolean {
  return isTestFile(path) || [...ancestors(path)].some((folder) => !isWithin(folder, root) && isTestFolder(folder));
}

/** A test, or a benchmark. */
export const isTrial = (root: string, file: string): boolean => isTest(root, file) || /\.bench\.\w+$/.test(file);
