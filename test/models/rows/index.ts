// Programs that try each member of the models. Each table is checked as one project.

import type { Rows } from "../row.ts";
import { array } from "./array.ts";
import { collections } from "./collections.ts";
import { iterator } from "./iterator.ts";
import { object } from "./object.ts";
import { promise } from "./promise.ts";

export const tables: Readonly<Record<string, Rows>> = { array, collections, iterator, object, promise };
