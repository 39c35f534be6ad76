// Writes files, and says in one line why it could not.

import { appendFileSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { InputError } from "../core/input-error.ts";
import { causeOf, isFile, parent, real, resolve } from "../project/files.ts";

/** Whole or not at all. */
export function writeAtomically(file: string, text: string): void {
  let draft: string | undefined;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (existing && !existing.isFile()) return writeFileSync(file, text);
    const target = real(resolve(file));
    draft = `${target}.${process.pid}.tmp`;
    mkdirSync(parent(target), { recursive: true });
    writeFileSync(draft, text, { mode: existing?.mode, flush: true });
    renameSync(draft, target);
  } catch (error) {
    if (draft && isFile(draft)) rmSync(draft);
    throw new InputError(`cannot write ${file}: ${causeOf(error)}`);
  }
}

export function append(file: string, text: string): void {
  try {
    appendFileSync(file, text);
  } catch (error) {
    throw new InputError(`cannot write ${file}: ${causeOf(error)}`);
  }
}
