// From the derivation of a fact to the steps that a reader follows.

import type { TraceStep } from "../../core/findings.ts";
import { locate } from "../../core/source.ts";
import type { Step, Trail } from "../constraints/operations.ts";
import type { Fact } from "../solution/objects.ts";

/** The most steps in a trace, of which the last are kept, and the most links of a derivation that are followed. */
const MAX_STEPS = 40;
const MAX_LINKS = 400;

/** The places that the value passed, in order, with those of the objects that carried it. */
export function stepsOf(fact: Fact): Step[] {
  const steps: Step[] = [];
  const pending: (Fact | Trail)[] = [fact];
  for (let links = 0; links < MAX_LINKS && steps.length < MAX_STEPS && pending.length > 0; links++) {
    const next = pending.pop()!;
    if ("step" in next) {
      const { span, note } = next.step;
      if (!span.source.model && note !== "" && next.step !== steps.at(-1)) steps.push(next.step);
    } else if ("first" in next) pending.push(next.first, next.then);
    else {
      // What was stored in an object after that was built did not go the object's whole way.
      const isStored =
        next.previous?.trail !== undefined &&
        "step" in next.previous.trail &&
        next.previous.trail.step.note.startsWith("stored");
      for (const part of [next.previous, isStored ? undefined : next.carrier, next.trail]) if (part) pending.push(part);
    }
  }
  return steps.reverse();
}

export function traceOf(fact: Fact): TraceStep[] {
  const steps = stepsOf(fact);
  // The last read is that of the tag, by the match itself.
  if (steps.at(-1)?.note.startsWith("read")) steps.pop();
  return steps.map(({ span, note }) => ({ location: locate(span), note }));
}

/** Where the value was built. One that a model builds is shown at the first place in the program that it passes. */
export function originOf(fact: Fact, otherwise: Step): Step {
  if (!fact.origin.span.source.model) return fact.origin;
  for (let link: Fact | undefined = fact; link; link = link.previous) {
    if (link.carrier && !link.carrier.origin.span.source.model) return link.carrier.origin;
  }
  return stepsOf(fact)[0] ?? otherwise;
}
