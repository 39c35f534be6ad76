// Tells which package a file belongs to, and what a package's name means.

import { cached } from "../../core/cached.ts";
import { ancestors, isFile, isFolder, isInstalled, leniently, parent, real, resolve } from "../files.ts";
import { readManifest, type Manifest } from "../manifest.ts";

export class Packages {
  /** The folders whose package.json could not be read. */
  readonly broken = new Set<string>();
  readonly #root: string;
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #around = new Map<string, readonly Manifest[]>();
  readonly #named = new Map<string, Manifest[]>();
  readonly #installed = new Map<string, string | undefined>();

  constructor(root: string) {
    this.#root = root;
  }

  /** From now on, `named` knows this package too. */
  in(folder: string): Manifest | undefined {
    return cached(this.#manifests, folder, () => {
      const manifest = leniently(() => readManifest(folder));
      if (!manifest && isFile(resolve(folder, "package.json"))) this.broken.add(folder);
      if (manifest?.name) cached(this.#named, manifest.name, () => []).push(manifest);
      return manifest;
    });
  }

  /** The manifests in and above `folder`, the nearest first. */
  around(folder: string): readonly Manifest[] {
    return cached(this.#around, folder, () => {
      const own = this.in(folder);
      const above = parent(folder) === folder ? [] : this.around(parent(folder));
      return own ? [own, ...above] : above;
    });
  }

  /** A package.json that only sets the `type` of a folder's modules makes no package of it. */
  holding(file: string): Manifest | undefined {
    const around = this.around(parent(file));
    return around.find(({ name, offers, isPrivate }) => name ?? (isPrivate || offers.length > 0)) ?? around[0];
  }

  /** The packages of the repository that `name` may mean in `folder`. */
  named(name: string, folder: string): readonly Manifest[] {
    const place = this.#installedAt(name, folder);
    const linked = place && !isInstalled(this.#root, place) ? this.in(place) : undefined;
    return linked ? [linked] : (this.#named.get(name) ?? []);
  }

  /** Whether code in `folder` means a package by `name`, be it installed or not. */
  isDependency(name: string, folder: string): boolean {
    const isDeclared = this.around(folder).some(({ dependencies }) => dependencies.has(name));
    return isDeclared || this.#installedAt(name, folder) !== undefined;
  }

  #installedAt(name: string, folder: string): string | undefined {
    return cached(this.#installed, `${folder}\0${name}`, () => {
      const link = [...ancestors(folder)].map((above) => resolve(above, "node_modules", name)).find(isFolder);
      return link && real(link);
    });
  }
}
