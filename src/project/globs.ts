// Matches project-relative paths against the patterns in the settings.

import { createRequire } from "node:module";
import { posix } from "node:path";
import type Picomatch from "picomatch";

const load: (name: "picomatch") => typeof Picomatch = createRequire(import.meta.url);

/** A test for the paths that any of `patterns` names: literally, as a glob, or as a folder above them. */
export function matcher(patterns: readonly string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const names = patterns.map((pattern) => posix.normalize(pattern).replace(/\/$/, ""));
  const isMatch = load("picomatch")([...names, ...names.map((name) => `${name}/**`)], { dot: true, nonegate: true });
  return (path) => names.includes(path) || isMatch(path);
}
