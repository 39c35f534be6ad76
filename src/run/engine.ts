// Sets V8 up for a run that is short, and spread over much code.

import { setFlagsFromString } from "node:v8";

/**
 * The flags hold for the whole process, so they are for one that is matchproof's own. Call this once the modules are
 * loaded: a change of flags makes Node compile its own modules anew.
 */
export function tuneEngine(): void {
  // Flags come and go between versions, and V8 complains of one that it lacks. These are measured on Node 20.
  if (!process.versions.v8.startsWith("11.")) return;
  // With inlining, the optimiser takes a whole core and still has the hot functions ready too late.
  setFlagsFromString("--no-turbo-inlining");
  // logic-solver holds asm.js, whose translation costs more than the small formulas here gain from it.
  setFlagsFromString("--no-validate-asm");
}
