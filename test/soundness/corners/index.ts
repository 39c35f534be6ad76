// Short programs on corners of the language that the grammar lacks. In each, a `B` gets to `see` by one unusual way.

import type { Code } from "../code.ts";
import { builtIns } from "./built-ins.ts";
import { calls } from "./calls.ts";
import { claims } from "./claims.ts";
import { objects } from "./objects.ts";
import { order } from "./order.ts";
import { unset } from "./unset.ts";

const helpers = `
function see(t: Term | undefined): void { if (t) switch (t.kind) { case "A": return; default: throw failed(t.kind);
} }
function a(): Term { return { kind: "A" }; }
function b(): Term { return { kind: "B" }; }
function box(): Box { return { item: a(), spare: a() }; }
`;

export const corners: ReadonlyMap<string, Code> = new Map(
  [order, calls, objects, builtIns, claims, unset]
    .flatMap((group) => Object.entries(group))
    .map(([name, text]) => [name, { sort: "statement", parts: [helpers, text] }]),
);
