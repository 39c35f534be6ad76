// The phrases that requirements and results share.

import { ANY_FIELD, AWAITED, CONTENT, isIndex, KEY } from "../../core/fields.ts";
import { locate, type Span } from "../../core/source.ts";

export function lineOf(span: Span): string {
  const { file, line } = locate(span);
  return `${file}:${line}`;
}

/** "A, B and C", in order and with no name twice. */
export function list(names: Iterable<string>, last: "and" | "or"): string {
  const sorted = [...new Set(names)].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return sorted.length < 2 ? sorted.join("") : `${sorted.slice(0, -1).join(", ")} ${last} ${sorted.at(-1)}`;
}

/** What holds at the root of a recursive value, and what holds of all that is below it. One of them is given. */
export function byDepth(root: string | undefined, below: string | undefined): string {
  if (below === undefined) return root!;
  if (root === undefined) return `${below} below the root`;
  return root === below ? `${root}, at every depth` : `${root} at the root; ${below} below it`;
}

/** An access path, one field longer. `[]` stands for any element. */
export function extend(path: string, field: string): string {
  if (field === AWAITED) return `(await ${path})`;
  if (field === KEY) return `${path}.keys()[]`;
  if (field === ANY_FIELD || field === CONTENT) return `${path}[]`;
  return isIndex(field) ? `${path}[${field}]` : `${path}.${field}`;
}
