// The commands about single functions, `types` and `equiv`, on the calling thread.

import type { Equivalence } from "../core/findings.ts";
import { InputError } from "../core/input-error.ts";
import { isFolder, real, resolve } from "../project/files.ts";
import type { Project } from "../project/project.ts";
import { compare, describeRefinement, type FunctionName } from "./analyse.ts";
import type { Inspected, Observer } from "./protocol.ts";
import { withProject } from "./with-project.ts";

interface Target {
  readonly file: string;
  readonly name: string;
}

/** `target` reads `FILE#NAME`. */
export function runTypes(target: string, observer: Observer = {}): Inspected<string> {
  const parsed = parseTarget(target);
  return withProject({ paths: [parsed.file] }, observer, (project) => ({
    answer: describeRefinement(project, locate(project, parsed)),
    notices: project.notices,
  }));
}

export function runEquiv(left: string, right: string, observer: Observer = {}): Inspected<Equivalence> {
  const [a, b] = [parseTarget(left), parseTarget(right)];
  return withProject({ paths: [...new Set([a.file, b.file])] }, observer, (project) => ({
    answer: compare(project, locate(project, a), locate(project, b)),
    notices: project.notices,
  }));
}

/** Both halves may hold a `#`: a folder in its name, and a private method after its dot. */
function parseTarget(target: string): Target {
  const [, file, name] = /^(.+)(?<!\.)#(.+)$/s.exec(target) ?? [];
  if (!file || !name || isFolder(file)) throw new InputError(`expected FILE#NAME, not ${JSON.stringify(target)}`);
  return { file, name };
}

function locate({ sources }: Project, { file, name }: Target): FunctionName {
  const fileName = real(resolve(file));
  const source = sources.find(({ syntax }) => syntax.fileName === fileName);
  if (!source) throw new InputError(`${file} is not a source file of the project`);
  return { path: source.path, name };
}
