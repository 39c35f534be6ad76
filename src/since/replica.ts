// A scratch folder that mirrors a work tree, at the same absolute path within it, so that what lies above can be
// mirrored too.

import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { exists, isInstalled, isWithin, parent, resolve } from "../project/files.ts";

/** Its methods take the paths of the originals. What is put in a place first stays there. */
export class Replica {
  readonly #scratch: string;
  readonly #top: string;
  readonly #links = new Map<string, string>();

  constructor(scratch: string, top: string) {
    this.#scratch = scratch;
    this.#top = top;
  }

  pathOf(original: string): string {
    // Without the colon of a drive's name.
    return resolve(this.#scratch, `./${original.replace(/^(\w):/, "$1")}`);
  }

  has(original: string): boolean {
    return this.#links.has(this.pathOf(original)) || exists(this.pathOf(original));
  }

  /** Whether a link to `target` must lead to its replica. Otherwise it would bring today's code into the past. */
  isMirrored(target: string): boolean {
    return isWithin(this.#top, target) && !isInstalled(this.#top, target) && !target.endsWith("/node_modules");
  }

  write(original: string, content: Uint8Array): void {
    this.#claim(original, (path) => writeFileSync(path, content, { flag: "wx" }));
  }

  /** Mirrors a symbolic link to `target`. */
  link(original: string, target: string): void {
    this.#claim(original, (path) => this.#links.set(path, this.isMirrored(target) ? this.pathOf(target) : target));
  }

  /** Lets the original stand in for its replica. */
  share(original: string): void {
    this.#claim(original, (path) => this.#links.set(path, original));
  }

  /** Links are made last of all, so that nothing is ever written through one into the work tree. */
  finish(): void {
    for (const [path, target] of this.#links) unlessTaken(() => symlinkSync(target, path, "junction"));
  }

  #claim(original: string, fill: (path: string) => void): void {
    if (this.has(original)) return;
    const path = this.pathOf(original);
    unlessTaken(() => {
      mkdirSync(parent(path), { recursive: true });
      fill(path);
    });
  }
}

/** What was a file at one time may be a folder at another. */
function unlessTaken(make: () => void): void {
  try {
    make();
  } catch (error) {
    if (!(error instanceof Error && "code" in error && (error.code === "EEXIST" || error.code === "ENOTDIR")))
      throw error;
  }
}
