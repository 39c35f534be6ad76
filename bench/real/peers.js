// The tools that matchproof is timed beside. The linters are installed apart: one needs an older TypeScript.

import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { install, writeJson } from "./npm.js";

/** @import { Command } from "../measure.js" */
/** @import { RealProject } from "./projects.js" */

export const linterReleases = [
  "typescript-eslint@8.76.0",
  "eslint@10.17.0",
  "typescript@6.0.3",
  "oxlint@1.98.0",
  "oxlint-tsgolint@7.1.2000",
];

const rule = "switch-exhaustiveness-check";
const tsc = fileURLToPath(new URL("bin/tsc", import.meta.resolve("typescript/package.json")));

const eslintConfig = `import { parser, plugin } from "typescript-eslint";

export default [{
  files: ["**/*.ts"],
  languageOptions: { parser, parserOptions: { project: "tsconfig.json", tsconfigRootDir: process.cwd() } },
  plugins: { ts: plugin },
  rules: { "ts/${rule}": "warn" },
}];
`;

/**
 * @param {string} workspace
 * @returns {string} The folder that holds the linters. One that is already complete is kept.
 */
export function installLinters(workspace) {
  const folder = join(workspace, "linters");
  const config = join(folder, "eslint.config.js");
  if (existsSync(config)) return folder;

  mkdirSync(folder, { recursive: true });
  writeJson(join(folder, "package.json"), { private: true, type: "module" });
  install(folder, linterReleases);
  writeFileSync(config, eslintConfig);
  return folder;
}

/**
 * The rule only warns, so that a linter exits with 0 unless it could not do its work.
 * @param {RealProject} project
 * @param {string} folder The project's.
 * @param {string} linters
 * @returns {{ tsc: Command, oxlint: Command, eslint?: Command }}
 */
export function peerCommands(project, folder, linters) {
  const bin = join(linters, "node_modules/.bin");
  const files = [...(project.exclude ?? []).flatMap((pattern) => ["--ignore-pattern", pattern]), "src"];
  const eslint = {
    args: [join(bin, "eslint"), "--config", join(linters, "eslint.config.js"), "--no-inline-config", ...files],
    folder,
    exitCodes: [0],
  };
  return {
    // Two of the projects have a few type errors as they are laid out.
    tsc: { args: [tsc, "--project", "."], folder, exitCodes: [0, 1, 2] },
    oxlint: {
      args: [join(bin, "oxlint"), "--type-aware", "--allow", "all", "--warn", `typescript/${rule}`, ...files],
      folder,
      env: { OXLINT_TSGOLINT_PATH: join(bin, "tsgolint") },
      exitCodes: [0],
    },
    ...(project.huge ? {} : { eslint }),
  };
}
