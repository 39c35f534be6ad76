// What the user sees in each state. There is no screen for `failed`.

import { match, P } from "ts-pattern";
import type { State } from "./state.ts";

export function view(state: State): string {
  return match(state)
    .with({ status: "idle" }, () => "Press start.")
    .with({ status: "loading", attempt: 1 }, () => "Loading...")
    .with({ status: "loading" }, () => "Trying again...")
    .with({ status: "done", body: P.select() }, (body) => body)
    .run();
}
