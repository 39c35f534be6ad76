// A loaded project: all that lowering may know of the files on disk and of the compiler.

import type { SourceFile } from "typescript/ast";
import type { API, Checker, Program } from "typescript/sync";
import type { Settings } from "./settings.ts";

export interface Source {
  readonly syntax: SourceFile;
  /** Relative to the project's folder, with forward slashes. */
  readonly path: string;
  /** The outside may use what this module exports. */
  readonly entry: boolean;
  /** The exports, or a script's globals, that code which is not followed can name. The outside may use these too. */
  readonly exposed: ReadonlySet<string>;
  /** The names in its scope that its JSX may call once it is compiled. Such a call is not followed either. */
  readonly jsxFactories: readonly string[];
  /** The file has a syntax error, so its tree may lack code that its text has. */
  readonly broken: boolean;
  /** It is among the paths that the user asked about, or those import it. The rest only bring their calls. */
  readonly selected: boolean;
  /** The file that each module specifier in this one names, where that is always the same one of the project's sources. */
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
  readonly settings: Settings;
  /** What the user should know of how the project was read, one line each. */
  readonly notices: readonly string[];
  /** package.json names entries, but none leads to a source, so every source is an entry. */
  readonly everyExportIsPublic: boolean;
  /** Stops the compiler's process. */
  close(): void;
}
