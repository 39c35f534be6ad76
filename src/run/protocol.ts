// What passes between a caller and the thread that runs a command. All of it is plain data.

import type { Equivalence } from "../core/findings.ts";
import type { CheckReport } from "../report/report.ts";
import type { CheckOptions } from "./options.ts";

export interface CheckResult {
  readonly report: CheckReport;
  /** The project's folder. */
  readonly root: string;
  /** The text of each file that the report mentions, as the compiler read it. */
  readonly texts: ReadonlyMap<string, string>;
}

export interface Inspected<Answer> {
  readonly answer: Answer;
  readonly notices: readonly string[];
}

export type Request =
  | { readonly command: "check"; readonly options: CheckOptions }
  | { readonly command: "types"; readonly target: string }
  | { readonly command: "equiv"; readonly left: string; readonly right: string };

export interface Results {
  readonly check: CheckResult;
  readonly types: Inspected<string>;
  readonly equiv: Inspected<Equivalence>;
}

export type Phase = "lower" | "analyse";

export interface Observer {
  readonly onCompilerStart?: (pid: number) => void;
  /** Told of a temporary folder, which a command that is stopped has no chance to remove. */
  readonly onScratch?: (folder: string) => void;
  readonly onProgress?: (phase: Phase, done: number, total: number) => void;
}

export type Message<Result> =
  | { readonly kind: "compiler"; readonly pid: number }
  | { readonly kind: "scratch"; readonly folder: string }
  | { readonly kind: "progress"; readonly phase: Phase; readonly done: number; readonly total: number }
  | { readonly kind: "done"; readonly result: Result }
  /** An `InputError`, whose class would not survive the passage. */
  | { readonly kind: "refused"; readonly cause: string };
