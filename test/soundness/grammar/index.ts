// The features that a program is drawn from.

import { basics } from "./basics.ts";
import { classes } from "./classes.ts";
import { arrays, keyed } from "./collections.ts";
import { exceptions, loops } from "./control.ts";
import { closures, disguises, handlers, predicates } from "./functions.ts";
import { accessors, records, tables, tagWrites, writes } from "./objects.ts";
import { patterns } from "./patterns.ts";
import type { Feature } from "./rule.ts";
import { sites } from "./sites.ts";
import { generators, promises } from "./suspensions.ts";
import { trees } from "./trees.ts";

export const alwaysOn: readonly Feature[] = [basics, sites];

/**
 * Each program gets only a few of these (swarm testing). With all at once nearly every constructor could be anywhere,
 * and a flow that the checker had lost would be hidden by the others.
 */
export const optional: readonly Feature[] = [
  trees,
  loops,
  exceptions,
  records,
  writes,
  tagWrites,
  accessors,
  tables,
  arrays,
  keyed,
  closures,
  handlers,
  predicates,
  disguises,
  classes,
  promises,
  generators,
  patterns,
];
