// Resolves imports across the projects and packages of one repository, to their sources rather than their builds.

import type { API, APIRequestGenerator, ModuleResolver, ResolutionMode } from "typescript/sync";
import { modernise } from "./compiler-options.ts";
import {
  ancestors,
  isCode,
  isFile,
  isFolder,
  isInstalled,
  isTypeScript,
  isWithin,
  parent,
  real,
  resolve,
} from "./files.ts";
import { Identities } from "./identities.ts";
import { nearestManifest, readManifest, splitSpecifier, targetsFor, type Manifest, type Offer } from "./manifest.ts";
import { Outputs } from "./outputs.ts";
import { tsconfigIn, type Tsconfig, type Tsconfigs } from "./tsconfig.ts";

const sourceExtensions = [".ts", ".tsx", ".mts", ".cts"];

export class Workspace {
  /** The projects asked for, then those of the workspace packages that imports have led to. */
  readonly configs: Tsconfig[] = [];
  readonly identities: Identities;
  readonly #api: API;
  readonly #tsconfigs: Tsconfigs;
  readonly #root: string;
  /** The project that the files in a folder, and by default those below it, belong to. */
  readonly #owners = new Map<string, Tsconfig>();
  readonly #resolvers = new Map<Tsconfig, ModuleResolver>();
  readonly #manifests = new Map<string, Manifest | undefined>();
  #outputs = new Outputs([]);

  constructor(api: API, tsconfigs: Tsconfigs, root: string, configs: readonly Tsconfig[]) {
    this.#api = api;
    this.#tsconfigs = tsconfigs;
    this.#root = root;
    this.identities = new Identities(configs.flatMap(({ files }) => files));
    this.#adopt(configs);
  }

  get outputs(): Outputs {
    return this.#outputs;
  }

  /** Where `specifier` leads from a file in `folder`, under the options of the project that the folder belongs to. */
  *resolve(specifier: string, folder: string, mode?: ResolutionMode): APIRequestGenerator<string | undefined> {
    const resolver = this.#resolverFor(folder);
    const answer = resolver && (yield* resolver.resolveModuleName.gen(specifier, folder, mode));
    const found = answer?.resolvedModule?.resolvedFileName;
    return this.settle(specifier, folder, found);
  }

  /** The file to use where the compiler `found` that one, or none. */
  settle(specifier: string, folder: string, found: string | undefined): string | undefined {
    const file = this.#sourceBehind(specifier, folder, found) ?? found;
    return file && isCode(file) ? this.identities.nameOf(file) : file;
  }

  /** The source to use in place of what the compiler `found`: a build output, or nothing for want of a build. */
  #sourceBehind(specifier: string, folder: string, found: string | undefined): string | undefined {
    if (found && isInstalled(this.#root, found)) return undefined;
    const { name, subpath } = splitSpecifier(specifier);
    // First of all, since it is what brings a linked package's project into the workspace.
    const manifest = /^[.#/]/.test(specifier) ? undefined : this.#packageNamed(name, folder);
    if (found && isTypeScript(found)) return undefined;
    if (specifier.startsWith(".")) return this.#builtFrom(found ?? resolve(folder, specifier));
    if (specifier.startsWith("#")) return found ? this.#builtFrom(found) : this.#aliasedBy(folder, specifier);
    return (found && this.#builtFrom(found)) ?? (manifest && this.#offered(manifest, manifest.offers, subpath)[0]);
  }

  #builtFrom(output: string): string | undefined {
    return firstSource(this.#outputs.declared(output).flatMap((stem) => [stem, `${stem}/index`]));
  }

  #aliasedBy(folder: string, alias: string): string | undefined {
    const manifest = nearestManifest(folder);
    return manifest && this.#offered(manifest, manifest.aliases, alias)[0];
  }

  #offered({ folder }: Manifest, offers: readonly Offer[], subpath: string): string[] {
    const targets = targetsFor(offers, subpath) ?? [subpath];
    return targets.flatMap((target) => firstSource(this.#outputs.likely(folder, target)) ?? []);
  }

  /** The package of that name that is linked into a node_modules or, before any install, is one of the projects. */
  #packageNamed(name: string, from: string): Manifest | undefined {
    const key = `${from}\0${name}`;
    if (!this.#manifests.has(key)) {
      const link = [...ancestors(from)].map((folder) => resolve(folder, "node_modules", name)).find(isFolder);
      const manifest = link ? this.#linkedPackage(real(link)) : this.#projectNamed(name);
      this.#manifests.set(key, manifest);
    }
    return this.#manifests.get(key);
  }

  #linkedPackage(folder: string): Manifest | undefined {
    if (isInstalled(this.#root, folder)) return undefined;
    const tsconfig = tsconfigIn(folder);
    if (tsconfig) this.#adopt(this.#tsconfigs.withReferences(tsconfig));
    return this.#manifestIn(folder);
  }

  #projectNamed(name: string): Manifest | undefined {
    return this.configs.map(({ folder }) => this.#manifestIn(folder)).find((manifest) => manifest?.name === name);
  }

  #manifestIn(folder: string): Manifest | undefined {
    if (!this.#manifests.has(folder)) this.#manifests.set(folder, readManifest(folder));
    return this.#manifests.get(folder);
  }

  #adopt(configs: readonly Tsconfig[]): void {
    const fresh = configs.filter((config) => config.files.length > 0 && !this.configs.includes(config));
    if (fresh.length === 0) return;
    this.configs.push(...fresh);
    this.#outputs = new Outputs(this.configs);
    for (const config of fresh) {
      for (const folder of [...config.files.map(parent), config.folder]) {
        const owner = this.#owners.get(folder);
        // A package's own config counts for more than one above it that includes the same files.
        const isNearer = owner && isWithin(config.folder, folder) && !isWithin(config.folder, owner.folder);
        if (!owner || isNearer) this.#owners.set(folder, config);
      }
    }
  }

  #resolverFor(folder: string): ModuleResolver | undefined {
    const owned = [...ancestors(folder)].find((above) => this.#owners.has(above));
    const config = this.#owners.get(owned ?? "") ?? this.configs[0];
    if (!config) return undefined;
    if (!this.#resolvers.has(config)) this.#resolvers.set(config, this.#api.createModuleResolver(modernise(config)));
    return this.#resolvers.get(config);
  }
}

export function firstSource(stems: readonly string[]): string | undefined {
  return stems.flatMap((stem) => sourceExtensions.map((extension) => stem + extension)).find(isFile);
}
