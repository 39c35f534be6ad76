// Gives each file one name, however many symbolic links lead to it. Under two names it would be two modules, and what
// is written to a variable of one would never be read from the other.

import { cached } from "../core/cached.ts";
import { real } from "./files.ts";

export class Identities {
  readonly #realPaths = new Map<string, string>();
  readonly #names = new Map<string, string>();

  /** A file among `included` keeps the name that it has there: its real one, if it has several. */
  constructor(included: readonly string[]) {
    for (const file of included) if (this.realPath(file) === file) this.nameOf(file);
    for (const file of included) this.nameOf(file);
  }

  realPath(file: string): string {
    return cached(this.#realPaths, file, real);
  }

  nameOf(file: string): string {
    return cached(this.#names, this.realPath(file), () => file);
  }
}
