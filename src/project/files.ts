// Paths and small files. Paths here are absolute and have forward slashes on every system, as the compiler's do.

import { closeSync, openSync, readFileSync, readSync, realpathSync, statSync, type Stats } from "node:fs";
import path from "node:path";
import { InputError } from "../core/input-error.ts";

const withSlashes = (file: string): string => (path.sep === "/" ? file : file.replaceAll(path.sep, "/"));

export function resolve(...parts: string[]): string {
  return withSlashes(path.resolve(...parts));
}

export function relative(folder: string, file: string): string {
  return withSlashes(path.relative(folder, file));
}

export function parent(file: string): string {
  return withSlashes(path.dirname(file));
}

/** The path with its links followed, or as it is when nothing is there. */
export function real(file: string): string {
  return stat(file) ? withSlashes(realpathSync(file)) : file;
}

/** Whether `file` is `folder` or lies below it. */
export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** `folder`, then each folder above it. */
export function* ancestors(folder: string): Generator<string> {
  yield folder;
  if (parent(folder) !== folder) yield* ancestors(parent(folder));
}

/** Whether `file` was installed for the project at `root`, which may itself lie in a node_modules. */
export function isInstalled(root: string, file: string): boolean {
  return file.includes("/node_modules/", isWithin(root, file) ? root.length : 0);
}

export const isDeclaration = (file: string): boolean => /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(file);
export const isCode = (file: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file) && !isDeclaration(file);
export const isTypeScript = (file: string): boolean => /\.(?:[cm]?ts|tsx)$/.test(file) && !isDeclaration(file);

/** The path without the extension of a source, a build output or a declaration file. */
export function stem(file: string): string {
  return file.replace(/(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/, "");
}

function stat(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    // A path through a file, or a loop of links, leads nowhere just as a missing one does.
    return undefined;
  }
}

export const exists = (file: string): boolean => stat(file) !== undefined;
export const isFile = (file: string): boolean => stat(file)?.isFile() ?? false;
export const isFolder = (file: string): boolean => stat(file)?.isDirectory() ?? false;
export const sizeOf = (file: string): number => stat(file)?.size ?? 0;

/** Reads only the start of the file, which may be a large binary. */
export function hasShebang(file: string): boolean {
  if (!isFile(file)) return false;
  let descriptor: number | undefined;
  try {
    const start = Buffer.alloc(2);
    readSync((descriptor = openSync(file, "r")), start);
    return start.toString() === "#!";
  } catch {
    // An interpreter could not read it either.
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The first sentence of a system error, without its code and call: "permission denied". */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message.replace(/\s+/g, " ");
}

/** The text of a file in UTF-8, or in the UTF-16 that its byte-order mark announces. */
export function readText(file: string): string {
  try {
    const bytes = readFileSync(file);
    const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
  } catch (error) {
    throw new InputError(`cannot read ${file}: ${causeOf(error)}`);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `text` is given where the file holds a dialect, which the caller has turned into JSON. */
export function readJsonObject(file: string, text: string = readText(file)): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file} is not valid JSON: ${causeOf(error)}`);
  }
  if (!isRecord(value)) throw new InputError(`${file} must hold a JSON object`);
  return value;
}

/** What `read` gives, unless its input is at fault. A broken file beside the project is no reason to refuse that. */
export function leniently<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
