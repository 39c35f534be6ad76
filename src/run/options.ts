// What a caller may ask of a check.

import { InputError } from "../core/input-error.ts";
import { isRecord } from "../project/files.ts";
import { oneOf } from "../project/names.ts";
import { parseNames, parseRuleLevels, type RuleLevels } from "../project/settings.ts";

export interface CheckOptions {
  /** Folders, tsconfig files or source files. The default is `cwd`. */
  readonly paths?: readonly string[];
  /** The modules whose exports the outside may use, in place of those in the settings or in package.json. */
  readonly entries?: readonly string[];
  /** Levels that override the project's settings. */
  readonly rules?: RuleLevels;
  /** Files whose findings are dropped, besides those in the settings. Globs, from the project's folder. */
  readonly ignore?: readonly string[];
  /** Error classes and functions that are deliberate validation, besides those in the settings. */
  readonly deliberate?: readonly string[];
  /** Makes an error of every site without a proof, and of every warning. */
  readonly strict?: boolean;
  /** A file of accepted findings. */
  readonly baseline?: string;
  /** Rewrites the baseline so that it accepts all that is found now. */
  readonly updateBaseline?: boolean;
  /** A git revision. Only what has become worse since then is an error. */
  readonly since?: string;
  /** What relative paths start from. The default is the process's current folder. */
  readonly cwd?: string;
}

const lists = ["paths", "entries", "ignore", "deliberate"] as const;
const scalars = {
  strict: "boolean",
  baseline: "string",
  updateBaseline: "boolean",
  since: "string",
  cwd: "string",
} as const;

/** Holds a caller from JavaScript to what the type says. */
export function validateOptions(options: unknown): void {
  if (!isRecord(options)) throw new InputError("the options must be an object");
  for (const key of Object.keys(options)) oneOf([...lists, "rules", ...Object.keys(scalars)], key, "option");
  for (const key of lists) parseNames(options[key], key, "options");
  parseRuleLevels(options.rules ?? {});
  for (const [key, type] of Object.entries(scalars)) {
    if (options[key] !== undefined && typeof options[key] !== type) {
      throw new InputError(`options: "${key}" must be a ${type}`);
    }
  }
}
