// Scratch repositories.

import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CheckReport } from "../../src/report/report.ts";
import type { CheckOptions } from "../../src/run/options.ts";
import { runCheckSince } from "../../src/run/since.ts";
import { forThisTest, strictOptions, writeFiles, writeFolder, type Files } from "../support/project.ts";

export const tsconfig: object = { compilerOptions: strictOptions };

export function git(cwd: string, ...args: string[]): string {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  return execFileSync("git", [...identity, ...args], { cwd, env, encoding: "utf8", stdio: "pipe" });
}

export function commit(folder: string, files: Files = {}): string {
  writeFiles(folder, files);
  git(folder, "init");
  git(folder, "add", "--all");
  git(folder, "commit", "--allow-empty", "--message", "Change");
  return folder;
}

/** A repository with one commit. */
export function repositoryOf(files: Files): string {
  return commit(forThisTest(writeFolder({ "tsconfig.json": tsconfig, ...files })));
}

export function link(folder: string, place: string, target: string): void {
  mkdirSync(dirname(join(folder, place)), { recursive: true });
  symlinkSync(target, join(folder, place));
}

export const sinceHead = (cwd: string, options: CheckOptions = {}): CheckReport =>
  runCheckSince("HEAD", { cwd, ...options }).report;

/** Each site without a proof, as its function and what has become of it. */
export const outcomes = ({ sites }: CheckReport): string[] =>
  sites
    .filter(({ severity }) => severity)
    .map((site) => `${site.function}: ${site.suppressed?.by ?? site.since ?? site.severity}`);

export const shapeType = (...more: string[]): string =>
  `export type Shape = ${["Box", "Dot", "Disc", ...more].map((kind) => `{ kind: "${kind}" }`).join(" | ")};\n`;

/** A function that fails on all but a Box. */
export const partial = (
  name: string,
  message = `no ${name}`,
): string => `export function ${name}(shape: Shape): number {
  switch (shape.kind) {
    case "Box":
      return 1;
    default:
      throw new Error("${message}");
  }
}
`;

/** A main module that calls `name` with each of `kinds`. */
export const calling = (name: string, kinds: readonly string[], from = "./shape.ts"): string =>
  `import { ${name} } from "${from}";\n${kinds.map((kind) => `${name}({ kind: "${kind}" });\n`).join("")}`;

export const program = (...kinds: string[]): Files => ({
  "shape.ts": shapeType() + partial("area"),
  "main.ts": calling("area", kinds),
});
