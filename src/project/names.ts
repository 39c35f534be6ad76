// Checks a name that the user typed against the names that exist.

import { closest } from "fastest-levenshtein";
import { InputError } from "../core/input-error.ts";

/** `name`, if it is one of `known`; otherwise an error that offers the nearest. `what` reads "rule" or "format". */
export function oneOf<Name extends string>(known: readonly Name[], name: unknown, what: string, where?: string): Name {
  const found = known.find((candidate) => candidate === name);
  if (found !== undefined) return found;
  const nearest = closest(String(name).toLowerCase(), known);
  const message = `unknown ${what} ${JSON.stringify(name)}; did you mean "${nearest}"?`;
  throw new InputError(where ? `${where}: ${message}` : message);
}
