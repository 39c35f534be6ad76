// What the searches for callers share.

import type { CompilerOptions } from "typescript/sync";
import type { Aliases } from "./aliases.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Locator } from "./locator.ts";
import type { Packages } from "./packages.ts";
import type { Variants } from "./variants.ts";

export interface Surroundings {
  readonly root: string;
  /** All code that can import a private package is below this folder. */
  readonly top: string;
  /** Of each project that is checked. */
  readonly options: readonly CompilerOptions[];
  readonly catalogue: Catalogue;
  readonly packages: Packages;
  readonly aliases: Aliases;
  readonly variants: Variants;
  readonly locator: Locator;
}

/** For a notice: "a, b, c, d and 3 more". */
export function abridge(names: readonly string[]): string {
  const shown = 4;
  return names.slice(0, shown).join(", ") + (names.length > shown ? ` and ${names.length - shown} more` : "");
}
