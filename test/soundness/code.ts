// A generated program as a tree of text that remembers its sorts, so that it can be both printed and shrunk.

import { prelude, simplest } from "./grammar/prelude.ts";
import type { Sort } from "./grammar/rule.ts";

export interface Code {
  readonly sort: Sort;
  readonly parts: readonly (string | Code)[];
}

/**
 * @param suffix Is added to each tag. TypeScript's types are structural, so without it the programs of one project
 *   would share theirs, and each would blur what is known of the others.
 * @returns A module in which each site has a line of its own, and reports its failure with that line's number.
 */
export function print(program: Code, suffix = ""): string {
  const lines = `${prelude}${textOf(program)}`.replaceAll(/"([A-Z]\w*)"/g, `"$1${suffix}"`).split("\n");
  return lines.map((line, index) => line.replace(/(?<!function )\b(fail|failed)\(/, `$1(${index + 1}, `)).join("\n");
}

export function textOf(code: Code | string): string {
  if (typeof code === "string") return code;
  const text = code.parts.map(textOf).join("");
  return code.sort === "statement" || code.sort === "site" ? `\n${text}\n` : text;
}

/** @returns Each program that one simplification makes of this one, the boldest first. Some will not compile. */
export function simplifications(program: Code): Code[] {
  const size = sizeOf(program);
  const byText = new Map(variants(program).map((variant) => [textOf(variant), variant]));
  return [...byText.values()]
    .map((variant) => ({ variant, saving: size - sizeOf(variant) }))
    .filter(({ saving }) => saving > 0)
    .toSorted((a, b) => b.saving - a.saving)
    .map(({ variant }) => variant);
}

function variants(code: Code): Code[] {
  const constant = simplest[code.sort]?.replaceAll(/\$([AB])/g, '"$1"').replace("$R", '"Red"');
  return [
    ...(constant === undefined ? [] : [{ sort: code.sort, parts: [constant] }]),
    ...nearest(code.sort, code),
    ...code.parts.flatMap((part, index) =>
      typeof part === "string"
        ? []
        : variants(part).map((variant) => ({ ...code, parts: code.parts.with(index, variant) })),
    ),
  ];
}

/** @returns The outermost pieces of this sort below the root. */
function nearest(sort: Sort, { parts }: Code): Code[] {
  return parts.flatMap((part) => (typeof part === "string" ? [] : part.sort === sort ? [part] : nearest(sort, part)));
}

function sizeOf(code: Code): number {
  return textOf(code).replaceAll(/\s/g, "").length;
}
