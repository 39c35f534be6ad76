import { match, P } from "ts-pattern";

export type Word = `--${string}` | `./${string}`;

export type Command = { kind: "list"; filters: Word[] } | { kind: "open"; targets: Word | Word[] } | { kind: "quit" };

const quit = { kind: "quit" } as const;

/** Each template type has a clause for its prefix, and the array pattern takes every array of its type. */
function explain(words: Word | Word[]): string {
  return match(words)
    .with(P.string.startsWith("--"), (flag) => `the option ${flag.slice(2)}`)
    .with(P.string.startsWith("./"), (path) => `the file ${path.slice(2)}`)
    .with(P.array(P.string), (all) => `${all.length} words`)
    .exhaustive();
}

/** It leaves out a list with no filter, and `quit`. The chain is built in two steps. */
function describe(command: Command): string {
  const opening = match(command).with({ kind: "open" }, ({ targets }) => `open ${explain(targets)}`);
  return opening
    .with({ kind: "list", filters: [P.select(), ...P.array()] }, (first) => `list by ${explain(first)}`)
    .run();
}

export function respond(command: Command): string {
  return match(command)
    .with(quit, () => "bye")
    .otherwise(describe);
}
