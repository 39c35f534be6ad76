// Finds all that a request may lead to. The compiler picks one file or none; to be sound, this errs towards more.

import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { cached } from "../../core/cached.ts";
import {
  ancestors,
  isCode,
  isDeclaration,
  isFile,
  isInstalled,
  isWithin,
  parent,
  real,
  relative,
  resolve,
  stem,
} from "../files.ts";
import { globTest } from "../globs.ts";
import type { Module } from "../imports.ts";
import { splitSpecifier, targetsFor } from "../manifest.ts";
import { isBuilt } from "../outputs.ts";
import { readerFor } from "../requests/embedded.ts";
import { withoutQuery, type Address } from "../requests/requests.ts";
import type { Aliases } from "./aliases.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Packages } from "./packages.ts";
import type { Variants } from "./variants.ts";

export interface Destination {
  readonly modules: readonly Module[];
  /** The files outside the program that it names. */
  readonly others: readonly string[];
  /**
   * Why it may mean a module that is not listed: it names a file that is not there; or an alias or a bundle whose
   * source is not known; or it has no fixed part.
   */
  readonly doubt?: "missing" | "unmapped" | "computed";
}

const NOWHERE: Destination = { modules: [], others: [] };
const extensions = ["", ".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"];

/** What a bundler lets a module import that is none of the program's. */
export const asset =
  /\.(?:css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf|json|html|txt|mdx?|vue|svelte|astro|wasm|node)(?:\?.*)?$/;

export class Locator {
  readonly #root: string;
  readonly #catalogue: Catalogue;
  readonly #packages: Packages;
  readonly #aliases: Aliases;
  readonly #variants: Variants;
  readonly #paths = new Map<string, Destination>();

  constructor(root: string, catalogue: Catalogue, packages: Packages, aliases: Aliases, variants: Variants) {
    this.#root = root;
    this.#catalogue = catalogue;
    this.#packages = packages;
    this.#aliases = aliases;
    this.#variants = variants;
  }

