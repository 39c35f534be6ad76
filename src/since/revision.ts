// An earlier state of a repository, and how to lay it out for a check.

import { InputError } from "../core/input-error.ts";
import { ancestors, causeOf, exists, isCode, isWithin, parent, relative, resolve } from "../project/files.ts";
import { mayHoldCode } from "../project/requests/embedded.ts";
import { Repository, type TreeEntry } from "./git.ts";
import { Replica } from "./replica.ts";
import { lend, lendConfigs, lendPackages } from "./untracked.ts";

/** How many files are held in memory at a time. */
const FILES_PER_REQUEST = 2000;

/** Paths are absolute, and name places in the work tree. */
export class Revision {
  readonly #repository: Repository;
  readonly #commit: string;
  readonly #entries: readonly TreeEntry[];
  #renames: ReadonlyMap<string, string> | undefined;

  constructor(repository: Repository, name: string) {
    this.#repository = repository;
    this.#commit = repository.commitNamed(name);
    // Git checks out no path with `..` in it, but a crafted tree can hold one.
    this.#entries = repository.entriesAt(this.#commit).filter(({ path }) => isWithin(repository.top, this.#at(path)));
  }

  /** Where the file or the folder of code at `path` was in this revision, if it was there at all. */
  placeOf(path: string): string | undefined {
    const { top } = this.#repository;
    if (!isWithin(top, path)) throw new InputError(`--since: ${path} is outside the repository ${top}`);
    if (this.#has(path)) return path;
    this.#renames ??= this.#repository.renamesSince(this.#commit);
    for (const [after, before] of this.#renames) {
      const [now, then] = [this.#at(after), this.#at(before)];
      const rest = now.slice(path.length);
      if (!isWithin(path, now) || !then.endsWith(rest)) continue;
      const place = then.slice(0, then.length - rest.length);
      // A folder that is still there has only given up a file.
      if (!exists(place)) return place;
    }
    return undefined;
  }

  /** Writes the revision below the folder `scratch`. */
  layOut(scratch: string): Replica {
    const { top } = this.#repository;
    const replica = new Replica(scratch, top);
    try {
      this.#fill(replica);
      for (const folder of ancestors(parent(top))) {
        lendPackages(replica, folder);
        lendConfigs(replica, folder);
      }
      replica.finish();
      return replica;
    } catch (error) {
      const isFromSystem = error instanceof Error && "syscall" in error;
      throw isFromSystem ? new InputError(`--since cannot copy the revision to ${scratch}: ${causeOf(error)}`) : error;
    }
  }

  #fill(replica: Replica): void {
    const { top } = this.#repository;
    // The search for callers ends at this mark.
    replica.write(resolve(top, ".git"), new Uint8Array());
    const wanted = this.#entries.filter(({ kind, path }) => kind === "link" || (kind === "file" && bearsOnCheck(path)));
    for (let start = 0; start < wanted.length; start += FILES_PER_REQUEST) {
      for (const [entry, content] of this.#repository.contentsOf(wanted.slice(start, start + FILES_PER_REQUEST))) {
        const path = this.#at(entry.path);
        if (entry.kind === "file") replica.write(path, content);
        else replica.link(path, resolve(parent(path), content.toString()));
      }
    }
    for (const { kind, id, path } of this.#entries) {
      const isCheckedOut = kind === "submodule" && exists(resolve(top, path, ".git"));
      if (isCheckedOut) new Revision(new Repository(this.#at(path)), id).#fill(replica);
    }
    const packages = wanted.filter(({ path }) => path.endsWith("/package.json")).map(({ path }) => parent(path));
    for (const folder of [".", ...packages]) lendPackages(replica, this.#at(folder));
    for (const path of this.#repository.ignored().map((each) => this.#at(each))) {
      if (path.endsWith("/node_modules")) lendPackages(replica, parent(path));
      else lend(replica, path);
    }
  }

  #has(place: string): boolean {
    const name = relative(this.#repository.top, place);
    return this.#entries.some(({ path }) => path === name || (isCode(path) && (name === "" || isWithin(name, path))));
  }

  #at(path: string): string {
    return resolve(this.#repository.top, path);
  }
}

const bearsOnCheck = (path: string): boolean => mayHoldCode(path) || /(?:\.jsonc?|(?:^|\/)\.gitignore)$/.test(path);
