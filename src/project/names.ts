// Checks a name that the user typed against the names that exist.

import { closest, distance } from "fastest-levenshtein";
import { InputError } from "../core/input-error.ts";

/** Whether `typed` is `name` but for its case and a slip or two. */
export const isNear = (name: string, typed: string): boolean => distance(name, typed.toLowerCase()) <= 2;

/** The complaint that `name` is not among `known`, with the nearest that is. `what` reads "rule" or "format". */
export function misspelt(known: readonly string[], name: unknown, what: string): string {
  return `unknown ${what} ${JSON.stringify(name)}; did you mean "${closest(String(name).toLowerCase(), known)}"?`;
}

/** `name`, if it is one of `known`. `where` names the file that it was read from. */
export function oneOf<Name extends string>(known: readonly Name[], name: unknown, what: string, where?: string): Name {
  const found = known.find((candidate) => candidate === name);
  if (found === undefined) throw new InputError((where ? `${where}: ` : "") + misspelt(known, name, what));
  return found;
}
