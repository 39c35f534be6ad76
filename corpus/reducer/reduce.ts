// The transitions. A download that times out starts again, so none ever has the status `failed`.

import { match } from "ts-pattern";
import type { Event, State } from "./state.ts";

export function reduce(state: State, event: Event): State {
  const attempt = state.status === "loading" ? state.attempt : 0;
  return match(event)
    .returnType<State>()
    .with({ type: "start" }, { type: "timeout" }, () => ({ status: "loading", attempt: attempt + 1 }))
    .with({ type: "receive" }, ({ body }) => ({ status: "done", body }))
    .with({ type: "cancel" }, () => ({ status: "idle" }))
    .exhaustive();
}
