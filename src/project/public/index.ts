// Decides what code outside the program may use: the exports of its entries, and whatever unread code can name.

import type { API, Program } from "typescript/sync";
import { parent, real, relative, resolve, stem } from "../files.ts";
import type { Module } from "../imports.ts";
import type { NamedEntries } from "../named-entries.ts";
import type { Tsconfigs } from "../tsconfig.ts";
import type { Workspace } from "../workspace.ts";
import { Aliases } from "./aliases.ts";
import { Catalogue } from "./catalogue.ts";
import { findEntries } from "./entries.ts";
import { Exposure } from "./exposure.ts";
import { findGaps, placeOf } from "./gaps.ts";
import { link } from "./links.ts";
import { Locator } from "./locator.ts";
import { Packages } from "./packages.ts";
import { isLauncher } from "./published.ts";
import { listFiles, topFolder } from "./repository.ts";
import { abridge, type Surroundings } from "./surroundings.ts";
import { readAround } from "./unread.ts";
import { Variants } from "./variants.ts";

export interface Inputs {
  readonly root: string;
  readonly tsconfigs: Tsconfigs;
  readonly workspace: Workspace;
  readonly program: Program;
  readonly modules: readonly Module[];
  readonly named: NamedEntries;
  readonly includeTests: boolean;
}

/** `Source` describes these. */
export interface Standing {
  readonly entry: boolean;
  readonly exposed: ReadonlySet<string>;
  readonly jsxFactories: readonly string[];
  readonly broken: boolean;
  readonly followed: ReadonlyMap<string, Module>;
}

export interface Boundary {
  /** For every module, in order. */
  readonly standings: ReadonlyMap<Module, Standing>;
  readonly everyExportIsPublic: boolean;
  readonly notices: readonly string[];
}

export function findBoundary(api: API, inputs: Inputs): Boundary {
  const { root, tsconfigs, workspace, program, modules, named, includeTests } = inputs;
  const packages = new Packages(root);
  const top = topFolder(root, packages);
  const listing = listFiles({ top, root, includeTests });
  // Every package must be known by its name before any specifier is looked up.
  const holders = [...listing.files.filter((file) => file.endsWith("/package.json")), ...modules.map(fileOf)];
  for (const file of holders) packages.around(parent(file));
  const catalogue = new Catalogue(modules, workspace.outputs);
  const aliases = new Aliases(tsconfigs, workspace.configs, packages);
  const variants = new Variants(root, catalogue);
  const locator = new Locator(root, catalogue, packages, aliases, variants);
  const options = workspace.configs.map((config) => config.options);
  const around: Surroundings = { root, top, options, catalogue, packages, aliases, variants, locator };

  const exposure = new Exposure(catalogue);
  const gaps = findGaps(around, exposure, program);
  const links = new Map(modules.map((module) => [module, link(around, exposure, module)]));
  const entries = findEntries(around, links, named);
  const loaded = [...links.values()].flatMap(({ others }) => others);
  const written = listing.files.filter((file) => !isBuildOutput(around, file));
  const unread = readAround(api, around, exposure, [...written, ...launchers(around), ...loaded]);

  const callers = [...unread.callers]
    .filter(([, taken]) => taken.some((module) => !entries.modules.has(module)))
    .map(([file]) => relative(root, file));
  const computed = [...links.values()].flatMap((each) => each.computed.map(({ node }) => placeOf(root, node)));
  const notice = (places: readonly string[], text: string): string[] =>
    places.length > 0 ? [`${abridge([...new Set(places)])}: ${text}`] : [];
  return {
    standings: new Map(
      [...links].map(([module, { followed, jsxFactories }]) => [
        module,
        {
          entry: entries.modules.has(module) || exposure.isWhole(module),
          exposed: exposure.namesOf(module),
          jsxFactories,
          broken: gaps.broken.has(module),
          followed,
        },
      ]),
    ),
    everyExportIsPublic: entries.everyExportIsPublic,
    notices: [
      ...gaps.notices,
      ...entries.notices,
      ...listing.notices,
      ...unread.notices,
      ...notice(callers, "not checked, so what is imported there counts as public"),
      ...notice(
        [...computed, ...unread.computing],
        "a wholly computed specifier is taken to name an entry, or no module of the project",
      ),
    ],
  };
}

const fileOf = ({ syntax }: Module): string => syntax.fileName;

/** The build of a module asks for nothing that the module does not. */
function isBuildOutput({ catalogue }: Surroundings, file: string): boolean {
  return catalogue.outputs.declared(file).some((source) => !file.startsWith(source) && catalogue.at(source).length > 0);
}

/** Those of the checked packages. They are searched even where a .gitignore leaves them out. */
function launchers(around: Surroundings): string[] {
  const manifests = new Set(
    around.catalogue.modules.flatMap((module) => around.packages.holding(fileOf(module)) ?? []),
  );
  return [...manifests]
    .flatMap(({ folder, offers }) =>
      offers.flatMap((offer) =>
        offer.targets.filter((target) => isLauncher(folder, offer, target)).map((target) => resolve(folder, target)),
      ),
    )
    .filter((file) => !isBuildOutput(around, file) && around.catalogue.at(stem(file)).length === 0)
    .map(real);
}
