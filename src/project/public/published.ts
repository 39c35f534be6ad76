// Finds the modules that a package's manifest offers to the outside.

import { isCode, isDeclaration, isFile, resolve, stem } from "../files.ts";
import type { Module } from "../imports.ts";
import { matchStar, offerFor, type Manifest, type Offer } from "../manifest.ts";
import { firstSource } from "../workspace.ts";
import type { Surroundings } from "./surroundings.ts";

export interface Published {
  readonly modules: readonly Module[];
  /** The names that lead to no source. */
  readonly unmapped: readonly string[];
  /** The main entry is among those, or all are. It may have been built from any module. */
  readonly isUnknown: boolean;
}

export function publishedBy(around: Surroundings, manifest: Manifest, offers: readonly Offer[]): Published {
  const { catalogue } = around;
  const { folder } = manifest;
  const modules: Module[] = [];
  const unmapped = new Set<string>();
  let lacksMain = false;
  let leadsAnywhere = false;
  for (const offer of offers) {
    const targets = offer.targets.filter(mayBeCode);
    const found = targets.flatMap((target) => sourcesOf(around, manifest, offer, target));
    modules.push(...found);
    // A launcher, or a source that the program leaves out, is searched for what it imports.
    const isSearched = (target: string): boolean =>
      (offer.subpath === undefined && isFile(resolve(folder, target))) ||
      firstSource(catalogue.outputs.likely(folder, target)) !== undefined;
    const shown = targets.find((target) => !isDeclaration(target));
    if (found.length > 0 || targets.some(isSearched)) leadsAnywhere = true;
    else if (shown) {
      unmapped.add(shown);
      lacksMain ||= offer.subpath === ".";
      // A bundle is often named otherwise than its source, which is named as the subpath is.
      if (offer.subpath?.startsWith("./")) modules.push(...catalogue.behind(folder, offer.subpath));
    }
  }
  // Without a main entry, Node looks for this one.
  const hasMain = manifest.offers.some(({ subpath }) => subpath !== undefined);
  if (!hasMain && manifest.name && !manifest.isPrivate) modules.push(...catalogue.at(resolve(folder, "index")));
  for (const [, substitute] of manifest.swaps) modules.push(...catalogue.behind(folder, substitute));
  return { modules, unmapped: [...unmapped], isUnknown: lacksMain || (unmapped.size > 0 && !leadsAnywhere) };
}

function sourcesOf({ catalogue }: Surroundings, { folder, offers }: Manifest, offer: Offer, target: string): Module[] {
  for (const candidate of catalogue.outputs.likely(folder, target)) {
    const found = catalogue.at(candidate).filter(({ syntax }) => {
      const star = matchStar(candidate, stem(syntax.fileName));
      // A more specific subpath may close this one with `null`.
      return star === undefined || offerFor(offers, offer.subpath?.split("*").join(star) ?? "")?.targets.length !== 0;
    });
    if (found.length > 0) return found;
  }
  return [];
}

function mayBeCode(target: string): boolean {
  return isCode(target) || isDeclaration(target) || !/\.\w+$/.test(target);
}
