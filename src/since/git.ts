// Reads a git repository. Every command here only reads, and a name that the user typed travels on standard input,
// where it can be no option.

import { spawnSync } from "node:child_process";
import { InputError } from "../core/input-error.ts";
import { causeOf, real, resolve } from "../project/files.ts";

export interface TreeEntry {
  readonly kind: "file" | "link" | "submodule";
  readonly id: string;
  /** From the top of the repository, like every path here but `top`. */
  readonly path: string;
}

const kinds: Readonly<Record<string, TreeEntry["kind"]>> = { "120000": "link", "160000": "submodule" };

export class Repository {
  readonly top: string;

  /** The repository that `folder` lies in. */
  constructor(folder: string) {
    const { output, complaint } = git(folder, ["rev-parse", "--show-toplevel"]);
    if (complaint?.includes("not a git repository")) {
      throw new InputError(`--since needs a git repository, and ${folder} is in none`);
    }
    if (complaint) throw new InputError(`--since cannot read the repository around ${folder}: ${complaint}`);
    this.top = real(resolve(output.toString().replace(/\n$/, "")));
  }

  /** The id of the commit that `revision` names. */
  commitNamed(revision: string): string {
    const commit = this.#findCommit(revision);
    if (commit) return commit;
    const name = JSON.stringify(revision);
    const isShallow = this.#read(["rev-parse", "--is-shallow-repository"]).toString().trim() === "true";
    throw new InputError(
      isShallow
        ? `--since: the shallow clone ${this.top} has no revision ${name}; fetch it, or set \`fetch-depth\` in actions/checkout`
        : `--since: the repository ${this.top} has no revision ${name}`,
    );
  }

  #findCommit(revision: string): string | undefined {
    const lookUp = (name: string): string | undefined =>
      /^([\da-f]+) \w+ \d+\n$/.exec(git(this.top, ["cat-file", "--batch-check"], `${name}\n`).output.toString())?.[1];
    const object = /[\n\0]/.test(revision) ? undefined : lookUp(revision);
    // A tag stands for its commit. Names like `:/text` would take this suffix for a part of their text.
    return object && lookUp(`${object}^{commit}`);
  }

  entriesAt(commit: string): TreeEntry[] {
    return this.#fields(["ls-tree", "-r", "-z", commit]).map((row) => {
      const [, mode = "", id = "", path = ""] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(row) ?? [];
      return { kind: kinds[mode] ?? "file", id, path };
    });
  }

  /** What the files or links hold, in one request. */
  *contentsOf(entries: readonly TreeEntry[]): Generator<[TreeEntry, Buffer]> {
    const { output, complaint } = git(this.top, ["cat-file", "--batch"], entries.map(({ id }) => `${id}\n`).join(""));
    let at = 0;
    for (const entry of entries) {
      const start = output.indexOf("\n", at) + 1;
      const size = / blob (\d+)\n$/.exec(output.toString("latin1", at, start))?.[1];
      if (size === undefined) {
        const cause = complaint ? ` (${complaint})` : "";
        throw new InputError(`--since: this clone lacks the earlier ${entry.path}; clone without a filter${cause}`);
      }
      yield [entry, output.subarray(start, start + Number(size))];
      at = start + Number(size) + 1;
    }
  }

  /** What the work tree holds that git ignores. A folder stands for all that is in it. */
  ignored(): string[] {
    const paths = this.#fields(["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
    // A folder that is listed along with its contents is not ignored itself.
    return paths.filter((path, index) => !(path.endsWith("/") && paths[index + 1]?.startsWith(path)));
  }

  /** The earlier path of each file that has been renamed between `commit` and the index. */
  renamesSince(commit: string): Map<string, string> {
    const options = ["--cached", "-z", "--name-status", "--find-renames", "--diff-filter=R"];
    const fields = this.#fields(["diff-index", ...options, commit, "--"]);
    const renames = new Map<string, string>();
    for (let at = 0; at < fields.length; at += 3) {
      const [, before = "", after = ""] = fields.slice(at, at + 3);
      renames.set(after, before);
    }
    return renames;
  }

  #fields(args: readonly string[]): string[] {
    return this.#read(args).toString().split("\0").slice(0, -1);
  }

  #read(args: readonly string[]): Buffer {
    const { output, complaint } = git(this.top, args);
    if (complaint) throw new InputError(`--since: git ${args[0]} failed: ${complaint}`);
    return output;
  }
}

const overrides: NodeJS.ProcessEnv = {
  // A hook inherits these, and they are right only in the folder where it starts.
  GIT_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
  // Without these, a command that reads may refresh the index, or fetch what a partial clone lacks.
  GIT_OPTIONAL_LOCKS: "0",
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "",
  LC_ALL: "C",
};

/** `complaint` is set if the command failed. */
function git(cwd: string, args: readonly string[], input = ""): { output: Buffer; complaint: string | undefined } {
  const env = { ...process.env, ...overrides };
  const options = { cwd, env, input, maxBuffer: Infinity, windowsHide: true };
  const { pid, error, status, stdout, stderr } = spawnSync("git", ["-c", "core.fsmonitor=false", ...args], options);
  if (!pid) {
    const isAbsent = error && "code" in error && error.code === "ENOENT";
    throw new InputError(`--since needs git, which ${isAbsent ? "is not on the PATH" : `failed: ${causeOf(error)}`}`);
  }
  const complaint = /^(?:fatal|error): (.+)/m.exec(stderr.toString())?.[1] ?? "it gave no reason";
  return { output: stdout, complaint: status === 0 ? undefined : complaint };
}
