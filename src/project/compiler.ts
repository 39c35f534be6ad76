// Starts the native compiler's process, and recognises its death.

import { ChildProcess } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { API, type APIRequestGenerator } from "typescript/sync";
import { isRecord } from "./files.ts";

export interface Compiler {
  readonly api: API;
  /** Lets another thread stop the process while this one is blocked on it. */
  readonly pid: number | undefined;
}

export function startCompiler(cwd: string): Compiler {
  // The API keeps its child process private, but Node announces every one that is made.
  const children: ChildProcess[] = [];
  const collect = (message: unknown): void => {
    if (isRecord(message) && message.process instanceof ChildProcess) children.push(message.process);
  };
  subscribe("child_process", collect);
  try {
    const api = new API({ cwd });
    return { api, pid: children[0]?.pid };
  } finally {
    unsubscribe("child_process", collect);
  }
}

/** Whether `error` is how a request fails once the compiler's end of the pipe has closed. */
export function isCompilerDeath(error: unknown): boolean {
  return error instanceof Error && /^(?:Unexpected EOF while reading|EPIPE|ECONNRESET)/.test(error.message);
}

/** `api.batch` takes its requests as arguments, and a call can have only so many. */
const requestsPerBatch = 10_000;

/** The answers to `requests`, in few round trips. */
export function askAll<Answer>(api: API, requests: readonly APIRequestGenerator<Answer>[]): Answer[] {
  const answers: Answer[] = [];
  for (let start = 0; start < requests.length; start += requestsPerBatch) {
    answers.push(...api.batch(...requests.slice(start, start + requestsPerBatch)));
  }
  return answers;
}
