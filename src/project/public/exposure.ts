// Keeps account of the exports that code which is not followed can name.

import { cached } from "../../core/cached.ts";
import type { Module } from "../imports.ts";
import type { Request } from "../requests/requests.ts";
import type { Taken } from "../requests/taken.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Destination } from "./locator.ts";

export class Exposure {
  readonly #catalogue: Catalogue;
  readonly #wholes = new Set<Module>();
  readonly #names = new Map<Module, Set<string>>();
  #offerers: ReadonlyMap<string, readonly Module[]> | undefined;

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
  }

  isWhole(module: Module): boolean {
    return this.#wholes.has(module);
  }

  namesOf(module: Module): ReadonlySet<string> {
    return this.#names.get(module) ?? new Set();
  }

  add(module: Module, taken: Taken): void {
    // The default of a module that declares none is the module itself.
    if (taken === "all" || (taken.includes("default") && !this.#catalogue.offeredBy(module).has("default"))) {
      this.#wholes.add(module);
    } else for (const name of taken) cached(this.#names, module, () => new Set<string>()).add(name);
  }

  /** Exposes what `request` may take, and returns the modules that it takes something from. */
  grant({ address, taken }: Pick<Request, "address" | "taken">, { modules, doubt }: Destination): Module[] {
    if (taken.length === 0) return [];
    const namesakes = doubt === "missing" || doubt === "unmapped" ? this.#catalogue.namesakes(address.text) : [];
    const granted = [...modules, ...namesakes];
    for (const module of granted) this.add(module, taken);
    if (doubt !== "unmapped" || taken === "all") return granted;
    // An alias may stand for any module, but only for one that has the name.
    for (const name of taken) {
      if (name === "default" && namesakes.length > 0) continue;
      for (const module of this.#offering(name)) {
        this.add(module, [name]);
        granted.push(module);
      }
    }
    return granted;
  }

  #offering(name: string): readonly Module[] {
    if (!this.#offerers) {
      const offerers = new Map<string, Module[]>();
      for (const module of this.#catalogue.modules) {
        if (!module.syntax.externalModuleIndicator && !module.syntax.commonJsModuleIndicator) continue;
        for (const each of this.#catalogue.offeredBy(module)) cached(offerers, each, () => []).push(module);
      }
      this.#offerers = offerers;
    }
    return this.#offerers.get(name) ?? [];
  }
}
