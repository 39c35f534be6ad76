// Lends an earlier revision what git does not keep: installed packages, and generated files. They are taken as they
// are today, so that they are no cause of a difference.

import { readdirSync, readFileSync, type Dirent } from "node:fs";
import { basename } from "node:path";
import { exists, isDeclaration, isFile, isFolder, isTypeScript, real, resolve } from "../project/files.ts";
import { readerFor } from "../project/requests/embedded.ts";
import type { Replica } from "./replica.ts";

/** Lends the node_modules in `folder`, if there is one. Its links to a workspace's packages lead to their replicas. */
export function lendPackages(replica: Replica, folder: string): void {
  const modules = resolve(folder, "node_modules");
  if (!isFolder(modules)) return;
  const packages = pathsIn(modules).flatMap((path) => (basename(path).startsWith("@") ? pathsIn(path) : [path]));
  const targets = new Map(packages.map((path) => [path, real(path)]));
  if (![...targets.values()].some((target) => replica.isMirrored(target))) replica.share(modules);
  else for (const [path, target] of targets) replica.link(path, target);
}

/** Lends a file or a folder. Generated TypeScript is copied, since it imports from where it really is. */
export function lend(replica: Replica, path: string): void {
  if (replica.has(path) || basename(path) === "node_modules") return;
  if (real(path) !== path) replica.link(path, real(path));
  else if (isFile(path)) lendFile(replica, path);
  else if (!holdsTypeScript(path)) replica.share(path);
  else {
    for (const each of pathsIn(path)) lend(replica, each);
    lendPackages(replica, path);
  }
}

/** Lends the configs in a folder above the repository, which those within it may extend. */
export function lendConfigs(replica: Replica, folder: string): void {
  for (const path of pathsIn(folder)) if (isConfig(basename(path)) && isFile(path)) lendFile(replica, path);
}

function lendFile(replica: Replica, file: string): void {
  if (readerFor(file) || file.endsWith(".json")) replica.write(file, readFileSync(file));
}

const isConfig = (name: string): boolean => /^(?:package|[jt]sconfig.*)\.json$/.test(name);

function holdsTypeScript(folder: string): boolean {
  // Another clone or work tree imports nothing from this one.
  if (exists(resolve(folder, ".git"))) return false;
  return entriesIn(folder).some((entry) =>
    entry.isDirectory()
      ? entry.name !== "node_modules" && holdsTypeScript(resolve(folder, entry.name))
      : isTypeScript(entry.name) || isDeclaration(entry.name) || isConfig(entry.name),
  );
}

const pathsIn = (folder: string): string[] => entriesIn(folder).map(({ name }) => resolve(folder, name));

function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // Today's check could not read it either.
    return [];
  }
}
