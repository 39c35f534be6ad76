// What happens to the compiler's process, and to the terminal, during a run.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { Progress } from "../../src/cli/progress.ts";
import { launcher, scratch, sound, startNode } from "./support.ts";

/** The fields of /proc/PID/stat after the name: the state, then the parent's id. A process that is gone has none. */
function statusOf(pid: number | string): string[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
  } catch {
    return [];
  }
}

describe.runIf(process.platform === "linux")("the compiler's process", () => {
  /** Starts a check whose compiler stalls, on a config that it reads from a pipe that nobody writes to. */
  async function startStalled(): Promise<ReturnType<typeof startNode> & { compiler: number }> {
    const folder = scratch({ ...sound, "tsconfig.json": { extends: "./pipe.json" } });
    execFileSync("mkfifo", [join(folder, "pipe.json")]);
    const run = startNode(folder, [launcher]);
    const pipe = await open(join(folder, "pipe.json"), "w");
    onTestFinished(() => pipe.close());
    const compiler = readdirSync("/proc").find((pid) => statusOf(pid)[1] === String(run.child.pid));
    return { ...run, compiler: Number(compiler) };
  }

  test("ends with an interrupted run", async () => {
    const { child, outcome, compiler } = await startStalled();
    child.kill("SIGINT");
    expect(await outcome).toEqual({ code: "SIGINT", stdout: "", stderr: "" });
    await vi.waitFor(() => expect(["Z", undefined]).toContain(statusOf(compiler)[0]), { timeout: 30_000 });
  });

  test("is missed when it dies", async () => {
    const { outcome, compiler } = await startStalled();
    process.kill(compiler, "SIGKILL");
    const stderr = "matchproof: the TypeScript compiler's process died before the check was done\n";
    expect(await outcome).toEqual({ code: 2, stdout: "", stderr });
  });
});

describe("progress", () => {
  afterEach(() => void vi.useRealTimers().unstubAllEnvs());

  function written(isTTY: boolean, ms: number): string[] {
    vi.useFakeTimers().stubEnv("TERM", "xterm");
    const texts: string[] = [];
    const progress = new Progress({ isTTY, write: (text) => texts.push(text) });
    progress.update("analyse", 1, 4);
    vi.advanceTimersByTime(ms);
    progress.stop();
    return texts;
  }

  test("shows on a terminal after a second, and is erased at the end", () => {
    expect(written(true, 1100)).toEqual(["\r\u001b[Kmatchproof: analysing, 25% (1 s)", "\r\u001b[K"]);
  });

  test("does not show in a short run, or in a pipe", () => {
    expect([...written(true, 900), ...written(false, 5000)]).toEqual([]);
  });
});
