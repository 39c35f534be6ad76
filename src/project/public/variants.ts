// Finds the modules that a bundler may put in another's place: `make.ios.ts` or `make.prod.ts` for `make.ts`.

import { cached } from "../../core/cached.ts";
import { stem } from "../files.ts";
import type { Module } from "../imports.ts";
import { isTrial } from "../tests.ts";
import type { Catalogue } from "./catalogue.ts";

const suffix = /\.[\w-]+$/;
/** React Native's bundler looks for these by itself. */
const platformSuffix = /\.(?:native|ios|android|web|macos|windows)$/;

export class Variants {
  readonly #catalogue: Catalogue;
  /** By their path without its extension and its suffix. */
  readonly #suffixed = new Map<string, Module[]>();

  constructor(root: string, catalogue: Catalogue) {
    this.#catalogue = catalogue;
    const imported = new Set(catalogue.modules.flatMap(({ imports }) => imports.map(({ target }) => target)));
    for (const module of catalogue.modules) {
      const { fileName } = module.syntax;
      const name = stem(fileName);
      // One that is imported by its own name, as `user.service.ts` is, stands in for no other.
      const mayStandIn = platformSuffix.test(name) || (!imported.has(fileName) && !isTrial(root, fileName));
      if (suffix.test(name) && mayStandIn) cached(this.#suffixed, name.replace(suffix, ""), () => []).push(module);
    }
  }

  /** For an import of `path` that the compiler has not resolved. */
  at(path: string): readonly Module[] {
    return [stem(path), `${path}/index`].flatMap((name) => this.#suffixed.get(name) ?? []);
  }

  /** For an import that leads to `target`. By `moduleSuffixes`, that may itself be a variant. */
  of(target: Module, specifier: string): Module[] {
    const name = stem(target.syntax.fileName);
    const isVariant = !stem(specifier).endsWith(suffix.exec(name)?.[0] ?? "") && specifier.includes("/");
    const plain = isVariant ? name.replace(suffix, "") : name;
    const offered = this.#catalogue.offeredBy(target);
    const fits = (module: Module): boolean =>
      platformSuffix.test(stem(module.syntax.fileName)) ||
      [...this.#catalogue.offeredBy(module)].some((each) => offered.has(each));
    return [...this.#catalogue.at(plain), ...(this.#suffixed.get(plain) ?? [])].filter(
      (module) => stem(module.syntax.fileName) !== name && fits(module),
    );
  }
}
