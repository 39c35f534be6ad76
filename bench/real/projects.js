// The real projects: npm packages that ship their sources, and how each is laid out as a project.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { install, npm, writeJson } from "./npm.js";

/**
 * @typedef {object} RealProject
 * @property {string} name
 * @property {string} release The package and its exact version.
 * @property {string[]} [peers] Peer dependencies that its sources import.
 * @property {string[]} [exclude] Tests and the like.
 * @property {Record<string, unknown>} [compilerOptions]
 * @property {boolean} [huge] typescript-eslint would take most of the benchmark's time on it, and is left out.
 */

/** @type {readonly RealProject[]} */
export const realProjects = [
  { name: "merge-tree", release: "@fluidframework/merge-tree@3.7.0", exclude: ["src/test"] },
  {
    name: "vega-lite",
    release: "vega-lite@6.4.3",
    peers: ["vega@6"],
    compilerOptions: { strict: false, noImplicitAny: true, resolveJsonModule: true },
  },
  { name: "zod", release: "zod@4.6.7", exclude: ["src/**/tests", "src/**/benchmarks"] },
  { name: "tanstack-db", release: "@tanstack/db@0.15.2" },
  { name: "effect", release: "effect@4.2.1", exclude: ["src/**/*.test.ts"], huge: true },
];

/** The packages ship no tsconfig, so all get this one. */
const compilerOptions = {
  strict: true,
  target: "esnext",
  lib: ["esnext", "dom"],
  module: "preserve",
  moduleResolution: "bundler",
  types: ["node"],
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  noEmit: true,
};

/**
 * @param {RealProject} project
 * @param {string} workspace
 * @returns {string} The project's folder. One that is already complete is kept.
 */
export function layOut(project, workspace) {
  const folder = join(workspace, project.name);
  const tsconfig = join(folder, "tsconfig.json");
  if (existsSync(tsconfig)) return folder;

  mkdirSync(folder, { recursive: true });
  unpackSources(project.release, folder);
  dropDevelopmentFields(join(folder, "package.json"));
  install(folder, ["@types/node@20", ...(project.peers ?? [])]);
  // Written last, so that it marks a complete layout.
  writeJson(tsconfig, {
    compilerOptions: { ...compilerOptions, ...project.compilerOptions },
    include: ["src"],
    exclude: project.exclude ?? [],
  });
  return folder;
}

/**
 * @param {string} release
 * @param {string} folder
 */
function unpackSources(release, folder) {
  const tarball = join(folder, npm(folder, "pack", release).trim());
  execFileSync("tar", ["-xzf", tarball, "-C", folder, "--strip-components=1", "package/package.json", "package/src"]);
  rmSync(tarball);
}

/**
 * These fields name things that exist only in the package's own monorepo.
 * @param {string} file
 */
function dropDevelopmentFields(file) {
  const manifest = JSON.parse(readFileSync(file, "utf8"));
  for (const field of ["devDependencies", "peerDependencies", "scripts", "workspaces"]) delete manifest[field];
  writeJson(file, manifest);
}
