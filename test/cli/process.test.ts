// What happens to the compiler's process, and to the terminal, during a run.

import { readdirSync, readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Progress } from "../../src/cli/progress.ts";
import { launcher, scratch, sound, startNode } from "./support.ts";

/** The fields of /proc/PID/stat after the name: the state is the first. A process that is gone has none. */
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
  /** Starts a check, and freezes its compiler, so that the check cannot end by itself. */
  async function startFrozen(): Promise<ReturnType<typeof startNode> & { compiler: number }> {
    const run = startNode(scratch({ ...sound, "tsconfig.json": {} }), [launcher]);
    const find = (): number => {
      const tasks = `/proc/${run.child.pid}/task`;
      const children = readdirSync(tasks).map((task) => readFileSync(`${tasks}/${task}/children`, "utf8"));
      const pid = Number.parseInt(children.join(""));
      // A second thread shows that the compiler has begun to run.
      expect(readdirSync(`/proc/${pid}/task`).length).toBeGreaterThan(1);
      return pid;
    };
    const compiler = await vi.waitFor(find, { interval: 2, timeout: 30_000 });
    process.kill(compiler, "SIGSTOP");
    return { ...run, compiler };
  }

  test("ends with an interrupted run", async () => {
    const { child, outcome, compiler } = await startFrozen();
    child.kill("SIGINT");
    expect(await outcome).toEqual({ code: "SIGINT", stdout: "", stderr: "" });
    await vi.waitFor(() => expect(["Z", undefined]).toContain(statusOf(compiler)[0]), { timeout: 30_000 });
  });

  test("is missed when it dies", async () => {
    const { outcome, compiler } = await startFrozen();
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
