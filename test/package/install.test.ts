// The package as another project installs it, beside that project's own TypeScript 5. Needs the npm registry.

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { lights } from "../cli/support.ts";
import { forThisTest, repository, writeFolder } from "../support/project.ts";

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
}

/** The working tree without what git ignores, so that packing it builds from nothing and disturbs no other test. */
function copyOfRepository(): string {
  const copy = forThisTest(writeFolder({}));
  for (const file of run(repository, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  )) {
    if (file && existsSync(join(repository, file))) cpSync(join(repository, file), join(copy, file));
  }
  return copy;
}

function tarball(): string {
  const copy = copyOfRepository();
  symlinkSync(join(repository, "node_modules"), join(copy, "node_modules"), "junction");
  return join(copy, run(copy, "npm", "pack", "--silent").trim());
}

function gitUrl(): string {
  const copy = copyOfRepository();
  run(copy, "git", "init");
  run(copy, "git", "add", ".");
  run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--message=all");
  return `git+${pathToFileURL(copy).href}`;
}

test.each([
  ["a tarball", tarball],
  ["a git URL", gitUrl],
])("installs from %s", (_, source) => {
  const project = forThisTest(
    writeFolder({
      "package.json": { name: "user", type: "module" },
      "tsconfig.json": { compilerOptions: { strict: true, module: "nodenext", outDir: "out" }, include: ["src"] },
      "src/lights.ts": lights,
      // The proof of `stop` needs the models of arrays, and so shows that lib/ has shipped.
      "src/main.ts":
        'import { go, stop } from "./lights.js";\ngo("amber");\n(["red"] as const).map((light) => stop(light));',
      "src/tool.ts": `import { check, type Verdict } from "matchproof";
        const verdicts: Verdict[] = (await check()).sites.map((site) => site.verdict);
        console.log(verdicts.join());`,
    }),
  );
  run(project, "npm", "install", "--save-dev", "--prefer-offline", "typescript@5", source());
  const matchproof = (...args: string[]): unknown =>
    spawnSync("npx", ["--no", "--", "matchproof", ...args], { cwd: project, encoding: "utf8" });

  expect(matchproof()).toMatchObject({
    status: 1,
    stderr: "",
    stdout: expect.stringContaining("2 sites: 1 proved, 1 reachable"),
  });
  expect(matchproof("--format", "html")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^<!doctype html>/),
  });
  expect(run(project, "npx", "--no", "--", "tsc", "--version")).toMatch(/^Version 5\./);
  run(project, "npx", "--no", "--", "tsc");
  expect(run(project, "node", "out/tool.js")).toBe("reachable,proved\n");
});
