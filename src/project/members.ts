// Finds the packages of a workspace, as npm, Yarn, pnpm and Lerna list them.

import { createRequire } from "node:module";
import { posix } from "node:path";
import type * as Tinyglobby from "tinyglobby";
import type * as Yaml from "yaml";
import { InputError } from "../core/input-error.ts";
import { causeOf, isFile, isRecord, parent, readJsonObject, readText, real, resolve } from "./files.ts";

/** Most projects are no workspace, and need neither. */
const load: { (name: "tinyglobby"): typeof Tinyglobby; (name: "yaml"): typeof Yaml } = createRequire(import.meta.url);

/** The folders of the packages, in order. There are none unless `root` is the top of a workspace. */
export function membersOf(root: string): string[] {
  const listed = (name: string, read: (file: string) => unknown): string[] =>
    isFile(resolve(root, name)) ? patternsIn(read(resolve(root, name))) : [];
  const patterns = [
    ...listed("package.json", (file) => readJsonObject(file).workspaces),
    ...listed("pnpm-workspace.yaml", readYaml),
    ...listed("lerna.json", readJsonObject),
  ];
  if (patterns.length === 0) return [];
  const manifests = load("tinyglobby").globSync(
    patterns.map((pattern) =>
      pattern.replace(/^(!?)(.*)$/s, (_, not: string, path: string) => not + posix.join(path, "package.json")),
    ),
    { cwd: root, ignore: ["**/node_modules/**"], expandDirectories: false },
  );
  const folders = new Set(manifests.map((file) => real(parent(resolve(root, file)))));
  return [...folders].filter((folder) => folder !== root).toSorted();
}

/** A list of them, or an object with that list as its `packages`. */
function patternsIn(value: unknown): string[] {
  const list = isRecord(value) ? value.packages : value;
  return Array.isArray(list) ? list.filter((pattern) => typeof pattern === "string") : [];
}

function readYaml(file: string): unknown {
  const text = readText(file);
  try {
    return load("yaml").parse(text, { logLevel: "error", prettyErrors: false });
  } catch (error) {
    throw new InputError(`${file} is not valid YAML: ${causeOf(error)}`);
  }
}
