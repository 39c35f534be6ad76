// Expands a bare specifier to all the paths that it may stand for, under any condition and in any project.

import { cached } from "../../core/cached.ts";
import { absolutePaths } from "../compiler-options.ts";
import { isWithin, leniently, relative, resolve } from "../files.ts";
import { matchStar, splitSpecifier, targetsFor, type Manifest, type Offer } from "../manifest.ts";
import { nearestTsconfig, type Tsconfig, type Tsconfigs } from "../tsconfig.ts";
import type { Packages } from "./packages.ts";

type Mapping = readonly [pattern: string, targets: readonly string[]];

/** Paths are absolute. A `*` in the specifier passes through to them. */
export class Aliases {
  readonly #tsconfigs: Tsconfigs;
  readonly #checked: readonly Tsconfig[];
  readonly #packages: Packages;
  readonly #inFolder = new Map<string, readonly Mapping[]>();
  readonly #inConfig = new Map<string, readonly Tsconfig[]>();

  constructor(tsconfigs: Tsconfigs, checked: readonly Tsconfig[], packages: Packages) {
    this.#tsconfigs = tsconfigs;
    this.#checked = checked;
    this.#packages = packages;
  }

  expand(specifier: string, folder: string): string[] {
    const mapped = this.#mappings(folder).flatMap((mapping) => apply(mapping, specifier));
    return [...mapped, ...this.byManifest(specifier, folder)];
  }

  /** By the `imports` of the package around `folder`, or the `exports` of the package that the specifier names. */
  byManifest(specifier: string, folder: string): string[] {
    if (specifier.startsWith("#")) {
      const manifest = this.#packages.around(folder).find(({ aliases }) => aliases.length > 0);
      return manifest ? offered(manifest, manifest.aliases, specifier) : [];
    }
    const { name, subpath } = splitSpecifier(specifier);
    return this.#packages.named(name, folder).flatMap((manifest) => {
      const paths = offered(manifest, manifest.offers, subpath);
      return paths.length > 0 ? paths : [resolve(manifest.folder, subpath)];
    });
  }

  /** `path`, and the same place in each folder that `rootDirs` merges with its own. */
  merged(path: string): string[] {
    const places = this.#checked.flatMap(({ options: { rootDirs = [] } }) =>
      rootDirs
        .filter((own) => isWithin(own, path))
        .flatMap((own) => rootDirs.map((other) => resolve(other, relative(own, path)))),
    );
    return [...new Set([path, ...places])];
  }

  /** The `paths` of the nearest tsconfig, and of the checked ones above `folder`, which a script often borrows. */
  #mappings(folder: string): readonly Mapping[] {
    return cached(this.#inFolder, folder, () => {
      const file = nearestTsconfig(folder);
      const read = (name: string): Tsconfig[] => leniently(() => this.#tsconfigs.withReferences(name)) ?? [];
      const nearest = file ? cached(this.#inConfig, file, read) : [];
      const configs = new Set([...nearest, ...this.#checked.filter((config) => isWithin(config.folder, folder))]);
      return [...configs].flatMap((config) => Object.entries(absolutePaths(config.options, config.folder)));
    });
  }
}

function offered({ folder }: Manifest, offers: readonly Offer[], subpath: string): string[] {
  const targets = subpath.includes("*")
    ? offers.flatMap((offer) => apply([offer.subpath ?? "", offer.targets], subpath))
    : (targetsFor(offers, subpath) ?? []);
  return targets.map((target) => resolve(folder, target));
}

function apply([pattern, targets]: Mapping, specifier: string): readonly string[] {
  const star = matchStar(pattern, specifier);
  if (star !== undefined) return targets.map((target) => target.split("*").join(star));
  // The computed part of the specifier may spell the rest of the pattern.
  const hole = specifier.indexOf("*");
  return pattern === specifier || (hole > 0 && pattern.startsWith(specifier.slice(0, hole))) ? targets : [];
}
