// What makes a finding the same one from run to run, wherever edits have moved its lines.

import type { Location } from "../core/findings.ts";
import { firstLineOf, shorten } from "./excerpts.ts";
import type { Finding, View } from "./report.ts";

export interface Identity {
  readonly file: string;
  readonly function: string;
  readonly rule: string;
  /** How the failure or the clause begins. */
  readonly code: string;
}

const codeWidth = 120;

export function identify({ location, function: name, rule }: Finding, linesOf: View["linesOf"]): Identity {
  const code = shorten(firstLineOf(linesOf(location.file), location), codeWidth);
  return { file: location.file, function: name, rule, code };
}

export function fingerprint({ file, function: name, rule, code }: Identity): string {
  return JSON.stringify([file, name, rule, code]);
}

/** Whether the finding that is identified so may be one in these lines of this function. */
export function isWithin(
  { file, function: name, code }: Identity,
  holder: string,
  location: Location,
  linesOf: View["linesOf"],
): boolean {
  if (file !== location.file || name !== holder) return false;
  const lines = linesOf(file).slice(location.line - 1, location.endLine);
  // A code that was shortened ends in a character of its own.
  return lines.some((line) => line.replace(/\s+/g, " ").includes(code.slice(0, codeWidth - 2)));
}
