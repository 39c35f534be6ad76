// Questions to the compiler, sent in batches and timed.

import type { Node } from "typescript/ast";
import type { APIRequestGenerator } from "typescript/sync";
import type { Project } from "../../project/project.ts";

/** A computation that may have to ask the compiler. Many of them advance together, one round trip a step. */
export type Asking<Answer> = APIRequestGenerator<Answer>;

/** How many questions go into one batch. It bounds the size of a message, and the arguments of one call. */
const BATCH_SIZE = 4096;

/** How many nodes one request asks about. */
const NODES_PER_REQUEST = 512;

export class Requests {
  /** The time spent waiting for answers. */
  ms: number = 0;

  constructor(private readonly project: Project) {}

  /** The answer for each item; `fallback` where the compiler fails on it, as it may on ill-typed code. */
  each<Item, Answer>(items: readonly Item[], ask: (item: Item) => Asking<Answer>, fallback: Answer): Answer[] {
    function* attempt(item: Item): Asking<Answer> {
      try {
        return yield* ask(item);
      } catch {
        return fallback;
      }
    }
    const answers: Answer[] = [];
    for (let from = 0; from < items.length; from += BATCH_SIZE) {
      const start = performance.now();
      answers.push(...this.project.api.batch(...items.slice(from, from + BATCH_SIZE).map(attempt)));
      this.ms += performance.now() - start;
    }
    return answers;
  }

  /** The answer for each node, to a question that takes many at once. */
  ofNodes<Answer>(nodes: readonly Node[], ask: (some: readonly Node[]) => Asking<Answer[]>): (Answer | undefined)[] {
    const chunks = Array.from({ length: Math.ceil(nodes.length / NODES_PER_REQUEST) }, (_, index) =>
      nodes.slice(index * NODES_PER_REQUEST, (index + 1) * NODES_PER_REQUEST),
    );
    return this.each<Node[], Answer[] | undefined>(chunks, ask, undefined).flatMap(
      // One node that the compiler fails on must not cost the others their answers.
      (answers, index) => answers ?? this.each(chunks[index]!, (node) => ask([node]), []).map(([answer]) => answer),
    );
  }

  one<Answer>(asking: Asking<Answer>, fallback: Answer): Answer {
    return this.each([asking], (same) => same, fallback)[0]!;
  }
}
