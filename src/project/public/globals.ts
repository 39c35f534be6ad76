// Exposes what scripts declare. A global needs no import, so any code that runs beside the script can use it.

import type { Module } from "../imports.ts";
import { wordsOf } from "../requests/offered.ts";
import { outlineOf } from "../requests/outline.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Exposure } from "./exposure.ts";

/** Through these, code reaches a global by a key or by a handler in markup, which lowering does not link to it. */
const globalObjects = ["globalThis", "global", "window", "self", "document"];

export class Globals {
  readonly #catalogue: Catalogue;
  readonly #exposure: Exposure;
  readonly #scripts: readonly Module[];

  constructor(catalogue: Catalogue, exposure: Exposure) {
    this.#catalogue = catalogue;
    this.#exposure = exposure;
    this.#scripts = catalogue.modules.filter(
      ({ syntax }) => !syntax.externalModuleIndicator && !syntax.commonJsModuleIndicator,
    );
  }

  /** Exposes them all, if the program holds the object that they are members of. */
  grantToProgram(): void {
    const holdsGlobalObject = ({ syntax }: Module): boolean => {
      const { uses, declarations } = outlineOf(syntax);
      return globalObjects.some((name) => uses.has(name) && !declarations.has(name));
    };
    if (this.#scripts.length > 0 && this.#catalogue.modules.some(holdsGlobalObject)) this.#grant(() => true);
  }

  /** Exposes those that are words of `text`, and returns their scripts. */
  grantToText(text: string): Module[] {
    const words = wordsOf(this.#scripts.length > 0 ? text : "");
    return this.#grant((name) => words.has(name));
  }

  #grant(isUsed: (name: string) => boolean): Module[] {
    return this.#scripts.filter((script) => {
      const names = [...this.#catalogue.offeredBy(script)].filter(isUsed);
      this.#exposure.add(script, names);
      return names.length > 0;
    });
  }
}
