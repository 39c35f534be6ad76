// Which conditions select a point in the code. A failure is a site only if one of those tests a constructor.

import type { ConditionId } from "../../core/program.ts";
import type { Completion, Context, Selection } from "./context.ts";

/** The most conditions that a chain of tests remembers, nearest first. */
const MAX_CHAIN = 256;

/** A `then` branch is selected by its own condition alone. An `else` is what the whole chain before it leaves. */
function selectionOf(before: Selection | undefined, id: ConditionId, side: "then" | "else"): Selection {
  const earlier = side === "else" && before?.chained ? before.conditions.slice(0, MAX_CHAIN) : [];
  return { rule: "guard", conditions: [id, ...earlier], chained: side === "else" };
}

/** Lowers one side of a condition. */
export function selecting<Result>(cx: Context, id: ConditionId, side: "then" | "else", lower: () => Result): Result {
  return cx.selectedBy(selectionOf(cx.selection, id, side), lower);
}

/** The selection after a statement that some paths leave early: whatever selects any of the ways to its end. */
export function remainder(rule: Selection["rule"], ends: readonly (Selection | undefined)[]): Selection {
  return { rule, conditions: [...new Set(ends.flatMap((end) => end?.conditions ?? []))], chained: true };
}

/** The completion of a loop, a `try` or a labelled block. No tests select its end, once some path has left it early. */
export function enclosing(cx: Context, parts: readonly Completion[]): Completion {
  const exits = parts.some((part) => part.exits);
  return { selection: exits ? undefined : cx.selection, exits };
}
