// Replays any list of events, and shows the screen that it leads to.

import { reduce } from "./reduce.ts";
import type { Event, State } from "./state.ts";
import { view } from "./view.ts";

export function replay(events: readonly Event[]): string {
  let state: State = { status: "idle" };
  for (const event of events) state = reduce(state, event);
  return view(state);
}
