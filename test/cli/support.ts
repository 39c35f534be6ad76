// Runs the built command, and has a small program to run it on, with and without a bug.

import { spawn, type ChildProcess } from "node:child_process";
import { join } from "node:path";
import { forThisTest, repository, writeProject, type Files } from "../support/project.ts";

export const lights = `export type Light = "red" | "amber" | "green";
export function go(light: Light): boolean {
  switch (light) {
    case "green":
      return true;
    default:
      throw new Error("not green");
  }
}
export function stop(light: Light): boolean {
  switch (light) {
    case "red":
      return true;
    default:
      throw new Error("not red");
  }
}
`;

export const buggy: Files = {
  "lights.ts": lights,
  "main.ts": 'import { go, stop } from "./lights.ts";\ngo("amber");\nstop("red");\n',
};
export const sound: Files = {
  ...buggy,
  "main.ts": 'import { go, stop } from "./lights.ts";\ngo("green");\nstop("red");\n',
};

export const scratch = (files: Files): string => forThisTest(writeProject(files));

export interface Outcome {
  readonly code: number | string | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function startNode(
  cwd: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
): { child: ChildProcess; outcome: Promise<Outcome> } {
  const child = spawn(process.execPath, args, { cwd, env: { PATH: process.env.PATH, ...env } });
  let [stdout, stderr] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  const outcome = new Promise<Outcome>((resolve) => {
    child.on("close", (code, signal) => resolve({ code: code ?? signal, stdout, stderr }));
  });
  return { child, outcome };
}

export const launcher: string = join(repository, "bin/matchproof.js");

export function matchproof(cwd: string, args: readonly string[] = [], env?: NodeJS.ProcessEnv): Promise<Outcome> {
  return startNode(cwd, [launcher, ...args], env).outcome;
}
