// `--since` as a shell sees it.

import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { launcher, matchproof, startNode } from "../cli/support.ts";
import { forThisTest, repository, writeFiles, writeFolder } from "../support/project.ts";
import { commit, git, program, repositoryOf } from "./support.ts";

const emptyFolder = (): string => forThisTest(writeFolder({}));
const worsened = (): string => commit(repositoryOf(program("Box")), program("Dot"));

/** Any write within the folder changes this, even one that is undone. */
const stateOf = (folder: string): string[] =>
  [".", ...readdirSync(folder, { recursive: true, encoding: "utf8" })].map(
    (path) => `${path} ${statSync(join(folder, path), { bigint: true }).ctimeNs}`,
  );

test.each(["text", "json", "sarif", "github", "html"])("the %s format tells what has become worse", async (format) => {
  const { code, stdout } = await matchproof(worsened(), ["--since", "HEAD~1", "--format", format]);
  expect(code).toBe(1);
  expect(stdout).toContain(format === "json" ? '"since": "lost-proof"' : "it had a proof before this change");
});

test("an old finding is only counted, and nothing is written or left behind", async () => {
  const [folder, TMPDIR] = [worsened(), emptyFolder()];
  git(folder, "tag", "--annotate", "--message", "Release", "v1");
  writeFiles(folder, { ...program("Box", "Dot"), "new.ts": "export {};" });
  const before = stateOf(folder);
  expect(await matchproof(folder, ["--since", "v1"], { TMPDIR })).toEqual({
    code: 0,
    stdout: "1 finding no worse than before this change.\n1 site: 1 reachable\n",
    stderr: "",
  });
  expect([stateOf(folder), readdirSync(TMPDIR)]).toEqual([before, []]);
});

test("nor by a run that is interrupted", async () => {
  const [folder, TMPDIR] = [worsened(), emptyFolder()];
  const before = stateOf(folder);
  const { child, outcome } = startNode(folder, [launcher, "--since", "HEAD~1"], { TMPDIR });
  const hasBegunToCopy = (): boolean => readdirSync(TMPDIR).some((name) => readdirSync(join(TMPDIR, name)).length > 0);
  await vi.waitUntil(hasBegunToCopy, { timeout: 30_000, interval: 2 });
  child.kill("SIGINT");
  expect((await outcome).code).toBe("SIGINT");
  expect([stateOf(folder), readdirSync(TMPDIR)]).toEqual([before, []]);
});

test("it works in a hook, from a folder below the top", async () => {
  const folder = repositoryOf({
    "app/tsconfig.json": {},
    "app/a.ts": `${program()["shape.ts"] as string}area({ kind: "Dot" });`,
  });
  const env = { GIT_DIR: ".git", GIT_INDEX_FILE: ".git/index" };
  expect(await matchproof(folder, ["app", "--since", "HEAD"], env)).toMatchObject({ code: 0, stderr: "" });
});

test("the library takes `since`", async () => {
  const script = `import { check } from "${pathToFileURL(join(repository, "dist/index.js")).href}";
    console.log((await check({ since: "HEAD~1" })).sites[0].since);`;
  const { stdout } = await startNode(worsened(), ["--input-type=module", "--eval", script]).outcome;
  expect(stdout).toBe("lost-proof\n");
});

describe("one line and exit code 2", () => {
  async function refusal(folder: string, args: string[], env?: NodeJS.ProcessEnv): Promise<string> {
    const { code, stdout, stderr } = await matchproof(folder, args, env);
    expect([code, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
    return stderr;
  }
  const cloneOf = (folder: string, option: string): string => {
    const clone = emptyFolder();
    git(folder, "config", "uploadpack.allowFilter", "true");
    git(clone, "clone", option, pathToFileURL(folder).href, ".");
    return clone;
  };

  test("without git", async () => {
    expect(await refusal(worsened(), ["--since", "HEAD"], { PATH: emptyFolder() })).toContain("is not on the PATH");
  });

  test("outside a repository", async () => {
    const folder = forThisTest(writeFolder(program("Dot")));
    expect(await refusal(folder, ["--since", "HEAD"])).toContain("--since needs a git repository");
  });

  test.each(["mian", "", "HEAD:main.ts", "HEAD\nHEAD", "--output=made", "$(touch made)"])(
    "for the revision %j",
    async (name) => {
      const folder = worsened();
      const before = stateOf(folder);
      expect(await refusal(folder, [`--since=${name}`])).toContain(`has no revision ${JSON.stringify(name)}`);
      expect(stateOf(folder)).toEqual(before);
    },
  );

  test("in a shallow clone", async () => {
    expect(await refusal(cloneOf(worsened(), "--depth=1"), ["--since", "HEAD~1"])).toMatch(/shallow.*fetch-depth/);
  });

  test("in a partial clone, which fetches nothing", async () => {
    const clone = cloneOf(worsened(), "--filter=blob:none");
    const before = stateOf(clone);
    expect(await refusal(clone, ["--since", "HEAD~1"])).toContain("lacks the earlier main.ts");
    expect(stateOf(clone)).toEqual(before);
  });

  test("with --update-baseline", async () => {
    const args = ["--since", "HEAD", "--baseline", "known.json", "--update-baseline"];
    expect(await refusal(worsened(), args)).toContain("takes no --since");
  });
});
