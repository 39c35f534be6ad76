// Scratch projects on disk.

import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** Contents by path. An object is written as JSON, and `null` leaves out a file that is there by default. */
export type Files = Readonly<Record<string, string | Uint8Array | object | null>>;

export const repository: string = fileURLToPath(new URL("../..", import.meta.url));

export const strictOptions: Readonly<Record<string, unknown>> = {
  strict: true,
  target: "es2023",
  lib: ["es2023"],
  module: "preserve",
  moduleResolution: "bundler",
  types: [],
  skipLibCheck: true,
  noEmit: true,
  allowImportingTsExtensions: true,
};

/** Writes exactly `files` into a new folder, which the caller must remove. */
export function writeFolder(files: Files): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "matchproof-test-")));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    if (content === null) continue;
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), isRaw ? content : JSON.stringify(content));
  }
}

/**
 * Writes `files` into a new strict project of ES modules that sees this repository's packages. The caller must remove
 * it. Node's types are slow to load, so they are there only for code that seems to need them.
 */
export function writeProject(files: Files): string {
  const usesNode = Object.values(files).some(
    (text) =>
      typeof text === "string" &&
      /node:|\b(?:console|process|require|structuredClone|Buffer|URL|set(?:Timeout|Interval|Immediate)|queueMicrotask)\b/.test(
        text,
      ),
  );
  const folder = writeFolder({
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...strictOptions, types: usesNode ? ["node"] : [] } },
    ...files,
  });
  if (!Object.keys(files).some((path) => path.startsWith("node_modules/"))) {
    symlinkSync(join(repository, "node_modules"), join(folder, "node_modules"), "junction");
  }
  return folder;
}

export function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}

/** Has `folder` removed when the running test ends. */
export function forThisTest(folder: string): string {
  onTestFinished(() => remove(folder));
  return folder;
}
