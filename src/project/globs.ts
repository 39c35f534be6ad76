// Matches relative paths against globs.

import { createRequire } from "node:module";
import { posix } from "node:path";
import type Picomatch from "picomatch";

const load: (name: "picomatch") => typeof Picomatch = createRequire(import.meta.url);

export function globTest(globs: readonly string[]): (path: string) => boolean {
  return globs.length === 0 ? () => false : load("picomatch")([...globs], { dot: true, nonegate: true });
}

/** A test for the paths that any of `patterns` names: literally, as a glob, or as a folder above them. */
export function matcher(patterns: readonly string[]): (path: string) => boolean {
  const names = patterns.map((pattern) => posix.normalize(pattern).replace(/\/$/, ""));
  const isMatch = globTest([...names, ...names.map((name) => `${name}/**`)]);
  return (path) => names.includes(path) || isMatch(path);
}
