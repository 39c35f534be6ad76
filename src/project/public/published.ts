// Finds the modules that a package's manifest offers to the outside.

import { isCode, isDeclaration, isFile, relative, resolve, stem } from "../files.ts";
import type { Module } from "../imports.ts";
import { matchStar, offerFor, type Manifest, type Offer } from "../manifest.ts";
import { isBuilt } from "../outputs.ts";
import { firstSource } from "../workspace.ts";
import type { Surroundings } from "./surroundings.ts";

export interface Published {
  readonly modules: readonly Module[];
  /** The names that lead to no source. */
  readonly unmapped: readonly string[];
  /** A module that can be imported is among those, or all names are. It may have been built from any module. */
  readonly isUnknown: boolean;
}

export function publishedBy(around: Surroundings, manifest: Manifest, offers: readonly Offer[]): Published {
  const { catalogue } = around;
  const { folder } = manifest;
  const modules: Module[] = [];
  const unmapped = new Set<string>();
  let lacksModule = false;
  let leadsAnywhere = false;
  for (const offer of offers) {
    const targets = offer.targets.filter(mayBeCode);
    const found = targets.flatMap((target) => sourcesOf(around, manifest, offer, target));
    modules.push(...found);
    // A launcher, or a source that the program leaves out, is searched for what it imports.
    const isSearched = (target: string): boolean =>
      (offer.subpath !== "." && isLauncher(folder, offer, target)) ||
      firstSource(catalogue.outputs.likely(folder, target)) !== undefined;
    const shown = targets.find((target) => !isDeclaration(target));
    if (found.length > 0 || targets.some(isSearched)) leadsAnywhere = true;
    else if (shown) {
      unmapped.add(shown);
      // A bundle is often named otherwise than its source, which is named as the subpath is.
      const namesakes = offer.subpath?.startsWith("./") ? catalogue.behind(folder, offer.subpath) : [];
      modules.push(...namesakes);
      lacksModule ||= offer.subpath !== undefined && namesakes.length === 0 && !isTestKit(offer, shown);
    }
  }
  // Without a main entry, Node looks for this one.
  const hasMain = manifest.offers.some(({ subpath }) => subpath !== undefined);
  if (!hasMain && manifest.name && !manifest.isPrivate) modules.push(...catalogue.at(resolve(folder, "index")));
  for (const [, substitute] of manifest.swaps) modules.push(...catalogue.behind(folder, substitute));
  return { modules, unmapped: [...unmapped], isUnknown: lacksModule || (unmapped.size > 0 && !leadsAnywhere) };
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

/** Whether `target` is a file that was written by hand to load the build. A command may lie where builds do. */
export function isLauncher(folder: string, { subpath }: Offer, target: string): boolean {
  const file = resolve(folder, target);
  return isFile(file) && (subpath === undefined || (isCode(file) && !isBuilt(relative(folder, file))));
}

/** Helpers for tests are often published without their sources, and call the program only as tests do. */
const isTestKit = ({ subpath }: Offer, target: string): boolean => subpath !== "." && /\/tests?\//.test(target);

function mayBeCode(target: string): boolean {
  return isCode(target) || isDeclaration(target) || !/\.\w+$/.test(target);
}