  locate(address: Address, from: string): Destination {
    if (address.by === "glob") return { ...NOWHERE, modules: this.#glob(address.text, address.except, from) };
    const text = tidy(address.text);
    if (address.by === "path") return { ...NOWHERE, modules: this.#mention(text, from) };
    if (!hasFixedPart(text)) return { ...NOWHERE, doubt: "computed" };
    const destination = this.#specifier(text, from);
    if (text.includes("*")) return { ...destination, doubt: undefined };
    // "./state.svelte" and "./look.css" may be short for `state.svelte.ts` and `look.css.ts`.
    return asset.test(text) && destination.doubt
      ? { ...NOWHERE, modules: this.#catalogue.namesakes(text) }
      : destination;
  }

  /** What is at an absolute path, which may lack its extension, or name a folder or a build output. */
  path(path: string): Destination {
    return cached(this.#paths, path, () => {
      if (isInstalled(this.#root, path)) return NOWHERE;
      const folder = this.#packages.holding(path)?.folder ?? this.#root;
      if (path.includes("*")) return { ...NOWHERE, modules: this.#matches(folder, path) };
      const main = this.#packages.in(path);
      const mains = (targetsFor(main?.offers ?? [], ".") ?? []).flatMap((target) =>
        this.#catalogue.behind(path, target),
      );
      const modules = [...this.#catalogue.behind(folder, path), ...mains];
      if (modules.length > 0) return { ...NOWHERE, modules };
      const files = [path, stem(path), `${path}/index`]
        .flatMap((name) => extensions.map((extension) => name + extension))
        .filter((file) => isFile(file) && !isDeclaration(file))
        .map(real);
      return {
        modules: files.flatMap((file) => this.#catalogue.file(file) ?? []),
        others: files.filter((file) => !this.#catalogue.file(file) && readerFor(file)),
        doubt: this.#isBundle(folder, path, files) ? "unmapped" : files.length > 0 || main ? undefined : "missing",
      };
    });
  }

  /** A build with no source of its name, in a package that is checked. What is there to be read in `lib` is none. */
  #isBundle(folder: string, path: string, files: readonly string[]): boolean {
    const name = `${relative(folder, path)}/`;
    if (!isBuilt(name) || (files.length > 0 && name.startsWith("lib/"))) return false;
    return this.#catalogue.modules.some(({ syntax }) => isWithin(folder, syntax.fileName));
  }

  #matches(folder: string, pattern: string): Module[] {
    // A computed folder may be none at all.
    const patterns = new Set([pattern, pattern.replaceAll("/*/", "/"), `${pattern}/index`]);
    return [...patterns].flatMap((each) => this.#catalogue.behind(folder, each));
  }

  #specifier(text: string, from: string): Destination {
    const folder = parent(from);
    if (/^\.\.?(?:\/|$)/.test(text)) return this.#relative(text, folder);
    if (text.startsWith("/")) return merge(this.#bases(from, text).map((path) => this.path(path)));
    if (text.startsWith("*")) return this.#ending(text, from);
    if (isBuiltin(text) || /^(?:node|bun|npm|jsr|https?|data):/.test(text)) return NOWHERE;

    const found = merge(this.#aliases.expand(text, folder).map((path) => this.#withVariants(path)));
    if (found.modules.length > 0 || found.others.length > 0 || found.doubt === "unmapped") return found;
    const { name, subpath } = splitSpecifier(text);
    if (this.#packages.isDependency(name, folder) || this.#packages.named(name, folder).length > 0) return NOWHERE;
    // An alias that only a bundler knows may stand for any folder.
    const isInAlias = text.includes("*") && !name.includes("*");
    if (!isInAlias) return { ...NOWHERE, doubt: "unmapped" };
    return this.#ending(`*${subpath.slice(1)}`, from);
  }

  #relative(text: string, folder: string): Destination {
    const path = resolve(folder, text);
    // A final slash or dot picks the folder over a file of the same name.
    const indexes = /[./]$/.test(text) ? [`${path}/index`] : [];
    const choices = [...this.#aliases.merged(path), ...indexes].map((each) => this.#withVariants(each));
    const found = merge(choices);
    return choices.every(({ doubt }) => doubt === "missing") ? { ...found, doubt: "missing" } : found;
  }

  #withVariants(path: string): Destination {
    const destination = this.path(path);
    return { ...destination, modules: [...destination.modules, ...this.#variants.at(path)] };
  }

  /** For a path whose start is not known. */
  #ending(text: string, from: string): Destination {
    const ends = [stem(text), `${text}/index`].flatMap((pattern) => this.#catalogue.at(pattern));
    const built = this.#bases(from, text.slice(1)).flatMap((path) => this.path(path).modules);
    return { ...NOWHERE, modules: [...ends, ...built] };
  }

  /** Most paths are of data or of output, so one counts only if it spells out a file, or has a source's extension. */
  #mention(text: string, from: string): Module[] {
    const path = text.replace(/^\*\//, "");
    if (path.startsWith("*") || (path.includes("*") && !isCode(path))) return [];
    const paths = [...this.#bases(from, path), ...(/^[./]/.test(path) ? [] : this.#aliases.expand(path, parent(from)))];
    const modules = paths.flatMap((each) => this.path(each).modules);
    const isFolder = ({ syntax }: Module): boolean =>
      stem(syntax.fileName).endsWith("/index") && !/\bindex\b/.test(path);
    return modules.filter((module) => path.includes("*") || !isFolder(module));
  }

  #glob(glob: string, except: readonly string[], from: string): Module[] {
    const [, start = "", rest = ""] = /^((?:[^*?[{(/]*\/)*)(.*)$/s.exec(glob) ?? [];
    const folder = parent(from);
    const folders = start.startsWith(".")
      ? [resolve(folder, start)]
      : /^(?:\/|$)/.test(start)
        ? this.#bases(from, start)
        : this.#aliases.expand(`${start}*`, folder).map(parent);
    const found = folders.flatMap((each) => this.#catalogue.below(each, globTest([rest])));
    const modules = found.length > 0 || /^[./]/.test(start) ? found : this.#specifier(`${start}*`, from).modules;
    const isExcepted = globTest(except.map((each) => posix.normalize(each)));
    return modules.filter(({ syntax }) => !isExcepted(relative(folder, syntax.fileName)));
  }

  /** What a path may mean to a program whose current folder, or a server whose root, is not known. */
  #bases(from: string, path: string): string[] {
    const top = this.#packages.holding(from)?.folder ?? this.#root;
    if (path.startsWith("/") && (isWithin(top, path) || isWithin(this.#root, path))) return [resolve(path)];
    const folders = [...ancestors(parent(from))].filter((folder) => isWithin(top, folder));
    return [...new Set([parent(from), ...folders])].map((folder) => resolve(folder, `./${path}`));
  }
}

/** Without its query or scheme, and with each `..` that follows a computed part taken into that part. */
function tidy(text: string): string {
  return withoutQuery(text)
    .replace(/^file:\/\//, "")
    .replace(/\*[^/]*(?:\/\.\.?(?=\/|$))+/g, "*")
    .replace(/\*(?:\/*\*)+/g, "*");
}

/** An extension alone says nothing of which module is meant. */
const hasFixedPart = (text: string): boolean => stem(text) !== "*";

function merge(destinations: readonly Destination[]): Destination {
  const modules = destinations.flatMap((each) => each.modules);
  const isUnmapped = modules.length === 0 && destinations.some(({ doubt }) => doubt === "unmapped");
  return { modules, others: destinations.flatMap(({ others }) => others), doubt: isUnmapped ? "unmapped" : undefined };
}
