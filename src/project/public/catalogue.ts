// Looks up the program's modules by the paths that they, or their builds, go by.

import { alg, Graph } from "@dagrejs/graphlib";
import { cached } from "../../core/cached.ts";
import { real, relative, stem } from "../files.ts";
import type { Module } from "../imports.ts";
import type { Outputs } from "../outputs.ts";
import { isCommonJs, offeredNames } from "../requests/offered.ts";

export class Catalogue {
  readonly modules: readonly Module[];
  readonly outputs: Outputs;
  /** A module that is included through a link is here under both of its names. */
  readonly #byFile = new Map<string, Module>();
  /** In lower case, as many file systems compare names. */
  readonly #byStem = new Map<string, Module[]>();
  readonly #byWord = new Map<string, Module[]>();
  readonly #offered = new Map<Module, ReadonlySet<string>>();
  #cyclic: ReadonlySet<string> | undefined;

  constructor(modules: readonly Module[], outputs: Outputs) {
    this.modules = modules;
    this.outputs = outputs;
    for (const module of modules) {
      const { fileName } = module.syntax;
      cached(this.#byWord, lastWord(fileName), () => []).push(module);
      for (const file of new Set([fileName, real(fileName)])) {
        this.#byFile.set(file, module);
        cached(this.#byStem, stem(file).toLowerCase(), () => []).push(module);
      }
    }
  }

  file(name: string): Module | undefined {
    return this.#byFile.get(name);
  }

  /** The modules that have this path but for their extension. A `*` stands for any text, slashes included. */
  at(pattern: string): readonly Module[] {
    if (!pattern.includes("*")) return this.#byStem.get(pattern.toLowerCase()) ?? [];
    const parts = pattern.toLowerCase().split("*");
    return [...this.#byStem].flatMap(([name, modules]) => (fits(name, parts) ? modules : []));
  }

  /** The modules that `target`, a source or a build output of the package in `folder`, stands for. */
  behind(folder: string, target: string): readonly Module[] {
    for (const candidate of this.outputs.likely(folder, target)) {
      const found = this.at(candidate);
      if (found.length > 0) return found;
    }
    return [];
  }

  /** The modules whose paths from `folder` pass `test`. */
  below(folder: string, test: (path: string) => boolean): Module[] {
    return this.at(`${folder}/*`).filter(({ syntax }) => test(relative(folder, syntax.fileName)));
  }

  /** The modules that a specifier which leads nowhere seems to be meant for. */
  namesakes(specifier: string): readonly Module[] {
    return this.#byWord.get(lastWord(specifier)) ?? [];
  }

  isCyclicCommonJs({ syntax }: Module): boolean {
    return isCommonJs(syntax) && (this.#cyclic ??= filesInCycles(this.modules)).has(syntax.fileName);
  }

  offeredBy(module: Module): ReadonlySet<string> {
    return cached(this.#offered, module, () => offeredNames(module.syntax));
  }
}

function filesInCycles(modules: readonly Module[]): Set<string> {
  const graph = new Graph();
  for (const { syntax, imports } of modules) {
    for (const { target } of imports) if (target) graph.setEdge(syntax.fileName, target);
  }
  return new Set(alg.findCycles(graph).flat());
}

/** Whether `text` is `parts` with anything between them. */
function fits(text: string, [first = "", ...rest]: readonly string[]): boolean {
  if (!text.startsWith(first)) return false;
  const last = rest.pop() ?? "";
  let at = first.length;
  for (const part of rest) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** The word by which an import would name a module: "parser" for `parser.ts`, `parser/index.ts` and `@parser`. */
function lastWord(path: string): string {
  const name = stem(path).replace(/\/index$/, "");
  return name
    .slice(name.lastIndexOf("/") + 1)
    .replace(/^[@~#$]/, "")
    .toLowerCase();
}
