// The shapes of generated program. Each aims at one way in which an analysis can be worse than linear.

import { chain } from "./chain.js";
import { cycle } from "./cycle.js";
import { pipelines } from "./pipelines.js";
import { unions } from "./unions.js";
import { wide } from "./wide.js";
import { writers } from "./writers.js";

export const shapes = [chain, wide, cycle, unions, pipelines, writers];
