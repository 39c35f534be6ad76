// Decides which modules the outside may use.

import { alg, Graph } from "@dagrejs/graphlib";
import { isCode, isDeclaration, stem } from "./files.ts";
import type { Module } from "./imports.ts";
import { matchStar, nearestManifest, offerFor, type Manifest, type Offer } from "./manifest.ts";
import type { Outputs } from "./outputs.ts";

export interface Entries {
  readonly files: ReadonlySet<string>;
  /** package.json names entries, but none leads to a source, so every module is taken for one. */
  readonly everyExportIsPublic: boolean;
  readonly notices: readonly string[];
}

/** The modules that package.json names, and those that no other module imports. */
export function inferEntries(root: string, modules: readonly Module[], outputs: Outputs): Entries {
  const files = modules.map(({ syntax }) => syntax.fileName);
  const manifest = nearestManifest(root);
  const { named, unmapped } = manifest ? mapOffers(manifest, files, outputs) : { named: [], unmapped: [] };
  // A package further up speaks for this project only if it names a part of it.
  const missed = named.length > 0 || manifest?.folder === root ? unmapped : [];
  const everyExportIsPublic = named.length === 0 && missed.length > 0;
  const consequence = everyExportIsPublic
    ? "every export counts as public (name the entries with --entry)"
    : "passed over";
  return {
    files: new Set(everyExportIsPublic ? files : [...named, ...unimported(modules)]),
    everyExportIsPublic,
    notices: missed.length > 0 ? [`package.json: no source found for ${abridge(missed)}; ${consequence}`] : [],
  };
}

function mapOffers(
  manifest: Manifest,
  files: readonly string[],
  outputs: Outputs,
): { named: string[]; unmapped: string[] } {
  const byStem = new Map<string, string[]>();
  for (const file of files) byStem.set(stem(file), [...(byStem.get(stem(file)) ?? []), file]);

  const sourcesAt = (offer: Offer, candidate: string): string[] => {
    if (!candidate.includes("*")) return byStem.get(candidate) ?? [];
    return files.filter((file) => {
      const star = matchStar(candidate, stem(file));
      // A more specific subpath may close this one with `null`.
      return (
        star !== undefined &&
        offerFor(manifest.offers, offer.subpath?.split("*").join(star) ?? "")?.targets.length !== 0
      );
    });
  };
  const sourcesOf = (offer: Offer, target: string): string[] => {
    for (const candidate of outputs.likely(manifest.folder, target)) {
      const sources = sourcesAt(offer, candidate);
      if (sources.length > 0) return sources;
    }
    return [];
  };

  const named: string[] = [];
  const unmapped = new Set<string>();
  for (const offer of manifest.offers) {
    const targets = offer.targets.filter(mayBeCode);
    const sources = targets.flatMap((target) => sourcesOf(offer, target));
    for (const source of sources) named.push(source);
    const shown = targets.find((target) => !isDeclaration(target));
    if (sources.length === 0 && shown) unmapped.add(shown);
  }
  return { named, unmapped: [...unmapped] };
}

function mayBeCode(target: string): boolean {
  return isCode(target) || isDeclaration(target) || !/\.\w+$/.test(target);
}

/** The modules that nothing imports. A cycle of imports that nothing else leads into counts as one module. */
function unimported(modules: readonly Module[]): string[] {
  const graph = new Graph();
  for (const { syntax } of modules) graph.setNode(syntax.fileName);
  for (const { syntax, imports } of modules) {
    for (const { target } of imports) if (target && graph.hasNode(target)) graph.setEdge(syntax.fileName, target);
  }
  return alg.tarjan(graph).flatMap((cycle) => {
    const members = new Set(cycle);
    const importers = cycle.flatMap((file) => graph.predecessors(file) ?? []);
    return importers.every((importer) => members.has(importer)) ? cycle : [];
  });
}

function abridge(names: readonly string[]): string {
  const shown = 4;
  return names.slice(0, shown).join(", ") + (names.length > shown ? ` and ${names.length - shown} more` : "");
}
