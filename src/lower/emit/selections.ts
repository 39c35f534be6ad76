// Which conditions select a point in the code. A failure is a site only if one of those tests a constructor.

import type { ConditionId } from "../../core/program.ts";
import type { Context, Selection } from "./context.ts";

/** The most conditions that a chain of tests remembers, nearest first. */
const MAX_CHAIN = 256;

/** A `then` branch is selected by its own condition alone. An `else` is what the whole chain before it leaves. */
export function selectionOf(before: Selection | undefined, id: ConditionId, side: "then" | "else"): Selection {
  const earlier = side === "else" && before?.chained ? before.conditions.slice(0, MAX_CHAIN) : [];
  return { rule: "guard", conditions: [id, ...earlier], chained: side === "else" };
}

/** Lowers one side of a condition, and gives the selection at its end. */
export function selecting(
  cx: Context,
  id: ConditionId,
  side: "then" | "else",
  lower: () => void,
): Selection | undefined {
  const before = cx.selection;
  cx.selection = selectionOf(before, id, side);
  lower();
  const after = cx.selection;
  cx.selection = before;
  return after;
}

/** The selection after a statement that some paths leave early: whatever selects any of the ways to its end. */
export function remainder(rule: Selection["rule"], ends: readonly (Selection | undefined)[]): Selection {
  return { rule, conditions: [...new Set(ends.flatMap((end) => end?.conditions ?? []))], chained: true };
}
