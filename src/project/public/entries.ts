// Decides which modules the outside may use.

import { alg, Graph } from "@dagrejs/graphlib";
import { isWithin, parent, relative, resolve } from "../files.ts";
import type { Module } from "../imports.ts";
import { readManifest, type Manifest } from "../manifest.ts";
import type { NamedEntries } from "../named-entries.ts";
import { isTrial } from "../tests.ts";
import type { Links } from "./links.ts";
import { publishedBy } from "./published.ts";
import { routesOf } from "./routes.ts";
import { abridge, type Surroundings } from "./surroundings.ts";

export interface Entries {
  readonly modules: ReadonlySet<Module>;
  /** A published module leads to no source, and so every module is taken for an entry. */
  readonly everyExportIsPublic: boolean;
  readonly notices: readonly string[];
}

export function findEntries(around: Surroundings, links: ReadonlyMap<Module, Links>, named: NamedEntries): Entries {
  if (around.catalogue.modules.every(named.decide)) {
    return { modules: named.modules, everyExportIsPublic: false, notices: [] };
  }
  const inferred = inferEntries(around, links);
  const undecided = [...inferred.modules].filter((module) => !named.decide(module));
  return { ...inferred, modules: new Set([...named.modules, ...undecided]) };
}

/** The modules that a package.json names, those that a framework loads, and those that no other module imports. */
function inferEntries(around: Surroundings, links: ReadonlyMap<Module, Links>): Entries {
  const { root, catalogue, packages } = around;
  const modules = new Set(unimported(root, links));
  const unknown = new Set<Module>();
  const notices: string[] = [];
  const borrowed = borrowedPackages(around, links);
  for (const manifest of manifestsOf(around)) {
    const { folder } = manifest;
    const offers = manifest.offers.filter(({ subpath }) => subpath === undefined || !borrowed.has(manifest));
    const { modules: published, unmapped, isUnknown } = publishedBy(around, manifest, offers);
    const own = isUnknown ? catalogue.at(`${folder}/*`) : [];
    for (const module of own) unknown.add(module);
    for (const module of [...published, ...own, ...routesOf(catalogue, folder, packages.around(folder))]) {
      modules.add(module);
    }
    if (unmapped.length === 0) continue;
    const consequence = isUnknown ? "every export counts as public (name the entries with --entry)" : "passed over";
    const file = relative(root, resolve(folder, "package.json"));
    notices.push(`${file}: no source found for ${abridge(unmapped)}; ${consequence}`);
  }
  return { modules, everyExportIsPublic: unknown.size === catalogue.modules.length, notices };
}

/** The package of each module, and the packages around those that lie within the project. */
function manifestsOf({ root, catalogue, packages }: Surroundings): Set<Manifest> {
  const files = catalogue.modules.map(({ syntax }) => syntax.fileName);
  // Elsewhere a broken manifest is passed over. Here it would hide entries, so it is read again, to be refused.
  for (const folder of packages.broken) {
    if (isWithin(root, folder) && files.some((file) => isWithin(folder, file))) readManifest(folder);
  }
  return new Set(
    files.flatMap((file) =>
      packages
        .around(parent(file))
        .filter((manifest) => isWithin(root, manifest.folder) || manifest === packages.holding(file)),
    ),
  );
}

/** The private packages that are libraries of the project's others. All their users are read or searched. */
function borrowedPackages({ root, top, packages }: Surroundings, links: ReadonlyMap<Module, Links>): Set<Manifest> {
  const borrowed = new Set<Manifest>();
  for (const [{ syntax }, { used }] of links) {
    for (const module of used) {
      const lender = packages.holding(module.syntax.fileName);
      if (!lender?.isPrivate || !isWithin(top, lender.folder) || isWithin(lender.folder, root)) continue;
      if (!isWithin(lender.folder, syntax.fileName)) borrowed.add(lender);
    }
  }
  return borrowed;
}

/** A cycle of imports that nothing else leads into counts as one module. */
function unimported(root: string, links: ReadonlyMap<Module, Links>): Module[] {
  const graph = new Graph();
  for (const [{ syntax }, { used }] of links) {
    graph.setNode(syntax.fileName);
    if (isTrial(root, syntax.fileName)) continue;
    for (const module of used) graph.setEdge(syntax.fileName, module.syntax.fileName);
  }
  const files = new Set(
    alg.tarjan(graph).flatMap((cycle) => {
      const members = new Set(cycle);
      const importers = cycle.flatMap((file) => graph.predecessors(file) ?? []);
      return importers.every((importer) => members.has(importer)) ? cycle : [];
    }),
  );
  return [...links.keys()].filter(({ syntax }) => files.has(syntax.fileName));
}
