// Lends a loaded project to one command, and sees to it that the compiler's process ends with the command.

import { InputError } from "../core/input-error.ts";
import { isCompilerDeath } from "../project/compiler.ts";
import { loadProject, type LoadOptions } from "../project/load.ts";
import type { Project } from "../project/project.ts";
import type { Observer } from "./protocol.ts";

export function withProject<Result>(
  options: LoadOptions,
  observer: Observer,
  use: (project: Project) => Result,
): Result {
  let project: Project | undefined;
  try {
    project = loadProject({ ...options, onCompilerStart: observer.onCompilerStart });
    return use(project);
  } catch (error) {
    if (isCompilerDeath(error))
      throw new InputError("the TypeScript compiler's process died before the check was done");
    throw error;
  } finally {
    project?.close();
  }
}
