// A loaded project: all that lowering may know of the files on disk and of the compiler.

import type { SourceFile } from "typescript/ast";
import type { API, Checker, Program } from "typescript/sync";

export interface Source {
  readonly syntax: SourceFile;
  /** Relative to the project's folder, with forward slashes. */
  readonly path: string;
  /** The outside may use what this module exports. */
  readonly entry: boolean;
  /** The file has a syntax error, so its tree may lack code that its text has. */
  readonly broken: boolean;
  /** The file that each module specifier in this one names, where that is among the project's sources. */
  readonly imports: ReadonlyMap<string, SourceFile>;
}

export interface Project {
  /** Absolute. */
  readonly root: string;
  readonly api: API;
  readonly program: Program;
  readonly checker: Checker;
  /** Every file with code that belongs to the checked program, in order of path. No declaration files. */
  readonly sources: readonly Source[];
  /** The models of built-ins, from lib/. They are part of `program`. */
  readonly models: readonly SourceFile[];
  /** Stops the compiler's process. */
  close(): void;
}
