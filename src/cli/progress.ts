// One line on a terminal that says how far a long run has come.

import type { Phase } from "../run/protocol.ts";

const msBeforeShowing = 1000;
const msBetweenFrames = 200;
const eraseLine = "\r\u001b[K";
const verbs: Readonly<Record<Phase, string>> = { lower: "reading the code", analyse: "analysing" };

export interface Terminal {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

export class Progress {
  readonly #terminal: Terminal;
  readonly #timer: NodeJS.Timeout | undefined;
  #status = "loading the project";
  #shown = false;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
    if (!terminal.isTTY || process.env.TERM === "dumb") return;
    const started = Date.now();
    this.#timer = setInterval(() => this.#draw(Date.now() - started), msBetweenFrames).unref();
  }

  update(phase: Phase, done: number, total: number): void {
    this.#status = total > 0 ? `${verbs[phase]}, ${Math.floor((100 * done) / total)}%` : verbs[phase];
  }

  /** Leaves the terminal as it was. */
  stop(): void {
    clearInterval(this.#timer);
    if (this.#shown) this.#terminal.write(eraseLine);
    this.#shown = false;
  }

  #draw(elapsed: number): void {
    if (elapsed < msBeforeShowing) return;
    this.#shown = true;
    this.#terminal.write(`${eraseLine}matchproof: ${this.#status} (${Math.floor(elapsed / 1000)} s)`);
  }
}
