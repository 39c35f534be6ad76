// Loads scratch projects for the length of one test.

import { onTestFinished } from "vitest";
import { loadProject, type LoadOptions } from "../../src/project/load.ts";
import type { Project } from "../../src/project/project.ts";
import { forThisTest, writeProject, type Files } from "../support/project.ts";

export function loadFolder(cwd: string, options: Partial<LoadOptions> = {}): Project {
  const project = loadProject({ cwd, paths: [], ...options });
  onTestFinished(() => project.close());
  return project;
}

export function load(files: Files, options: Partial<LoadOptions> = {}): Project {
  return loadFolder(forThisTest(writeProject(files)), options);
}

export const pathsOf = ({ sources }: Project): string[] => sources.map(({ path }) => path);

export const entriesOf = ({ sources }: Project): string[] =>
  sources.filter(({ entry }) => entry).map(({ path }) => path);

/** The path that each specifier in the source at `path` leads to. */
export function importsOf({ sources }: Project, path: string): Record<string, string | undefined> {
  const imports = sources.find((source) => source.path === path)?.imports ?? [];
  return Object.fromEntries(
    [...imports].map(([name, tree]) => [name, sources.find(({ syntax }) => syntax === tree)?.path]),
  );
}

/** The type of the name at the last place where `name` is written in the first source. */
export function typeOfName({ sources: [source], checker }: Project, name: string): string | undefined {
  const type = source && checker.getTypeAtPosition(source.syntax.fileName, source.syntax.text.lastIndexOf(name));
  return type && checker.typeToString(type);
}
